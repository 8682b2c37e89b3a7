//! The `references` of a manifest, which say where published results can be read.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Deserialize;

/// A table of published values. Blank and negative cells mean that the value is unknown.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Reference {
    /// The CSV or TSV file, beside the manifest or under the data folder.
    pub(crate) path: PathBuf,
    /// A glob pattern for the instances that it is about. Each must have a row. By default, all.
    pub(crate) instances: Option<String>,
    /// The column of the instances' names, without their folders.
    pub(crate) name: String,
    /// The column of proved optima.
    pub(crate) optimum: Option<String>,
    /// The column of the fewest bins that published heuristics found.
    pub(crate) best_known: Option<String>,
}
