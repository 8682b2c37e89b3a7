//! The pods that one object stands for: a Pod itself, or the replicas of a template.

use std::rc::Rc;

use serde_json::Value;

use super::eligibility::Needs;
use super::neighbours::{Conflicts, Labels, Term, labels_of};
use super::requests::Requests;
use super::scheduling::{NODE_NAME, binding_rules};
use super::values::{count, elements, is_set, is_true, text};
use crate::error::Result;
use crate::wording::some_names;

pub(super) const POD: &str = "Pod";
pub(super) const DAEMON_SET: &str = "DaemonSet";
/// What rows can be chosen by, apart from labels.
pub(super) const FIELDS: [&str; 5] = ["name", "namespace", "kind", "node", "phase"];
pub(super) const NAME_FIELD: usize = 0;
pub(super) const NODE_FIELD: usize = 3;
pub(super) const PHASE_FIELD: usize = 4;

/// A kind, a namespace and a name.
pub(super) type Identity = [String; 3];

pub(super) struct Pods {
    pub(super) line: usize,
    pub(super) identity: Identity,
    /// The values of [`FIELDS`] and of the wanted labels.
    pub(super) fields: Vec<String>,
    pub(super) copies: u64,
    pub(super) requests: Requests,
    /// Its RuntimeClass, unless what that adds is among its requests and needs already.
    pub(super) runtime_class: Option<String>,
    pub(super) rules: Vec<&'static str>,
    /// Most pods have the same ones as others, and share them.
    pub(super) needs: Rc<Needs>,
    pub(super) conflicts: Rc<Conflicts>,
    pub(super) labels: Rc<Labels>,
    pub(super) is_finished: bool,
    /// An object that states none is in `default`.
    pub(super) states_namespace: bool,
    /// What made it, the nearest first.
    pub(super) owners: Vec<Identity>,
    /// Its farthest owner in the file, or itself.
    pub(super) top_owner: Identity,
}

impl Pods {
    pub(super) fn read(value: &Value, line: usize, identity: Identity, labels: &[&str]) -> Result<Self> {
        let (metadata, status, [kind, namespace, name]) = (&value["metadata"], &value["status"], &identity);
        let pod = if kind == POD { value } else { &value["spec"]["template"] };
        let is_ending =
            |word: &Value| ["Succeeded", "Failed", "Complete"].iter().any(|ending| word == ending);
        let has_ended = kind == "Job"
            && elements(&status["conditions"]).any(|it| is_ending(&it["type"]) && is_true(&it["status"]));

        let label = |key: &&str| {
            let places = [&pod["metadata"]["labels"][key], &metadata["labels"][key]];
            places.into_iter().find(|it| !it.is_null()).map_or_else(String::new, text)
        };
        let fields = [
            name.clone(),
            namespace.clone(),
            kind.clone(),
            text(&pod["spec"]["nodeName"]),
            text(&status["phase"]),
        ];
        // A pod that has been admitted has the overhead of its class, if there is any.
        let is_admitted = is_set(&pod["spec"]["overhead"]) || (kind == POD && is_set(&status["phase"]));
        let (owners, own_labels) = (owners(metadata, namespace), labels_of(pod, kind, name));
        let has_revisions = kind != POD && is_set(&status["replicas"]);
        Ok(Self {
            line,
            fields: fields.into_iter().chain(labels.iter().map(label)).collect(),
            copies: copies(kind, value)?,
            requests: Requests::of_pod(&pod["spec"], &pod["status"])?,
            runtime_class: pod["spec"]["runtimeClassName"]
                .as_str()
                .filter(|_| !is_admitted)
                .map(str::to_owned),
            rules: binding_rules(value, pod),
            states_namespace: is_set(&metadata["namespace"]),
            is_finished: has_ended || is_ending(&status["phase"]),
            needs: Rc::new(Needs::read(
                &pod["spec"],
                kind == DAEMON_SET || owners.iter().any(|it| it[0] == DAEMON_SET),
            )?),
            conflicts: Rc::new(Conflicts::read(&pod["spec"], namespace, &own_labels, has_revisions)?),
            labels: Rc::new(own_labels),
            owners,
            top_owner: identity.clone(),
            identity,
        })
    }

