//! A team of workers and a prover improve one incumbent. Each takes short turns on its own copy of it.
//!
//! With an effort, the turns are in rounds. This is a parallel portfolio that is made deterministic by barriers
//! (Hamadi, Jabbour, Piette and Sais, "Deterministic parallel DPLL", 2011). All members start a round from the same
//! incumbent, and their results are merged in a fixed order. So it does not matter which thread runs which member.
//!
//! By the clock there are no barriers, so that no thread ever waits for another.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::incumbent::Incumbent;
use super::prover::Prover;
use super::task::SearchTask;
use super::worker::Worker;
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget, in_parallel};

/// A step of the overload search looks at every item. With more items than this, it is applied to parts.
pub(super) const MAX_ITEMS: usize = 4_000;

/// A turn is long enough to make the start of a thread negligible, and short enough to share results soon.
const WORK_PER_TURN: u64 = 10 * MILLISECOND;
/// A larger budget is divided among more workers, so that more threads can share it.
const WORK_PER_WORKER: u64 = 5_000 * MILLISECOND;
const MOST_WORKERS: u64 = 16;
/// The workers settle most easy instances within this much work, so the prover waits for that long.
const WORK_BEFORE_PROVING: u64 = 30 * MILLISECOND;

enum Member<'a, 'items> {
    Prover(&'a mut Prover<'items>),
    Worker(Box<Worker<'a>>),
}

/// Improves the incumbent until it is optimal or the budget is spent.
pub(super) fn improve(
    task: &SearchTask<'_>,
    prover: Option<&mut Prover<'_>>,
    incumbent: &mut Incumbent,
    stream: &mut Stream,
    budget: &mut WorkBudget,
) {
    if incumbent.is_optimal() {
        return;
    }

    // By the clock, each thread gets a worker. Otherwise the team must not depend on the threads.
    let size = match task.control.goes_by_clock {
        true => task.control.threads,
        false => (budget.left() / WORK_PER_WORKER).min(MOST_WORKERS) as usize,
    };
    let workers: Vec<Worker<'_>> =
        (0..size.max(2)).map(|number| Worker::new(task, number, incumbent, stream.fork())).collect();
    let shares =
        Shares { workers: workers.len() as u64, of_all_workers: workers.iter().map(Worker::shares).sum() };

    // The prover has the longest turns, so it is the first to get a thread.
    let workers = workers.into_iter().map(|worker| Member::Worker(Box::new(worker)));
    let members: Vec<Member<'_, '_>> = prover.map(Member::Prover).into_iter().chain(workers).collect();
    let schedule = if task.control.goes_by_clock { without_barriers } else { in_rounds };
    schedule(task, members, shares, incumbent, budget);
}

#[derive(Clone, Copy)]
struct Shares {
    workers: u64,
    of_all_workers: u64,
}

fn in_rounds(
    task: &SearchTask<'_>,
    mut members: Vec<Member<'_, '_>>,
    shares: Shares,
    incumbent: &mut Incumbent,
    budget: &mut WorkBudget,
) {
    let mut matched_by_prover = WORK_BEFORE_PROVING;
    while !incumbent.is_optimal() && !budget.is_spent() {
        // The prover keeps up with what the workers have done so far.
        let work_per_share =
            (WORK_PER_TURN * shares.workers).min(budget.left()).div_ceil(shares.of_all_workers);
        let work_to_match = budget.spent().saturating_sub(matched_by_prover);
        matched_by_prover += work_to_match;

        let results = in_parallel(task.control.threads, &mut members, |member| {
            let work = match member {
                Member::Prover(prover) => work_to_match * prover.pace(incumbent) / 100,
                Member::Worker(worker) => work_per_share * worker.shares(),
            };
            member.take_turn(incumbent.clone(), budget.for_step(work))
        });

        let mut has_improved = false;
        for (result, spent) in results {
            budget.spend(spent as usize);
            has_improved |= incumbent.absorb(result);
        }
        if has_improved {
            incumbent.announce(&task.control, task.instance.len());
        }
    }
}

/// Each thread takes the member that is furthest behind its share of the time, and gives it one turn.
fn without_barriers(
    task: &SearchTask<'_>,
    members: Vec<Member<'_, '_>>,
    shares: Shares,
    incumbent: &mut Incumbent,
    budget: &mut WorkBudget,
) {
    // Each waiting member has the time that it has had so far, divided by its share.
    let waiting: Vec<(Duration, Member<'_, '_>)> =
        members.into_iter().rev().map(|it| (Duration::ZERO, it)).collect();
    let shared = Mutex::new((waiting, incumbent));
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let next_turn = || {
        let (waiting, incumbent) = &mut *lock();
        waiting.retain(|(_, member)| !matches!(member, Member::Prover(prover) if !prover.has_work()));
        let next = (0..waiting.len()).min_by_key(|&at| waiting[at].0);
        let next = next.filter(|_| !incumbent.is_optimal() && !budget.is_spent())?;
        Some((waiting.remove(next), incumbent.clone()))
    };

    in_parallel(task.control.threads, &mut vec![(); task.control.threads], |()| {
        while let Some(((time, mut member), copy)) = next_turn() {
            let start = Instant::now();
            let (result, _) = member.take_turn(copy, budget.for_step(WORK_PER_TURN));
            let per_cent = match &member {
                Member::Prover(prover) => prover.pace(&result) * shares.of_all_workers,
                Member::Worker(worker) => 100 * worker.shares(),
            };

            let (waiting, incumbent) = &mut *lock();
            waiting.push((time + start.elapsed() * 100 / per_cent as u32, member));
            if incumbent.absorb(result) {
                incumbent.announce(&task.control, task.instance.len());
            }
        }
    });
}

impl Member<'_, '_> {
    /// Returns the copy of the incumbent, and the work that counts against the budget of the workers.
    fn take_turn(&mut self, mut incumbent: Incumbent, mut budget: WorkBudget) -> (Incumbent, u64) {
        match self {
            Self::Prover(prover) => prover.take_turn(budget.left(), &mut incumbent),
            Self::Worker(worker) => worker.take_turn(&mut incumbent, &mut budget),
        }
        (incumbent, budget.spent())
    }
}
