//! The one set of rules that reads rows as items, whatever their source. It follows a plan of what the columns mean.

mod cells;
mod clutter;
mod coincidences;
mod columns;
mod demands;
mod items;
mod labels;
mod merged_rows;
mod reader;
mod slurm;
mod tally;
mod totals;
mod units;
mod writer;

pub(super) use cells::Cells;
pub(super) use columns::{Columns, ResourceColumn, leftovers_among};
pub(super) use items::Items;
pub(super) use reader::read;
pub(super) use tally::Tally;
pub(crate) use writer::io_error;
pub(super) use writer::write;
