//! Bin completion opens a bin with the largest unpacked item, and tries many ways of filling it. It keeps the one with
//! the least slack (Fleszar and Hindi, "New heuristics for one-dimensional bin-packing", 2002).
//!
//! A try adds random items, and asks the index for the largest last item that fits. Among many thousands of items,
//! some try nearly always fills the bin in every dimension at once, which a greedy choice of each item cannot do.
//!
//! Tries are judged in floating point. An item is packed only if it fits exactly.

use super::bin_filler::BinFiller;
use super::index::{Cutoff, Earliest, Merit};
use super::room::{fits, take};
use crate::packing::problem::UNPACKED;
use crate::packing::random::Stream;
use crate::packing::work::{Stopped, WorkBudget};

/// The steps in which a size is looked up among the ranks. One step is far less than the slack of a good bin.
const SIZE_STEPS: usize = 4_096;
/// Drawing an item usually misses the fastest cache, and a node of the index does so several times.
const WORK_PER_DRAW: usize = 25;
const WORK_PER_NODE: usize = 40;

/// The size of an item or of a room is the sum of its coordinates in the index.
struct Completion<'f, 'a> {
    filler: &'f mut BinFiller<'a>,
    /// All items by descending size.
    by_rank: &'f [u32],
    /// The coordinates of each item type, and the lowest and the highest of them in each dimension.
    points: Vec<f32>,
    lowest: Vec<f32>,
    highest: Vec<f32>,
    /// For each step of size, the number of items that are at least that large.
    ranks_by_size: Vec<u32>,
    steps_per_size: f32,
    /// The type of each item. A type that has run out leaves when it is drawn.
    pool: Vec<u32>,
    /// The types of the present try with the room that they leave, and those of the best try with its slack.
    trial: Vec<usize>,
    room: Vec<f32>,
    best: Vec<usize>,
    best_slack: f32,
}

/// Packs every item, with about `work_per_bin` for each bin. `by_rank` has all items by descending size.
pub(super) fn pack(
    filler: &mut BinFiller<'_>,
    by_rank: &[u32],
    work_per_bin: u64,
    bin_of: &mut [u32],
    stream: &mut Stream,
    budget: &mut WorkBudget,
) -> Result<(), Stopped> {
    filler.unpacked.refill(by_rank);
    filler.tree.refill(&filler.unpacked, Earliest::USES_HIGHS);
    let mut completion = Completion::new(filler, by_rank);
    let mut bin: u32 = 0;
    for &item in by_rank {
        if bin_of[item as usize] == UNPACKED {
            budget.stop_signal().check()?;
            let mut own_budget = budget.for_step(work_per_bin);
            completion.fill_bin(item, (bin, bin_of), stream, &mut own_budget);
            budget.spend(own_budget.spent() as usize);
            bin += 1;
        }
    }
    Ok(())
}

impl<'f, 'a> Completion<'f, 'a> {
    fn new(filler: &'f mut BinFiller<'a>, by_rank: &'f [u32]) -> Self {
        let (instance, dimensions) = (filler.instance, filler.instance.dimensions());
        let mut points: Vec<f32> = vec![0.0; filler.unpacked.type_count() * dimensions];
        let pool: Vec<u32> =
            (0..instance.len() as u32).map(|item| filler.unpacked.type_of(item) as u32).collect();
        for (demands, &item_type) in instance.items().zip(&pool) {
            filler.coordinates.place(demands, &mut points[item_type as usize * dimensions..][..dimensions]);
        }
        let in_dimension = |dimension: usize| points.iter().copied().skip(dimension).step_by(dimensions);
        let lowest = (0..dimensions).map(|at| in_dimension(at).fold(f32::MAX, f32::min)).collect();
        let highest = (0..dimensions).map(|at| in_dimension(at).fold(0.0, f32::max)).collect();

        let mut room: Vec<f32> = vec![0.0; dimensions];
        filler.coordinates.place(instance.capacities(), &mut room);
        let steps_per_size = SIZE_STEPS as f32 / size(&room);
        let step_of = |item: u32| {
            size(&points[pool[item as usize] as usize * dimensions..][..dimensions]) * steps_per_size
        };
        let ranks =
            (0..=SIZE_STEPS).map(|step| by_rank.partition_point(|&item| step_of(item) >= step as f32) as u32);
        let ranks_by_size = ranks.collect();

        let (trial, best) = Default::default();
        Self {
            filler,
            by_rank,
            points,
            lowest,
            highest,
            ranks_by_size,
            steps_per_size,
            pool,
            trial,
            room,
            best,
            best_slack: 0.0,
        }
    }

