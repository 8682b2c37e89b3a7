//! Item-centric heuristics take one item at a time, and choose a bin for it: first fit, best fit and worst fit.

use super::partial_packing::PartialPacking;
use super::rating::{Measure, Rating};
use super::weights::{WEIGHTS, Weighting};
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::engine::{Ties, Workspace};
use crate::packing::heuristics::parameter::Choice;
use crate::packing::work::Stopped;

const FIT: Choice<Fit> = Choice::new(
    "fit",
    &[("first", Fit::First), ("best", Fit::Best), ("worst", Fit::Worst)],
    "Of the bins that take the item, use the first, the one with the least room, or the one with the most",
);
const ORDER: Choice<Order> = Choice::new(
    "order",
    &[("decreasing", Order::Decreasing), ("given", Order::Given)],
    "Take the largest item first, or take the items as they stand",
);
const MEASURE: Choice<Measure> = Choice::new(
    "measure",
    &[("l1", Measure::L1), ("l2", Measure::L2), ("linf", Measure::Linf)],
    "The size of an item or a room: its weighted sum, sum of squares, or maximum",
);

#[derive(Clone, Copy, PartialEq)]
enum Fit {
    First,
    Best,
    Worst,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Decreasing,
    Given,
}

pub(crate) const ITEM_CENTRIC: AlgorithmDefinition = AlgorithmDefinition {
    name: "item-centric",
    summary: "First, best or worst fit, with weighted dimensions",
    parameters: &[&FIT, &ORDER, &MEASURE, &WEIGHTS],
    is_randomised: false,
    pack: |Run { settings, workspace, .. }| {
        let rule = (settings.choice(&FIT), settings.choice(&ORDER));
        pack(workspace, settings.ties(), rule, settings.choice(&MEASURE), settings.choice(&WEIGHTS))
    },
};

/// Yields the items in the order in which they are to be placed.
pub(super) enum ItemQueue {
    /// The ranks of the items, in an order that is known from the start.
    Fixed(std::vec::IntoIter<usize>),
    /// The weights change, so the largest item is found anew for each step.
    LargestNow(Measure),
}

impl ItemQueue {
    pub(super) fn decreasing(packing: &PartialPacking<'_>, measure: Measure) -> Self {
        match packing.has_dynamic_weights() {
            true => Self::LargestNow(measure),
            false => Self::Fixed(packing.sorted_items(measure).into_iter()),
        }
    }

    pub(super) fn next(&mut self, packing: &PartialPacking<'_>) -> Option<usize> {
        match self {
            Self::Fixed(ranks) => ranks.next(),
            Self::LargestNow(measure) => packing.largest_item(*measure),
        }
    }
}

/// First fit decreasing.
pub(crate) fn ffd(
    workspace: &mut Workspace<'_>,
    ties: Ties,
    measure: Measure,
    weighting: Weighting,
) -> Result<(), Stopped> {
    pack(workspace, ties, (Fit::First, Order::Decreasing), measure, weighting)
}

fn pack(
    workspace: &mut Workspace<'_>,
    ties: Ties,
    (fit, order): (Fit, Order),
    measure: Measure,
    weighting: Weighting,
) -> Result<(), Stopped> {
    workspace.leave_unsorted(ties)?;
    let mut packing = PartialPacking::new(workspace, weighting);
    let queue = match order {
        Order::Decreasing => ItemQueue::decreasing(&packing, measure),
        Order::Given => ItemQueue::Fixed((0..packing.unpacked_count()).collect::<Vec<usize>>().into_iter()),
    };

    let (rating, mut queue) = match (fit, queue) {
        // First fit in a fixed order needs no weights any more, and the engine does that much faster.
        (Fit::First, ItemQueue::Fixed(ranks)) => {
            workspace.order = ranks.map(|rank| workspace.order[rank]).collect();
            return workspace.first_fit();
        }
        (Fit::First, queue) => (Rating::First, queue),
        (Fit::Best, queue) => (Rating::Smallest(measure), queue),
        (Fit::Worst, queue) => (Rating::Largest(measure), queue),
    };

    while let Some(item) = queue.next(&packing) {
        workspace.stop.check()?;
        let bin = packing.best_bin_for(item, rating).unwrap_or_else(|| packing.open_bin());
        packing.place(item, bin);
    }
    workspace.bin_of = packing.into_assignment();
    Ok(())
}
