//! The bound of the pattern LP (Gilmore and Gomory, 1961), in steps that are short enough to take turns with a search.
//!
//! Rough rounds of column generation find most of the useful patterns cheaply. Precise solves then take turns with
//! sweeps. The bound is valid whenever this stops, because it only ever comes from a finished sweep.
//!
//! The steps depend on nothing but the instance and the budget. So `search` proves what `bound` does.

use crate::packing::heuristics::SimdPath;
use crate::packing::problem::{LowerBound, Proof};
use crate::packing::random::Stream;
use crate::packing::solver::column_generation::{GroupedItems, PricingLimits, RestrictedMaster, Sweep};
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The rough rounds end when one of them adds at most one column for this many item types. This and the other
/// constants were chosen by trial on the tuning instances.
const TYPES_PER_COLUMN_WHEN_SETTLED: usize = 200;
const FEWEST_ROUGH_ROUNDS: usize = 12;
const MOST_ROUGH_ROUNDS: usize = 120;
const PRICING_WORK_PER_ROUND: usize = 25 * MILLISECOND as usize;
const MOST_PRICING_WORK_PER_TYPE: usize = 20_000;
/// An LP that is too large for the simplex method gets this many series of rough rounds, each with one sweep.
const MOST_ROUGH_SERIES: usize = 3;
/// With so few types, the simplex method is faster than rough rounds from the start.
const FEW_TYPES: usize = 40;

enum Stage {
    Rough { rounds: usize },
    Precise,
    Sweeping { sweep: Box<Sweep>, is_precise: bool },
    Finished,
}

pub(crate) struct RootProver {
    master: RestrictedMaster,
    known_bound: usize,
    stage: Stage,
    limits: PricingLimits,
    rough_series: usize,
    stream: Stream,
}

impl RootProver {
    pub(crate) fn new(items: &GroupedItems, known_bound: usize, simd: SimdPath) -> Self {
        Self {
            master: RestrictedMaster::new(&items.types, simd),
            known_bound,
            stage: if items.types.len() <= FEW_TYPES { Stage::Precise } else { Stage::Rough { rounds: 0 } },
            limits: PricingLimits::FIRST,
            rough_series: 0,
            stream: Stream::new(0, &[b"bound"]),
        }
    }

    pub(crate) fn master(&self) -> &RestrictedMaster {
        &self.master
    }

    /// Whether more work would prove nothing more.
    pub(crate) fn is_finished(&self) -> bool {
        matches!(self.stage, Stage::Finished)
    }

    /// Takes one step, and returns a bound if that step has proved a higher one than before.
    pub(crate) fn step(&mut self, budget: &mut WorkBudget) -> Option<LowerBound> {
        match std::mem::replace(&mut self.stage, Stage::Finished) {
            Stage::Rough { rounds } => self.stage = self.rough_round(rounds + 1, budget),
            Stage::Precise => self.stage = self.solve_precisely(budget),
            Stage::Sweeping { mut sweep, is_precise } => {
                sweep.step(self.limits, budget);
                if sweep.is_finished() {
                    return self.end_sweep(*sweep, is_precise, budget);
                }
                self.stage = Stage::Sweeping { sweep, is_precise };
            }
            Stage::Finished => {}
        }
        None
    }

    fn rough_round(&mut self, round: usize, budget: &mut WorkBudget) -> Stage {
        // Each further series searches four times as long for patterns.
        let work_per_type = (PRICING_WORK_PER_ROUND / self.master.lp.duals.len())
            .min(MOST_PRICING_WORK_PER_TYPE)
            << (2 * self.rough_series);
        let added = self.master.generate_columns(work_per_type, &mut self.stream, budget);
        if self.master.upper_estimate() <= self.known_bound as f64 {
            return Stage::Finished;
        }

        // The rough rounds get at most half of the budget, so that a sweep can follow them.
        let has_settled = round >= FEWEST_ROUGH_ROUNDS
            && added <= self.master.lp.duals.len() / TYPES_PER_COLUMN_WHEN_SETTLED;
        if has_settled || round == MOST_ROUGH_ROUNDS || budget.spent() > budget.left() {
            self.rough_series += 1;
            self.master.item_types = self.master.item_types.refined().into();
            return self.start_sweep(false, budget);
        }
        Stage::Rough { rounds: round }
    }

    fn solve_precisely(&mut self, budget: &mut WorkBudget) -> Stage {
        if !self.master.lp.solve_precisely(budget) {
            return Stage::Precise;
        }

        // More columns can only lower the value of the LP, so that value limits what can still be proved.
        if self.master.is_within(self.known_bound) {
            return Stage::Finished;
        }
        if self.master.add_rounded_patterns(budget) > 0 {
            return Stage::Precise;
        }
        self.start_sweep(true, budget)
    }

    fn start_sweep(&self, is_precise: bool, budget: &WorkBudget) -> Stage {
        Stage::Sweeping { sweep: Box::new(self.master.sweep(self.known_bound, budget)), is_precise }
    }

    fn end_sweep(&mut self, sweep: Sweep, is_precise: bool, budget: &mut WorkBudget) -> Option<LowerBound> {
        let result = sweep.into_result();
        let added = self.master.add_patterns(result.violated, budget);
        let bound = result.bound.map(|(bins, duals)| LowerBound::new(bins, Proof::DualValues(duals)));
        self.known_bound = bound.as_ref().map_or(self.known_bound, |bound| bound.bins);

        if result.was_cut_short {
            self.limits.raise_if_stalled(added, self.master.lp.duals.len());
        }

        // If an exact sweep finds nothing at the optimum of the known patterns, that is the optimum of the LP.
        self.stage = match is_precise && added == 0 && !result.was_cut_short {
            true => Stage::Finished,
            false if self.master.lp.can_solve_precisely() => Stage::Precise,
            false if self.rough_series == MOST_ROUGH_SERIES => Stage::Finished,
            false => Stage::Rough { rounds: 0 },
        };
        bound
    }
}
