//! Further pruning for pricing with many copies of few types, where a pattern may have hundreds of items.
//!
//! The surrogate weights are too coarse there, and many patterns leave exactly the same room. So the search also
//! uses a Lagrangian bound (Geoffrion, "Lagrangean relaxation for integer programming", 1974), and remembers the
//! rooms that it has seen, as dynamic programming would.
//!
//! The bound gives each unit of room a price. What can still be added to a pattern is worth at most the price of its
//! room, plus whatever the items are worth above their own price. That holds for any prices that are not negative.

use super::fractional_knapsack::{Candidate, FRACTION_BITS, FractionalKnapsack, price_of};
use super::item_types::ItemTypes;
use super::pricing_tables::RankedType;
use crate::packing::heuristics::SimdPath;
use crate::packing::work::{StopSignal, WorkBudget};

/// The rooms are remembered in a hash table of this many slots, in which a new room replaces an old one.
const SLOT_BITS: u32 = 15;

pub(super) struct LongPatterns {
    /// The price of the whole capacity of each dimension, and that of one unit of it.
    pub(super) capacity_prices: Vec<u32>,
    unit_prices: Vec<u128>,
    /// For each rank, the most that the items from it on can be worth above their price.
    excess_from: Vec<u128>,
    /// For each rank and dimension, the value and the demand of the type from that rank on with the best ratio.
    best_ratios: Vec<(u64, u64)>,
    /// For each rank, the copies that have no bearing on a pattern, because they would not fit anyway.
    spare_copies: Vec<u32>,
    /// A slot has the number of a search, a rank with its copies, a value, and the room in each dimension.
    slots: Vec<u64>,
    search_number: u64,
}

impl LongPatterns {
    /// Also returns the work that this took.
    pub(super) fn new(item_types: &ItemTypes, ranked: &[RankedType], simd: SimdPath) -> (Self, usize) {
        let usable = |it: &RankedType| u64::from(it.copies).min(item_types.most_in_a_bin(it.item_type));
        let usable_copies: Vec<u64> = ranked.iter().map(usable).collect();
        let mut budget = WorkBudget::new(u64::MAX, &StopSignal::NEVER);
        let capacity_prices = best_prices(item_types, ranked, simd, &mut budget);
        let per_unit =
            |(&price, &capacity): (&u32, &u64)| (u128::from(price) << FRACTION_BITS) / u128::from(capacity);
        let unit_prices: Vec<u128> =
            capacity_prices.iter().zip(&item_types.capacities).map(per_unit).collect();

        // Both tables are filled from the last rank to the first.
        let dimensions = item_types.capacities.len();
        let mut excess_from: Vec<u128> = vec![0; ranked.len() + 1];
        let mut best_ratios: Vec<(u64, u64)> = vec![(0, 1); (ranked.len() + 1) * dimensions];
        for (rank, it) in ranked.iter().enumerate().rev() {
            let (demands, value) = (item_types.demands(it.item_type), u64::from(it.dual));
            let excess = (u128::from(value) << FRACTION_BITS).saturating_sub(price_of(demands, &unit_prices));
            excess_from[rank] = excess_from[rank + 1] + excess * u128::from(usable_copies[rank]);
            for (dimension, &demand) in demands.iter().enumerate() {
                let later = best_ratios[(rank + 1) * dimensions + dimension];
                let is_better = product(value, later.1) > product(later.0, demand);
                best_ratios[rank * dimensions + dimension] = if is_better { (value, demand) } else { later };
            }
        }

        let spare = ranked.iter().zip(&usable_copies).map(|(it, &usable)| it.copies - usable as u32);
        let slots: Vec<u64> = vec![0; (3 + dimensions) << SLOT_BITS];
        let work = budget.spent() as usize + slots.len();
        (
            Self {
                capacity_prices,
                unit_prices,
                excess_from,
                best_ratios,
                spare_copies: spare.collect(),
                slots,
                search_number: 1,
            },
            work,
        )
    }

    /// Forgets the rooms that have been seen.
    pub(super) fn start_search(&mut self) {
        self.search_number += 1;
    }

    /// Whether the types from `rank` on can add no more than `gain` to a pattern that has this room left.
    #[inline]
    pub(super) fn cannot_gain_more(&self, rank: usize, room: &[u64], gain: u64) -> bool {
        let mut ratios = self.best_ratios[rank * room.len()..].iter().zip(room);
        (price_of(room, &self.unit_prices) + self.excess_from[rank]) >> FRACTION_BITS <= u128::from(gain)
            || ratios.any(|(&(value, demand), &room)| product(value, room) < product(gain + 1, demand))
    }

    /// Whether this search has had the same choices before, with at least this value. If not, it remembers them.
    /// `copies` are those of `rank` that are left.
    #[inline]
    pub(super) fn has_seen(&mut self, rank: usize, copies: u32, room: &[u64], value: u64) -> bool {
        // With any copies to spare, the room runs out before the copies do.
        let choices =
            (rank as u64) << 32 | u64::from(if self.spare_copies[rank] > 0 { u32::MAX } else { copies });
        let mix = |hash: u64, &part: &u64| (hash.rotate_left(23) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let number = (room.iter().fold(mix(0, &choices), mix) >> (u64::BITS - SLOT_BITS)) as usize;

        let (head, seen_room) = self.slots[number * (3 + room.len())..][..3 + room.len()].split_at_mut(3);
        if head[..2] == [self.search_number, choices] && head[2] >= value && seen_room == room {
            return true;
        }
        head.copy_from_slice(&[self.search_number, choices, value]);
        seen_room.copy_from_slice(room);
        false
    }
}

fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The prices that make the bound smallest for an empty bin.
fn best_prices(
    item_types: &ItemTypes,
    ranked: &[RankedType],
    simd: SimdPath,
    budget: &mut WorkBudget,
) -> Vec<u32> {
    match fractional_knapsack(item_types, ranked, simd, budget) {
        Some(solution) => solution.prices,
        None => vec![0; item_types.capacities.len()],
    }
}

pub(super) fn fractional_knapsack<'a>(
    item_types: &'a ItemTypes,
    ranked: &[RankedType],
    simd: SimdPath,
    budget: &mut WorkBudget,
) -> Option<FractionalKnapsack<'a>> {
    let candidate = |it: &RankedType| Candidate {
        item_type: it.item_type,
        demands: item_types.demands(it.item_type),
        copies: u64::from(it.copies).min(item_types.most_in_a_bin(it.item_type)),
        value: it.dual,
    };
    FractionalKnapsack::solve(&item_types.capacities, ranked.iter().map(candidate).collect(), simd, budget)
}
