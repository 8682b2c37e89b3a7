//! Finding the best swap for an item, by trying 16 partners with each vector instruction.
//!
//! A partner is another item, or the empty place that every bin has. A swap with an empty place is a move.
//! Every lane does the same operations in the same order on any CPU, so the choice is the same too.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x16};

use crate::packing::heuristics::engine::{Floats, LANES};

/// A bin cost that makes any swap with a partner look far worse than all others.
const EXCLUDED: f32 = -1e30;

/// The partners in blocks of 16, with one lane for each.
///
/// A block has three rows for each dimension: the demands of the partners, the excess of their bins without
/// them, and the weights of those bins. A last row has the present costs of the bins.
#[derive(Default)]
pub(super) struct SwapTable {
    rows: Vec<Floats>,
    rows_per_block: usize,
}

/// One side of a swap in one dimension: an item, or an empty place, and the bin that it is in.
#[derive(Clone, Copy)]
pub(super) struct SwapSide {
    pub(super) demand: f32,
    /// The load of the bin without this item, less the capacity.
    pub(super) excess_without: f32,
    /// What one unit of overload costs in this bin.
    pub(super) weight: f32,
    /// This is added to any overload, however small that is.
    pub(super) penalty: f32,
}

impl SwapTable {
    /// A table in which every partner is excluded until it is set.
    pub(super) fn new(partners: usize, dimensions: usize) -> Self {
        let rows_per_block = 3 * dimensions + 1;
        let mut table = Self {
            rows: vec![Floats([0.0; LANES]); partners.div_ceil(LANES) * rows_per_block],
            rows_per_block,
        };
        (0..table.blocks() * LANES).for_each(|partner| table.exclude(partner));
        table
    }

    pub(super) fn blocks(&self) -> usize {
        self.rows.len() / self.rows_per_block
    }

    #[inline]
    pub(super) fn set(&mut self, partner: usize, sides: impl Iterator<Item = SwapSide>, bin_cost: f32) {
        let block = &mut self.rows[partner / LANES * self.rows_per_block..][..self.rows_per_block];
        let lane = partner % LANES;
        for (dimension, side) in sides.enumerate() {
            let rows = &mut block[3 * dimension..][..3];
            (rows[0].0[lane], rows[1].0[lane], rows[2].0[lane]) =
                (side.demand, side.excess_without, side.weight);
        }
        block[self.rows_per_block - 1].0[lane] = bin_cost;
    }

    /// Rules a partner out until it is set again.
    #[inline]
    pub(super) fn exclude(&mut self, partner: usize) {
        self.set(partner, std::iter::empty(), EXCLUDED);
    }

    /// Returns the best allowed partner for an item with the cost of that swap, if the cost is below `to_beat`.
    ///
    /// The cost of a swap is what both bins cost after it, less what the partner's bin costs now. Among
    /// equally good partners, the first one from `first_block` on is taken.
    #[inline(always)]
    pub(super) fn best_partner<S: Simd>(
        &self,
        simd: S,
        item: &[SwapSide],
        first_block: usize,
        mut to_beat: f32,
        is_allowed: impl Fn(usize) -> bool,
    ) -> Option<(usize, f32)> {
        let mut best: Option<(usize, f32)> = None;
        for number in (first_block..self.blocks()).chain(0..first_block) {
            let block = &self.rows[number * self.rows_per_block..][..self.rows_per_block];

            // In a build with assertions, a path with narrow vectors is many times faster on those than on wide ones.
            let mut costs = Floats([0.0; LANES]);
            let has_better = if const { S::f32s::LEN == 4 } {
                price_swaps::<S, f32x4<S>>(simd, block, item, to_beat, &mut costs)
            } else {
                price_swaps::<S, f32x16<S>>(simd, block, item, to_beat, &mut costs)
            };
            if !has_better {
                continue;
            }

            // The rules are slow to check, so they are only asked about a partner that would be the best so far.
            let mut cost = costs.load(simd);
            while cost.simd_lt(to_beat).any_true() {
                let lowest = cost.reduce_min();
                let lane = cost.simd_eq(lowest).to_bitmask().trailing_zeros() as usize;
                if is_allowed(number * LANES + lane) {
                    (best, to_beat) = (Some((number * LANES + lane, lowest)), lowest);
                    break;
                }
                cost[lane] = f32::INFINITY;
            }
        }
        best
    }
}

/// Writes the cost of swapping the item with each partner of a block, and says whether any is below `to_beat`.
#[inline(always)]
fn price_swaps<S: Simd, Vector: SimdFloat<S, Element = f32>>(
    simd: S,
    block: &[Floats],
    item: &[SwapSide],
    to_beat: f32,
    costs: &mut Floats,
) -> bool {
    let (zero, mut has_better) = (Vector::splat(simd, 0.0), false);
    for part in 0..LANES / Vector::LEN {
        let lanes = part * Vector::LEN..(part + 1) * Vector::LEN;
        let mut cost = zero - Vector::from_slice(simd, &block[block.len() - 1].0[lanes.clone()]);
        for (dimension, side) in item.iter().enumerate() {
            // `here` is the overload of the item's bin after the swap, and `there` that of the partner's bin.
            let rows = &block[3 * dimension..][..3];
            let here = Vector::from_slice(simd, &rows[0].0[lanes.clone()]) + side.excess_without;
            let there = Vector::from_slice(simd, &rows[1].0[lanes.clone()]) + side.demand;
            let here = here.simd_gt(zero).select(here + side.penalty, zero);
            let there = there.simd_gt(zero).select(there + side.penalty, zero);
            cost += here * side.weight + there * Vector::from_slice(simd, &rows[2].0[lanes.clone()]);
        }
        has_better |= cost.simd_lt(to_beat).any_true();
        cost.store_slice(&mut costs.0[lanes]);
    }
    has_better
}
