//! From values of items to a bound, in whole numbers.
//!
//! If no bin of class t holds more value than v(t), then the numbers n(t) of bins in any packing satisfy
//! Σ v(t)·n(t) ≥ the value of its items. Adding multiples of the limits of a branch keeps this true. The cheapest
//! fractional n that satisfies it within the stock is found greedily (Dantzig, "Discrete-variable extremum problems",
//! 1957), and no packing costs less. This holds for any values at all, so a poor LP solution only weakens the bound.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;

use super::model::Model;
use crate::packing::problem::{MixNode, Valuation};

/// Values are multiplied by 2^this, so that even 2⁻⁶³ of a capacity has a price.
const FRACTION_BITS: u32 = 64;
/// The bound of a branch that has no packing.
pub(super) const IMPOSSIBLE: u128 = u128::MAX;

/// A limit on the number of bins of some classes.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Limit {
    /// They are in ascending order.
    pub(super) classes: Arc<[u32]>,
    pub(super) is_upper: bool,
    pub(super) bins: u32,
}

/// A bound on the cost, with all that a checker needs.
#[derive(Clone)]
pub(super) struct CostBound {
    pub(super) cost: u128,
    pub(super) valuation: Arc<Valuation>,
    /// The weight of each limit.
    pub(super) multipliers: Vec<u32>,
}

impl CostBound {
    pub(super) fn leaf(&self) -> MixNode {
        MixNode::Leaf { valuation: (*self.valuation).clone(), multipliers: self.multipliers.clone() }
    }
}

/// A valuation whose bin values have been established.
pub(super) struct Values {
    pub(super) valuation: Arc<Valuation>,
    /// The value and the copies of each item type, the most valuable first. Members count as copies, and share the value.
    items: Vec<(u128, u32)>,
    bins: Vec<u128>,
}

impl Values {
    /// No pattern of a class may be worth more than its entry in `bin_values`.
    pub(super) fn of_patterns(
        model: &Model,
        values: Vec<u32>,
        bin_values: Vec<u32>,
        mut hints: Vec<Vec<u32>>,
    ) -> Self {
        while hints.pop_if(|last| last.is_empty()).is_some() {}
        let widened = |values: &[u32]| values.iter().map(|&it| u128::from(it) << FRACTION_BITS).collect();
        Self::new(
            model,
            widened(&values),
            widened(&bin_values),
            Valuation::Patterns { values, bin_values, hints },
        )
    }

    /// `prices` are for the reference capacities. Each bin also has one place for `group`, which has its own price.
    pub(super) fn of_prices(model: &Model, prices: Vec<u32>, group: Option<[u32; 2]>) -> Self {
        let value_of = |amounts: &[u64], has_place: bool| {
            let mut value: u128 =
                group.map_or(0, |[_, price]| u128::from(price * u32::from(has_place)) << FRACTION_BITS);
            for ((&amount, &price), &whole) in amounts.iter().zip(&prices).zip(&model.reference) {
                let per_unit = (u128::from(price) << FRACTION_BITS) / u128::from(whole);
                value = value.saturating_add(per_unit.saturating_mul(amount.into()));
            }
            value
        };
        let items = model
            .item_types
            .iter()
            .map(|it| value_of(&it.demands, group.is_some_and(|[group, _]| it.groups.contains(&group))))
            .collect();
        let bins = model.classes.iter().map(|class| value_of(&class.room, true)).collect();
        Self::new(model, items, bins, Valuation::Prices { prices, group })
    }

    fn new(model: &Model, items: Vec<u128>, bins: Vec<u128>, valuation: Valuation) -> Self {
        let types = items.into_iter().zip(&model.item_types);
        let mut items: Vec<(u128, u32)> =
            types.map(|(value, it)| (value / u128::from(it.members), it.copies * it.members)).collect();
        items.sort_unstable_by(|a, b| b.cmp(a));
        Self { valuation: Arc::new(valuation), items, bins }
    }

    /// The fewest items that must be left out, for all bins together to hold the value of the others.
    pub(super) fn unplaced_bound(&self, model: &Model) -> usize {
        let held =
            self.bins.iter().zip(&model.stock).map(|(value, &stock)| value.saturating_mul(stock.into()));
        let mut excess = self.value_without(0).saturating_sub(held.fold(0, u128::saturating_add));
        let mut unplaced: u128 = 0;
        for &(value, copies) in self.items.iter().filter(|&&(value, _)| value > 0) {
            let left_out = excess.div_ceil(value).min(copies.into());
            (unplaced, excess) = (unplaced + left_out, excess.saturating_sub(left_out * value));
        }
        unplaced as usize
    }

    /// The bound for the packings that keep the limits, and leave out at most `unplaced` items.
    pub(super) fn cost_bound(
        &self,
        model: &Model,
        unplaced: usize,
        limits: &[Limit],
        multipliers: Vec<u32>,
    ) -> CostBound {
        let mut bins: Vec<BigInt> = self.bins.iter().map(|&value| BigInt::from(value)).collect();
        let mut needed = BigInt::from(self.value_without(unplaced));
        for (limit, &multiplier) in limits.iter().zip(&multipliers).filter(|&(_, &multiplier)| multiplier > 0)
        {
            let weight = i128::from(multiplier) << FRACTION_BITS;
            let weight = if limit.is_upper { -weight } else { weight };
            limit.classes.iter().for_each(|&class| bins[class as usize] += weight);
            needed += BigInt::from(weight) * limit.bins;
        }
        CostBound {
            cost: cheapest_cover(model, &bins, needed),
            valuation: self.valuation.clone(),
            multipliers,
        }
    }

    /// The value of all items but the `unplaced` most valuable ones.
    fn value_without(&self, mut unplaced: usize) -> u128 {
        let counted = self.items.iter().map(|&(value, copies)| {
            let left_out = unplaced.min(copies as usize);
            unplaced -= left_out;
            value * (copies as usize - left_out) as u128
        });
        counted.sum()
    }
}

/// The lowest cost of fractional bins that are worth `needed`, rounded up to a multiple of what divides all costs.
fn cheapest_cover(model: &Model, bin_values: &[BigInt], mut needed: BigInt) -> u128 {
    let cost = |class: usize| model.classes[class].cost;
    let mut useful: Vec<usize> =
        (0..bin_values.len()).filter(|&class| bin_values[class] > BigInt::ZERO).collect();
    useful.sort_by(|&a, &b| (cost(a) * &bin_values[b]).cmp(&(cost(b) * &bin_values[a])));

    let mut total: u128 = 0;
    for class in useful {
        let whole_stock = &bin_values[class] * model.stock[class];
        if needed <= whole_stock {
            let last = (needed * cost(class)).div_ceil(&bin_values[class]);
            let divisor = model.classes.iter().fold(0, |divisor: u64, class| divisor.gcd(&class.cost));
            return (total + u128::try_from(last).unwrap_or(0)).next_multiple_of(divisor.max(1).into());
        }
        needed -= whole_stock;
        total += u128::from(cost(class)) * u128::from(model.stock[class]);
    }
    if needed > BigInt::ZERO { IMPOSSIBLE } else { 0 }
}
