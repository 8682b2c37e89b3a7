//! Translating what pods ask of their nodes into pins and allowed hosts.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::eligibility::{HOST_NAME, Needs, NodeTraits};
use super::pods::{NODE_FIELD, Pods};
use super::scheduling::{ANTI_AFFINITY, NODE_AFFINITY, NODE_NAME, NODE_SELECTOR};
use crate::formats::fleet::{BinRow, RowRules};
use crate::wording::quoted;

/// The nodes that are the bins, in their order.
pub(super) struct NodeList<'a> {
    pub(super) nodes: &'a [NodeTraits],
    positions: HashMap<&'a str, u32>,
    /// If no node has any, nothing is known about what a selector would find.
    has_labels: bool,
    /// Nodes that agree in the label of the host name are one host to an anti-affinity.
    has_one_node_per_host: bool,
}

/// A table of hosts is a list of nodes too, if any pod says that it is on one of them.
pub(super) fn hosts_as_nodes(bins: &[BinRow], all: &[Pods]) -> Vec<NodeTraits> {
    let hosts: HashSet<&str> =
        bins.iter().filter(|it| it.count == Some(1)).map(|it| it.name.as_str()).collect();
    let is_list_of_nodes = all.iter().filter_map(Pods::node).any(|node| hosts.contains(node));
    bins.iter().filter(|_| is_list_of_nodes).map(|it| NodeTraits::plain(&it.name, it.is_cordoned)).collect()
}

impl<'a> NodeList<'a> {
    pub(super) fn new(nodes: &'a [NodeTraits]) -> Self {
        let positions = nodes.iter().map(|node| node.name.as_str()).zip(0..).collect();
        let mut seen: HashSet<&str> = HashSet::new();
        let has_one_node_per_host =
            nodes.iter().map(|it| it.field(HOST_NAME)).all(|it| it.is_empty() || seen.insert(it));
        Self { nodes, positions, has_labels: nodes.iter().any(NodeTraits::has_labels), has_one_node_per_host }
    }

    pub(super) fn node_of(&self, pods: &Pods) -> Option<u32> {
        self.positions.get(pods.node()?).copied()
    }

    /// Whether a placement on these nodes can be held to a rule.
    pub(super) fn checks(&self, rule: &str) -> bool {
        match rule {
            NODE_NAME => true,
            NODE_SELECTOR | NODE_AFFINITY => self.has_labels,
            ANTI_AFFINITY => self.has_one_node_per_host,
            _ => false,
        }
    }

    /// Pins each row of pods to its node, or limits it to some. `is_pinned` says that an option holds all pods on theirs.
    pub(super) fn add_rules(&self, all: &[Pods], is_pinned: bool, rules: &mut RowRules) {
        let mut known: HashMap<*const Needs, Option<usize>> = HashMap::new();
        // A cordoned node is no bin at all, unless a pod that cannot move keeps it in use.
        let held =
            all.iter().filter(|pods| is_pinned || pods.is_static()).filter_map(|pods| self.node_of(pods));
        let closed: HashSet<u32> = held.filter(|&node| self.nodes[node as usize].is_cordoned).collect();
        for (row, pods) in all.iter().enumerate() {
            let node = self.node_of(pods);
            if let Some(node) = node.filter(|&it| self.nodes[it as usize].is_cordoned) {
                rules.let_stay(row, node);
            }
            let limit = match node {
                Some(node) if is_pinned || pods.is_static() => {
                    rules.pin(row, node);
                    None
                }
                // A template that names its node passes the scheduler by.
                _ if pods.is_bound() => {
                    let reason = format!("its `{NODE_NAME}` is {}", quoted(&pods.fields[NODE_FIELD]));
                    Some(rules.limit_to(Vec::from_iter(node), reason))
                }
                _ => {
                    let limit = known
                        .entry(Rc::as_ptr(&pods.needs))
                        .or_insert_with(|| self.limit(&pods.needs, &closed, rules));
                    // These rules hold when a pod is scheduled, so one that runs may always stay where it is.
                    limit.map(|limit| node.map_or(limit, |node| rules.widened(limit, node)))
                }
            };
            limit.into_iter().for_each(|limit| rules.add_limit(row, limit));
        }
    }

    /// The limit of the pods with these needs, unless they may use every node.
    fn limit(&self, needs: &Needs, closed: &HashSet<u32>, rules: &mut RowRules) -> Option<usize> {
        let selector = needs.described();
        let obstacle = |(node, position): (&NodeTraits, u32)| match () {
            () if self.has_labels && !needs.selects(node) => Some(selector.as_str()),
            () if !needs.tolerates(node) => Some("a taint"),
            () => closed.contains(&position).then_some("a cordon"),
        };
        let obstacles: Vec<Option<&str>> = self.nodes.iter().zip(0..).map(obstacle).collect();
        let reasons: Vec<&str> =
            BTreeSet::from_iter(obstacles.iter().flatten().copied()).into_iter().collect();
        let eligible = (0..).zip(&obstacles).filter(|it| it.1.is_none()).map(|it| it.0);
        (!reasons.is_empty()).then(|| {
            rules.limit_to(eligible.collect(), format!("it is kept off by {}", reasons.join(" or by ")))
        })
    }
}
