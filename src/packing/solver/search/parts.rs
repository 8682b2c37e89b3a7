//! A large instance is improved part by part. A part is some bins of the incumbent, whose items are repacked
//! as an instance of their own (Taillard and Voß, "POPMUSIC: partial optimization metaheuristic under special
//! intensification conditions", 2002).
//!
//! The parts of one round share no bin, so they can be repacked in parallel, and none ends with more bins than it
//! had. If the instance has an LP, the prover and a diver take a turn on the whole of it in each round too.

use super::incumbent::{Bins, Incumbent};
use super::prover::Prover;
use super::subproblem::Subproblem;
use super::task::SearchTask;
use super::whole_diver::WholeDiver;
use crate::packing::heuristics::Control;
use crate::packing::heuristics::engine::fullness;
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget, in_parallel};

/// The result must not depend on the threads, so this is fixed. Two, four or eight threads share it evenly.
const PARTS_PER_ROUND: usize = 8;

/// Parts start small and quick, because the first bins are easy to save. Both their size in items and their
/// work grow whenever a round saves few bins.
const FIRST_PART_SIZE: usize = 300;
const LARGEST_PART_SIZE: usize = 2_000;
const FIRST_WORK_PER_PART: u64 = 3 * MILLISECOND;
const LARGEST_WORK_PER_PART: u64 = 2_000 * MILLISECOND;

/// While the dives last, they get this many times the work of the parts.
const SHARES_OF_THE_DIVER: u64 = 3;

/// The items of a bin, with their [`fullness`].
type MeasuredBin = (f32, Vec<u32>);

/// What one thread does in a round.
enum Turn<'a, 'items> {
    Proving(&'a mut Prover<'items>, Incumbent),
    Diving(&'a mut WholeDiver<'items>, Incumbent),
    Repacking(Box<Subproblem>),
}

/// Improves the incumbent until it is optimal or the budget is spent.
pub(super) fn improve<'items>(
    task: &SearchTask<'items>,
    mut prover: Option<&mut Prover<'items>>,
    incumbent: &mut Incumbent,
    stream: &mut Stream,
    budget: &mut WorkBudget,
) {
    if incumbent.is_optimal() {
        return;
    }
    let Control { threads, goes_by_clock, .. } = task.control;
    let part_count = if goes_by_clock { PARTS_PER_ROUND.next_multiple_of(threads) } else { PARTS_PER_ROUND };
    let mut bins = measured(task, incumbent.bins.clone());
    let (mut part_size, mut work_per_part) = (FIRST_PART_SIZE, FIRST_WORK_PER_PART);
    let mut diver = WholeDiver::new(task, incumbent, stream, budget);
    let mut last_round: u64 = 0;

    while !incumbent.is_optimal() && !budget.is_spent() {
        // The turns on the whole instance are the longest, so they come first. The prover matches the last round.
        let (bins_before, spent_before) = (bins.len(), budget.spent());
        budget.spend(40 * bins.len());
        let work = work_per_part.min(budget.left().div_ceil(part_count as u64));
        let proving = prover
            .as_deref_mut()
            .filter(|it| it.has_work())
            .map(|it| (Turn::Proving(it, incumbent.clone()), last_round));
        let diving_work = (SHARES_OF_THE_DIVER * part_count as u64 * work).min(budget.left());
        let diving = diver
            .as_mut()
            .filter(|it| it.has_work())
            .map(|it| (Turn::Diving(it, incumbent.clone()), diving_work));
        let parts = take_parts(&mut bins, part_count, part_size, stream)
            .into_iter()
            .map(|it| (Turn::Repacking(Box::new(it)), work));
        let mut turns: Vec<(Turn<'_, '_>, u64)> = proving.into_iter().chain(diving).chain(parts).collect();
        let spent = in_parallel(threads, &mut turns, |(turn, work)| turn.take(task, budget.for_step(*work)));
        budget.spend(spent.iter().sum::<u64>() as usize);
        last_round = budget.spent() - spent_before;

        // Put the bins of the parts back, and take what the others have found.
        let mut has_improved = false;
        for (turn, _) in turns {
            match turn {
                Turn::Proving(_, copy) | Turn::Diving(_, copy) => has_improved |= incumbent.absorb(copy),
                Turn::Repacking(part) => bins.extend(measured(task, part.bins)),
            }
        }
        if bins_before - bins.len() < part_count / 4 {
            part_size = (part_size * 5 / 4).min(LARGEST_PART_SIZE);
            work_per_part = (work_per_part * 3 / 2).min(LARGEST_WORK_PER_PART);
        }
        if keep_the_better(task, &mut bins, incumbent) || has_improved {
            incumbent.announce(&task.control, task.instance.len());
            budget.spend(15 * task.instance.len());
        }
    }
}

