//! All objects of a file, and what those without pods change about those with pods.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::Hash;
use std::rc::Rc;

use super::documents::{self, Part};
use super::eligibility::Needs;
use super::objects::Object;
use super::pods::{Identity, Pods};
use super::requests::Requests;
use super::scheduling::NODE_SELECTOR;
use super::values::text;
use crate::error::{Result, bail};
use crate::wording::{listed, printable, quoted, some_names};

#[derive(Default)]
pub(super) struct Inventory {
    pub(super) pods: Vec<Pods>,
    /// The fewest and the most replicas that an autoscaler allows.
    bounds: HashMap<Identity, (u64, u64)>,
    /// What each RuntimeClass adds to its pods.
    classes: HashMap<String, (Requests, Needs)>,
    makers: Vec<Identity>,
    defaults: Vec<Identity>,
    /// How many objects there are of each kind that is not counted as pods.
    others: BTreeMap<String, usize>,
    /// The objects that came a second time.
    pub(super) repeats: usize,
}

impl Inventory {
    /// `labels` are those that the options name.
    pub(super) fn read(files: &[Part<'_>], labels: &[&str]) -> Result<Self> {
        let (mut found, mut seen): (Self, HashSet<String>) = Default::default();
        let (mut needs, mut conflicts, mut label_sets) = Default::default();
        documents::for_each_object(files, &mut |value, line, kind| {
            // Dumps may overlap. Only a cluster gives an object a `uid`, and never gives one twice.
            let own = |key: &str| text(&value["metadata"][key]);
            if !own("uid").is_empty() && !seen.insert(["uid", "namespace", "name"].map(own).join("/")) {
                found.repeats += 1;
                return Ok(());
            }
            match Object::read(value, line, kind, labels)? {
                Object::Pods(mut pods) => {
                    share(&mut needs, &mut pods.needs);
                    share(&mut conflicts, &mut pods.conflicts);
                    share(&mut label_sets, &mut pods.labels);
                    found.pods.push(*pods);
                }
                Object::Autoscaler { target, fewest, most } => {
                    _ = found.bounds.insert(target, (fewest, most))
                }
                Object::RuntimeClass { name, overhead, needs } => {
                    _ = found.classes.insert(name, (overhead, needs))
                }
                Object::Maker(identity) => found.makers.push(identity),
                Object::Defaults(identity) => found.defaults.push(identity),
                Object::Other { kind } => *found.others.entry(kind).or_default() += 1,
            }
            Ok(())
        })?;
        found.makers.iter().for_each(|[kind, ..]| *found.others.entry(printable(kind)).or_default() += 1);
        if found.pods.is_empty()
            && found.others.len() + found.bounds.len() + found.classes.len() + found.defaults.len() > 0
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
            if let Some((overhead, of_class)) =
                pods.runtime_class.as_ref().and_then(|class| found.classes.get(class))
            {
                pods.requests.add(overhead)?;
                Rc::make_mut(&mut pods.needs).add(of_class);
                share(&mut needs, &mut pods.needs);
                if of_class.has_selector() && !pods.rules.contains(&NODE_SELECTOR) {
                    pods.rules.push(NODE_SELECTOR);
                }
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
        let entry = |(kind, names): (&str, Vec<&str>)| match kind {
            "Kustomization" => {
                "what a Kustomization adds or changes; `kubectl kustomize` prints its objects".to_owned()
            }
            _ => format!("the pods of the {} {}", printable(kind), some_names(names.into_iter())),
        };
        let known: HashSet<&Identity> =
            self.pods.iter().map(|pods| &pods.identity).chain(&self.makers).collect();
        let missing: BTreeSet<&Identity> =
            self.bounds.keys().filter(|it| !known.contains(it) && !owners.contains(it)).collect();
        let of_autoscalers = missing.into_iter().map(|[kind, namespace, name]| {
            let [name, namespace] = [name, namespace].map(|it| quoted(it));
            format!(
                "the autoscaler for the {} {name}, which the namespace {namespace} does not have here",
                printable(kind)
            )
        });
        by_kind.into_iter().map(entry).chain(of_autoscalers).collect()
    }

    /// What Kubernetes would add to the requests of these pods when it admits them, and vecpack does not.
    pub(super) fn unseen_requests(&self, all: &[Pods]) -> Vec<String> {
        let new = all.iter().filter(|pods| pods.node().is_none());
        let namespaces: HashSet<&String> = new.map(|pods| &pods.identity[1]).collect();
        let ranges = self.defaults.iter().filter(|[_, namespace, _]| namespaces.contains(namespace));
        let classes: BTreeSet<&String> = all.iter().filter_map(|it| it.runtime_class.as_ref()).collect();
        let of_classes = classes.into_iter().map(|name| {
            format!("any overhead or selector of the RuntimeClass {}, which is not in the file", quoted(name))
        });
        ranges
            .map(|[.., name]| format!("the default requests of the LimitRange {}", quoted(name)))
            .chain(of_classes)
            .collect()
    }
}

/// Replaces a value by an equal one that is known, which saves memory and lets each be tested once.
fn share<T: Eq + Hash>(known: &mut HashSet<Rc<T>>, value: &mut Rc<T>) {
    match known.get(value) {
        Some(same) => *value = Rc::clone(same),
        None => _ = known.insert(Rc::clone(value)),
    }
}
