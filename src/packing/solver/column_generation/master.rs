//! The restricted master is the pattern LP of identical bins, over only those patterns that have been found so far.
//!
//! Its value is an estimate and never a bound, because patterns are missing. Only a [`Sweep`] gives a bound.

use std::sync::Arc;

use super::item_types::ItemTypes;
use super::long_patterns::fractional_knapsack;
use super::pattern::{Column, Pattern};
use super::pricing::Pricer;
use super::pricing_tables::{ONE_BIN, ranked_types};
use super::restricted_lp::RestrictedLp;
use super::supply::Supply;
use super::sweep::Sweep;
use crate::packing::heuristics::SimdPath;
use crate::packing::random::Stream;
use crate::packing::work::WorkBudget;

/// Rough dual values are off by about this much, so a pattern that is violated by less is not added.
const LEAST_VIOLATION: f64 = 1e-3;

/// The simplex method cannot tell a value that is this close to a whole number from that number.
const PRECISION: f64 = 1e-5;

/// Rounding is for a great many copies of few types. With fewer, the overload search packs long patterns well by
/// itself.
const FEWEST_ITEMS_TO_ROUND: usize = 4_000;
const MOST_TYPES_TO_ROUND: usize = 200;

pub(crate) struct RestrictedMaster {
    pub(crate) item_types: Arc<ItemTypes>,
    /// Its dual values are in bins.
    pub(crate) lp: RestrictedLp,
}

impl RestrictedMaster {
    /// Starts with no column. The first dual value of an item is its mean share of the capacities.
    pub(crate) fn new(item_types: &Arc<ItemTypes>, simd: SimdPath) -> Self {
        let duals = (0..item_types.len() as u32).map(|item_type| item_types.mean_share(item_type)).collect();
        let lp = RestrictedLp::new(item_types.copies.clone(), Supply::identical(), duals, simd);
        Self { item_types: item_types.clone(), lp }
    }

    /// A copy whose next precise solve starts from this one's amounts and dual values.
    pub(crate) fn fork(&self) -> Self {
        Self { item_types: self.item_types.clone(), lp: self.lp.fork() }
    }

    /// The LP of some other item types, which starts from these columns and dual values.
    pub(crate) fn for_types(&self, item_types: ItemTypes, columns: Vec<Column>, duals: Vec<f64>) -> Self {
        Self {
            lp: self.lp.with_rows(item_types.copies.clone(), columns, duals),
            item_types: Arc::new(item_types),
        }
    }

    /// An estimate of the optimum of the LP.
    pub(crate) fn value(&self) -> f64 {
        self.lp.value_of_items()
    }

    /// Whether the last precise solve needed no more than this many bins. If so, no dual values can prove more.
    pub(crate) fn is_within(&self, bins: usize) -> bool {
        self.value() <= bins as f64 + PRECISION
    }

    /// The bins of a fractional packing that covers every item. The optimum of the LP is no higher.
    pub(crate) fn upper_estimate(&self) -> f64 {
        let mut missing: Vec<f64> = self.lp.to_cover.iter().map(|&copies| f64::from(copies)).collect();
        for column in &self.lp.columns {
            column.pattern.iter().for_each(|&item_type| missing[item_type as usize] -= column.amount);
        }
        let amounts = self.lp.columns.iter().map(|column| column.amount);
        amounts.chain(missing.iter().map(|copies| copies.max(0.0))).sum()
    }

    /// Adds patterns, which may be repeated, as unused columns. Returns how many of them are new.
    pub(crate) fn add_patterns(&mut self, mut patterns: Vec<Pattern>, budget: &mut WorkBudget) -> usize {
        budget.spend(40 * (patterns.len() + self.lp.columns.len()));
        patterns.sort_unstable();
        patterns.dedup();
        self.lp.add(patterns.into_iter().map(Column::unused).collect())
    }

    /// One round of column generation with rough dual values. Returns how many columns it added.
    pub(crate) fn generate_columns(
        &mut self,
        work_per_type: usize,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) -> usize {
        // Look for one violated pattern of each leader.
        let (mut pricer, mut violated): (Pricer, Vec<Column>) = (self.pricer(budget), Vec::new());
        let to_beat = ONE_BIN + (LEAST_VIOLATION * ONE_BIN as f64) as u64;
        for leader in (0..pricer.ranked.len()).take_while(|_| !budget.is_stopped()) {
            pricer.work_limit = pricer.work + work_per_type;
            violated.extend(pricer.find_and_repair(leader, to_beat).map(Column::unused));
        }
        budget.spend(pricer.work);
        self.lp.solve_roughly(violated, stream, budget)
    }

    /// Adds the violated patterns that rounding finds, where patterns are very long. Returns how many are new.
    pub(crate) fn add_rounded_patterns(&mut self, budget: &mut WorkBudget) -> usize {
        let types = self.item_types.clone();
        if types.item_count() < FEWEST_ITEMS_TO_ROUND || types.len() > MOST_TYPES_TO_ROUND {
            return 0;
        }
        let ranked = ranked_types(&types, &self.lp.duals, &self.lp.to_cover);
        match fractional_knapsack(&types, &ranked, self.lp.simd, budget).filter(|it| it.is_nearly_whole()) {
            Some(solution) => self.add_patterns(
                solution.rounded_patterns(ONE_BIN + (PRECISION * ONE_BIN as f64) as u64, budget),
                budget,
            ),
            None => 0,
        }
    }

    /// Starts to price the present dual values exactly, in order to prove more than `known_bound` bins.
    pub(crate) fn sweep(&self, known_bound: usize, budget: &WorkBudget) -> Sweep {
        // Rough dual values need more repairs, and those use up slack too.
        Sweep::new(self.pricer(budget), known_bound, if self.lp.is_precise() { 0.9 } else { 0.3 })
    }

    fn pricer(&self, budget: &WorkBudget) -> Pricer {
        Pricer::new(&self.item_types, &self.lp.duals, &self.lp.to_cover, self.lp.simd, budget.stop_signal())
    }
}
