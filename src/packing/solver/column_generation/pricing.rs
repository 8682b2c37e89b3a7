//! Pricing finds violated patterns, whose dual values add up to more than one bin. This is a knapsack problem
//! in several dimensions, which is solved here by depth-first branch and bound in whole numbers.
//!
//! Every pattern has a leader, which is its type with the best rank, and one search covers the patterns of one
//! leader. The invariant is that a branch is cut only by a bound that no pattern in it can exceed. So a search that
//! finds nothing, and was not cut short, has proved that there is nothing.

use std::sync::Arc;

use super::item_types::ItemTypes;
use super::long_patterns::LongPatterns;
use super::pattern::Pattern;
use super::pricing_tables::{FittingSets, KnapsackBounds, ONE_BIN, RankedType, ranked_types};
use crate::packing::heuristics::SimdPath;
use crate::packing::work::{MILLISECOND, StopSignal};

/// The search is recursive, and this limit on its depth keeps it well within a thread's stack.
const MOST_ITEMS_IN_PATTERN: usize = 2_000;
/// With more types, the LP for the prices of [`LongPatterns`] takes longer than the prices save.
const MOST_TYPES_FOR_LONG_PATTERNS: usize = 400;

pub(crate) struct Pricer {
    pub(super) item_types: Arc<ItemTypes>,
    pub(super) ranked: Vec<RankedType>,
    fitting: FittingSets,
    knapsack: KnapsackBounds,
    long_patterns: Option<LongPatterns>,
    /// The ranks in the pattern that is being built, and the room that they leave.
    pattern: Vec<usize>,
    room: Vec<u64>,
    /// For each item of that pattern and each dimension, the candidates for the next item.
    candidates: Vec<Candidates>,
    /// For each of its items that has conflicts, where the set of compatible types starts.
    compatible: Vec<usize>,
    /// The ranks in the most violated pattern so far, and the sum of dual values that a better one must beat.
    best_pattern: Vec<usize>,
    to_beat: u64,
    /// What a bin is worth. A violated pattern is lowered to this.
    pub(crate) bin_value: u64,
    /// The work done so far, the amount at which the search must end, and that at which it next looks at `stop`.
    pub(crate) work: usize,
    pub(crate) work_limit: usize,
    next_look: usize,
    stop: StopSignal,
    /// Whether the last search has left some patterns unexamined.
    pub(crate) was_cut_short: bool,
}

/// Where two sets of [`FittingSets`] start.
#[derive(Clone, Copy)]
struct Candidates {
    /// The types that fit into the room.
    fitting: usize,
    /// Those of them that leave room for a further item.
    extensible: usize,
}

impl Pricer {
    /// `duals` and `to_cover` have the dual value, in bins, and the copies of each item type.
    pub(crate) fn new(
        item_types: &Arc<ItemTypes>,
        duals: &[f64],
        to_cover: &[u32],
        simd: SimdPath,
        stop: &StopSignal,
    ) -> Self {
        let ranked = ranked_types(item_types, duals, to_cover);
        let fitting = FittingSets::new(item_types, &ranked);
        let knapsack = KnapsackBounds::new(&ranked, item_types.surrogate_capacity);

        // In one dimension, the surrogate knapsack problem is usually the true one.
        let is_exact = item_types.capacities[..] == [item_types.surrogate_capacity as u64];
        let suits = item_types.has_many_copies() && ranked.len() <= MOST_TYPES_FOR_LONG_PATTERNS && !is_exact;
        let (long_patterns, work) = suits.then(|| LongPatterns::new(item_types, &ranked, simd)).unzip();
        Self {
            work: 40 * item_types.len() + knapsack.cell_count() / 2 + fitting.words.len() + work.unwrap_or(0),
            item_types: item_types.clone(),
            ranked,
            fitting,
            knapsack,
            long_patterns,
            pattern: Vec::new(),
            room: item_types.capacities.clone(),
            candidates: Vec::new(),
            compatible: Vec::new(),
            best_pattern: Vec::new(),
            to_beat: ONE_BIN,
            bin_value: ONE_BIN,
            work_limit: 0,
            next_look: 0,
            stop: stop.clone(),
            was_cut_short: false,
        }
    }

