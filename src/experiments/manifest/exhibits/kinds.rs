//! The kinds of table and figure, and what each takes.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TableKind {
    /// The definitions of the generated classes.
    Classes,
    /// The capacities and the smallest and largest demands that the instances of each class really have.
    Demands,
    /// How many instances fall into each of the paper's five categories.
    Categories,
    /// The categories by best run, by mean, and at equal numbers of runs.
    FairCategories,
    /// The spread of each category's count over the `seeds`.
    Seeds,
    /// How often the best run of the new algorithms beats FFD and GH, and how often it loses.
    HeadToHead,
    /// Paired wins, ties and losses.
    Wins,
    /// Wilcoxon signed-rank tests with Holm's correction.
    Wilcoxon,
    /// Effect sizes of paired differences.
    Effects,
    /// Mean ranks, Friedman's test and the critical difference.
    Ranks,
    /// Each label's result on each instance.
    Detail,
    /// The spread of each of those results over the `seeds`.
    DetailOverSeeds,
    /// Bins above the optimum or the lower bound, and how often there are none.
    Gaps,
    /// Bins divided by the optimum or the lower bound.
    Ratios,
    /// Per cent of bins above the optimum or the lower bound.
    Excess,
    /// The bounds, the best packings, and how many of those are proved optimal.
    Bounds,
    /// The best packings against the `references`.
    Published,
    /// The bins of each configuration, added up.
    Totals,
    /// The bins of each label, added up, beside the total in the `published` file.
    PublishedTotals,
    /// The configuration that `tuning` chose for each label, and its gap on both sides of the split.
    Tuning,
    /// The time of a run of each configuration, and the exponent with which it grows with the items.
    Times,
    /// How many rows of the logs the outcomes agree with.
    Agreement,
    /// The rows of the logs that the outcomes do not agree with.
    Disagreements,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FigureKind {
    /// The shares of the five categories.
    Categories,
    /// Each label's gap to the optimum or the lower bound.
    Gaps,
    /// The result of every run on a few instances.
    Spread,
    /// The spread of each category's count over the `seeds`.
    Seeds,
    /// The expected best of k runs.
    BestOfK,
    /// Quality against measured time.
    Time,
    /// Time against the number of items, with a fitted exponent.
    Scaling,
    /// Mean ranks, with bars over the algorithms that Nemenyi's test cannot tell apart.
    CriticalDifference,
    /// Performance profiles.
    Profile,
    /// Quality against each number that a label's grid varies.
    Parameters,
}

/// What an exhibit of a tuned experiment shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Split {
    /// Each label's chosen configuration, on the instances that had no part in the choice.
    HeldOut,
    /// Every configuration, on the training instances.
    Training,
    /// Every configuration, on all instances.
    All,
}

/// What an exhibit does where the manifest is silent.
pub(crate) struct Defaults {
    pub(crate) split: Split,
    pub(crate) shows: Subject,
    pub(crate) rivals: Rivals,
    /// Whether it gives all sides equal chances. The other kinds follow the paper, and take the best of all runs.
    pub(crate) is_even: bool,
}

/// Whose results an exhibit shows.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    /// The labels of its rows, measured from the best bound.
    Labels,
    /// The same, but each on each instance in a cell of its own, which can be left out alone.
    Cells,
    /// The three groups of the categories.
    Groups,
    /// Nobody's, because it describes the instances.
    Instances,
}

/// What an exhibit compares, as far as one side can have more chances than another.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rivals {
    /// Nothing, because it compares no algorithms, or fixed configurations by their means, or shows what each spends.
    None,
    /// Its rows, as `judge` and `configuration` make them.
    Rows,
    /// Its rows, each by the mean of its best configuration on each instance.
    MeansOfRows,
    /// The runs of each randomised configuration, and the best configuration of each deterministic row.
    SingleRuns,
    /// The new algorithms with the two older groups.
    Groups,
}

/// What a kind of exhibit takes and needs.
pub(crate) struct Requirements {
    pub(super) keys: &'static [&'static str],
    pub(super) categories: bool,
    pub(super) logs: bool,
    pub(super) tuning: bool,
    /// Whether it needs `record: all`.
    pub(super) all_runs: bool,
    is_table: bool,
}

const fn taking(keys: &'static [&'static str]) -> Requirements {
    Requirements { keys, categories: false, logs: false, tuning: false, all_runs: true, is_table: true }
}

const fn counting(keys: &'static [&'static str]) -> Requirements {
    Requirements { keys, categories: true, logs: false, tuning: false, all_runs: false, is_table: true }
}

