//! What selectors ask of labels, whether those are a node's or a pod's.

use serde_json::Value;

use super::values::{elements, text};
use crate::error::{Result, bail};
use crate::wording::{listed, quoted};

const OPERATORS: [&str; 6] = ["In", "NotIn", "Exists", "DoesNotExist", "Gt", "Lt"];

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Requirement {
    pub(super) key: String,
    pub(super) operator: String,
    pub(super) values: Vec<String>,
}

impl Requirement {
    pub(super) fn new(key: &str, operator: &str, value: String) -> Self {
        Self { key: key.to_owned(), operator: operator.to_owned(), values: vec![value] }
    }

    /// One for each entry of a map such as `matchLabels`.
    pub(super) fn of_map(labels: &Value) -> impl Iterator<Item = Self> {
        labels.as_object().into_iter().flatten().map(|(key, value)| Self::new(key, "In", text(value)))
    }

    /// One for each entry of a list such as `matchExpressions`.
    pub(super) fn of_list(expressions: &Value) -> Result<Vec<Self>> {
        let read = |it: &Value| {
            let (key, operator) = (text(&it["key"]), text(&it["operator"]));
            if !OPERATORS.contains(&operator.as_str()) {
                bail!(
                    "the operator for {} is {}; expected one of {}",
                    quoted(&key),
                    quoted(&operator),
                    listed(OPERATORS)
                );
            }
            Ok(Self { key, operator, values: elements(&it["values"]).map(text).collect() })
        };
        elements(expressions).map(read).collect()
    }

    /// `value` is that of the label with this key, if there is one. See `Requirement.Matches` in
    /// `k8s.io/apimachinery/pkg/labels/selector.go`.
    pub(super) fn is_met_by(&self, value: Option<&str>) -> bool {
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
pub(super) fn compares(value: &str, operator: &str, bound: &str) -> bool {
    match (value.parse::<i64>(), operator, bound.parse::<i64>()) {
        (Ok(value), "Gt", Ok(bound)) => value > bound,
        (Ok(value), "Lt", Ok(bound)) => value < bound,
        _ => false,
    }
}
