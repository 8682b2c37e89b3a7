//! What a Kubernetes object means for a packing: it stands for pods, changes something about those of others, or neither.

use serde_json::Value;

use super::eligibility::Needs;
use super::pods::{DAEMON_SET, Identity, POD, Pods};
use super::requests::Requests;
use super::values::{count, elements, is_set, is_true, text};
use crate::error::{Result, bail};
use crate::wording::{printable, quoted};

const KINDS: [&str; 7] =
    [POD, "Deployment", "StatefulSet", "ReplicaSet", "ReplicationController", "Job", DAEMON_SET];
/// Other groups define kinds of the same names, which mean something else.
const GROUPS: [&str; 3] = ["apps", "batch", "extensions"];
/// Common resources of operators that make pods, although their specs need not show it.
const MAKERS: [&str; 6] =
    ["HelmRelease", "HelmChart", "Application", "ApplicationSet", "Prometheus", "Alertmanager"];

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
