//! A large allocation is improved part by part, as a large packing of identical bins is. A part is some of its
//! bins, with some of its unplaced items and the spare stock.

use std::sync::Arc;

use super::allocation::{Allocation, Bin, count_copies};
use super::dive::Dive;
use super::model::{Model, worth};
use super::pattern_lp::PatternLp;
use super::relaxation::Goal;
use super::repack;
use crate::packing::heuristics::SimdPath;
use crate::packing::problem::Objective;
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// A part has at least this many bins, however many items they hold.
const FEWEST_BINS: usize = 4;
const MOST_UNPLACED_ITEMS: usize = 12;

/// The items of a part for repacking, and the range of sizes of a part for diving.
const ITEMS_TO_REPACK: u32 = 300;
const FEWEST_ITEMS_TO_DIVE: u32 = 20;
const MOST_ITEMS_TO_DIVE: u32 = 120;
/// The work for one part starts at these amounts. While nothing improves, it grows up to a multiple of them.
const WORK_TO_REPACK: u64 = 2 * MILLISECOND;
const WORK_TO_DIVE: u64 = 60 * MILLISECOND;
const MOST_PATIENCE: u64 = 8;
/// The bins are ranked anew after one part for this many of them.
const BINS_PER_PART: usize = 200;

/// What each item type is worth, and what the items of a bin must be worth to pay for it.
pub(super) struct Worths {
    pub(super) items: Vec<f64>,
    pub(super) classes: Vec<f64>,
}

impl Worths {
    /// The worths that are known without a pattern LP. The items share out the cost of an allocation.
    pub(super) fn rough(model: &Model, allocation: &Allocation) -> Self {
        let (prices, cost) = (model.rough_prices(), allocation.objective(model).cost as f64);
        Self {
            items: model.item_types.iter().map(|it| cost * worth(&it.demands, &prices)).collect(),
            classes: model.classes.iter().map(|class| class.cost as f64).collect(),
        }
    }

    fn waste(&self, bin: &Bin) -> f64 {
        self.classes[bin.class as usize] - bin.items.iter().map(|&it| self.items[it as usize]).sum::<f64>()
    }
}

/// Improves one region after another. It remembers which of its two methods has paid better.
pub(super) struct Worker {
    stream: Stream,
    simd: SimdPath,
    /// For repacking and for diving, the work so far divided by its share, and what a unit of work has gained of late.
    paces: [f64; 2],
    yields: [f64; 2],
    work_since_gain: u64,
}

/// The bins that one worker has to itself in a round, and the spare stock that it may use.
pub(super) struct Region {
    pub(super) allocation: Allocation,
    spare: Vec<u32>,
}

/// Deals the bins, the unplaced items and the spare stock out at random.
pub(super) fn regions(model: &Model, whole: &Allocation, count: u32, stream: &mut Stream) -> Vec<Region> {
    let mut regions: Vec<Region> =
        (0..count).map(|_| Region { allocation: Allocation::default(), spare: Vec::new() }).collect();
    whole.bins.iter().for_each(|bin| regions[stream.below(count) as usize].allocation.bins.push(bin.clone()));
    whole
        .unplaced
        .iter()
        .for_each(|&item| regions[stream.below(count) as usize].allocation.unplaced.push(item));
    for spare in whole.spare_stock(model) {
        let offset = stream.below(count);
        (0..)
            .zip(&mut regions)
            .for_each(|(number, region)| region.spare.push((spare + (number + offset) % count) / count));
    }
    regions
}

impl Worker {
    /// Neither method gets less than one part in this many of the work.
    const MOST_PREFERENCE: f64 = 5.0;
    /// A yield forgets the past within about this much work.
    const MEMORY: f64 = 100.0 * MILLISECOND as f64;

    pub(super) fn new(stream: Stream, simd: SimdPath) -> Self {
        // Repacking gains the most at first, so diving waits.
        Self { stream, simd, paces: [0.0, 0.3 * Self::MEMORY], yields: [0.0; 2], work_since_gain: 0 }
    }

