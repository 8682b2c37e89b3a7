//! The names of the formats for instances.

use std::fmt::{self, Display};
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, Result, error};
use crate::wording::{listed, quoted};

/// A file format for instances. Parsed from and displayed as its name in lower case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// VPSolver's vector packing format.
    Vbp,
    /// VPSolver's multiple-choice format, if it has one bin type and no choices.
    Mvp,
    /// The format of Kolozsi and Balogh's instances.
    Authors,
    /// BPPLIB's one size per line.
    Bpp,
    /// BPPLIB's sizes with copies.
    Csp,
    /// OR-Library's files of several instances.
    Orlib,
    /// Schoenfield's file of several instances.
    Hard28,
    /// vecpack's JSON, or a list of records.
    Json,
    /// A table with a header, separated by commas, semicolons, tabs or bars.
    Csv,
    /// A table with a header, separated by tabs.
    Tsv,
    /// A table whose columns are aligned with spaces, as `kubectl` prints them.
    Aligned,
    /// An `.xlsx`, `.xls` or `.ods` workbook.
    Workbook,
    /// Kubernetes objects, in YAML or JSON.
    Kubernetes,
}

impl Format {
    pub(crate) const NAMES: [(&str, Self); 13] = [
        ("vbp", Self::Vbp),
        ("mvp", Self::Mvp),
        ("authors", Self::Authors),
        ("bpp", Self::Bpp),
        ("csp", Self::Csp),
        ("orlib", Self::Orlib),
        ("hard28", Self::Hard28),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("tsv", Self::Tsv),
        ("aligned", Self::Aligned),
        ("workbook", Self::Workbook),
        ("kubernetes", Self::Kubernetes),
    ];

    pub(crate) fn of_extension(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// Like [`of_extension`](Self::of_extension), with the formats that are only read.
    pub(super) fn of_input(path: &Path) -> Option<Self> {
        let is_yaml = path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("yaml") || it.eq_ignore_ascii_case("yml"));
        if is_yaml { Some(Self::Kubernetes) } else { Self::of_extension(path) }
    }
}

#[cfg(feature = "cli")]
impl Format {
    /// Parses a flag that takes these formats.
    pub(crate) fn parser(
        names: &[&'static str],
    ) -> impl clap::builder::TypedValueParser<Value = Self> + use<> {
        use clap::builder::{PossibleValuesParser, TypedValueParser};
        PossibleValuesParser::new(names.to_vec()).try_map(|name| name.parse::<Self>())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|&(_, format)| format).ok_or_else(|| {
            error!(
                "unknown format {}; expected one of {}",
                quoted(name),
                listed(Self::NAMES.map(|(name, _)| name))
            )
        })
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES.iter().find(|(_, format)| format == self).map_or("", |&(name, _)| name))
    }
}
