//! The working state of a classic heuristic: the open bins, the unpacked items, and the dimension weights that
//! follow from them. An item is known by its rank, which is its position in the order of the ties.

use num_integer::Integer;

use super::rating::{Criterion, Measure, Rating};
use super::vectors::{Best, Filter, Vectors};
use super::weights::{DimensionTotals, Weighting};
use crate::error::Result;
use crate::packing::heuristics::engine::{SimdPath, Workspace, fits, take};
use crate::packing::heuristics::formula::{Candidates, Evaluator, Rule, Side, Step};
use crate::packing::problem::{Instance, UNPACKED};
use crate::packing::random::Stream;

#[derive(Clone)]
pub(super) struct PartialPacking<'a> {
    instance: &'a Instance,
    by_rank: &'a [u32],
    simd: SimdPath,
    scale: Scale,
    weighting: Weighting,
    weights: Vec<f64>,
    bin_of: Vec<u32>,

    /// The sizes of the unpacked items by rank, and how many there are.
    unpacked: Vectors,
    unpacked_count: usize,
    unpacked_totals: Vec<u128>,

    /// The room of each open bin, exactly and as a size.
    rooms: Vec<u64>,
    room_sizes: Vectors,
    room_totals: Vec<u128>,
}

/// Turns demands into sizes, which are shares of the capacity times a common factor. That factor is the least common
/// multiple of the capacities, so sizes are whole numbers, and sums and products below 2⁵³ tie exactly.
#[derive(Clone)]
struct Scale {
    /// The size of a whole bin.
    full: f64,
    size_of_one: Vec<f64>,
}

impl Scale {
    fn new(capacities: &[u64]) -> Self {
        let multiple =
            capacities.iter().try_fold(1_u64, |it, capacity| it.checked_mul(capacity / capacity.gcd(&it)));
        let full = multiple.unwrap_or(1) as f64;
        Self { full, size_of_one: capacities.iter().map(|&capacity| full / capacity as f64).collect() }
    }

    fn sizes(&self, quantities: &[u64]) -> impl Iterator<Item = f64> {
        quantities.iter().zip(&self.size_of_one).map(|(&quantity, size)| quantity as f64 * size)
    }
}

impl<'a> PartialPacking<'a> {
    /// No bin is open yet. The items are ranked in the workspace's order.
    pub(super) fn new(workspace: &'a Workspace<'_>, weighting: Weighting) -> Self {
        let (instance, dimensions) = (workspace.instance, workspace.instance.dimensions());
        let scale = Scale::new(instance.capacities());
        let mut unpacked = Vectors::new(dimensions, workspace.simd);
        for (rank, &item) in workspace.order.iter().enumerate() {
            unpacked.push(rank, scale.sizes(instance.item(item as usize)));
        }

        let mut packing = Self {
            instance,
            by_rank: &workspace.order,
            simd: workspace.simd,
            scale,
            weighting,
            weights: vec![0.0; dimensions],
            bin_of: vec![UNPACKED; instance.len()],
            unpacked,
            unpacked_count: instance.len(),
            unpacked_totals: instance.totals(),
            rooms: Vec::new(),
            room_sizes: Vectors::new(dimensions, workspace.simd),
            room_totals: vec![0; dimensions],
        };
        packing.compute_weights();
        packing
    }

    pub(super) fn unpacked_count(&self) -> usize {
        self.unpacked_count
    }

    pub(super) fn bin_count(&self) -> usize {
        self.rooms.len() / self.instance.dimensions()
    }

    /// The numbers through which the state of the packing has a part in a criterion.
    pub(super) fn weights_in(&self, criterion: &mut Criterion) -> Vec<f64> {
        self.start_step(criterion, self.instance.capacities());
        match criterion {
            Criterion::Named(_) => self.weights.clone(),
            Criterion::Formula(evaluator) => evaluator.weights(),
        }
    }

    pub(super) fn has_dynamic_weights(&self) -> bool {
        self.weighting.is_dynamic()
    }

    pub(super) fn is_packed(&self, rank: usize) -> bool {
        self.bin_of[self.by_rank[rank] as usize] != UNPACKED
    }

    /// The bin of each item.
    pub(super) fn into_assignment(self) -> Vec<u32> {
        self.bin_of
    }

    pub(super) fn open_bin(&mut self) -> usize {
        let (bin, capacities) = (self.bin_count(), self.instance.capacities());
        self.rooms.extend(capacities);
        self.room_sizes.push(bin, self.scale.sizes(capacities));
        for (total, &capacity) in self.room_totals.iter_mut().zip(capacities) {
            *total += u128::from(capacity);
        }
        self.follow_weights();
        bin
    }

