//! Item-centric heuristics take one item at a time, and choose a bin for it: first fit, best fit and worst fit.

use super::partial_packing::PartialPacking;
use super::rating::{Criterion, Measure, Rating};
use super::weights::{WEIGHTS, WeightRule, Weighting};
use crate::error::Result;
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::formula::{Role, Rule, Side};
use crate::packing::heuristics::parameter::Choice;
use crate::packing::work::Unfinished;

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
)
.or_formula(Role::Measure)
.replacing("weights");
const SCORE: Choice<()> = Choice::new(
    "score",
    &[("none", ())],
    "In place of a fit, use the bin for which the item has the highest score",
)
.or_formula(Role::Score)
.replacing("fit")
.unwritten_by_default();
const FRESH: Choice<bool> = Choice::new(
    "fresh",
    &[("false", false), ("true", true)],
    "Whether an empty bin competes too, as the last",
)
.unwritten_by_default();

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fit {
    First,
    Best,
    Worst,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Decreasing,
    Given,
}

pub(crate) const ITEM_CENTRIC: AlgorithmDefinition = AlgorithmDefinition {
    name: "item-centric",
    summary: "First, best or worst fit, or the bin with the highest score, with weighted dimensions",
    parameters: &[&FIT, &ORDER, &MEASURE, &WEIGHTS, &SCORE, &FRESH],
    is_randomised: false,
    pack: |run| {
        let settings = run.settings;
        let heuristic = ItemCentric {
            fit: settings.rule(&SCORE).map(|()| settings.choice(&FIT)),
            order: settings.choice(&ORDER),
            measure: settings.rule(&MEASURE),
            weighting: settings.choice(&WEIGHTS),
            offers_empty_bin: settings.choice(&FRESH),
        };
        heuristic.pack(run)
    },
};

pub(crate) struct ItemCentric<'a> {
    /// A formula is a score for the item and a bin.
    pub(crate) fit: Rule<'a, Fit>,
    pub(crate) order: Order,
    pub(crate) measure: Rule<'a, Measure>,
    pub(crate) weighting: Weighting,
    pub(crate) offers_empty_bin: bool,
}

/// Yields the items in the order in which they are to be placed.
pub(super) enum ItemQueue {
    /// The ranks of the items, in an order that is known from the start.
    Fixed(std::vec::IntoIter<usize>),
    /// The measures change, so the largest item is found anew for each step.
    LargestNow(Criterion),
}

impl ItemQueue {
    pub(super) fn decreasing(packing: &PartialPacking<'_>, measure: Measure) -> Self {
        match packing.has_dynamic_weights() {
            true => Self::LargestNow(Criterion::Named(Rating::Largest(measure))),
            false => Self::Fixed(packing.sorted_items(measure).into_iter()),
        }
    }

    pub(super) fn next(&mut self, packing: &PartialPacking<'_>) -> Result<Option<usize>> {
        match self {
            Self::Fixed(ranks) => Ok(ranks.next()),
            Self::LargestNow(measure) => packing.largest_item(measure),
        }
    }
}

impl ItemCentric<'_> {
    /// First fit decreasing.
    pub(crate) const FFD: Self = Self {
        fit: Rule::Named(Fit::First),
        order: Order::Decreasing,
        measure: Rule::Named(Measure::L1),
        weighting: Weighting::Static(WeightRule::Unit),
        offers_empty_bin: false,
    };

    pub(crate) fn pack(
        &self,
        Run { settings, workspace, stream, .. }: Run<'_, '_>,
    ) -> Result<(), Unfinished> {
        workspace.leave_unsorted(settings.ties())?;
        // A formula whose values do not change sorts the items as a weight does, and then they are taken as they stand.
        let order = match (self.order, self.measure) {
            (Order::Decreasing, Rule::Formula(measure)) if !measure.follows_packing() => {
                workspace.sort_by_formula(measure, stream)?;
                Order::Given
            }
            (order, _) => order,
        };

        let mut packing = PartialPacking::new(workspace, self.weighting);
        let queue = match (order, self.measure) {
            (Order::Given, _) => ItemQueue::Fixed(Vec::from_iter(0..packing.unpacked_count()).into_iter()),
            (Order::Decreasing, Rule::Named(measure)) => ItemQueue::decreasing(&packing, measure),
            (Order::Decreasing, formula) => {
                ItemQueue::LargestNow(packing.criterion(formula.map(Rating::Largest), Side::Size, stream))
            }
        };

        let ((rule, side), mut queue) = match (self.fit, queue) {
            // First fit in a fixed order needs no weights any more, and the engine does that much faster.
            (Rule::Named(Fit::First), ItemQueue::Fixed(ranks)) => {
                workspace.order = ranks.map(|rank| workspace.order[rank]).collect();
                return Ok(workspace.first_fit()?);
            }
            (Rule::Named(Fit::First), queue) => ((Rule::Named(Rating::First), Side::Size), queue),
            (Rule::Named(Fit::Best), queue) => ((self.measure.map(Rating::Smallest), Side::LeastSize), queue),
            (Rule::Named(Fit::Worst), queue) => ((self.measure.map(Rating::Largest), Side::Size), queue),
            (Rule::Formula(score), queue) => ((Rule::Formula(score), Side::Room), queue),
        };
        let mut choice_of_bin = packing.criterion(rule, side, stream);

        let mut used_bins: usize = 0;
        while let Some(item) = queue.next(&packing)? {
            workspace.stop.check()?;
            if self.offers_empty_bin && packing.bin_count() == used_bins {
                packing.open_bin();
            }
            let bin = packing.best_bin_for(item, &mut choice_of_bin)?.unwrap_or_else(|| packing.open_bin());
            packing.place(item, bin);
            used_bins = used_bins.max(bin + 1);
        }
        workspace.bin_of = packing.into_assignment();
        Ok(())
    }
}
