//! What the two relaxations have in common: their goals, their rows for limits, and what they tell a tree.

use super::bound::{CostBound, Limit};
use super::model::Model;
use crate::packing::solver::column_generation::{Offer, Supply};
use crate::packing::work::WorkBudget;

/// An LP may leave an item out, or pretend to have a bin, for this many times the cost of the dearest class. That keeps
/// it feasible. A higher price would cost precision.
const PRICE_OF_A_LAST_RESORT: f64 = 10.0;
/// The simplex method raises the amounts of all rows by up to a few billionths of the largest one. Limits are loosened
/// by more than that, so that one which is met exactly does not seem to be broken.
const LEAST_SLACK: f64 = 1e-4;
const SLACK_PER_COPY: f64 = 1e-8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Leave out as few items as possible, whatever that costs.
    MostItems,
    /// Spend as little as possible, and leave out at most this many items.
    LeastCost { unplaced: usize },
}

/// An LP whose optimum is no higher than the cost of any packing.
pub(super) trait Relaxation {
    /// Restricts the LP to the mixes within these limits, in place of any earlier ones.
    fn set_limits(&mut self, limits: &[Limit]);

    /// Works briefly, and says whether the LP has been solved.
    fn advance(&mut self, budget: &mut WorkBudget) -> bool;

    /// Works until the LP is solved or the budget is spent, and says whether it is solved.
    fn solve(&mut self, budget: &mut WorkBudget) -> bool {
        while !budget.is_spent() {
            if self.advance(budget) {
                return true;
            }
        }
        false
    }

    /// The best bound that has been proved under the present limits.
    fn bound(&self) -> Option<&CostBound>;

    /// The bins of each class in the present solution.
    fn mix(&self) -> Vec<f64>;
}

/// The offers that follow those of the classes. There is an excuse and a penalty for each number of members that an
/// item can have, since leaving it out counts that often.
#[derive(Clone, Copy)]
pub(super) enum Extra {
    /// Holds one item for free, as often as the goal excuses.
    Excuse { members: u32 },
    /// Holds one item at a high price.
    Penalty { members: u32 },
    /// Counts for every lower limit, at a high price.
    PhantomBin,
}

impl Extra {
    pub(super) fn class(self, model: &Model) -> u32 {
        let pairs_before = |members: u32| model.member_counts.partition_point(|&it| it < members);
        let position = match self {
            Self::Excuse { members } => 2 * pairs_before(members),
            Self::Penalty { members } => 2 * pairs_before(members) + 1,
            Self::PhantomBin => 2 * model.member_counts.len(),
        };
        (model.classes.len() + position) as u32
    }
}

impl Goal {
    pub(super) fn excused_items(self) -> usize {
        match self {
            Self::MostItems => 0,
            Self::LeastCost { unplaced } => unplaced,
        }
    }

    /// The offers of a model in units of its typical cost. The first row limits the excuses, the rows of the scarce
    /// classes follow, and those of `limits` come last.
    pub(super) fn supply(self, model: &Model, limits: &[Limit]) -> Supply {
        let unit = if self == Self::MostItems { f64::INFINITY } else { model.typical_cost() };
        let offer =
            |cost: f64, is_last_resort: bool| Offer { cost, limit_entries: Vec::new(), is_last_resort };
        let mut offers: Vec<Offer> =
            model.classes.iter().map(|class| offer(class.cost as f64 / unit, false)).collect();
        let high_price = match self {
            Self::MostItems => 1.0,
            Self::LeastCost { .. } => {
                PRICE_OF_A_LAST_RESORT * offers.iter().map(|it| it.cost).fold(1.0, f64::max)
            }
        };
        for &members in model.member_counts.iter() {
            let excuse = Offer { limit_entries: vec![(0, -f64::from(members))], ..offer(0.0, false) };
            offers.extend([excuse, offer(high_price * f64::from(members), true)]);
        }
        offers.push(offer(high_price, true));

        let most_copies = model.item_types.iter().map(|it| it.copies).max().unwrap_or(0);
        let slack =
            LEAST_SLACK + SLACK_PER_COPY * f64::from(most_copies).max(model.item_count() as f64 / 100.0);
        let mut amounts: Vec<f64> = vec![-(self.excused_items() as f64) - slack];
        let mut add_row = |classes: &[u32], sign: f64, bins: f64| {
            let phantom = (sign > 0.0).then(|| Extra::PhantomBin.class(model));
            for class in classes.iter().copied().chain(phantom) {
                offers[class as usize].limit_entries.push((amounts.len(), sign));
            }
            amounts.push(sign * bins - slack);
        };

        model
            .scarce_classes()
            .into_iter()
            .for_each(|it| add_row(&[it], -1.0, model.stock[it as usize].into()));
        limits
            .iter()
            .for_each(|it| add_row(&it.classes, if it.is_upper { -1.0 } else { 1.0 }, it.bins.into()));
        Supply { offers, limits: amounts }
    }
}
