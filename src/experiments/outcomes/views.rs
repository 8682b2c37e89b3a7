//! Two choices in how outcomes are looked at. Manifests make them, and analysis follows them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What counts as the result of several runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Judge {
    /// The best run of any configuration.
    Best,
    /// The lowest mean of any configuration.
    Mean,
}

impl Judge {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Best => "best run",
            Self::Mean => "mean",
        }
    }
}

/// A property by which instances are divided.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Facet {
    /// The first folder in an instance's name.
    Set,
    Class,
    Dimensions,
    Items,
    Instance,
}