    /// Roughly what the whole capacity of each dimension is worth, which helps a checker to be fast.
    pub(crate) fn hints(&self) -> Vec<u32> {
        let Self { item_types, long_patterns, .. } = self;
        let share =
            |multiplier: &u64| (multiplier * ONE_BIN / item_types.surrogate_capacity.max(1) as u64) as u32;
        match long_patterns {
            Some(rules) => rules.capacity_prices.clone(),
            None => item_types.surrogate_multipliers.iter().map(share).collect(),
        }
    }

    /// Each leader in order, with its present dual value.
    pub(crate) fn leaders(&self) -> impl ExactSizeIterator<Item = (u32, u32)> {
        self.ranked.iter().map(|it| (it.item_type, it.dual))
    }

    /// Finds the most violated pattern of a leader, if any is worth more than `to_beat`. It then scales the dual
    /// values of that pattern's items down until they add up to one bin, so the next patterns differ from it.
    pub(crate) fn find_and_repair(&mut self, leader: usize, to_beat: u64) -> Option<Pattern> {
        (self.to_beat, self.was_cut_short, self.next_look) = (to_beat, false, 0);
        self.best_pattern.clear();
        self.long_patterns.iter_mut().for_each(LongPatterns::start_search);
        self.add_and_search(leader, 0, self.item_types.surrogate_capacity);
        let mut pattern: Pattern =
            self.best_pattern.iter().map(|&rank| self.ranked[rank].item_type).collect();
        pattern.sort_unstable();

        // `to_beat` has become the value of the pattern that was found.
        self.best_pattern.dedup();
        for &rank in &self.best_pattern {
            let dual = &mut self.ranked[rank].dual;
            *dual = (u64::from(*dual) * self.bin_value / self.to_beat) as u32;
        }
        (!pattern.is_empty()).then_some(pattern)
    }

    /// Adds one item of `rank` to the pattern, and searches all patterns that go on with this rank or later
    /// ones. `value` and `weight_left` are the sum of dual values and the surrogate room without that item.
    fn add_and_search(&mut self, rank: usize, value: u64, weight_left: usize) {
        let added = self.ranked[rank];
        let (value, weight_left) = (value + u64::from(added.dual), weight_left - added.weight as usize);
        self.keep_if_best(rank, value);

        // Put the item in, and look up what still fits in each dimension.
        self.pattern.push(rank);
        self.ranked[rank].copies -= 1;
        let (demands, words_per_set) = (self.item_types.demands(added.item_type), self.fitting.words_per_set);
        let dimensions = self
            .room
            .iter_mut()
            .zip(demands)
            .zip(&self.item_types.distinct_demands)
            .zip(&self.fitting.dimensions);
        self.candidates.extend(dimensions.map(|(((room, demand), distinct), sets)| {
            *room -= demand;
            let set_for = |room: u64| sets.start + distinct.count_fitting(room) * words_per_set;
            let extensible = room.checked_sub(sets.smallest_demand).map_or(sets.start, set_for);
            Candidates { fitting: set_for(*room), extensible }
        }));
        let conflicts_before = self.compatible.len();
        self.compatible.extend(self.fitting.compatible[rank]);
        self.work += 20 + 5 * self.room.len();

        let next_rank = if added.copies > 1 { rank } else { rank + 1 };
        if self.long_patterns.is_none() || !self.is_hopeless(next_rank, value) {
            self.branch(next_rank.max(self.knapsack.first_rank_within[weight_left]), value, weight_left);
        }

        // Take the item out again.
        self.compatible.truncate(conflicts_before);
        self.candidates.truncate(self.candidates.len() - self.room.len());
        self.room
            .iter_mut()
            .zip(self.item_types.demands(added.item_type))
            .for_each(|(room, demand)| *room += demand);
        self.ranked[rank].copies += 1;
        self.pattern.pop();
    }

