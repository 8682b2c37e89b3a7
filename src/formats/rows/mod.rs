//! Every source of items becomes rows of cells under a header. `table` has the rules that read them.

mod aligned;
mod delimited;
mod find;
mod grid;
mod header;
mod row;
mod sheet;

pub(crate) use delimited::DELIMITERS;
pub(super) use grid::Grid;
pub(super) use header::{Fit, HEADER_SEARCH_ROWS, HeaderRating};
pub(super) use row::{CellKind, Row, has_no_value};
pub(super) use sheet::Layout;
pub(crate) use sheet::Sheet;
