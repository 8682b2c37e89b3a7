//! Translating the rules of pods into those of a fleet, and listing the rest as not checked.

use std::collections::{BTreeMap, HashSet};

use indexmap::IndexMap;

use super::cluster::Cluster;
use super::node_rules::NodeList;
use super::pods::{Identity, NODE_FIELD, POD, Pods, names_of};
use super::scheduling::{ANTI_AFFINITY, HOST_PORT, NODE_NAME};
use super::separation::{Gap, Separation};
use crate::formats::ReadOptions;
use crate::formats::fleet::RowRules;
use crate::formats::options::ReadOption;

/// The objects that have each rule.
type Holders<'a> = BTreeMap<&'a str, Vec<&'a Identity>>;

impl Cluster {
    /// `nodes` are the bins, if those are nodes and the rules are to be kept.
    pub(super) fn translate_rules(
        &mut self,
        nodes: Option<&NodeList<'_>>,
        options: &ReadOptions,
    ) -> RowRules {
        let (mut rules, is_pinned) = (RowRules::default(), self.is_pinned_by_node());
        if options.bins.is_some() && !is_pinned && self.pods.iter().any(|it| it.node().is_some()) {
            let option = options.name(ReadOption::Key("pin_column"));
            self.notes
                .push(format!("a pod need not stay on its node; to demand that, give `node` as {option}"));
        }
        let is_kept_by_pin = |rule: &str| rule == NODE_NAME && is_pinned;
        if options.rules.ignore_pod_rules {
            self.list_rules(&HashSet::new(), |_, rule| is_kept_by_pin(rule));
            return rules;
        }

        match nodes {
            Some(nodes) => {
                self.leave_out(
                    |it| it.is_static() && nodes.node_of(it).is_none(),
                    "bound to a node that is no bin",
                );
                nodes.add_rules(&self.pods, is_pinned, &mut rules);
                self.unchecked.extend(self.daemon_sets.waiting());
            }
            None => {
                self.unchecked.extend(self.daemon_sets.leave_out_rare(&self.pods));
                self.give_static_pods_their_own_bins(&mut rules);
            }
        }
        let all: Vec<&Pods> = self.all_pods().collect();
        let gaps = Separation::find(&all, self.pods.len())
            .add_to(&mut rules, |pods| pods.node().filter(|_| is_pinned || pods.is_bound()));
        self.notes.extend(self.note_on_namespaces());
        self.list_rules(&gaps, |pods, rule| match (rule, nodes) {
            (HOST_PORT, _) | (ANTI_AFFINITY, None) => true,
            (_, Some(nodes)) => nodes.checks(rule),
            // Among named hosts, a bin of its own need not be the node of a static pod.
            (_, None) => {
                is_kept_by_pin(rule) || (rule == NODE_NAME && pods.is_static() && options.bins.is_none())
            }
        });
        rules
    }

    /// Helm leaves out the namespace wherever a chart does, although it installs all objects into one.
    fn note_on_namespaces(&self) -> Option<String> {
        let unstated = names_of(self.pods.iter().filter(|it| !it.states_namespace).map(|it| &it.identity));
        let matters = self.pods.iter().any(|it| it.namespace() != "default")
            && self.pods.iter().any(|it| !it.conflicts.terms.is_empty());
        let remark = "taken to be in the namespace `default`, which decides whom an anti-affinity means";
        (matters && !unstated.is_empty()).then(|| format!("{remark}: {unstated}"))
    }

    /// Without a list of nodes, the static pods of each node are together in a bin that stands for it.
    fn give_static_pods_their_own_bins(&self, rules: &mut RowRules) {
        let mut rows_of_nodes: IndexMap<&str, Vec<usize>> = IndexMap::new();
        for (row, pods) in self.pods.iter().enumerate().filter(|(_, pods)| pods.is_static()) {
            rows_of_nodes.entry(&pods.fields[NODE_FIELD]).or_default().push(row);
        }
        let first_rows = rows_of_nodes.values().map(|rows| rows[0]).collect();
        rules.keep_apart(first_rows, "that a static pod stays on its node".to_owned());
        rows_of_nodes.into_values().for_each(|rows| rules.keep_together(rows));
    }

    /// Lists each rule as checked or not. `gaps` are exceptions to what `is_translated`.
    fn list_rules(&mut self, gaps: &HashSet<Gap>, is_translated: impl Fn(&Pods, &str) -> bool) {
        let (mut checked, mut unchecked): (Holders<'_>, Holders<'_>) = Default::default();
        for (row, pods) in self.all_pods().enumerate() {
            // The affinity of a DaemonSet's pod only holds it to the node for which it was made.
            let is_of_daemon = row >= self.pods.len() && pods.identity[0] == POD;
            for &rule in &pods.rules {
                let holders = match gaps.contains(&(row, rule)) {
                    false if is_of_daemon => continue,
                    false if is_translated(pods, rule) => &mut checked,
                    _ => &mut unchecked,
                };
                holders.entry(rule).or_default().push(&pods.identity);
            }
        }
        let entry = |(rule, identities): (&str, Vec<&Identity>)| {
            format!("the `{rule}` of {}", names_of(identities.into_iter()))
        };
        let [checked, unchecked] = [checked, unchecked].map(|it| Vec::from_iter(it.into_iter().map(entry)));
        self.unchecked.extend(unchecked);
        self.checked = checked;
    }
}