    /// Whether the rules for long patterns show that going on with the types from `rank` on finds nothing new.
    fn is_hopeless(&mut self, rank: usize, value: u64) -> bool {
        let (Some(rules), Some(next)) = (&mut self.long_patterns, self.ranked.get(rank)) else { return true };
        self.work += 15 + 6 * self.room.len();

        // With conflicts, the room alone does not say what can still be added.
        rules.cannot_gain_more(rank, &self.room, self.to_beat - value)
            || (self.compatible.is_empty() && rules.has_seen(rank, next.copies, &self.room, value))
    }

    /// Whether the search must end now. The stop signal is looked at about once in a millisecond.
    #[cold]
    fn must_end(&mut self) -> bool {
        let must_end = self.work > self.work_limit || self.stop.is_raised();
        if !must_end {
            self.next_look = self.work_limit.min(self.work + MILLISECOND as usize);
        }
        must_end
    }

    /// Remembers the pattern with one more item of `rank`, if its `value` is the highest so far.
    #[inline(always)]
    fn keep_if_best(&mut self, rank: usize, value: u64) {
        if value > self.to_beat {
            self.to_beat = value;
            self.best_pattern.clone_from(&self.pattern);
            self.best_pattern.push(rank);
        }
    }

    /// Tries each type from `first_rank` on as the next item. It takes 64 ranks at a time, because the
    /// knapsack bound usually ends the loop after a few of them.
    #[inline(always)]
    fn branch(&mut self, first_rank: usize, value: u64, weight_left: usize) {
        let cannot_improve =
            |this: &Self, rank: usize| value + this.knapsack.most_gain(rank, weight_left) <= this.to_beat;
        let mut has_best_last_item = false;
        for word in first_rank / 64..self.fitting.words_per_set {
            let from = first_rank.max(word * 64);
            if cannot_improve(self, from) {
                return;
            }
            self.work += 3 + self.room.len();

            // First, try to end the pattern with one more item.
            if !has_best_last_item {
                let fitting = self.ranks_from(from, |candidates| candidates.fitting);
                if fitting == 0 {
                    continue;
                }
                has_best_last_item = self.try_as_last_item(word, fitting, value);
            }

            // Then go deeper with each item that leaves room for another.
            for rank in ranks_in(word, self.ranks_from(from, |candidates| candidates.extensible)) {
                if cannot_improve(self, rank) {
                    return;
                }
                if (self.work > self.next_look && self.must_end())
                    || self.pattern.len() == MOST_ITEMS_IN_PATTERN
                {
                    self.was_cut_short = true;
                    return;
                }
                self.work += 4;
                let RankedType { dual, weight, .. } = self.ranked[rank];
                if value + u64::from(dual) + self.knapsack.most_gain(rank, weight_left - weight as usize)
                    > self.to_beat
                {
                    self.add_and_search(rank, value, weight_left);
                }
            }
        }
    }

    /// Tries some ranks as the last item of the pattern, and says whether no later rank can do better. That
    /// is so as soon as a first dual value is too low, because no later rank has a higher one.
    #[inline(always)]
    fn try_as_last_item(&mut self, word: usize, ranks: u64, value: u64) -> bool {
        ranks_in(word, ranks).any(|rank| {
            self.keep_if_best(rank, value + u64::from(self.ranked[rank].dual));
            value + u64::from(self.ranked[rank].first_dual) <= self.to_beat
        })
    }

    /// One word of the set of ranks that are candidates in every dimension, without those before `from`.
    #[inline(always)]
    fn ranks_from(&self, from: usize, set: impl Fn(&Candidates) -> usize) -> u64 {
        let of_last_item = &self.candidates[self.candidates.len() - self.room.len()..];
        let words = of_last_item.iter().map(|candidates| self.fitting.words[set(candidates) + from / 64]);
        let words = words.chain(self.compatible.iter().map(|start| self.fitting.words[start + from / 64]));
        words.fold(u64::MAX << (from % 64), |ranks, word| ranks & word)
    }
}

/// The ranks whose bits are set in one word of a set, in ascending order.
#[inline(always)]
fn ranks_in(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| word * 64 + bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
