//! Whether a pod may be scheduled on a node, by its selector, its required node affinity and its tolerations.

use std::collections::HashMap;

use serde_json::Value;

use super::selectors::{Requirement, compares};
use super::values::{elements, is_true, labels, text};
use crate::error::Result;
use crate::formats::meaning::same_heading;
use crate::wording::{listed, quoted, some_names};

pub(super) const REQUIRED: &str = "requiredDuringSchedulingIgnoredDuringExecution";
pub(super) const HOST_NAME: &str = "kubernetes.io/hostname";
/// A cordoned node has this taint too, but has its own rule.
const CORDON: &str = "node.kubernetes.io/unschedulable";
/// What the pods of a DaemonSet tolerate unasked: see `AddOrUpdateDaemonPodTolerations` in
/// `pkg/controller/daemon/util/daemonset_util.go`.
const TOLERATED_BY_DAEMONS: [(&str, &str); 5] = [
    ("node.kubernetes.io/not-ready", "NoExecute"),
    ("node.kubernetes.io/unreachable", "NoExecute"),
    ("node.kubernetes.io/disk-pressure", "NoSchedule"),
    ("node.kubernetes.io/memory-pressure", "NoSchedule"),
    ("node.kubernetes.io/pid-pressure", "NoSchedule"),
];

/// What the scheduler knows about a node, apart from its resources.
#[derive(Clone)]
pub(in crate::formats) struct NodeTraits {
    pub(super) name: String,
    pub(super) is_cordoned: bool,
    labels: HashMap<String, String>,
    /// Those that forbid, and not merely discourage.
    taints: Vec<Taint>,
}

/// A taint, or what a toleration asks of one. There, an empty key or effect stands for any.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Taint {
    key: String,
    value: String,
    effect: String,
}

/// What a pod asks of its node. Most pods ask the same, so each distinct one is tested once.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Needs {
    /// A node must meet all of these.
    selector: Vec<Requirement>,
    /// If there are any terms, it must also meet all requirements of one of them.
    terms: Vec<Term>,
    /// Each has its operator.
    tolerations: Vec<(Taint, String)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Term {
    of_labels: Vec<Requirement>,
    /// A node's name is the only field that can be asked for.
    of_name: Vec<Requirement>,
}

impl NodeTraits {
    pub(super) fn read(node: &Value) -> Self {
        let taints = elements(&node["spec"]["taints"]).map(Taint::read);
        Self {
            name: text(&node["metadata"]["name"]),
            is_cordoned: is_true(&node["spec"]["unschedulable"]),
            labels: labels(node).collect(),
            taints: taints
                .filter(|it| it.key != CORDON && ["NoSchedule", "NoExecute"].contains(&&*it.effect))
                .collect(),
        }
    }

    /// A host of which nothing is known but its name.
    pub(super) fn plain(name: &str, is_cordoned: bool) -> Self {
        Self { name: name.to_owned(), is_cordoned, labels: HashMap::new(), taints: Vec::new() }
    }

    /// What an option means by this column: the node's name, or a label. It is empty if the node has none.
    pub(super) fn field(&self, column: &str) -> &str {
        if same_heading(column, "name") {
            &self.name
        } else {
            self.labels.get(column).map_or("", String::as_str)
        }
    }

    pub(super) fn has_labels(&self) -> bool {
        !self.labels.is_empty()
    }

    /// The entry for what is unchecked, if the taints of these nodes are not kept.
    pub(in crate::formats) fn unchecked_taints(nodes: &[Self]) -> Option<String> {
        let names = some_names(nodes.iter().filter(|it| !it.taints.is_empty()).map(|it| it.name.as_str()));
        (!names.is_empty()).then(|| format!("the taints of {names}"))
    }

    /// Every kubelet sets these labels, so a node that was written by hand is taken to have the usual ones.
    fn label(&self, key: &str) -> Option<&str> {
        self.labels.get(key).map(String::as_str).or(match key {
            HOST_NAME => Some(&self.name),
            "kubernetes.io/os" => Some("linux"),
            "beta.kubernetes.io/os" if self.labels.is_empty() => Some("linux"),
            "kubernetes.io/arch" if self.labels.is_empty() => Some("amd64"),
            _ => None,
        })
    }
}