    /// The item must fit into the bin.
    pub(super) fn place(&mut self, rank: usize, bin: usize) {
        let (demands, dimensions) = (self.demands(rank), self.instance.dimensions());
        self.bin_of[self.by_rank[rank] as usize] = bin as u32;
        self.unpacked.remove(rank);
        self.unpacked_count -= 1;

        let room = &mut self.rooms[bin * dimensions..][..dimensions];
        take(demands, room);
        self.room_sizes.replace(bin, self.scale.sizes(room));
        for totals in [&mut self.unpacked_totals, &mut self.room_totals] {
            totals.iter_mut().zip(demands).for_each(|(total, &demand)| *total -= u128::from(demand));
        }
        self.follow_weights();
    }

    /// The ranks of all items by decreasing measure. No item may be packed yet.
    pub(super) fn sorted_items(&self, measure: Measure) -> Vec<usize> {
        let measures = self.unpacked.measures(measure, &self.weights);
        let mut ranks: Vec<usize> = (0..measures.len()).collect();
        ranks.sort_by(|&a, &b| measures[b].total_cmp(&measures[a]));
        ranks
    }

    /// Makes a rule ready for choosing. A formula sees the items or the rooms that it rates as the variables of `side`.
    pub(super) fn criterion(&self, rule: Rule<'_, Rating>, side: Side, stream: &mut Stream) -> Criterion {
        match rule {
            Rule::Named(rating) => Criterion::Named(rating),
            Rule::Formula(formula) => {
                let candidates =
                    Candidates { instance: self.instance, side, size_of_one: &self.scale.size_of_one };
                Criterion::Formula(Box::new(Evaluator::new(formula, &candidates, self.simd, stream)))
            }
        }
    }

    /// Of the unpacked items, the one with the highest measure.
    pub(super) fn largest_item(&self, measure: &mut Criterion) -> Result<Option<usize>> {
        self.start_step(measure, &[]);
        let best = self.unpacked.best(Filter::All, measure, &self.weights, &|_| true);
        Ok(self.checked(best, measure, |rank| (rank, None))?.map(|best| best.number))
    }

    /// Of the unpacked items that fit into a bin, the one with the highest score.
    pub(super) fn best_item_for(&self, bin: usize, score: &mut Criterion) -> Result<Option<Best>> {
        let (room, size) = (self.room(bin), self.scale.sizes(self.room(bin)).collect::<Vec<f64>>());
        let really_fits = |rank: usize| fits(self.demands(rank), room);
        self.start_step(score, room);
        let best = self.unpacked.best(Filter::AtMost(&size), score, &self.weights, &really_fits);
        self.checked(best, score, |rank| (rank, Some(bin)))
    }

    /// Of the bins that an item fits into, the one that is rated highest.
    pub(super) fn best_bin_for(&self, rank: usize, criterion: &mut Criterion) -> Result<Option<usize>> {
        let (demands, size) =
            (self.demands(rank), self.scale.sizes(self.demands(rank)).collect::<Vec<f64>>());
        let really_fits = |bin: usize| fits(demands, self.room(bin));
        self.start_step(criterion, demands);
        let best = self.room_sizes.best(Filter::AtLeast(&size), criterion, &self.weights, &really_fits);
        Ok(self.checked(best, criterion, |bin| (rank, Some(bin)))?.map(|best| best.number))
    }

    fn start_step(&self, criterion: &mut Criterion, partner: &[u64]) {
        if let Criterion::Formula(evaluator) = criterion {
            evaluator.start_step(&Step {
                partner,
                unpacked: &self.unpacked_totals,
                unpacked_items: self.unpacked_count,
                total_room: &self.room_totals,
            });
        }
    }

    /// Refuses a rating that is not a number. `pair` gives the rank of the item and the bin for a vector's number.
    fn checked(
        &self,
        best: Option<Best>,
        criterion: &Criterion,
        pair: impl Fn(usize) -> (usize, Option<usize>),
    ) -> Result<Option<Best>> {
        match (best, criterion) {
            (Some(Best { number, rating }), Criterion::Formula(evaluator)) if rating.is_nan() => {
                let (rank, bin) = pair(number);
                Err(evaluator.not_a_number(
                    self.instance,
                    self.by_rank[rank] as usize,
                    bin.map(|bin| self.room(bin)),
                ))
            }
            _ => Ok(best),
        }
    }

    fn demands(&self, rank: usize) -> &'a [u64] {
        self.instance.item(self.by_rank[rank] as usize)
    }

    fn room(&self, bin: usize) -> &[u64] {
        &self.rooms[bin * self.instance.dimensions()..][..self.instance.dimensions()]
    }

    fn follow_weights(&mut self) {
        if self.weighting.is_dynamic() {
            self.compute_weights();
        }
    }

    fn compute_weights(&mut self) {
        for (dimension, weight) in self.weights.iter_mut().enumerate() {
            let size_of_one = self.scale.size_of_one[dimension];
            *weight = self.weighting.weight(&DimensionTotals {
                size: self.unpacked_totals[dimension] as f64 * size_of_one,
                room: self.room_totals[dimension] as f64 * size_of_one,
                largest_size: self.unpacked_count as f64 * self.scale.full,
            });
        }
    }
}
