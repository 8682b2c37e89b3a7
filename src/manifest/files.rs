//! Instances that a manifest reads from files.

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;

use globset::GlobMatcher;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::ranges::Numbers;
use super::values::{List, one};
use crate::Result;
use crate::formats::yaml::{Place, Scalar};
use crate::formats::{Capacities, DecimalMark, FleetOptions, Interface, Missing, ReadOptions};
use crate::glob::path_pattern;

/// Instance files. The keys after `sample` are the options of `vecpack pack` with the same names.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
// Users' own schemas may refer to this definition by its released name.
#[schemars(rename = "Files")]
pub(crate) struct InstanceFiles {
    /// Where the paths start: beside the manifest, or else under the data folder.
    #[serde(default)]
    pub(crate) folder: PathBuf,
    /// Files or glob patterns. An instance is named by its path without the extension.
    pub(crate) paths: List<String>,
    /// Patterns of files to leave out.
    #[serde(default)]
    pub(crate) except: List<String>,
    /// How many of the files are known to be invalid. Exactly so many are left out.
    #[serde(default)]
    pub(crate) invalid: usize,
    /// The class of all these instances. By default, each one's name up to its first `_`.
    pub(crate) class: Option<String>,
    /// Makes random samples of the items of each file, in place of the file itself.
    pub(crate) sample: Option<Sampling>,
    input_format: Option<String>,
    capacity: Option<IndexMap<String, Scalar>>,
    instance: Option<String>,
    name_column: Option<String>,
    count_column: Option<String>,
    decimal_mark: Option<DecimalMark>,
    encoding: Option<String>,
    max_items_per_bin: Option<NonZeroU64>,
    sheet: Option<String>,
    /// `COLUMN=VALUE` or `COLUMN!=VALUE`, or a list of these.
    #[serde(default, rename = "where")]
    conditions: List<String>,
    missing: Option<Missing>,
    #[serde(default)]
    binary_units: bool,
}

/// Samples of each size, `examples` times.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sampling {
    pub(crate) items: Numbers,
    #[serde(default = "one")]
    pub(crate) examples: NonZeroU32,
    /// Whether an item can be drawn again. By default, it can.
    pub(crate) replacement: Option<bool>,
}

impl InstanceFiles {
    pub(crate) fn exceptions(&self) -> Result<Vec<GlobMatcher>> {
        self.except.iter().map(|pattern| path_pattern(pattern)).collect()
    }

    pub(crate) fn read_options(&self, place: &Place) -> Result<ReadOptions> {
        let capacities = self.capacity.as_ref().map(|capacities| {
            Capacities::from_pairs(
                capacities.iter().map(|(name, quantity)| (name.as_str(), quantity.0.as_str())),
            )
        });
        Ok(ReadOptions {
            format: place
                .at("input_format")
                .check(self.input_format.as_deref().map(str::parse).transpose())?,
            capacities: place.at("capacity").check(capacities.transpose())?,
            instance: self.instance.clone(),
            name_column: self.name_column.clone(),
            count_column: self.count_column.clone(),
            decimal_mark: self.decimal_mark,
            encoding: self.encoding.clone(),
            max_items_per_bin: self.max_items_per_bin,
            sheet: self.sheet.clone(),
            conditions: place.at("where").check(self.conditions.iter().map(|it| it.parse()).collect())?,
            missing: self.missing,
            binary_units: self.binary_units,
            interface: Interface::Manifest,
            fleet: FleetOptions::default(),
        })
    }
}
