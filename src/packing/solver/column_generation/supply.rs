//! The bins of a pattern LP: what each class costs, and the limits on their numbers.

use super::pattern::Column;

pub(crate) struct Supply {
    pub(crate) offers: Vec<Offer>,
    /// Each limit is a row of the LP, which must reach this amount. An upper limit has all its signs changed.
    pub(crate) limits: Vec<f64>,
}

/// One class of bins.
pub(crate) struct Offer {
    pub(crate) cost: f64,
    /// The limits in which a bin counts, with 1 for a lower limit and −1 for an upper one.
    pub(crate) limit_entries: Vec<(usize, f64)>,
    /// Whether its columns only keep the LP feasible, so that they must never be dropped.
    pub(crate) is_last_resort: bool,
}

impl Supply {
    /// Any number of identical bins, each of which costs 1.
    pub(crate) fn identical() -> Self {
        Self {
            offers: vec![Offer { cost: 1.0, limit_entries: Vec::new(), is_last_resort: false }],
            limits: Vec::new(),
        }
    }

    pub(crate) fn cost(&self, column: &Column) -> f64 {
        self.offers[column.bin_class as usize].cost
    }

    /// The rows of a column, with their entries. The rows of the limits follow those of this many item types.
    pub(super) fn entries(&self, column: &Column, item_types: usize) -> impl Iterator<Item = (usize, f64)> {
        let limits = self.offers[column.bin_class as usize].limit_entries.iter();
        let items = column.entries().map(|(item_type, copies)| (item_type, copies as f64));
        items.chain(limits.map(move |&(limit, entry)| (item_types + limit, entry)))
    }
}
