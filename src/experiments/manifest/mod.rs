//! Manifests are the YAML files that define experiments. `docs/manifests.md` is their reference.
//!
//! `written` has a manifest as it stands in its file, and `checked` turns that into a [`Manifest`] whose imports
//! are resolved and whose values are possible. This module runs nothing, and reads no instance.

mod algorithms;
mod budget;
mod bundle;
mod checked;
mod class_facts;
mod classes;
mod configuration;
mod exhibits;
mod files;
mod grids;
mod imports;
mod instances;
mod kinds;
pub(crate) mod program;
mod random_classes;
mod ranges;
mod reference;
pub(crate) mod schema;
mod source;
mod written;
mod yaml;

pub(crate) use budget::Budget;
pub(crate) use bundle::Bundle;
pub(crate) use checked::Manifest;
pub(crate) use classes::{Class, MAX_INSTANCES};
pub(crate) use configuration::{Configuration, Method};
pub(crate) use exhibits::{ConfigurationChoice, Exhibit, Interval, Results};
pub(crate) use files::{InstanceFiles, Sampling};
pub(crate) use instances::InstanceSet;
pub(crate) use kinds::{Defaults, FigureKind, Split, TableKind};
pub(crate) use reference::Reference;
pub(crate) use source::Source;
pub(crate) use yaml::parse as parse_yaml;