    /// Works until it has spent about `work`. `may_place_more` says whether unplaced items are worth an attempt.
    pub(super) fn improve(
        &mut self,
        model: &Model,
        region: &mut Region,
        worths: &Worths,
        may_place_more: bool,
        work: u64,
        budget: &mut WorkBudget,
    ) {
        let Region { allocation, spare } = region;
        while budget.spent() < work && !budget.is_spent() {
            let mut ranked: Vec<(f64, Bin)> =
                allocation.bins.drain(..).map(|bin| (worths.waste(&bin), bin)).collect();
            ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
            budget.spend(1_000 + 100 * ranked.len());

            for _ in 0..=ranked.len() / BINS_PER_PART {
                let (is_dive, spent_before) = (self.paces[1] < self.paces[0], budget.spent());
                let part = self.take_part(&mut ranked, &mut allocation.unplaced, is_dive);
                part.bins.iter().for_each(|bin| spare[bin.class as usize] += 1);
                let before = part.objective(model);

                let patience = 1 + self.work_since_gain / (4 * WORK_TO_DIVE);
                let limit = patience.min(MOST_PATIENCE) * if is_dive { WORK_TO_DIVE } else { WORK_TO_REPACK };
                let part = budget
                    .step(limit, |budget| self.improved(model, part, spare, is_dive, may_place_more, budget));
                part.bins.iter().for_each(|bin| spare[bin.class as usize] -= 1);
                self.record(
                    is_dive,
                    gain(model, before, part.objective(model)),
                    budget.spent() - spent_before,
                );
                allocation.bins.extend(part.bins);
                allocation.unplaced.extend(part.unplaced);
                if budget.spent() >= work || budget.is_spent() {
                    break;
                }
            }
            allocation.bins.extend(ranked.into_iter().map(|(_, bin)| bin));
        }
    }

    fn record(&mut self, is_dive: bool, gain: f64, work: u64) {
        let (own, work) = (usize::from(is_dive), work as f64);
        self.yields[own] = (self.yields[own] * Self::MEMORY + gain) / (Self::MEMORY + work);
        let preference = (self.yields[1 - own] + 1e-30) / (self.yields[own] + 1e-30);
        self.paces[own] += work * preference.clamp(1.0, Self::MOST_PREFERENCE);
        self.work_since_gain =
            if gain > 0.0 { self.work_since_gain / 2 } else { self.work_since_gain + work as u64 };
    }

    /// Half of a part's bins are drawn with a strong bias towards the wasteful ones, which are ranked last. The
    /// others are drawn from all bins, and bring the variety of items that can use their room.
    fn take_part(
        &mut self,
        ranked: &mut Vec<(f64, Bin)>,
        unplaced: &mut Vec<u32>,
        is_dive: bool,
    ) -> Allocation {
        let stream = &mut self.stream;
        let size = match is_dive {
            true => FEWEST_ITEMS_TO_DIVE + stream.below(MOST_ITEMS_TO_DIVE - FEWEST_ITEMS_TO_DIVE),
            false => ITEMS_TO_REPACK,
        };
        let (mut part, mut items) = (Allocation::default(), 0);
        while (items < size as usize || part.bins.len() < FEWEST_BINS) && !ranked.is_empty() {
            let mut among = ranked.len() as u32;
            if part.bins.len() % 2 == 0 {
                (0..2).for_each(|_| among = 1 + stream.below(among));
            }
            let (_, bin) = ranked.remove(ranked.len() - 1 - stream.below(among) as usize);
            items += bin.items.len();
            part.bins.push(bin);
        }
        for _ in 0..unplaced.len().min(MOST_UNPLACED_ITEMS) {
            part.unplaced.push(unplaced.swap_remove(stream.below(unplaced.len() as u32) as usize));
        }
        part
    }

    /// Solves a part as a model of its own. An equally good result is taken too, because it gives later parts
    /// something new.
    fn improved(
        &mut self,
        whole: &Model,
        part: Allocation,
        stock: &[u32],
        is_dive: bool,
        may_place_more: bool,
        budget: &mut WorkBudget,
    ) -> Allocation {
        let copies = count_copies(
            part.bins.iter().flat_map(|bin| &bin.items).chain(&part.unplaced).copied().collect(),
        );
        let model = Arc::new(whole.part(&copies, stock));
        budget.spend(20_000 + 300 * copies.len() + 50 * stock.len());
        let mut best = part.renumbered(|old| copies.partition_point(|it| it.0 < old) as u32);

        let places_more = may_place_more && !best.unplaced.is_empty() && self.stream.below(3) > 0;
        if !is_dive {
            repack::improve(&model, &mut best, places_more, &mut self.stream, self.simd, budget);
        } else if !copies.is_empty() {
            let Objective { unplaced, cost } = best.objective(&model);
            let (goal, cutoff) = match places_more {
                true => (Goal::MostItems, u128::MAX),
                false => (Goal::LeastCost { unplaced }, cost),
            };
            let lp = PatternLp::new(&model, goal, &best, self.stream.fork(), self.simd, budget);
            let dived =
                lp.and_then(|lp| Dive::new(lp, usize::MAX, self.stream.fork()).finish(cutoff, budget));
            best = dived.filter(|dived| dived.objective(&model) <= best.objective(&model)).unwrap_or(best);
        }
        best.renumbered(|new| copies[new as usize].0)
    }
}

/// An item that has found a place counts as much as a typical bin.
fn gain(model: &Model, before: Objective, after: Objective) -> f64 {
    (before.unplaced - after.unplaced) as f64
        + before.cost.saturating_sub(after.cost) as f64 / model.typical_cost()
}