    /// `opener` is the first unpacked copy of its type.
    fn fill_bin(
        &mut self,
        opener: u32,
        (bin, bin_of): (u32, &mut [u32]),
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) {
        self.filler.room.copy_from_slice(self.filler.instance.capacities());
        self.best = vec![self.filler.unpacked.type_of(opener)];

        // The opener comes first, then the best try, and then whatever a further round of tries still finds room for.
        while self.pack_best(bin, bin_of) {
            self.filler.coordinates.place(&self.filler.room, &mut self.filler.room_point);
            self.best_slack = f32::MAX;
            self.start_try();
            self.try_last_item(budget);
            while !self.best.is_empty() && self.best_slack > 0.0 && !budget.is_spent() {
                self.make_try(stream, budget);
            }
        }
    }

    /// Packs the items of the best try, and says whether any of them fitted.
    fn pack_best(&mut self, bin: u32, bin_of: &mut [u32]) -> bool {
        let (BinFiller { instance, unpacked, tree, room, .. }, mut has_packed) = (&mut *self.filler, false);
        for item_type in self.best.drain(..) {
            let item = self.by_rank[unpacked.ranks_of(item_type)[0] as usize] as usize;
            if fits(instance.item(item), room) {
                take(instance.item(item), room);
                (bin_of[item], has_packed) = (bin, true);
                unpacked.remove(item_type, 0);
                tree.update(item_type, unpacked.ranks_of(item_type).first().copied());
            }
        }
        has_packed
    }

    fn start_try(&mut self) {
        self.trial.clear();
        self.room.copy_from_slice(&self.filler.room_point);
    }

    /// Adds random items for as long as they leave room for another, and after each tries to finish the bin.
    fn make_try(&mut self, stream: &mut Stream, budget: &mut WorkBudget) {
        self.start_try();
        while !budget.is_spent() {
            budget.spend(WORK_PER_DRAW + 2 * self.room.len() + self.trial.len());
            let position = stream.below(self.pool.len() as u32) as usize;
            let item_type = self.pool[position] as usize;
            if self.filler.unpacked.ranks_of(item_type).is_empty() {
                self.pool.swap_remove(position);
                return;
            }

            let point = &self.points[item_type * self.room.len()..][..self.room.len()];
            self.room.iter_mut().zip(point).for_each(|(room, demand)| *room -= demand);
            if !self.is_available(item_type)
                || self.room.iter().zip(&self.lowest).any(|(room, lowest)| room < lowest)
            {
                return;
            }
            self.trial.push(item_type);
            self.try_last_item(budget);
        }
    }

    /// Finishes the try with the largest item that fits, if that beats the best try.
    fn try_last_item(&mut self, budget: &mut WorkBudget) {
        // No item can use the room above the highest demand.
        let unusable: f32 =
            self.room.iter().zip(&self.highest).map(|(room, highest)| (room - highest).max(0.0)).sum();
        if unusable >= self.best_slack {
            return;
        }

        let least_step = ((size(&self.room) - self.best_slack) * self.steps_per_size) as usize;
        let (mut rank_limit, mut last): (f32, Option<usize>) =
            (self.ranks_by_size[least_step.min(SIZE_STEPS)] as f32, None);
        let visited_nodes = self.filler.tree.search(
            &Earliest,
            &self.room,
            Cutoff::above(-rank_limit),
            &mut |item_type, merit| {
                if self.is_available(item_type) {
                    (rank_limit, last) = (-merit, Some(item_type));
                }
                Cutoff::above(-rank_limit)
            },
        );
        budget.spend(visited_nodes * (WORK_PER_NODE + 2 * self.room.len()));

        let Some(last) = last else { return };
        let slack = size(&self.room) - size(&self.points[last * self.room.len()..][..self.room.len()]);
        if slack < self.best_slack {
            self.best_slack = slack;
            self.best.clone_from(&self.trial);
            self.best.push(last);
        }
    }

    /// Whether a type has a copy that is neither packed nor in the present try.
    fn is_available(&self, item_type: usize) -> bool {
        self.trial.iter().filter(|&&other| other == item_type).count()
            < self.filler.unpacked.ranks_of(item_type).len()
    }
}

fn size(point: &[f32]) -> f32 {
    point.iter().sum()
}
