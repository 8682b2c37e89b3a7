//! The overload search is a local search with one bin too few. It weights the constraints as the breakout
//! method does (Morris, "The breakout method for escaping from local minima", 1993).
//!
//! The items of the emptiest bin are forced into the other bins. Each bin has a weight for each dimension,
//! and its cost is its weighted overload. A step takes a random overloaded bin and makes the best move or swap
//! for one of its items. If none lowers the cost, that bin's weights rise, until an overload is cheaper in
//! some other bin. All weights decay again over time.
//!
//! For a fleet, the caller chooses the bins, each with its own capacities. No step ever breaks a placement rule.
//!
//! Costs are in floating point, and only guide the search. Whether a bin is overloaded is decided in whole
//! numbers, so a state without overloads is a valid packing.

use fearless_simd::Simd;

use super::incumbent::Bins;
use super::swap_table::{SwapSide, SwapTable};
use crate::packing::heuristics::SimdPath;
use crate::packing::heuristics::engine::{fullness, vectorised};
use crate::packing::problem::Instance;
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// A swap must bring a cost below this share of what it was. A smaller gain may be a rounding error of `f32`,
/// and then the search could undo and redo the swap for ever.
const REQUIRED_SHARE: f32 = 0.9999;

/// The usual penalty for any overload, as a share of the capacity. It gathers the overloads into few bins,
/// which matters most where bins must be filled exactly, as they often must in one dimension.
const PENALTY_IN_ONE_DIMENSION: f32 = 0.1;
const PENALTY_IN_SEVERAL_DIMENSIONS: f32 = 0.02;

struct Strategy {
    /// The usual penalty is multiplied by this.
    penalty_factor: f32,
    /// The share of its increase that a weight keeps when the weights decay.
    retention: f32,
}

/// No single strategy suits all instances, so these take turns.
const STRATEGIES: [Strategy; 4] = [
    Strategy { penalty_factor: 1.0, retention: 0.9 },
    Strategy { penalty_factor: 0.3, retention: 0.98 },
    Strategy { penalty_factor: 3.0, retention: 0.7 },
    Strategy { penalty_factor: 0.3, retention: 0.9 },
];
const WORK_PER_STRATEGY: u64 = 15 * MILLISECOND;

/// Placing one item takes a pass over all bins and over the items of one bin. The items of a very full bin
/// are therefore placed in at most this many batches, which keeps the work linear.
const MOST_BATCHES: usize = 64;
/// For the same reason, a step tries at most this many of a bin's items. Most bins hold fewer.
const MOST_ITEMS_TRIED: usize = 24;

/// Says whether the rules let an item into a bin, beside some other items.
pub(crate) type MayJoin<'a> = &'a (dyn Fn(u32, usize, &mut dyn Iterator<Item = u32>) -> bool + Sync);

pub(crate) struct OverloadSearch<'a> {
    /// Its capacities are those of a typical bin, and set the scale of all costs.
    instance: &'a Instance,
    bins: Bins,
    /// The capacities of the first bin, then those of the second, and so on.
    capacities: Vec<u64>,
    rules: Option<MayJoin<'a>>,
    /// The bin of each partner. The partners are the items, and then one empty place for each bin.
    bin_of: Vec<u32>,
    swaps: SwapTable,
    /// For each bin and dimension, the load less the capacity.
    excesses: Vec<f32>,
    /// For each bin and dimension, the cost of an overload of one whole capacity.
    weights: Vec<f32>,
    costs: Vec<f32>,
    /// The bins that are overloaded in exact arithmetic, as a list and as a flag for each bin.
    overloaded: Vec<usize>,
    is_overloaded: Vec<bool>,
    /// For each dimension, 1 ÷ the capacity, and the penalty in units of demand.
    per_capacity: Vec<f32>,
    penalties: Vec<f32>,
    /// A position in [`STRATEGIES`], and the work that has been done with that strategy.
    strategy: usize,
    work_with_strategy: u64,
    increases_since_decay: usize,
}

