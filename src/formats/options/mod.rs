//! The options for reading. Each is defined once, for the library, the command line, manifests and Python.
//!
//! A new option is a field and a method in `definition.rs`, or in `bin_table.rs` if it is about the table of bins,
//! and a line of `Options` in `python/vecpack/_options.py`.

mod annotation;
mod bin_table;
mod column_unit;
mod conditions;
mod definition;
mod headroom;
mod values;
mod wording;

pub(super) use annotation::{Annotation, Purpose};
pub(crate) use bin_table::BinOptions;
pub use bin_table::BinTable;
pub(super) use column_unit::ColumnUnit;
pub(super) use conditions::{Condition, Filter};
pub use definition::ReadOptions;
pub(crate) use definition::{FileOptions, RuleOptions};
pub use values::{DecimalMark, Missing};
pub(super) use wording::ReadOption;
pub(crate) use wording::Wording;
