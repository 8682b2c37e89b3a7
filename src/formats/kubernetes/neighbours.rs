//! What a pod says about the other pods on its node: whom it avoids, and which of the node's ports it takes.

use std::collections::BTreeMap;

use serde_json::Value;

use super::eligibility::{HOST_NAME, REQUIRED};
use super::selectors::Requirement;
use super::values::{self, elements, is_set, is_true, text};
use crate::error::Result;

/// Every namespace has this label. Its others are not in a list of pods.
const NAMESPACE_NAME: &str = "kubernetes.io/metadata.name";
/// The labels that the controller of each kind adds to a template. Pods of one object and revision agree in them.
const ADDED_LABELS: [(&str, &str); 5] = [
    ("Deployment", "pod-template-hash"),
    ("Rollout", "rollouts-pod-template-hash"),
    ("StatefulSet", "controller-revision-hash"),
    ("Job", "job-name"),
    ("Job", "batch.kubernetes.io/job-name"),
];
const ORDINAL_LABELS: [&str; 2] = ["statefulset.kubernetes.io/pod-name", "apps.kubernetes.io/pod-index"];

pub(super) type Labels = BTreeMap<String, String>;

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Conflicts {
    pub(super) terms: Vec<Term>,
    /// Whether its anti-affinity asks for more than those terms say, as one by zone does.
    pub(super) has_other_terms: bool,
    pub(super) ports: Vec<HostPort>,
}

/// The pods that a required anti-affinity by host name keeps off a pod's node.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Term {
    pub(super) selector: Vec<Requirement>,
    /// They are in one of these namespaces, or in one whose name meets the requirements.
    pub(super) namespaces: Vec<String>,
    pub(super) namespace_selector: Option<Vec<Requirement>>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct HostPort {
    /// Such as `8080/TCP`.
    pub(super) name: String,
    /// None stands for all addresses of the node.
    pub(super) address: Option<String>,
}

/// The labels of `pod`, which is an object of this kind and name, or its template.
pub(super) fn labels_of(pod: &Value, kind: &str, name: &str) -> Labels {
    let added =
        ADDED_LABELS.iter().filter(|it| it.0 == kind).map(|&(_, key)| (key.to_owned(), name.to_owned()));
    added.chain(values::labels(pod)).collect()
}

/// Of the init containers, only sidecars hold their ports. See `GetHostPorts` in `pkg/scheduler/util/utils.go`.
pub(super) fn host_ports(spec: &Value) -> impl Iterator<Item = HostPort> {
    let sidecars = elements(&spec["initContainers"]).filter(|it| it["restartPolicy"] == "Always");
    let ports = elements(&spec["containers"]).chain(sidecars).flat_map(|it| elements(&it["ports"]));
    // On the network of its host, each port of a container is one of the host. See `defaultHostNetworkPorts` in
    // `pkg/apis/core/v1/defaults.go`.
    ports.filter_map(|port| {
        let of_network = is_true(&spec["hostNetwork"]).then_some(&port["containerPort"]);
        let number = [&port["hostPort"]].into_iter().chain(of_network).find(|it| is_set(it))?;
        let protocol = Some(text(&port["protocol"])).filter(|it| !it.is_empty());
        Some(HostPort {
            name: format!("{}/{}", text(number), protocol.as_deref().unwrap_or("TCP")),
            address: Some(text(&port["hostIP"])).filter(|it| !["", "0.0.0.0"].contains(&it.as_str())),
        })
    })
}

impl Conflicts {
    /// `has_revisions` says that this is a template whose object may have running pods, of which it is not known
    /// whether they were made from it.
    pub(super) fn read(spec: &Value, namespace: &str, labels: &Labels, has_revisions: bool) -> Result<Self> {
        let mut found = Self { terms: Vec::new(), has_other_terms: false, ports: host_ports(spec).collect() };
        // A term without a selector selects no pod, and an empty selector every pod.
        for term in elements(&spec["affinity"]["podAntiAffinity"][REQUIRED])
            .filter(|it| !it["labelSelector"].is_null())
        {
            if term["topologyKey"] != HOST_NAME {
                found.has_other_terms = true;
                continue;
            }
            let mut read = Term::read(term, namespace, labels)?;
            let unknown =
                read.namespace_selector.take_if(|all| all.iter().any(|it| it.key != NAMESPACE_NAME));
            found.has_other_terms |= unknown.is_some() || (has_revisions && is_set(&term["matchLabelKeys"]));
            found.terms.push(read);
        }
        Ok(found)
    }
}

impl Term {
    /// See `getNamespacesFromPodAffinityTerm` in `pkg/scheduler/framework/types.go`, and
    /// `applyMatchLabelKeysAndMismatchLabelKeys` in `pkg/registry/core/pod/strategy.go`.
    fn read(term: &Value, own_namespace: &str, labels: &Labels) -> Result<Self> {
        let requirements = |selector: &Value| -> Result<Vec<Requirement>> {
            Ok(Requirement::of_map(&selector["matchLabels"])
                .chain(Requirement::of_list(&selector["matchExpressions"])?)
                .collect())
        };
        let mut selector = requirements(&term["labelSelector"])?;
        for (list, operator) in [("matchLabelKeys", "In"), ("mismatchLabelKeys", "NotIn")] {
            let own = elements(&term[list]).filter_map(|key| labels.get_key_value(&text(key)));
            selector.extend(own.map(|(key, value)| Requirement::new(key, operator, value.clone())));
        }

        let namespace_selector =
            Some(&term["namespaceSelector"]).filter(|it| !it.is_null()).map(requirements).transpose()?;
        let mut namespaces: Vec<String> = elements(&term["namespaces"]).map(text).collect();
        if namespaces.is_empty() && namespace_selector.is_none() {
            namespaces.push(own_namespace.to_owned());
        }
        Ok(Self { selector, namespaces, namespace_selector })
    }

    /// Whether it tells the pods of one StatefulSet apart, which a template cannot.
    pub(super) fn asks_for_ordinals(&self) -> bool {
        self.selector.iter().any(|it| ORDINAL_LABELS.contains(&it.key.as_str()))
    }

    pub(super) fn selects(&self, namespace: &str, labels: &Labels) -> bool {
        let by_name = |all: &Vec<Requirement>| all.iter().all(|it| it.is_met_by(Some(namespace)));
        (self.namespaces.iter().any(|it| it == namespace)
            || self.namespace_selector.as_ref().is_some_and(by_name))
            && self.selector.iter().all(|it| it.is_met_by(labels.get(&it.key).map(String::as_str)))
    }
}
