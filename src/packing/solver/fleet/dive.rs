//! Diving for a fleet. It rounds the mix of the pattern LP, fixes the bins that the LP takes most fully, and
//! repeats this on what is left.
//!
//! The mix is rounded first, because a fraction of a dear bin costs more than any number of slightly loose patterns.

use std::sync::Arc;

use super::allocation::{Allocation, Bin};
use super::bound::Limit;
use super::model::Model;
use super::pattern_lp::PatternLp;
use super::relaxation::{Goal, Relaxation};
use super::{branching, forcing, greedy};
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// Each step fixes about this share of the bins that are still needed.
const SHARE_FIXED_PER_STEP: f64 = 0.2;
/// An amount that is at least this large is taken for a whole bin.
const WHOLE_AMOUNT: f64 = 0.95;
/// Amounts and impacts are raised by a random share of up to this before they are ranked, so that dives differ.
const MOST_PERTURBATION: f64 = 0.4;
/// The rounds after each step, for an LP that is too large to be solved precisely.
const ROUGH_ROUNDS: usize = 3;
/// One solve may take this much work, times the square of the number of rows. Most need far less.
const WORK_PER_SQUARED_ROW: u64 = 2_000;
const LEAST_WORK_PER_SOLVE: u64 = 100 * MILLISECOND;
/// The mix is rounded at most this often between two steps that fix bins.
const MOST_ROUNDINGS_PER_STEP: usize = 12;
/// With this many bins for each row of the LP, nearly all of them are whole, and are fixed before the mix is rounded.
const BINS_PER_ROW_IN_BULK: usize = 5;
/// A dive is nearly done when at most one item in this many has no bin yet.
const ITEMS_PER_ITEM_LEFT: usize = 20;
/// The work for forcing the last items into the bins, before new ones are opened for them.
const WORK_TO_FORCE: u64 = 20 * MILLISECOND;

pub(super) struct Dive {
    model: Arc<Model>,
    /// The LP of the items that are left, and the number of each of its types in `model`.
    rest: PatternLp,
    numbers: Vec<u32>,
    fixed: Allocation,
    /// An LP with more rows than this is only solved roughly.
    most_precise_rows: usize,
    roundings_left: usize,
    stream: Stream,
}

pub(super) enum DiveState {
    GoingOn,
    /// It cannot get below the cutoff any more.
    Abandoned,
    Finished(Allocation),
}

impl Dive {
    pub(super) fn new(lp: PatternLp, most_precise_rows: usize, stream: Stream) -> Self {
        Self {
            model: lp.model.clone(),
            numbers: (0..lp.model.item_types.len() as u32).collect(),
            rest: lp,
            fixed: Allocation::default(),
            most_precise_rows,
            roundings_left: MOST_ROUNDINGS_PER_STEP,
            stream,
        }
    }

    /// Goes on to the end, or until the budget is spent.
    pub(super) fn finish(mut self, cutoff: u128, budget: &mut WorkBudget) -> Option<Allocation> {
        while !budget.is_spent() {
            match self.step(cutoff, budget) {
                DiveState::GoingOn => {}
                DiveState::Abandoned => break,
                DiveState::Finished(allocation) => return Some(allocation),
            }
        }
        None
    }

    pub(super) fn fixed_bins(&self) -> usize {
        self.fixed.bins.len()
    }

    /// The last few items take a good part of a dive. Once it is nearly done, this places them greedily, so that
    /// there is a result even if the dive never ends.
    pub(super) fn preview(&self, budget: &mut WorkBudget) -> Option<Allocation> {
        let is_nearly_done = self.fixed.unplaced.len() * ITEMS_PER_ITEM_LEFT <= self.model.item_count();
        (is_nearly_done && !self.fixed.bins.is_empty()).then(|| {
            let mut allocation = self.fixed.clone();
            greedy::complete(&self.model, &mut allocation, budget);
            allocation
        })
    }

    /// Solves the LP, and takes one decision. Only an allocation that costs less than `cutoff` is of interest.
    pub(super) fn step(&mut self, cutoff: u128, budget: &mut WorkBudget) -> DiveState {
        let is_precise = self.rest.rows() <= self.most_precise_rows && self.solve(budget);
        if !is_precise {
            (0..ROUGH_ROUNDS).for_each(|_| self.rest.rough_round(budget));
        }
        let bound = self.rest.bound().map_or(0, |bound| bound.cost);
        if self.fixed.bins.is_empty() && bound >= cutoff {
            return DiveState::Abandoned;
        }

        let is_bulk = self.rest.mix().iter().sum::<f64>() > (BINS_PER_ROW_IN_BULK * self.rest.rows()) as f64;
        let can_round =
            is_precise && !is_bulk && self.rest.goal != Goal::MostItems && self.roundings_left > 0;
        if can_round && self.round_mix(budget) {
            self.roundings_left -= 1;
            return DiveState::GoingOn;
        }
        self.roundings_left = MOST_ROUNDINGS_PER_STEP;
        if self.fix_bins(budget) { DiveState::GoingOn } else { DiveState::Finished(self.complete(budget)) }
    }

    fn solve(&mut self, budget: &mut WorkBudget) -> bool {
        let work = LEAST_WORK_PER_SOLVE.max(WORK_PER_SQUARED_ROW * (self.rest.rows() as u64).pow(2));
        budget.step(work, |budget| self.rest.solve(budget))
    }

