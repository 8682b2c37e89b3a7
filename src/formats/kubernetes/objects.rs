//! One Kubernetes object as the pods that it stands for, or as what it changes about others.

use std::rc::Rc;

use serde_json::Value;

use super::eligibility::Needs;
use super::neighbours::{Aversions, Labels, Term, labels_of};
use super::requests::Requests;
use super::scheduling::{NODE_NAME, binding_rules};
use super::values::{count, elements, is_set, is_true, text};
use crate::error::{Result, bail};
use crate::wording::{printable, quoted, some_names};

const KINDS: [&str; 7] =
    [POD, "Deployment", "StatefulSet", "ReplicaSet", "ReplicationController", "Job", DAEMON_SET];
pub(super) const POD: &str = "Pod";
pub(super) const DAEMON_SET: &str = "DaemonSet";
/// Other groups define kinds of the same names, which mean something else.
const GROUPS: [&str; 3] = ["apps", "batch", "extensions"];
/// Common resources of operators that make pods, although their specs need not show it.
const MAKERS: [&str; 6] =
    ["HelmRelease", "HelmChart", "Application", "ApplicationSet", "Prometheus", "Alertmanager"];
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
    pub(super) aversions: Rc<Aversions>,
    pub(super) labels: Rc<Labels>,
    pub(super) is_finished: bool,
    /// An object that states none is in `default`.
    pub(super) states_namespace: bool,
    /// What made it, the nearest first.
    pub(super) owners: Vec<Identity>,
    /// Its farthest owner in the file, or itself.
    pub(super) top_owner: Identity,
}

pub(super) enum Object {
    Pods(Box<Pods>),
    Autoscaler {
        target: Identity,
        fewest: u64,
        most: u64,
    },
    RuntimeClass {
        name: String,
        overhead: Requests,
        needs: Needs,
    },
    /// It makes pods, but the object does not say how many run, or what they ask for.
    Maker(Identity),
    /// A LimitRange with default requests for its namespace.
    Defaults(Identity),
    Other {
        kind: String,
    },
}

impl Object {
    pub(super) fn read(
        value: &Value,
        line: usize,
        kind_of_list: Option<&str>,
        labels: &[&str],
    ) -> Result<Self> {
        let Some(kind) = value["kind"].as_str().or(kind_of_list).map(str::trim) else {
            bail!(at line, "this object has no `kind`; the only YAML that can be packed is Kubernetes objects, so give other items as a table or as JSON")
        };
        let metadata = &value["metadata"];
        let name = [&metadata["name"], &metadata["generateName"]].into_iter().find(|it| !it.is_null());
        let namespace = metadata["namespace"].as_str().unwrap_or("default");
        let identity = [kind.to_owned(), namespace.to_owned(), name.map_or_else(String::new, text)];
        let subject = || format!("{} {}", printable(kind), quoted(&name.map_or_else(String::new, text)));
        Self::of_kind(value, line, identity, labels).map_err(|error| error.about(subject()).at_line(line))
    }

    fn of_kind(value: &Value, line: usize, identity: Identity, labels: &[&str]) -> Result<Self> {
        let (kind, spec) = (identity[0].as_str(), &value["spec"]);
        let group = value["apiVersion"].as_str().and_then(|version| Some(version.split_once('/')?.0.trim()));
        let is_extension = group.is_some_and(|group| !GROUPS.contains(&group));
        let autoscaler = |fewest: &str, most: &str, default: u64| -> Result<Self> {
            let target = &spec["scaleTargetRef"];
            let kind = target["kind"].as_str().unwrap_or("Deployment").to_owned();
            Ok(Self::Autoscaler {
                target: [kind, identity[1].clone(), text(&target["name"])],
                fewest: count(spec, fewest)?.unwrap_or(default),
                most: count(spec, most)?.unwrap_or(u64::MAX),
            })
        };
        let has_defaults = |limit: &Value| is_set(&limit["defaultRequest"]) || is_set(&limit["default"]);

        Ok(match kind {
            _ if is_helm_test(value) => Self::Other { kind: "test of Helm".to_owned() },
            _ if KINDS.contains(&kind) && !is_extension => {
                Self::Pods(Pods::read(value, line, identity, labels)?.into())
            }
            "HorizontalPodAutoscaler" => autoscaler("minReplicas", "maxReplicas", 1)?,
            "ScaledObject" => autoscaler("minReplicaCount", "maxReplicaCount", 0)?,
            "RuntimeClass" => Self::RuntimeClass {
                overhead: Requests::read(&value["overhead"], "podFixed")?,
                needs: Needs::read(&value["scheduling"], false)?,
                name: identity[2].clone(),
            },
            "Kustomization" => Self::Maker(identity),
            "CronJob" if !is_true(&spec["suspend"]) => Self::Maker(identity),
            "LimitRange" if elements(&spec["limits"]).any(has_defaults) => Self::Defaults(identity),
            // Argo's Rollout and others like it work as a Deployment does.
            _ if is_extension
                && (!spec["replicas"].is_null() || ["Rollout", "DeploymentConfig"].contains(&kind)) =>
            {
                Pods::read(value, line, identity.clone(), labels)
                    .map_or(Self::Maker(identity), |pods| Self::Pods(pods.into()))
            }
            _ if is_extension && (MAKERS.contains(&kind) || describes_pods(spec)) => Self::Maker(identity),
            _ => Self::Other {
                kind: printable(
                    &group
                        .filter(|_| KINDS.contains(&kind))
                        .map_or(kind.to_owned(), |group| format!("{kind}.{group}")),
                ),
            },
        })
    }
}

/// Such a pod runs only for `helm test`.
fn is_helm_test(value: &Value) -> bool {
    let hooks = value["metadata"]["annotations"]["helm.sh/hook"].as_str();
    hooks.is_some_and(|hooks| hooks.split(',').all(|hook| hook.trim().starts_with("test")))
}

/// Whether the spec of an operator's resource has containers, requests or a number of replicas anywhere in it.
fn describes_pods(spec: &Value) -> bool {
    let is_telling = |(key, value): (&String, &Value)| match key.as_str() {
        "containers" => value.is_array(),
        "replicas" | "instances" => value.as_u64().is_some_and(|count| count > 0),
        "resources" => is_set(&value["requests"]) || is_set(&value["limits"]),
        // The schema in a CustomResourceDefinition only defines such keys.
        "openAPIV3Schema" => false,
        _ => describes_pods(value),
    };
    spec.as_object().into_iter().flatten().any(is_telling) || elements(spec).any(describes_pods)
}

impl Pods {
    fn read(value: &Value, line: usize, identity: Identity, labels: &[&str]) -> Result<Self> {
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
            aversions: Rc::new(Aversions::read(&pod["spec"], namespace, &own_labels, has_revisions)?),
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
        self.identity[0] == POD && self.rules.contains(&NODE_NAME)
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