impl Taint {
    fn read(value: &Value) -> Self {
        Self { key: text(&value["key"]), value: text(&value["value"]), effect: text(&value["effect"]) }
    }
}

impl Needs {
    /// `spec` is that of a pod or a template. The controller of a DaemonSet adds tolerations, and gives each of its pods
    /// an affinity for one node, which says nothing about the other nodes.
    pub(super) fn read(spec: &Value, is_daemon: bool) -> Result<Self> {
        let term = |term: &Value| {
            let [of_labels, of_name] =
                ["matchExpressions", "matchFields"].map(|key| Requirement::of_list(&term[key]));
            Ok(Term { of_labels: of_labels?, of_name: of_name? })
        };
        let of_daemons = TOLERATED_BY_DAEMONS.iter().filter(|_| is_daemon).map(|&(key, effect)| {
            (
                Taint { key: key.to_owned(), value: String::new(), effect: effect.to_owned() },
                "Exists".to_owned(),
            )
        });
        let tolerations = elements(&spec["tolerations"]).map(|it| (Taint::read(it), text(&it["operator"])));
        let terms = elements(&spec["affinity"]["nodeAffinity"][REQUIRED]["nodeSelectorTerms"]);
        Ok(Self {
            selector: Requirement::of_map(&spec["nodeSelector"]).collect(),
            terms: terms
                .filter(|_| !is_daemon || spec["nodeName"].is_null())
                .map(term)
                .collect::<Result<_>>()?,
            tolerations: tolerations.chain(of_daemons).collect(),
        })
    }

    /// Adds the selector and the tolerations of a RuntimeClass. See `setScheduling` in
    /// `plugin/pkg/admission/runtimeclass/admission.go`.
    pub(super) fn add(&mut self, of_class: &Self) {
        self.selector.extend_from_slice(&of_class.selector);
        self.tolerations.extend_from_slice(&of_class.tolerations);
    }

    pub(super) fn has_selector(&self) -> bool {
        !self.selector.is_empty()
    }

    /// What a message calls its selector and its node affinity.
    pub(super) fn described(&self) -> String {
        let pairs = self.selector.iter().take(5).map(|it| quoted(&format!("{}={}", it.key, it.values[0])));
        let selector = self.has_selector().then(|| format!("its selector {}", listed(pairs)));
        let affinity = (!self.terms.is_empty()).then(|| "its node affinity".to_owned());
        Vec::from_iter(selector.into_iter().chain(affinity)).join(" with ")
    }

    /// See `RequiredNodeAffinity.Match` in `k8s.io/component-helpers/scheduling/corev1/nodeaffinity`. An empty term
    /// selects no node.
    pub(super) fn selects(&self, node: &NodeTraits) -> bool {
        let meets_all =
            |requirements: &[Requirement]| requirements.iter().all(|it| it.is_met_by(node.label(&it.key)));
        let meets_term = |Term { of_labels, of_name }: &Term| {
            of_labels.len() + of_name.len() > 0
                && meets_all(of_labels)
                && of_name.iter().all(|it| it.is_met_by(Some(&node.name)))
        };
        meets_all(&self.selector) && (self.terms.is_empty() || self.terms.iter().any(meets_term))
    }

    /// See `ToleratesTaint` in `k8s.io/api/core/v1/toleration.go`.
    pub(super) fn tolerates(&self, node: &NodeTraits) -> bool {
        node.taints.iter().all(|taint| {
            self.tolerations.iter().any(|(wanted, operator)| {
                (wanted.effect.is_empty() || wanted.effect == taint.effect)
                    && (wanted.key.is_empty() || wanted.key == taint.key)
                    && match operator.as_str() {
                        "" | "Equal" => wanted.value == taint.value,
                        "Exists" => true,
                        other => compares(&taint.value, other, &wanted.value),
                    }
            })
        })
    }
}