impl<'a> OverloadSearch<'a> {
    /// Starts the search for a packing with one bin fewer than `bins`, of which there must be at least two.
    pub(super) fn new(
        instance: &'a Instance,
        mut bins: Bins,
        strategy: usize,
        budget: &mut WorkBudget,
    ) -> Self {
        // Give up the emptiest bin.
        let fullnesses: Vec<f32> = bins.iter().map(|items| fullness(instance, items)).collect();
        let emptiest = (0..bins.len()).min_by(|&a, &b| fullnesses[a].total_cmp(&fullnesses[b])).unwrap_or(0);
        let displaced = bins.swap_remove(emptiest);
        let capacities = instance.capacities().repeat(bins.len());
        let mut search = Self::in_bins(instance, bins, capacities, None, strategy, budget);

        // Force its items into the other bins, which overloads some of them.
        for batch in displaced.chunks(displaced.len().div_ceil(MOST_BATCHES).max(1)) {
            search.force_in(batch, budget);
        }
        search
    }

    /// Starts a search in these bins. Any item that they do not hold must be forced in before the search advances.
    pub(crate) fn in_bins(
        instance: &'a Instance,
        bins: Bins,
        capacities: Vec<u64>,
        rules: Option<MayJoin<'a>>,
        strategy: usize,
        budget: &mut WorkBudget,
    ) -> Self {
        let (bin_count, dimensions) = (bins.len(), instance.dimensions());
        let mut search = Self {
            instance,
            bins,
            capacities,
            rules,
            bin_of: vec![0; instance.len() + bin_count],
            swaps: SwapTable::new(instance.len() + bin_count, dimensions),
            excesses: vec![0.0; bin_count * dimensions],
            weights: vec![1.0; bin_count * dimensions],
            costs: vec![0.0; bin_count],
            overloaded: Vec::new(),
            is_overloaded: vec![false; bin_count],
            per_capacity: instance.capacities().iter().map(|&capacity| 1.0 / capacity as f32).collect(),
            penalties: Vec::new(),
            strategy: 0,
            work_with_strategy: 0,
            increases_since_decay: 0,
        };
        search.use_strategy(strategy, budget);
        search
    }

    pub(super) fn bin_count(&self) -> usize {
        self.bins.len()
    }

    /// Searches until the budget is spent, or until no bin is overloaded. In that case it returns the items of
    /// each bin, and some bins may be empty.
    pub(crate) fn advance(
        &mut self,
        path: SimdPath,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) -> Option<Bins> {
        vectorised!(path, simd => {
            let mut sides: Vec<SwapSide> = Vec::new();
            while !self.overloaded.is_empty() && !budget.is_spent() {
                let spent_before = budget.spent();
                self.step(simd, &mut sides, stream, budget);
                self.work_with_strategy += budget.spent() - spent_before;
                if self.work_with_strategy > WORK_PER_STRATEGY {
                    self.use_strategy(self.strategy + 1, budget);
                }
            }
        });
        self.overloaded.is_empty().then(|| self.bins.clone())
    }

    /// Puts some items together into the bin where they cause the least overload. Says whether the rules left any bin.
    pub(crate) fn force_in(&mut self, items: &[u32], budget: &mut WorkBudget) -> bool {
        let dimensions = self.instance.dimensions();
        let total = |dimension: usize| {
            items.iter().map(|&item| self.instance.item(item as usize)[dimension]).sum::<u64>()
        };
        let demands: Vec<f32> = (0..dimensions).map(|dimension| total(dimension) as f32).collect();
        let overload = |bin: usize| -> f32 {
            let terms = self.excesses[bin * dimensions..].iter().zip(&demands).zip(&self.per_capacity);
            terms.map(|((excess, demand), per_capacity)| (excess + demand).max(0.0) * per_capacity).sum()
        };

        let open =
            (0..self.bins.len()).filter(|&bin| items.iter().all(|&item| self.may_join(item, bin, None)));
        let Some(bin) = open.min_by(|&a, &b| overload(a).total_cmp(&overload(b))) else { return false };
        self.bins[bin].extend(items);
        self.refresh(bin, budget);
        budget.spend(3 * self.bins.len() * dimensions);
        true
    }

