//! One dive after another on the whole model, in steps that let the diver take turns with the others.

use std::sync::Arc;

use super::dive::{Dive, DiveState};
use super::incumbent::Incumbent;
use super::model::Model;
use super::parts::Worths;
use super::pattern_lp::PatternLp;
use super::relaxation::{Goal, Relaxation};
use crate::packing::heuristics::SimdPath;
use crate::packing::random::Stream;
use crate::packing::work::WorkBudget;

/// The first dive solves LPs of up to this many rows precisely, and each later one twice as many.
const FIRST_PRECISE_ROWS: usize = 60;
const ROUGH_ROUNDS_BEFORE_FIRST_DIVE: usize = 15;

pub(super) struct Diver {
    root: Option<PatternLp>,
    rough_rounds_left: usize,
    dive: Option<Dive>,
    finished_dives: usize,
    spent: u64,
    stream: Stream,
    simd: SimdPath,
}

impl Diver {
    /// Returns `None` if the pattern LP is of no use for this model.
    pub(super) fn new(
        model: &Arc<Model>,
        incumbent: &Incumbent,
        mut stream: Stream,
        simd: SimdPath,
        budget: &mut WorkBudget,
    ) -> Option<Self> {
        let root =
            PatternLp::new(model, incumbent.goal(0), &incumbent.allocation, stream.fork(), simd, budget)?;
        Some(Self {
            root: Some(root),
            rough_rounds_left: ROUGH_ROUNDS_BEFORE_FIRST_DIVE,
            dive: None,
            finished_dives: 0,
            spent: 0,
            stream,
            simd,
        })
    }

    /// Its share of the work is three times that of the workers for the first dive, which gains the most. Later
    /// ones seldom beat what the workers have made of that, and so get ever less.
    pub(super) fn work_due(&self, work_of_workers: u64) -> u64 {
        let share = work_of_workers.saturating_mul(3) / (1 + self.finished_dives.min(8) as u64);
        if self.root.is_some() { share.saturating_sub(self.spent) } else { 0 }
    }

    /// Works until it has spent about `work`.
    pub(super) fn take_turn(
        &mut self,
        model: &Arc<Model>,
        incumbent: &mut Incumbent,
        work: u64,
        budget: &mut WorkBudget,
    ) {
        while budget.spent() < work && !budget.is_spent() && !incumbent.is_optimal() && self.root.is_some() {
            let Some(dive) = &mut self.dive else {
                self.prepare_dive(model, incumbent, budget);
                continue;
            };
            let fixed_before = dive.fixed_bins();
            match dive.step(u128::MAX, budget) {
                DiveState::GoingOn => {
                    let preview = (dive.fixed_bins() > fixed_before).then(|| dive.preview(budget)).flatten();
                    preview.into_iter().for_each(|allocation| incumbent.offer(model, allocation));
                    continue;
                }
                DiveState::Abandoned => {}
                DiveState::Finished(allocation) => incumbent.offer(model, allocation),
            }
            (self.dive, self.finished_dives) = (None, self.finished_dives + 1);
        }
        self.spent += budget.spent();
    }

    /// Takes one step on the root, which keeps its columns from one dive to the next while the goal stays the same.
    fn prepare_dive(&mut self, model: &Arc<Model>, incumbent: &Incumbent, budget: &mut WorkBudget) {
        let goal = incumbent.goal(self.finished_dives);
        if self.root.as_ref().is_some_and(|root| root.goal != goal) {
            self.root =
                PatternLp::new(model, goal, &incumbent.allocation, self.stream.fork(), self.simd, budget);
            self.rough_rounds_left = ROUGH_ROUNDS_BEFORE_FIRST_DIVE;
        }
        let Some(root) = &mut self.root else { return };

        let precise_rows = FIRST_PRECISE_ROWS << self.finished_dives.min(5);
        let is_ready = if root.rows() <= precise_rows {
            root.advance(budget)
        } else {
            root.rough_round(budget);
            self.rough_rounds_left = self.rough_rounds_left.saturating_sub(1);
            self.rough_rounds_left == 0
        };
        if is_ready {
            self.dive = Some(Dive::new(root.fork(), precise_rows, self.stream.fork()));
        }
    }

    /// The dual values of the root, once they can be trusted.
    pub(super) fn worths(&self) -> Option<Worths> {
        let has_settled = self.finished_dives > 0 || self.dive.is_some();
        let root = self.root.as_ref().filter(|root| has_settled && root.goal != Goal::MostItems)?;
        let classes = (0..root.model.classes.len() as u32).map(|class| root.lp.break_even(class)).collect();
        Some(Worths { items: root.lp.duals[..root.model.item_types.len()].to_vec(), classes })
    }
}