    fn perturbed(&mut self, number: f64) -> f64 {
        number * (1.0 + MOST_PERTURBATION * f64::from(self.stream.below(1024)) / 1024.0)
    }

    /// Rounds one count of bins in the cheaper direction. Says whether any count was fractional.
    fn round_mix(&mut self, budget: &mut WorkBudget) -> bool {
        let branches = branching::candidates(&self.rest.model, &self.rest.mix());
        let impacts: Vec<f64> = branches.iter().map(|branch| self.perturbed(branch.impact)).collect();
        let Some((branch, _)) = branches.iter().zip(impacts).max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return false;
        };

        // The nearer direction is tried last, because it usually wins, and the LP is then solved already.
        let (cost_before, limits_before) = (self.rest.cost(), self.rest.limits.clone());
        let mut children = branch.limits().map(|limit| [&limits_before[..], &[limit]].concat());
        if branch.bins.fract() < 0.5 {
            children.reverse();
        }
        let rises = children.each_ref().map(|limits| {
            self.rest.set_limits(limits);
            self.solve(budget);
            self.perturbed(self.rest.cost() - cost_before)
        });
        if rises[0] < rises[1] {
            self.rest.set_limits(&children[0]);
        }
        true
    }

    /// Turns the columns with the largest amounts into bins, and takes their items out of the LP. Says whether the dive
    /// can go on.
    fn fix_bins(&mut self, budget: &mut WorkBudget) -> bool {
        let rest = self.rest.model.clone();
        let is_bin = |class: u32| (class as usize) < rest.classes.len();
        let mut ranking: Vec<(f64, usize)> = Vec::new();
        for position in 0..self.rest.lp.columns.len() {
            let column = &self.rest.lp.columns[position];
            if column.amount > 1e-3 && is_bin(column.bin_class) && !column.pattern.is_empty() {
                ranking.push((self.perturbed(column.amount), position));
            }
        }
        ranking.sort_by(|a, b| b.0.total_cmp(&a.0));

        let bins_before = self.fixed.bins.len();
        let enough_bins =
            bins_before + ((self.rest.mix().iter().sum::<f64>() * SHARE_FIXED_PER_STEP) as usize).max(1);
        let mut copies: Vec<u32> = rest.item_types.iter().map(|it| it.copies).collect();
        let (mut stock, mut limits) = (rest.stock.clone(), self.rest.limits.clone());
        for (_, position) in ranking {
            // Rounding a fraction up is a guess, so it is not done for a column that competes with one just fixed.
            let column = &mut self.rest.lp.columns[position];
            let competes = column.pattern.iter().any(|&it| copies[it as usize] < rest.item(it).copies);
            if column.amount < WHOLE_AMOUNT && (self.fixed.bins.len() >= enough_bins || competes) {
                continue;
            }

            let class = column.bin_class;
            for _ in 0..((column.amount + 1.0 - WHOLE_AMOUNT) as u32).max(1) {
                let counts = |limit: &&mut Limit| limit.classes.binary_search(&class).is_ok();
                let is_at_limit =
                    limits.iter_mut().filter(counts).any(|limit| limit.is_upper && limit.bins == 0);
                if is_at_limit
                    || stock[class as usize] == 0
                    || column.pattern.iter().all(|&it| copies[it as usize] == 0)
                {
                    break;
                }
                let take = |&item: &u32| {
                    copies[item as usize] = copies[item as usize].checked_sub(1)?;
                    Some(self.numbers[item as usize])
                };
                self.fixed.bins.push(Bin { class, items: column.pattern.iter().filter_map(take).collect() });
                limits.iter_mut().filter(counts).for_each(|limit| limit.bins = limit.bins.saturating_sub(1));
                stock[class as usize] -= 1;
                column.amount = (column.amount - 1.0).max(0.0);
            }
        }

        let left: Vec<(u32, u32)> = (0..).zip(copies).filter(|&(_, copies)| copies > 0).collect();
        self.fixed.unplaced = left
            .iter()
            .flat_map(|&(item, copies)| std::iter::repeat_n(self.numbers[item as usize], copies as usize))
            .collect();
        budget.spend(300 * self.rest.lp.columns.len() + 10 * rest.item_count());
        if left.is_empty() || self.fixed.bins.len() == bins_before {
            return false;
        }
        limits.retain(|limit| limit.is_upper || limit.bins > 0);
        self.numbers = left.iter().map(|&(item, _)| self.numbers[item as usize]).collect();
        self.rest.shrink(&left, &stock, limits);
        true
    }

    /// Finds a place for the items that the LP has left out.
    fn complete(&mut self, budget: &mut WorkBudget) -> Allocation {
        let (mut allocation, simd) = (std::mem::take(&mut self.fixed), self.rest.lp.simd);
        if !allocation.unplaced.is_empty() && self.rest.goal == (Goal::LeastCost { unplaced: 0 }) {
            let forced = budget.step(WORK_TO_FORCE, |budget| {
                forcing::force(&self.model, &allocation, &mut self.stream, simd, budget)
            });
            allocation = forced.unwrap_or(allocation);
        }
        greedy::complete(&self.model, &mut allocation, budget);
        allocation
    }
}
