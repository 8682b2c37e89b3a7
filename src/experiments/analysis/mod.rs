//! From outcomes to the numbers in tables and figures. This module reads nothing but outcomes.
//!
//! Polars classifies the instances into the five categories, and counts and adds up by column, seed and label. It is
//! built without optimisation, so the rows that a query needs are looked up beforehand, and nothing is joined.
//!
//! Only whole numbers are added up, and division comes last, so no result depends on the order in which
//! threads finish. Instances, configurations and labels are keyed by their positions.

pub(crate) mod agreement;
mod best_results;
mod categories;
pub(crate) mod claims;
mod copies;
pub(crate) mod diff;
mod frames;
mod gaps;
mod label_changes;
mod selection;
pub(crate) mod statistics;
mod summary;
mod tuning;

pub(crate) use best_results::BestResults;
pub(crate) use categories::{Category, group_specs};
pub(crate) use copies::group_copies;
pub(crate) use gaps::Gap;
pub(crate) use selection::{SelectedColumn, Selection};
pub(crate) use statistics::scaling::Exponent;
pub(crate) use summary::{Analysis, Summary};
pub(crate) use tuning::Tuning;
