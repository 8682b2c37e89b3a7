//! The kinds of table.

mod agreement;
mod categories;
mod classes;
mod detail;
mod sums;

use super::section::Material;
use super::table::Table;
use crate::Result;
use crate::experiment::manifest::TableKind;

pub(super) fn build(kind: TableKind, material: &Material<'_>) -> Result<Table> {
    match kind {
        TableKind::Classes => classes::table(material),
        TableKind::Categories => categories::table(material),
        TableKind::Detail => detail::table(material),
        TableKind::Gaps => sums::gaps(material),
        TableKind::Ratios => sums::ratios(material),
        TableKind::Totals => sums::totals(material),
        TableKind::Agreement => Ok(agreement::counts(material)),
        TableKind::Disagreements => Ok(agreement::exceptions(material)),
    }
}
