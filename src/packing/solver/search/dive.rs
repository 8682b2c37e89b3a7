//! Diving solves the pattern LP, fixes the bins that the LP takes most fully, and repeats this on the items
//! that are left (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, "Primal heuristics for branch and price: the
//! assets of diving methods", 2019).
//!
//! Lower bounds come only from the root, which is the LP on all items. Within a dive some bins have been
//! fixed by guessing, so its LP says nothing about the optimum.

use super::incumbent::{Bins, Incumbent};
use crate::packing::heuristics::SimdPath;
use crate::packing::problem::{LowerBound, Proof};
use crate::packing::random::Stream;
use crate::packing::solver::column_generation::{
    Column, GroupedItems, PricingLimits, RestrictedMaster, take_bin,
};
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The rounds of column generation. The root keeps its columns, so it needs few rounds after the first dive.
const ROUNDS_BEFORE_FIRST_DIVE: usize = 20;
const ROUNDS_BETWEEN_DIVES: usize = 3;
const ROUNDS_AFTER_FIXING: usize = 2;

/// Each step fixes about this share of the bins that are still needed. A smaller share gives better
/// packings, but fewer dives.
const SHARE_FIXED_PER_STEP: f64 = 0.1;
/// The amounts are rough, so one that is at least this large is taken for a whole bin.
const WHOLE_AMOUNT: f64 = 0.95;
/// Each amount is raised by a random share of up to this before they are ranked, so that dives differ.
const MOST_PERTURBATION: f64 = 0.4;

/// The work for one round of pricing in the first dive, with which that dive ends within the default effort.
const PRICING_WORK: usize = 13 * MILLISECOND as usize;
const LEAST_PRICING_WORK_PER_TYPE: usize = 5_000;
const MOST_PRICING_WORK_PER_TYPE: usize = 18_000;
/// The work for the attempt to prove a bound before the first dive.
const PROOF_WORK: u64 = 10 * MILLISECOND;
/// The n-th dive gets n times the work for pricing and for proofs, up to this factor.
const MOST_WORK_FACTOR: usize = 16;

/// Makes one dive after another, in steps that are short enough for it to take turns with other workers.
pub(super) struct Diver<'a> {
    items: &'a GroupedItems,
    root: RestrictedMaster,
    dive: Option<Dive>,
    /// The rounds of column generation that are due before the next decision.
    rounds_left: usize,
    finished_dives: usize,
}

struct Dive {
    /// The LP on the unpacked items.
    master: RestrictedMaster,
    /// The unpacked items of each type.
    unpacked: Vec<Vec<u32>>,
    fixed_bins: Bins,
}

impl<'a> Diver<'a> {
    /// The bins of `start` become the first columns.
    pub(super) fn new(items: &'a GroupedItems, start: &Bins, simd: SimdPath) -> Self {
        let mut root = RestrictedMaster::new(&items.types, simd);
        root.lp.add(items.columns_of(start));
        Self { items, root, dive: None, rounds_left: ROUNDS_BEFORE_FIRST_DIVE, finished_dives: 0 }
    }

    /// Takes one step. It may raise the incumbent's bound, or finish a dive and return its packing.
    pub(super) fn step(
        &mut self,
        incumbent: &mut Incumbent,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) -> Option<Bins> {
        let work_factor = (1 + self.finished_dives).min(MOST_WORK_FACTOR);

        // Bring the current LP nearer to its optimum before anything is decided from it.
        if self.rounds_left > 0 {
            self.rounds_left -= 1;
            let master = self.dive.as_mut().map_or(&mut self.root, |dive| &mut dive.master);
            let work_per_type = (PRICING_WORK / self.items.types.len())
                .clamp(LEAST_PRICING_WORK_PER_TYPE, MOST_PRICING_WORK_PER_TYPE);
            master.generate_columns(work_per_type * work_factor, stream, budget);
            return None;
        }

        // At the root, try to prove a better bound, and start a dive.
        let Some(dive) = &mut self.dive else {
            budget.step(PROOF_WORK * work_factor as u64, |budget| self.try_to_prove(incumbent, budget));
            let (master, unpacked) = (self.root.fork(), self.items.members.clone());
            self.dive = Some(Dive { master, unpacked, fixed_bins: Vec::new() });
            return None;
        };

        // Within a dive, fix some bins. The dive ends when no item is left.
        dive.fix_bins(stream, budget);
        if dive.unpacked.iter().any(|items| !items.is_empty()) {
            self.rounds_left = ROUNDS_AFTER_FIXING;
            return None;
        }
        self.rounds_left = ROUNDS_BETWEEN_DIVES;
        self.finished_dives += 1;
        self.dive.take().map(|dive| dive.fixed_bins)
    }

    /// On easy instances this proves the bound at once. On all others, it still finds patterns that pricing missed.
    fn try_to_prove(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        let mut sweep = self.root.sweep(incumbent.lower_bound.bins, budget);
        while sweep.can_prove() && !sweep.is_finished() && !budget.is_stopped() {
            sweep.step(PricingLimits::FIRST, budget);
        }

        let result = sweep.into_result();
        self.root.add_patterns(result.violated, budget);
        if let Some((bins, duals)) = result.bound {
            incumbent.lower_bound = LowerBound::new(bins, Proof::DualValues(duals));
        }
    }
}

impl Dive {
    /// Turns the columns with the largest amounts into bins, and takes their items out of the LP.
    fn fix_bins(&mut self, stream: &mut Stream, budget: &mut WorkBudget) {
        let enough_bins =
            self.fixed_bins.len() + ((self.master.value() * SHARE_FIXED_PER_STEP) as usize).max(1);
        let columns = &mut self.master.lp.columns;

        let mut perturbed =
            |amount: f64| amount * (1.0 + MOST_PERTURBATION * f64::from(stream.below(1024)) / 1024.0);
        let mut ranking: Vec<(f64, usize)> =
            columns.iter().map(|column| perturbed(column.amount)).zip(0..).collect();
        ranking.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut is_type_used: Vec<bool> = vec![false; self.unpacked.len()];
        let mut fixed_items: usize = 0;
        for (_, position) in ranking {
            // A whole bin is always fixed. Rounding a fraction up is a guess, so it is not done for a column
            // that competes with one that has just been fixed: the LP must be solved again first.
            let Column { pattern, amount, .. } = &mut columns[position];
            let competes = || pattern.iter().any(|&item_type| is_type_used[item_type as usize]);
            if *amount < WHOLE_AMOUNT && (self.fixed_bins.len() >= enough_bins || competes()) {
                continue;
            }

            // Fill as many bins as the amount has whole ones, and at least one.
            for _ in 0..((*amount + 1.0 - WHOLE_AMOUNT) as usize).max(1) {
                let items = take_bin(pattern, &mut self.unpacked);
                *amount = (*amount - 1.0).max(0.0);
                fixed_items += items.len();
                if !items.is_empty() {
                    self.fixed_bins.push(items);
                }
            }
            pattern.iter().for_each(|&item_type| is_type_used[item_type as usize] = true);
        }

        budget.spend(120 * columns.len() + 10 * fixed_items);
        self.master.lp.restrict_to(self.unpacked.iter().map(|items| items.len() as u32));
    }
}
