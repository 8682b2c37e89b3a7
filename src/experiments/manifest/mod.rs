//! Manifests are the YAML files that define experiments. `docs/manifests.md` is their reference.
//!
//! `written` has a manifest as it stands in its file, and `checked` turns that into a [`Manifest`] whose imports
//! are resolved and whose values are possible. This module runs nothing, and reads no instance.

pub(super) mod algorithms;
mod bundle;
mod checked;
mod core;
mod exhibits;
mod imports;
mod instances;
pub(crate) mod schema;
mod written;
mod yaml;

pub(crate) use algorithms::budget::Budget;
pub(crate) use algorithms::configuration::{Configuration, Method};
pub(crate) use bundle::Bundle;
pub(crate) use checked::Manifest;
pub(crate) use exhibits::kinds::{Defaults, FigureKind, Requirements, Rivals, Split, Subject, TableKind};
pub(crate) use exhibits::mathematics::{MARK as MATHEMATICS_MARK, Typeset};
pub(crate) use exhibits::style::{Decimals, Style, Width};
pub(crate) use exhibits::{ConfigurationChoice, Exhibit, Interval, Labels, Results};
pub(crate) use instances::classes::{Class, MAX_INSTANCES};
pub(crate) use instances::files::{InstanceFiles, Sampling};
pub(crate) use instances::name_filter::NameFilter;
pub(crate) use instances::reference::Reference;
pub(crate) use instances::source::Source;
pub(crate) use instances::{InstanceSet, ListedSet};
pub(crate) use yaml::parse as parse_yaml;