    #[inline(always)]
    fn may_join(&self, item: u32, bin: usize, leaving: Option<u32>) -> bool {
        self.rules.is_none_or(|rules| {
            rules(item, bin, &mut self.bins[bin].iter().copied().filter(|&it| Some(it) != leaving))
        })
    }

    #[inline(always)]
    fn may_swap(&self, item: u32, partner: usize) -> bool {
        let other_item = (partner < self.instance.len()).then_some(partner as u32);
        self.may_join(item, self.bin_of[partner] as usize, other_item)
            && other_item
                .is_none_or(|other| self.may_join(other, self.bin_of[item as usize] as usize, Some(item)))
    }

    /// `sides` is only a buffer, which is passed in so that a step allocates nothing.
    #[inline(always)]
    fn step<S: Simd>(
        &mut self,
        simd: S,
        sides: &mut Vec<SwapSide>,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) {
        // Take an overloaded bin. A swap within it is pointless, so its own partners are excluded.
        let bin = self.overloaded[stream.below(self.overloaded.len() as u32) as usize];
        self.bins[bin].iter().for_each(|&item| self.swaps.exclude(item as usize));
        self.swaps.exclude(self.empty_place_of(bin));

        // Find the best swap for any of its items. Random starting points break ties at random.
        let (items, blocks) = (self.bins[bin].len(), self.swaps.blocks());
        let first_item = stream.below(items as u32) as usize;
        let first_block = stream.below(blocks as u32) as usize;
        let mut to_beat = self.costs[bin] * REQUIRED_SHARE;
        let mut best: Option<(usize, usize)> = None;
        for position in (first_item..items).chain(0..first_item).take(MOST_ITEMS_TRIED) {
            sides.clear();
            let item = self.bins[bin][position];
            sides.extend(self.sides(bin, Some(item)));
            let is_allowed = |partner: usize| self.may_swap(item, partner);
            if let Some((partner, cost)) =
                self.swaps.best_partner(simd, sides, first_block, to_beat, is_allowed)
            {
                (best, to_beat) = (Some((position, partner)), cost);
            }
        }
        budget.spend(items.min(MOST_ITEMS_TRIED) * (50 + blocks * (3 + 2 * self.penalties.len()) / 2));

        // Both ways refresh the bin, which ends the exclusion of its partners.
        match best {
            Some((position, partner)) => self.swap(bin, position, partner, budget),
            None => self.increase_weights(bin, budget),
        }
    }

    /// Swaps the item at a position in `bin` with a partner.
    fn swap(&mut self, bin: usize, position: usize, partner: usize, budget: &mut WorkBudget) {
        let (item, other_bin) = (self.bins[bin].swap_remove(position), self.bin_of[partner] as usize);
        match self.bins[other_bin].iter_mut().find(|member| **member as usize == partner) {
            Some(place) => {
                *place = item;
                self.bins[bin].push(partner as u32);
            }
            // The partner is the bin's empty place.
            None => self.bins[other_bin].push(item),
        }
        self.refresh(bin, budget);
        self.refresh(other_bin, budget);
    }

    /// Makes the overloads of a bin that is stuck more expensive.
    fn increase_weights(&mut self, bin: usize, budget: &mut WorkBudget) {
        let dimensions = self.penalties.len();
        for cell in (bin * dimensions..(bin + 1) * dimensions).filter(|&cell| self.excesses[cell] > 0.0) {
            self.weights[cell] += 1.0;
        }
        self.refresh(bin, budget);

        // After as many increases as there are bins, all weights decay towards 1.
        self.increases_since_decay += 1;
        if self.increases_since_decay >= self.bins.len() {
            self.increases_since_decay = 0;
            let retention = STRATEGIES[self.strategy].retention;
            self.weights.iter_mut().for_each(|weight| *weight = 1.0 + (*weight - 1.0) * retention);
            (0..self.bins.len()).for_each(|bin| self.refresh(bin, budget));
        }
    }

