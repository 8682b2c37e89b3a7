//! The columns whose cells are kept as text beside the amounts of their rows.

use std::str::FromStr;

use crate::error::{Error, Result, bail};
use crate::wording::quoted;

#[derive(Clone)]
pub(in crate::formats) struct Annotation {
    pub(in crate::formats) column: String,
    pub(in crate::formats) purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Purpose {
    Pins,
    Apart,
    Together,
    AllowedTypes,
    /// One side of the [`MatchedColumns`] with this position.
    Match(usize),
    Costs,
    Counts,
    Maintenance,
}

/// A column of the items that says what they ask for, and the one of the bins that says what those are.
#[derive(Debug, Clone)]
pub(crate) struct MatchedColumns {
    pub(in crate::formats) of_items: String,
    pub(in crate::formats) of_bins: String,
}

impl Purpose {
    /// What a note calls the cells.
    pub(in crate::formats) fn noun(self) -> &'static str {
        match self {
            Self::Pins => "pins",
            Self::Apart => "groups to keep apart",
            Self::Together => "items to keep together",
            Self::AllowedTypes => "allowed types",
            Self::Match(_) => "values to match",
            Self::Costs => "costs",
            Self::Counts => "counts",
            Self::Maintenance => "maintenance",
        }
    }

    /// Whether the cells are numbers, which a locale may spell in its own way.
    pub(in crate::formats) fn is_number(self) -> bool {
        matches!(self, Self::Costs | Self::Counts)
    }
}

impl FromStr for MatchedColumns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (of_items, of_bins) = text.split_once('=').unwrap_or((text, text));
        if of_items.trim().is_empty() || of_bins.trim().is_empty() {
            bail!("expected COLUMN or ITEMS_COLUMN=BINS_COLUMN; found {}", quoted(text));
        }
        Ok(Self { of_items: of_items.trim().to_owned(), of_bins: of_bins.trim().to_owned() })
    }
}
