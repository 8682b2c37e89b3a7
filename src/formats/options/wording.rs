//! How a message names an option for reading.
//!
//! An error often says which option would mend it. A program sets that option with a method, the command line with a
//! flag, a manifest with a key, and Python with an argument. So the message uses the words of whoever asked for the file.

use super::values::{DecimalMark, Missing};
use crate::wording::{printable, quoted_for_shell};

/// The words for the options. Only this file can see whose they are, so no reader can parse differently by that.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Wording {
    front_end: FrontEnd,
    /// The table of bins has its own options for the sheet, the conditions, the names and the units.
    is_about_bins: bool,
}

#[derive(Debug, Clone, Copy, Default)]
#[allow(dead_code, reason = "a build has only some of the front ends")]
enum FrontEnd {
    #[default]
    Library,
    CommandLine,
    Manifest,
    Python,
}

/// An option that a message speaks of, with the value that it recommends, if any.
#[derive(Clone, Copy)]
pub(in crate::formats) enum ReadOption {
    /// An option without a value, by its key in a manifest. That also gives its flag, its argument and its method.
    Key(&'static str),
    /// An option that is to be switched on.
    Switch(&'static str),
    CapacitiesLike {
        cpu: u32,
        memory: &'static str,
    },
    Missing(Missing),
    DecimalMark(DecimalMark),
}

impl Wording {
    #[cfg(feature = "cli")]
    pub(crate) const COMMAND_LINE: Self = Self { front_end: FrontEnd::CommandLine, is_about_bins: false };
    #[cfg(feature = "cli")]
    pub(crate) const MANIFEST: Self = Self { front_end: FrontEnd::Manifest, is_about_bins: false };
    #[cfg(feature = "python")]
    pub(crate) const PYTHON: Self = Self { front_end: FrontEnd::Python, is_about_bins: false };

    pub(in crate::formats) fn about_bins(self) -> Self {
        Self { is_about_bins: true, ..self }
    }

    pub(in crate::formats) fn name(self, option: ReadOption) -> String {
        let (key, value) = self.key_and_value(option);
        self.spelt(key, value)
    }

    /// An option with values that come from the user's files, such that it can be pasted. Only `resources` has several.
    pub(in crate::formats) fn setting(self, key: &'static str, values: &[String]) -> String {
        let first = values.first().map_or("", String::as_str);
        let literal = |text: &str| serde_json::Value::from(text).to_string();
        let value = match (self.front_end, key, first.split_once('=')) {
            // A value after a space would be taken for the next flag.
            (FrontEnd::CommandLine, ..) if first.starts_with('-') => {
                return format!(
                    "{}={}",
                    self.spelt(key, None),
                    quoted_for_shell(&printable(&values.join(",")))
                );
            }
            (FrontEnd::CommandLine, ..) => quoted_for_shell(&printable(&values.join(","))),
            (_, "resources", _) => {
                format!("[{}]", values.iter().map(|it| literal(it)).collect::<Vec<String>>().join(", "))
            }
            (FrontEnd::Library, "unit" | "where", Some((column, value))) => {
                format!("{}, {}", literal(column), literal(value))
            }
            _ => literal(first),
        };
        self.spelt(key, Some(value))
    }

    /// Settings that are to be given together.
    pub(in crate::formats) fn together(self, settings: impl Iterator<Item = String>) -> String {
        let separator = if matches!(self.front_end, FrontEnd::CommandLine) { " " } else { " and " };
        settings.collect::<Vec<String>>().join(separator)
    }

    fn spelt(self, key: &'static str, value: Option<String>) -> String {
        let with_value =
            |separator: &str| value.as_ref().map(|value| format!("{separator}{value}")).unwrap_or_default();
        let is_of_bins = self.is_about_bins && ["sheet", "where", "name_column", "unit"].contains(&key);
        let full_key = if is_of_bins { format!("bins_{key}") } else { key.to_owned() };
        match self.front_end {
            FrontEnd::CommandLine => format!("--{}{}", full_key.replace('_', "-"), with_value(" ")),
            FrontEnd::Manifest => format!("`{full_key}{}`", with_value(": ")),
            FrontEnd::Python if key == "capacity" => format!("`capacities{}`", with_value("=")),
            FrontEnd::Python => format!("`{full_key}{}`", with_value("=")),
            FrontEnd::Library => {
                let owner = if is_of_bins || ["cost_column", "resources"].contains(&key) {
                    "BinTable"
                } else {
                    "ReadOptions"
                };
                let method = match key {
                    "capacity" => "capacities",
                    "input_format" => "format",
                    "where" if value.is_some() => "only_where",
                    "where" => "except_where",
                    same => same,
                };
                format!("`{owner}::{method}{}`", value.map(|value| format!("({value})")).unwrap_or_default())
            }
        }
    }

    /// What to do with a file that has bin types of its own, where they are not accepted.
    pub(in crate::formats) fn remedy_for_bin_types(self) -> &'static str {
        match self.front_end {
            FrontEnd::Library => "`ReadOptions::accept_bin_types` reads them",
            _ => "`pack`, `bound` and `verify` take them",
        }
    }

    fn key_and_value(self, option: ReadOption) -> (&'static str, Option<String>) {
        // A choice is written as in Rust, such as `Missing::Zero`.
        let choice = |kind: &str, name: String| match self.front_end {
            FrontEnd::Library => format!("{kind}::{name}"),
            FrontEnd::Python => format!("\"{}\"", name.to_lowercase()),
            FrontEnd::CommandLine | FrontEnd::Manifest => name.to_lowercase(),
        };
        match option {
            ReadOption::Key(key) => (key, None),
            ReadOption::Switch(key) => match self.front_end {
                FrontEnd::CommandLine => (key, None),
                FrontEnd::Python => (key, Some("True".to_owned())),
                FrontEnd::Library | FrontEnd::Manifest => (key, Some("true".to_owned())),
            },
            ReadOption::CapacitiesLike { cpu, memory } => {
                let example = match self.front_end {
                    FrontEnd::Library => format!("\"cpu={cpu},memory={memory}\".parse()?"),
                    FrontEnd::CommandLine => format!("cpu={cpu},memory={memory}"),
                    FrontEnd::Manifest => format!("{{ cpu: {cpu}, memory: {memory} }}"),
                    FrontEnd::Python => format!("{{\"cpu\": {cpu}, \"memory\": \"{memory}\"}}"),
                };
                ("capacity", Some(example))
            }
            ReadOption::Missing(meaning) => ("missing", Some(choice("Missing", format!("{meaning:?}")))),
            ReadOption::DecimalMark(mark) => {
                ("decimal_mark", Some(choice("DecimalMark", format!("{mark:?}"))))
            }
        }
    }
}