impl Turn<'_, '_> {
    /// Returns the work that counts against the budget of the workers.
    fn take(&mut self, task: &SearchTask<'_>, mut budget: WorkBudget) -> u64 {
        match self {
            Self::Proving(prover, copy) => prover.take_turn(budget.left(), copy),
            Self::Diving(diver, copy) => diver.take_turn(copy, &mut budget),
            Self::Repacking(part) => part.repack(task, 0, &mut budget),
        }
        budget.spent()
    }
}

fn measured(task: &SearchTask<'_>, bins: Bins) -> Vec<MeasuredBin> {
    bins.into_iter().map(|items| (fullness(task.instance, &items), items)).collect()
}

/// Replaces the worse of two packings by the better, and says whether the incumbent has gained.
fn keep_the_better(task: &SearchTask<'_>, bins: &mut Vec<MeasuredBin>, incumbent: &mut Incumbent) -> bool {
    let has_gained = bins.len() < incumbent.bins.len();
    if has_gained {
        // Copy the bins into the incumbent's own lists, which saves an allocation for each of them.
        incumbent.bins.truncate(bins.len());
        incumbent.bins.iter_mut().zip(bins).for_each(|(old, (_, new))| old.clone_from(new));
    } else if incumbent.bins.len() < bins.len() {
        *bins = measured(task, incumbent.bins.clone());
    }
    has_gained
}

/// Takes up to `count` parts of about `size` items each out of `bins`.
///
/// Half of a part's bins are among the emptiest, and have room to give. The other half are drawn from all
/// bins, and bring the variety of items that can use this room.
fn take_parts(
    bins: &mut Vec<MeasuredBin>,
    count: usize,
    size: usize,
    stream: &mut Stream,
) -> Vec<Subproblem> {
    // The emptiest bins go last. They are nearly sorted after the first round, which makes this sort quick.
    bins.sort_by(|a, b| b.0.total_cmp(&a.0));
    let emptiest = bins.len().min(count * size / 4);

    let mut is_taken: Vec<bool> = vec![false; bins.len()];
    let mut bins_left = bins.len();
    let mut parts: Vec<Subproblem> = Vec::new();
    while parts.len() < count && bins_left >= 2 {
        let (mut part, mut items) = (Subproblem { bins: Vec::new(), stream: stream.fork() }, 0);
        while (items < size || part.bins.len() < 2) && bins_left > 0 {
            // Draw a bin. If it is taken, use the nearest fuller one that is not, or else an emptier one.
            let among = if part.bins.len() % 2 == 0 { emptiest } else { bins.len() };
            let drawn = bins.len() - 1 - stream.below(among as u32) as usize;
            let Some(bin) = (0..=drawn).rev().chain(drawn..bins.len()).find(|&bin| !is_taken[bin]) else {
                break;
            };

            is_taken[bin] = true;
            bins_left -= 1;
            items += bins[bin].1.len();
            part.bins.push(std::mem::take(&mut bins[bin].1));
        }
        parts.push(part);
    }
    bins.retain(|(_, items)| !items.is_empty());
    parts
}
