//! Tables as people save them: CSV and TSV from spreadsheets and exports.

mod columns;
mod formula;
mod numbers;
mod reader;
mod records;
mod units;
mod writer;

pub(super) use columns::Columns;
pub(crate) use columns::same_heading;
#[cfg(feature = "cli")]
pub(crate) use formula::{guard, unguard};
pub(super) use reader::read;
pub(crate) use records::DELIMITERS;
#[cfg(feature = "cli")]
pub(crate) use records::Sheet;
pub(super) use units::UnitCheck;
#[cfg(feature = "cli")]
pub(crate) use writer::io_error;
pub(super) use writer::write;

/// `cpu_capacity` holds the capacity for the column `cpu`, so that a table can stand on its own.
const CAPACITY_SUFFIX: &str = "_capacity";
