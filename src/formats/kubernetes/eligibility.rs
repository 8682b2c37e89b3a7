//! Whether a pod may be scheduled on a node, by its selector, its required node affinity and its tolerations.

use std::collections::HashMap;

use serde_json::Value;

use super::values::{elements, is_true, text};
use crate::formats::meaning::same_heading;
use crate::wording::some_names;

pub(super) const REQUIRED: &str = "requiredDuringSchedulingIgnoredDuringExecution";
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
    terms: Vec<Vec<Requirement>>,
    /// Each has its operator.
    tolerations: Vec<(Taint, String)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Requirement {
    /// None stands for the node's name, which is the only field that can be asked for.
    label: Option<String>,
    operator: String,
    values: Vec<String>,
}

impl NodeTraits {
    pub(super) fn read(node: &Value) -> Self {
        let labels = node["metadata"]["labels"].as_object().into_iter().flatten();
        let taints = elements(&node["spec"]["taints"]).map(Taint::read);
        Self {
            name: text(&node["metadata"]["name"]),
            is_cordoned: is_true(&node["spec"]["unschedulable"]),
            labels: labels.map(|(key, value)| (key.clone(), text(value))).collect(),
            taints: taints
                .filter(|it| it.key != CORDON && ["NoSchedule", "NoExecute"].contains(&&*it.effect))
                .collect(),
        }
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

    /// Every kubelet sets these two labels, so a node that was written by hand is taken to have them.
    fn label(&self, key: &str) -> Option<&str> {
        self.labels.get(key).map(String::as_str).or(match key {
            "kubernetes.io/hostname" => Some(&self.name),
            "kubernetes.io/os" => Some("linux"),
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
    pub(super) fn read(spec: &Value, is_daemon: bool) -> Self {
        let requirement = |value: &Value, is_label: bool| Requirement {
            label: is_label.then(|| text(&value["key"])),
            operator: text(&value["operator"]),
            values: elements(&value["values"]).map(text).collect(),
        };
        let term = |term: &Value| {
            let of_labels = elements(&term["matchExpressions"]).map(|it| requirement(it, true));
            of_labels.chain(elements(&term["matchFields"]).map(|it| requirement(it, false))).collect()
        };
        let selected = |(key, value): (&String, &Value)| Requirement {
            label: Some(key.clone()),
            operator: "In".to_owned(),
            values: vec![text(value)],
        };
        let of_daemons = TOLERATED_BY_DAEMONS.iter().filter(|_| is_daemon).map(|&(key, effect)| {
            (
                Taint { key: key.to_owned(), value: String::new(), effect: effect.to_owned() },
                "Exists".to_owned(),
            )
        });
        let tolerations = elements(&spec["tolerations"]).map(|it| (Taint::read(it), text(&it["operator"])));
        let terms = elements(&spec["affinity"]["nodeAffinity"][REQUIRED]["nodeSelectorTerms"]);
        Self {
            selector: spec["nodeSelector"].as_object().into_iter().flatten().map(selected).collect(),
            terms: terms.filter(|_| !is_daemon || spec["nodeName"].is_null()).map(term).collect(),
            tolerations: tolerations.chain(of_daemons).collect(),
        }
    }

    /// See `RequiredNodeAffinity.Match` in `k8s.io/component-helpers/scheduling/corev1/nodeaffinity`. An empty term
    /// selects no node.
    pub(super) fn selects(&self, node: &NodeTraits) -> bool {
        let meets_all = |requirements: &[Requirement]| requirements.iter().all(|it| it.is_met_by(node));
        meets_all(&self.selector)
            && (self.terms.is_empty() || self.terms.iter().any(|term| !term.is_empty() && meets_all(term)))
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

impl Requirement {
    /// See `Requirement.Matches` in `k8s.io/apimachinery/pkg/labels/selector.go`.
    fn is_met_by(&self, node: &NodeTraits) -> bool {
        let value = self.label.as_deref().map_or(Some(node.name.as_str()), |key| node.label(key));
        let is_listed = value.is_some_and(|value| self.values.iter().any(|it| it == value));
        match (self.operator.as_str(), value, &self.values[..]) {
            ("In", ..) => is_listed,
            ("NotIn", ..) => !is_listed,
            ("Exists", ..) => value.is_some(),
            ("DoesNotExist", ..) => value.is_none(),
            (operator, Some(value), [bound]) => compares(value, operator, bound),
            _ => false,
        }
    }
}

/// `Gt` and `Lt` hold only between whole numbers.
fn compares(value: &str, operator: &str, bound: &str) -> bool {
    match (value.parse::<i64>(), operator, bound.parse::<i64>()) {
        (Ok(value), "Gt", Ok(bound)) => value > bound,
        (Ok(value), "Lt", Ok(bound)) => value < bound,
        _ => false,
    }
}
