//! Reading what makes a fleet: a table of bins, and the rules of the items.
//!
//! The two files are first only skimmed, which gives an `outline` of each, and `resources` matches their columns. Both
//! are then read by the rules for tables.

mod assembly;
mod bin_rows;
mod cost_and_count;
mod outline;
mod resources;
mod rules;
mod table_reader;

pub(super) use bin_rows::{BinRow, BinRows};
pub(super) use rules::BinNames;
pub(super) use table_reader::read_bins;
