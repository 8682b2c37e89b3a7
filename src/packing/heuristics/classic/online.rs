//! The rules of online packing, which must place each item before they see the next (Johnson, "Fast algorithms for bin
//! packing", 1974). In several dimensions, the room of a bin is the sum of its shares of the capacities.

use super::item_centric::{Fit, ItemCentric, Order};
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::formula::Rule;
use crate::packing::work::Unfinished;

pub(crate) const FIRST_FIT: AlgorithmDefinition = AlgorithmDefinition {
    name: "first-fit",
    summary: "Take the items as they stand, and put each into the first bin with room",
    parameters: &[],
    is_randomised: false,
    pack: |run| pack(Fit::First, run),
};

pub(crate) const BEST_FIT: AlgorithmDefinition = AlgorithmDefinition {
    name: "best-fit",
    summary: "Take the items as they stand, and put each into the fullest bin with room",
    pack: |run| pack(Fit::Best, run),
    ..FIRST_FIT
};

pub(crate) const WORST_FIT: AlgorithmDefinition = AlgorithmDefinition {
    name: "worst-fit",
    summary: "Take the items as they stand, and put each into the emptiest open bin with room",
    pack: |run| pack(Fit::Worst, run),
    ..FIRST_FIT
};

fn pack(fit: Fit, run: Run<'_, '_>) -> Result<(), Unfinished> {
    ItemCentric { fit: Rule::Named(fit), order: Order::Given, ..ItemCentric::FFD }.pack(run)
}
