//! How a message names an option for reading.
//!
//! An error often says which option would mend it. A program sets that option with a method, the command line
//! with a flag, a manifest with a key, and Python with an argument,
//! so the message must use the words of whoever asked for the file.

use super::option_values::{DecimalMark, Missing};

/// The way in which the options were given.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[allow(dead_code, reason = "a build has only some of the front ends")]
pub(crate) enum Interface {
    #[default]
    Library,
    CommandLine,
    Manifest,
    Python,
    /// The options are for the table of bins, which has its own sheet and conditions.
    BinsInLibrary,
    BinsOnCommandLine,
    BinsInPython,
}

/// An option that a message speaks of, with the value that it recommends, if any.
#[derive(Clone, Copy)]
pub(super) enum ReadOption {
    Capacities,
    CapacitiesLike { cpu: u32, memory: &'static str },
    Format,
    Instance,
    NameColumn,
    CountColumn,
    Sheet,
    Conditions,
    Missing(Missing),
    DecimalMark(DecimalMark),
    BinaryUnits,
    Encoding,
    Bins,
    CostColumn,
    PinColumn,
    AllowedColumn,
}

impl Interface {
    pub(super) fn name(self, option: ReadOption) -> String {
        let (key, method) = option.key_and_method();
        let is_own = matches!(option, ReadOption::Sheet | ReadOption::Conditions);
        match (self, option.value(self)) {
            (Self::BinsInLibrary, _) if is_own || matches!(option, ReadOption::CostColumn) => {
                format!("`BinTable::{method}`")
            }
            (Self::BinsInLibrary, _) => Self::Library.name(option),
            (Self::BinsOnCommandLine, _) if is_own => format!("--bins-{key}"),
            (Self::BinsOnCommandLine, _) => Self::CommandLine.name(option),
            (Self::BinsInPython, _) if is_own => format!("`bins_{key}`"),
            (Self::BinsInPython, _) => Self::Python.name(option),
            (Self::Python, value) => {
                let argument = if key == "capacity" { "capacities" } else { key };
                value.map_or_else(|| format!("`{argument}`"), |value| format!("`{argument}={value}`"))
            }
            (Self::Library, None) => format!("`ReadOptions::{method}`"),
            (Self::Library, Some(value)) => format!("`ReadOptions::{method}({value})`"),
            (Self::CommandLine, None) => format!("--{}", key.replace('_', "-")),
            (Self::CommandLine, Some(value)) => format!("--{} {value}", key.replace('_', "-")),
            (Self::Manifest, None) => format!("`{key}`"),
            (Self::Manifest, Some(value)) => format!("`{key}: {value}`"),
        }
    }
}

impl ReadOption {
    /// Its key in a manifest, which also gives its flag, and its method of `ReadOptions`.
    fn key_and_method(self) -> (&'static str, &'static str) {
        match self {
            Self::Capacities | Self::CapacitiesLike { .. } => ("capacity", "capacities"),
            Self::Format => ("input_format", "format"),
            Self::Instance => ("instance", "instance"),
            Self::NameColumn => ("name_column", "name_column"),
            Self::CountColumn => ("count_column", "count_column"),
            Self::Sheet => ("sheet", "sheet"),
            Self::Conditions => ("where", "except_where"),
            Self::Missing(_) => ("missing", "missing"),
            Self::DecimalMark(_) => ("decimal_mark", "decimal_mark"),
            Self::BinaryUnits => ("binary_units", "binary_units"),
            Self::Encoding => ("encoding", "encoding"),
            Self::Bins => ("bins", "bins"),
            Self::CostColumn => ("cost_column", "cost_column"),
            Self::PinColumn => ("pin_column", "pin_column"),
            Self::AllowedColumn => ("allowed_column", "allowed_column"),
        }
    }

    fn value(self, interface: Interface) -> Option<String> {
        let variant = |kind: &str, name: String| match interface {
            Interface::Library => format!("{kind}::{name}"),
            Interface::Python => format!("{:?}", name.to_lowercase()),
            _ => name.to_lowercase(),
        };
        match (self, interface) {
            (Self::CapacitiesLike { cpu, memory }, Interface::Library) => {
                Some(format!("\"cpu={cpu},memory={memory}\".parse()?"))
            }
            (Self::CapacitiesLike { cpu, memory }, Interface::CommandLine) => {
                Some(format!("cpu={cpu},memory={memory}"))
            }
            (Self::CapacitiesLike { cpu, memory }, Interface::Manifest) => {
                Some(format!("{{ cpu: {cpu}, memory: {memory} }}"))
            }
            (Self::CapacitiesLike { cpu, memory }, Interface::Python) => {
                Some(format!("{{\"cpu\": {cpu}, \"memory\": \"{memory}\"}}"))
            }
            (Self::BinaryUnits, Interface::Python) => Some("True".to_owned()),
            (Self::Missing(meaning), _) => Some(variant("Missing", format!("{meaning:?}"))),
            (Self::DecimalMark(mark), _) => Some(variant("DecimalMark", format!("{mark:?}"))),
            (Self::BinaryUnits, Interface::Library | Interface::Manifest) => Some("true".to_owned()),
            _ => None,
        }
    }
}
