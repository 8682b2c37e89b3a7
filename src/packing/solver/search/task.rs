//! What all workers of one search have in common.

use crate::packing::heuristics::{Control, SimdPath};
use crate::packing::problem::Instance;
use crate::packing::solver::column_generation::GroupedItems;

/// With more items in a bin, the LP says little that the volume bound does not, unless there are few types.
const MOST_ITEMS_PER_BIN_TO_DIVE: usize = 6;
const FEW_TYPES: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct SearchTask<'a> {
    pub(super) instance: &'a Instance,
    /// The items by type, unless there are too many types for the LP.
    pub(super) items: Option<&'a GroupedItems>,
    pub(super) simd: SimdPath,
    pub(super) control: Control<'a>,
}

impl<'a> SearchTask<'a> {
    /// The items by type, if diving is promising on an instance that needs about this many bins.
    pub(super) fn items_for_diving(&self, bins: usize) -> Option<&'a GroupedItems> {
        let has_short_patterns = self.instance.len() <= MOST_ITEMS_PER_BIN_TO_DIVE * bins;
        self.items.filter(|items| has_short_patterns || items.types.len() <= FEW_TYPES)
    }
}
