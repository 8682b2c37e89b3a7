//! The LP relaxation of pricing, in which a bin may hold fractions of items.
//!
//! Where a pattern has hundreds of items, branch and bound is slow to find a good one, but this solution is nearly
//! whole. So rounding it gives good columns at once. Its dual values are the prices of `long_patterns`.

use super::pattern::Pattern;
use super::pricing_tables::ONE_BIN;
use crate::packing::heuristics::SimdPath;
use crate::packing::solver::simplex::Simplex;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The LP is tiny. If it takes longer than this, pricing does without it.
const MOST_WORK: u64 = 5 * MILLISECOND;
/// With fewer items in a bin, rounding loses too much, and branch and bound is quick anyway.
const FEWEST_ITEMS_TO_ROUND: f64 = 16.0;
/// Rounding goes down by up to this many further copies of each type, which makes room for other ways to fill the bin.
const MOST_RELEASED: u64 = 3;
const PATTERNS_RETURNED: usize = 8;
/// Prices have this many binary places, because one unit may be 2⁻⁶³ of a capacity.
pub(super) const FRACTION_BITS: u32 = 64;

/// An item type that has a value, with the copies that one bin could hold.
pub(crate) struct Candidate<'a> {
    pub(crate) item_type: u32,
    pub(crate) demands: &'a [u64],
    pub(crate) copies: u64,
    /// It is on the scale of [`ONE_BIN`].
    pub(crate) value: u32,
}

pub(crate) struct FractionalKnapsack<'a> {
    capacities: &'a [u64],
    candidates: Vec<Candidate<'a>>,
    /// The copies of each candidate in the bin.
    amounts: Vec<f64>,
    /// What the whole capacity of each dimension is worth.
    pub(crate) prices: Vec<u32>,
}

impl<'a> FractionalKnapsack<'a> {
    /// Solves the dual, which is a covering LP: each item's value must be covered by its price and its excess. The
    /// candidates are in order of descending value. Returns `None` if there are none, or if it takes too long.
    pub(crate) fn solve(
        capacities: &'a [u64],
        candidates: Vec<Candidate<'a>>,
        simd: SimdPath,
        budget: &mut WorkBudget,
    ) -> Option<Self> {
        let values: Vec<f64> = candidates.iter().map(|it| f64::from(it.value) / ONE_BIN as f64).collect();
        let mut simplex = Simplex::new(&values, &vec![0.0; values.len()], simd);
        for (dimension, &capacity) in capacities.iter().enumerate() {
            simplex.add_column(
                1.0,
                candidates.iter().map(|it| it.demands[dimension] as f64 / capacity.max(1) as f64).enumerate(),
            );
        }
        candidates
            .iter()
            .enumerate()
            .for_each(|(row, it)| simplex.add_column(it.copies as f64, [(row, 1.0)]));

        (!candidates.is_empty() && budget.step(MOST_WORK, |budget| simplex.solve(budget))).then(|| Self {
            capacities,
            candidates,
            amounts: simplex.duals().to_vec(),
            prices: (0..capacities.len())
                .map(|dimension| (simplex.amount(dimension) * ONE_BIN as f64) as u32)
                .collect(),
        })
    }

    /// A value that no pattern exceeds: the price of the bin, plus what the items are worth above their price. That
    /// holds for any prices, and is computed in whole numbers.
    pub(crate) fn upper_bound(&self) -> u128 {
        let per_unit = |(&price, &capacity): (&u32, &u64)| {
            (u128::from(price.max(1)) << FRACTION_BITS) / u128::from(capacity.max(1))
        };
        let unit_prices: Vec<u128> = self.prices.iter().zip(self.capacities).map(per_unit).collect();
        let excess = |it: &Candidate<'_>| {
            (u128::from(it.value) << FRACTION_BITS).saturating_sub(price_of(it.demands, &unit_prices))
                * u128::from(it.copies)
        };
        (price_of(self.capacities, &unit_prices) + self.candidates.iter().map(excess).sum::<u128>())
            >> FRACTION_BITS
    }

    pub(crate) fn is_nearly_whole(&self) -> bool {
        self.amounts.iter().sum::<f64>() >= FEWEST_ITEMS_TO_ROUND
    }

    /// The best roundings that are worth more than `to_beat`. Each starts with one item of its own type, takes
    /// nearly what the LP does, and is then filled greedily.
    pub(crate) fn rounded_patterns(&self, to_beat: u64, budget: &mut WorkBudget) -> Vec<Pattern> {
        let mut roundings: Vec<(u64, Vec<u64>)> = Vec::new();
        for (first, released) in
            (0..self.candidates.len()).flat_map(|it| (0..=MOST_RELEASED).map(move |released| (it, released)))
        {
            let nearly =
                self.amounts.iter().map(|&amount| (amount as u64).saturating_sub(released)).enumerate();
            let greedily =
                (first..self.candidates.len()).chain(0..first).map(|position| (position, u64::MAX));
            let copies = self.filled([(first, 1)].into_iter().chain(nearly).chain(greedily));
            let value: u64 =
                self.candidates.iter().zip(&copies).map(|(it, &copies)| u64::from(it.value) * copies).sum();
            roundings.extend((value > to_beat).then_some((value, copies)));
        }
        budget.spend(self.candidates.len().pow(2) * 20 * (1 + self.capacities.len()));

        roundings.sort_by(|a, b| b.cmp(a));
        roundings.dedup_by(|a, b| a.1 == b.1);
        let pattern = |(_, copies): (u64, Vec<u64>)| {
            let items = self
                .candidates
                .iter()
                .zip(copies)
                .flat_map(|(it, copies)| std::iter::repeat_n(it.item_type, copies as usize));
            let mut pattern: Pattern = items.collect();
            pattern.sort_unstable();
            budget.spend(5 * pattern.len());
            pattern
        };
        roundings.into_iter().take(PATTERNS_RETURNED).map(pattern).collect()
    }

    /// The copies of each candidate in a bin that takes as much of each wish as still fits.
    fn filled(&self, wishes: impl Iterator<Item = (usize, u64)>) -> Vec<u64> {
        let (mut room, mut copies): (Vec<u64>, Vec<u64>) =
            (self.capacities.to_vec(), vec![0; self.candidates.len()]);
        for (position, wanted) in wishes.filter(|&(_, wanted)| wanted > 0) {
            let Candidate { demands, copies: all, .. } = self.candidates[position];
            let fitting = demands.iter().zip(&room).filter_map(|(&demand, room)| room.checked_div(demand));
            let taken = fitting.fold(wanted.min(all - copies[position]), u64::min);
            room.iter_mut().zip(demands).for_each(|(room, demand)| *room -= taken * demand);
            copies[position] += taken;
        }
        copies
    }
}

pub(super) fn price_of(amounts: &[u64], unit_prices: &[u128]) -> u128 {
    amounts.iter().zip(unit_prices).map(|(&amount, price)| u128::from(amount) * price).sum()
}
