//! All objects of a file, and what those without pods change about those with pods.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::documents;
use super::eligibility::Needs;
use super::objects::{Identity, NODE_FIELD, Object, Pods};
use super::requests::Requests;
use crate::error::{Result, bail};
use crate::wording::{listed, printable, quoted, some_names};

#[derive(Default)]
pub(super) struct Inventory {
    pub(super) pods: Vec<Pods>,
    /// The fewest and the most replicas that an autoscaler allows.
    bounds: HashMap<Identity, (u64, u64)>,
    overheads: HashMap<String, Requests>,
    makers: Vec<Identity>,
    defaults: Vec<Identity>,
    /// How many objects there are of each kind that is not counted as pods.
    others: BTreeMap<String, usize>,
}

impl Inventory {
    /// `labels` are those that the options name.
    pub(super) fn read(text: &str, labels: &[&str]) -> Result<Self> {
        let (mut found, mut needs): (Self, HashSet<Rc<Needs>>) = Default::default();
        documents::for_each_object(text, &mut |value, line, kind| {
            match Object::read(value, line, kind, labels)? {
                Object::Pods(mut pods) => {
                    // Pods with equal needs share them, which saves memory and lets each be tested once.
                    pods.needs = needs.get(&pods.needs).cloned().unwrap_or(pods.needs);
                    needs.insert(Rc::clone(&pods.needs));
                    found.pods.push(*pods);
                }
                Object::Autoscaler { target, fewest, most } => {
                    _ = found.bounds.insert(target, (fewest, most))
                }
                Object::RuntimeClass { name, overhead } => _ = found.overheads.insert(name, overhead),
                Object::Maker(identity) => found.makers.push(identity),
                Object::Defaults(identity) => found.defaults.push(identity),
                Object::Other { kind } => *found.others.entry(kind).or_default() += 1,
            }
            Ok(())
        })?;
        found.makers.iter().for_each(|[kind, ..]| *found.others.entry(printable(kind)).or_default() += 1);
        if found.pods.is_empty()
            && found.others.len() + found.bounds.len() + found.overheads.len() + found.defaults.len() > 0
        {
            let others = found.other_kinds().map(|kinds| format!(", only {kinds}")).unwrap_or_default();
            bail!("the file has no Pod, Deployment, StatefulSet, ReplicaSet or Job{others}");
        }

        for pods in &mut found.pods {
            // An autoscaler leaves what is scaled to zero alone. See `reconcileAutoscaler` in
            // `pkg/controller/podautoscaler/horizontal.go`.
            if let Some(&(fewest, most)) = found.bounds.get(&pods.identity).filter(|_| pods.copies > 0) {
                pods.copies = pods.copies.min(most).max(fewest);
            }
            // Kubernetes adds this when it admits a pod: see "Pod Overhead" in its documentation.
            if let Some(overhead) = pods.runtime_class.as_ref().and_then(|class| found.overheads.get(class)) {
                pods.requests.add(overhead)?;
                pods.runtime_class = None;
            }
        }
        Ok(found)
    }

    pub(super) fn other_kinds(&self) -> Option<String> {
        let kinds = self.others.iter().take(20).map(|(kind, count)| format!("{count} × {kind}"));
        (!self.others.is_empty()).then(|| listed(kinds))
    }

    /// The objects whose pods the file does not show. A CronJob makes new ones whatever runs now.
    pub(super) fn unseen_pods(&self) -> Vec<String> {
        let owners: HashSet<&Identity> = self.pods.iter().flat_map(|pods| &pods.owners).collect();
        let mut by_kind: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for [kind, _, name] in self.makers.iter().filter(|it| it[0] == "CronJob" || !owners.contains(it)) {
            by_kind.entry(kind).or_default().push(name);
        }
        let entry = |(kind, names): (&str, Vec<&str>)| {
            format!("the pods of the {} {}", printable(kind), some_names(names.into_iter()))
        };
        by_kind.into_iter().map(entry).collect()
    }

    /// What Kubernetes would add to the requests of these pods when it admits them, and vecpack does not.
    pub(super) fn unseen_requests(&self, all: &[Pods]) -> Vec<String> {
        let new = all.iter().filter(|pods| pods.fields[NODE_FIELD].is_empty());
        let namespaces: HashSet<&String> = new.map(|pods| &pods.identity[1]).collect();
        let ranges = self.defaults.iter().filter(|[_, namespace, _]| namespaces.contains(namespace));
        let classes: BTreeSet<&String> = all.iter().filter_map(|it| it.runtime_class.as_ref()).collect();
        let of_classes = classes.into_iter().map(|name| {
            format!("any overhead of the RuntimeClass {}, which is not in the file", quoted(name))
        });
        ranges
            .map(|[.., name]| format!("the default requests of the LimitRange {}", quoted(name)))
            .chain(of_classes)
            .collect()
    }
}
