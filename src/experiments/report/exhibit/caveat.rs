//! What a reader must know before trusting an exhibit. Every form of the exhibit carries it.

use serde::{Deserialize, Serialize};

use crate::wording::{counted, listed, thousands};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Caveat {
    /// It covers fewer instances than it asks for.
    Dropped { covered: usize, asked: usize, cause: Cause },
    /// It lacks these labels or configurations.
    LeftOut { names: Vec<String>, cause: Cause },
    /// One side takes the best of more results than another. This names the most uneven pair.
    Lopsided { more: Tries, fewer: Tries, other_pairs: usize },
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Cause {
    FailedProgram,
    OutOfDate,
}

/// A side, with the number of results of which it takes the best on each instance.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tries {
    pub(super) name: String,
    pub(super) count: u64,
}

impl Caveat {
    pub(crate) fn is_about_missing_results(&self) -> bool {
        !matches!(self, Self::Lopsided { .. })
    }

    /// For the notes below an exhibit.
    pub(crate) fn in_full(&self) -> String {
        let reason = match self {
            Self::Dropped { cause: Cause::FailedProgram, .. } => {
                " An external program failed on the rest.".to_owned()
            }
            Self::Dropped { cause: Cause::OutOfDate, .. } => " The rest are out of date.".to_owned(),
            Self::LeftOut { .. } | Self::Lopsided { other_pairs: 0, .. } => String::new(),
            Self::Lopsided { other_pairs, .. } => {
                format!(" The same goes for {}.", counted(other_pairs, "other pair"))
            }
        };
        self.in_brief() + &reason
    }

    /// For the inside of a figure, and a cell of a CSV file.
    pub(crate) fn in_brief(&self) -> String {
        const MOST_NAMED: usize = 4;
        match self {
            Self::Dropped { covered, asked, .. } => {
                format!("This covers {} of {}.", thousands(covered), counted(asked, "instance"))
            }
            Self::LeftOut { names, cause } => {
                let more = (names.len() > MOST_NAMED)
                    .then(|| format!("and {} more", thousands(names.len() - MOST_NAMED)));
                let cause = match cause {
                    Cause::FailedProgram => "because no run gave a packing",
                    Cause::OutOfDate => "as out of date",
                };
                format!("Left out {cause}: {}.", listed(names.iter().take(MOST_NAMED).chain(&more)))
            }
            Self::Lopsided { more, fewer, .. } => format!(
                "This comparison is lopsided: on each instance, {} takes the best of {} results, and {} has only {}.",
                more.name,
                thousands(more.count),
                fewer.name,
                thousands(fewer.count)
            ),
        }
    }
}
