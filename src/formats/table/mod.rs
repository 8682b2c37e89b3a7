//! The one set of rules that reads rows as items, whatever their source.

mod cells;
mod clutter;
mod coincidences;
mod columns;
mod demands;
mod formula;
mod headings;
mod items;
mod labels;
mod merged_rows;
mod numbers;
mod price;
mod reader;
mod slurm;
mod tally;
mod totals;
mod units;
mod writer;

pub(super) use cells::Cells;
pub(super) use cells::has_no_value;
pub(super) use columns::{
    COUNT_HEADINGS, NAME_HEADINGS, listed_headings, locate, no_such_column, usual_column,
};
pub(super) use columns::{Columns, ResourceColumn};
pub(crate) use formula::{guard, unguard};
pub(super) use headings::Heading;
pub(crate) use headings::same_heading;
pub(super) use items::Items;
pub(super) use price::Price;
pub(super) use reader::{HeaderScore, read};
pub(super) use tally::Tally;
pub(crate) use writer::io_error;
pub(super) use writer::write;