    pub(super) fn namespace(&self) -> &str {
        &self.identity[1]
    }

    /// The node that a pod runs on, or that a template names.
    pub(super) fn node(&self) -> Option<&str> {
        Some(self.fields[NODE_FIELD].as_str()).filter(|name| !name.is_empty())
    }

    pub(super) fn is_selected_by(&self, term: &Term) -> bool {
        term.selects(self.namespace(), &self.labels)
    }

    /// Whether its node starts it, so that it can run on no other.
    pub(super) fn is_static(&self) -> bool {
        self.identity[0] == POD && self.is_bound()
    }

    /// Whether it passes the scheduler by, as a static pod does, and a template that names its node.
    pub(super) fn is_bound(&self) -> bool {
        self.rules.contains(&NODE_NAME)
    }

    /// The DaemonSet that this is, or that it belongs to.
    pub(super) fn daemon_set(&self) -> Option<&Identity> {
        std::iter::once(&self.identity).chain(&self.owners).find(|[kind, ..]| kind == DAEMON_SET)
    }
}

pub(super) fn names_of<'a>(identities: impl Iterator<Item = &'a Identity>) -> String {
    some_names(identities.map(|[.., name]| name.as_str()))
}

/// The pods of an object that run at once.
fn copies(kind: &str, value: &Value) -> Result<u64> {
    let (spec, status) = (&value["spec"], &value["status"]);
    Ok(match kind {
        POD => 1,
        // Its status may say that it runs on no node. A dry run, whose time of creation is null, prints that too, so the
        // status is believed only if a cluster has seen the object and a selector or an affinity explains it.
        DAEMON_SET => {
            let pod = &spec["template"]["spec"];
            let is_limited = is_set(&pod["nodeSelector"]) || is_set(&pod["affinity"]["nodeAffinity"]);
            let is_observed = is_set(&status["observedGeneration"])
                || value["metadata"].get("creationTimestamp") != Some(&Value::Null);
            u64::from(!(is_limited && is_observed && status["desiredNumberScheduled"] == 0))
        }
        "Job" if spec["suspend"] == true => 0,
        // See `manageJob` in `pkg/controller/job/job_controller.go`.
        "Job" => {
            let (succeeded, parallelism) =
                (count(status, "succeeded")?.unwrap_or(0), count(spec, "parallelism")?.unwrap_or(1));
            match count(spec, "completions")? {
                Some(completions) => parallelism.min(completions.saturating_sub(succeeded)),
                None if succeeded > 0 => count(status, "active")?.unwrap_or(0),
                None => parallelism,
            }
        }
        _ => count(spec, "replicas")?.unwrap_or(1),
    })
}

/// The objects that the metadata refers to as owners, and the Deployment of a ReplicaSet among them.
fn owners(metadata: &Value, namespace: &str) -> Vec<Identity> {
    let identity = |kind: &str, name: &str| [kind, namespace, name].map(str::to_owned);
    // A Deployment calls a ReplicaSet by its own name and a hash, which is a label of the pods and has no vowels. See
    // `getNewReplicaSet` in `pkg/controller/deployment/sync.go`.
    let is_hash = |ending: &str| match metadata["labels"].get("pod-template-hash") {
        Some(hash) => text(hash) == ending,
        None => {
            ending.len() > 2 && ending.bytes().all(|byte| b"bcdfghjklmnpqrstvwxz0123456789".contains(&byte))
        }
    };
    let mut owners: Vec<Identity> = Vec::new();
    for owner in elements(&metadata["ownerReferences"]) {
        let (kind, name) = (text(&owner["kind"]), text(&owner["name"]));
        owners.push(identity(&kind, &name));
        let deployment = name.rsplit_once('-').filter(|(_, ending)| kind == "ReplicaSet" && is_hash(ending));
        owners.extend(deployment.map(|(deployment, _)| identity("Deployment", deployment)));
    }
    owners
}