impl Requirements {
    pub(crate) fn takes(&self, key: &str) -> bool {
        self.keys.contains(&key) || (key == "decimals" && self.is_table)
    }

    fn subject(&self) -> Subject {
        if self.categories { Subject::Groups } else { Subject::Labels }
    }
}

impl TableKind {
    pub(crate) fn defaults(self) -> Defaults {
        let shows = match self {
            Self::Classes | Self::Demands => Subject::Instances,
            Self::Detail | Self::DetailOverSeeds => Subject::Cells,
            _ => self.requirements().subject(),
        };
        let split = if matches!(self, Self::Classes | Self::Demands | Self::Tuning) {
            Split::All
        } else {
            Split::HeldOut
        };
        let rivals = match self {
            Self::Categories | Self::Seeds | Self::HeadToHead => Rivals::Groups,
            Self::Wins | Self::Wilcoxon | Self::Effects | Self::Ranks => Rivals::Rows,
            Self::Gaps | Self::Ratios | Self::Excess | Self::Tuning => Rivals::Rows,
            Self::Detail | Self::DetailOverSeeds => Rivals::MeansOfRows,
            Self::Classes | Self::Demands | Self::FairCategories | Self::Totals | Self::Times => Rivals::None,
            Self::Bounds | Self::Published | Self::PublishedTotals => Rivals::None,
            Self::Agreement | Self::Disagreements => Rivals::None,
        };
        Defaults { split, shows, rivals, is_even: self == Self::Ranks }
    }

    /// How many instances it has room for, if it shows single ones.
    pub(crate) fn most_instances(self) -> Option<usize> {
        (self == Self::Detail).then_some(1000)
    }

    pub(crate) fn requirements(self) -> Requirements {
        match self {
            Self::Classes | Self::Demands => Requirements { all_runs: false, ..taking(&[]) },
            Self::Categories => counting(&["by", "judge", "results", "published"]),
            Self::FairCategories => Requirements { all_runs: true, ..counting(&["controls"]) },
            Self::Seeds => counting(&["by", "interval", "published"]),
            Self::HeadToHead => counting(&["by"]),
            Self::Wins | Self::Wilcoxon | Self::Effects => {
                taking(&["rows", "against", "judge", "configuration"])
            }
            Self::Ranks => taking(&["by", "rows", "judge", "configuration"]),
            Self::Detail => taking(&["rows", "results", "published"]),
            Self::DetailOverSeeds => taking(&["rows", "interval"]),
            Self::Gaps | Self::Ratios | Self::Excess => {
                taking(&["by", "rows", "judge", "configuration", "published"])
            }
            Self::Bounds | Self::Published | Self::Totals => taking(&["by", "rows", "published"]),
            Self::Tuning => Requirements { tuning: true, ..taking(&["rows"]) },
            Self::PublishedTotals => taking(&["rows", "published"]),
            Self::Times => taking(&["by", "rows"]),
            Self::Agreement | Self::Disagreements => Requirements { logs: true, ..taking(&[]) },
        }
    }
}

impl FigureKind {
    pub(crate) fn defaults(self) -> Defaults {
        let split = if self == Self::Parameters { Split::Training } else { Split::HeldOut };
        let rivals = match self {
            Self::Categories | Self::Seeds => Rivals::Groups,
            Self::Gaps | Self::Profile | Self::CriticalDifference => Rivals::Rows,
            Self::Spread => Rivals::SingleRuns,
            Self::BestOfK | Self::Time | Self::Scaling | Self::Parameters => Rivals::None,
        };
        Defaults {
            split,
            shows: self.requirements().subject(),
            rivals,
            is_even: self == Self::CriticalDifference,
        }
    }

    /// How many instances it has room for, if it shows single ones.
    pub(crate) fn most_instances(self) -> Option<usize> {
        (self == Self::Spread).then_some(24)
    }

    pub(crate) fn requirements(self) -> Requirements {
        let requirements = match self {
            Self::Categories => counting(&["by", "judge", "results"]),
            Self::Seeds => counting(&["by", "interval", "published"]),
            Self::Gaps => taking(&["by", "rows", "judge", "configuration"]),
            Self::Scaling => taking(&["by", "rows"]),
            Self::Profile | Self::CriticalDifference => taking(&["rows", "judge", "configuration"]),
            Self::Spread | Self::BestOfK | Self::Time | Self::Parameters => taking(&["rows"]),
        };
        Requirements { is_table: false, ..requirements }
    }
}
