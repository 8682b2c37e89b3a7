//! The prover, a diver on the whole model and the workers on its parts take turns in rounds.
//!
//! All of them start a round from the same incumbent, and their results are merged in a fixed order. So the result does
//! not depend on the threads.

use std::sync::Arc;

use super::allocation::Allocation;
use super::diver::Diver;
use super::greedy;
use super::incumbent::Incumbent;
use super::model::Model;
use super::parts::{self, Region, Worker, Worths};
use super::prover::Prover;
use crate::packing::heuristics::{Control, SimdPath};
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget, in_parallel};

/// The result must not depend on the threads, so this is fixed, unless the search goes by the clock.
const WORKERS: usize = 2;
/// A smaller region would offer a part too little choice.
const FEWEST_ITEMS_PER_REGION: usize = 1_000;
/// Turns start short, so that an easy problem ends at once, and grow by a quarter in each round.
const FIRST_WORK_PER_TURN: u64 = MILLISECOND;
const MOST_WORK_PER_TURN: u64 = 100 * MILLISECOND;
/// A round copies the allocation. A turn gets at least this much work for each item, so that it outweighs that.
const LEAST_WORK_PER_ITEM: u64 = 100;

/// What all members of a team have in common.
pub(super) struct Task<'a> {
    pub(super) model: &'a Arc<Model>,
    pub(super) control: Control<'a>,
    pub(super) simd: SimdPath,
    /// This is told of the incumbent after each round that has improved it.
    pub(super) announce: &'a (dyn Fn(&Incumbent) + Sync),
}

struct Team {
    prover: Prover,
    prover_budget: WorkBudget,
    diver: Option<Diver>,
    workers: Vec<Worker>,
    work_of_workers: u64,
}

enum Turn<'a> {
    Proving(&'a mut Prover, &'a mut WorkBudget, Incumbent),
    Diving(&'a mut Diver, Incumbent),
    Improving(&'a mut Worker, Region),
}

/// Improves the incumbent until it is optimal or the budget is spent. The prover has as much again for itself.
pub(super) fn improve(
    task: &Task<'_>,
    incumbent: &mut Incumbent,
    stream: &mut Stream,
    budget: &mut WorkBudget,
) {
    let Task { model, control, simd, .. } = *task;
    if incumbent.is_optimal() || budget.is_stopped() {
        return;
    }
    let most_workers = if control.goes_by_clock { WORKERS.max(control.threads) } else { WORKERS };
    let workers = (model.item_count() / FEWEST_ITEMS_PER_REGION).clamp(1, most_workers);
    let mut team = Team {
        prover: Prover::new(model, control.keeps_proofs, stream.fork(), simd),
        prover_budget: budget.for_step(budget.left()),
        diver: Diver::new(model, incumbent, stream.fork(), simd, budget),
        workers: (0..workers).map(|_| Worker::new(stream.fork(), simd)).collect(),
        work_of_workers: 0,
    };

    let mut work = FIRST_WORK_PER_TURN;
    while !incumbent.is_optimal() && (!budget.is_spent() || team.can_prove(incumbent)) {
        let before = (incumbent.objective, incumbent.bounds.objective);
        team.play_round(
            task,
            incumbent,
            work.max(LEAST_WORK_PER_ITEM * model.item_count() as u64),
            stream,
            budget,
        );
        if before != (incumbent.objective, incumbent.bounds.objective) {
            (task.announce)(incumbent);
        }
        work = (work + work / 4).min(MOST_WORK_PER_TURN);
    }
}

impl Team {
    fn can_prove(&self, incumbent: &Incumbent) -> bool {
        self.prover.has_work(incumbent) && !self.prover_budget.is_spent()
    }

    /// Gives each member a turn of about this much work.
    fn play_round(
        &mut self,
        task: &Task<'_>,
        incumbent: &mut Incumbent,
        work: u64,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) {
        let (model, can_prove, may_place_more) =
            (task.model, self.can_prove(incumbent), incumbent.may_place_more());
        let worths = self
            .diver
            .as_ref()
            .and_then(Diver::worths)
            .unwrap_or_else(|| Worths::rough(model, &incumbent.allocation));
        let regions = parts::regions(model, &incumbent.allocation, self.workers.len() as u32, stream);
        budget.spend(
            10 * model.item_count() + 100 * incumbent.allocation.bins.len() + 30 * model.item_types.len(),
        );

        // The prover keeps up with the others, and its turn is the longest, so it comes first.
        let prover_until = if budget.is_spent() { u64::MAX } else { budget.spent() + work };
        let proving =
            can_prove.then(|| Turn::Proving(&mut self.prover, &mut self.prover_budget, incumbent.clone()));
        let diving_work =
            self.diver.as_ref().map_or(0, |it| it.work_due(self.work_of_workers + work).min(3 * work));
        let diving =
            self.diver.as_mut().filter(|_| diving_work > 0).map(|it| Turn::Diving(it, incumbent.clone()));
        let improving =
            self.workers.iter_mut().zip(regions).map(|(worker, region)| Turn::Improving(worker, region));
        let mut turns: Vec<Turn<'_>> = proving.into_iter().chain(diving).chain(improving).collect();
        let spent = in_parallel(task.control.threads, &mut turns, |turn| {
            let mut own = budget.for_step(budget.left());
            match turn {
                Turn::Proving(prover, budget, copy) => prover.take_turn(copy, prover_until, budget),
                Turn::Diving(diver, copy) => diver.take_turn(model, copy, diving_work, &mut own),
                Turn::Improving(worker, region) => {
                    worker.improve(model, region, &worths, may_place_more, work, &mut own)
                }
            }
            own.spent()
        });

        // The prover's copy has the bounds. The regions together make a whole allocation again.
        let mut merged = Allocation::default();
        for (turn, spent) in turns.into_iter().zip(spent) {
            budget.spend(spent as usize);
            match turn {
                Turn::Proving(.., copy) => *incumbent = copy,
                Turn::Diving(_, copy) => incumbent.offer(model, copy.allocation),
                Turn::Improving(_, Region { allocation, .. }) => {
                    self.work_of_workers += spent;
                    merged.bins.extend(allocation.bins);
                    merged.unplaced.extend(allocation.unplaced);
                }
            }
        }
        if !merged.unplaced.is_empty() {
            greedy::complete(model, &mut merged, budget);
        }
        incumbent.offer(model, merged);
    }
}
