//! The one step that decides what the columns mean, for the items and the bins together, before any row is read.
//!
//! A reader makes an `outline` of its file, with a sample of each `column`. The `vocabulary` gives each `heading` its
//! `sense`. Then the `planner` finds the `roles` of the columns, the `pairing` of items with bins, and the `units`. The
//! result is a `plan` for each file, which `table` follows row by row.
//!
//! Every guess shows in a note or in the answer, and an option overrides it. Where two readings are plausible, the
//! result is a `question`.

mod column;
mod header;
mod heading;
mod notes;
mod outline;
mod pairing;
mod plan;
mod planner;
mod question;
mod repeats;
mod roles;
mod scale;
mod sense;
mod side;
mod units;
mod vocabulary;
mod with_bins;
mod with_capacities;

pub(super) use header::{rate_header_of_bins, resource_of};
pub(crate) use heading::same_heading;
pub(super) use heading::{CAPACITY_SUFFIX, Heading, key, locate, no_such_column, position};
pub(super) use notes::summed_up;
pub(super) use outline::{Origin, Outline, ROWS_SAMPLED, Sample};
pub(super) use plan::{Plan, PlannedResource, Role};
pub(super) use planner::Planner;
pub(super) use repeats::{check_currency, check_names};
pub(super) use roles::{usual_count, usual_name};
pub(super) use sense::same_resource;
pub(super) use units::ask_for_unit;
pub(super) use vocabulary::SHEET_OF_BINS;
pub(super) use with_bins::plan_both;