    fn use_strategy(&mut self, number: usize, budget: &mut WorkBudget) {
        (self.strategy, self.work_with_strategy) = (number % STRATEGIES.len(), 0);
        let usual = if self.instance.dimensions() == 1 {
            PENALTY_IN_ONE_DIMENSION
        } else {
            PENALTY_IN_SEVERAL_DIMENSIONS
        };
        let share = usual * STRATEGIES[self.strategy].penalty_factor;
        self.penalties = self.instance.capacities().iter().map(|&capacity| capacity as f32 * share).collect();
        (0..self.bins.len()).for_each(|bin| self.refresh(bin, budget));
    }

    /// Recomputes everything that depends on the items and the weights of a bin.
    fn refresh(&mut self, bin: usize, budget: &mut WorkBudget) {
        // Add up the loads anew in whole numbers, so that rounding errors cannot accumulate.
        let (instance, dimensions) = (self.instance, self.penalties.len());
        let (mut cost, mut is_overloaded) = (0.0, false);
        for (dimension, &capacity) in self.capacities[bin * dimensions..][..dimensions].iter().enumerate() {
            let demands =
                self.bins[bin].iter().map(|&item| instance.demands()[item as usize * dimensions + dimension]);
            let load = demands.fold(0, u64::saturating_add);
            let (cell, distance) = (bin * dimensions + dimension, load.abs_diff(capacity) as f32);
            self.excesses[cell] = if load > capacity { distance } else { -distance };
            if load > capacity {
                cost += (distance + self.penalties[dimension])
                    * self.weights[cell]
                    * self.per_capacity[dimension];
                is_overloaded = true;
            }
        }
        self.costs[bin] = cost;

        let was_overloaded = std::mem::replace(&mut self.is_overloaded[bin], is_overloaded);
        if is_overloaded && !was_overloaded {
            self.overloaded.push(bin);
        } else if was_overloaded && !is_overloaded {
            self.overloaded.retain(|&other| other != bin);
        }

        // Write the bin's partners into the table, which is moved out meanwhile because `sides` borrows `self`.
        let mut swaps = std::mem::take(&mut self.swaps);
        for item in self.bins[bin].iter().copied().map(Some).chain([None]) {
            let partner = item.map_or(self.empty_place_of(bin), |item| item as usize);
            self.bin_of[partner] = bin as u32;
            swaps.set(partner, self.sides(bin, item), cost * REQUIRED_SHARE);
        }
        self.swaps = swaps;
        budget.spend(20 + (self.bins[bin].len() + 1) * (6 + 3 * dimensions));
    }

    #[inline(always)]
    fn empty_place_of(&self, bin: usize) -> usize {
        self.instance.len() + bin
    }

    /// One side of a swap in each dimension, for an item in its bin or for the bin's empty place.
    #[inline(always)]
    fn sides(&self, bin: usize, item: Option<u32>) -> impl Iterator<Item = SwapSide> {
        let dimensions = self.penalties.len();
        let demands: &[u64] = item.map_or(&[], |item| self.instance.item(item as usize));
        (0..dimensions).map(move |dimension| {
            let cell = bin * dimensions + dimension;
            // Demands are below 2^63, and the signed conversion is a single instruction.
            let demand = demands.get(dimension).map_or(0.0, |&demand| demand as i64 as f32);
            let weight = self.weights[cell] * self.per_capacity[dimension];
            SwapSide {
                demand,
                excess_without: self.excesses[cell] - demand,
                weight,
                penalty: self.penalties[dimension],
            }
        })
    }
}
