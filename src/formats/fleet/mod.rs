//! Reading what makes a fleet: a table of bins, and the rules of the items.
//!
//! The table of bins is first only skimmed. It is read by the rules for tables once `meaning` has paired its columns
//! with those of the items.

mod assembly;
mod bin_names;
mod bin_rows;
mod cost_and_count;
mod row_rules;
mod rule_columns;
mod skim;
mod table_reader;

pub(super) use bin_names::BinNames;
pub(super) use bin_rows::{BinRow, BinRows};
pub(super) use cost_and_count::is_unlimited;
pub(super) use row_rules::RowRules;
pub(super) use table_reader::SkimmedBins;
