//! The demands of one dimension, cut at their quantiles into a few levels.
//!
//! An item's level is that of its demand, and a bin's level is that of its room. An item can fit only if its level is
//! not above the bin's. Level 0 is below every demand, so a bin on that level is full.
//!
//! The numbers in this file affect only the speed.

use crate::packing::problem::Instance;

/// A level is one byte.
const MOST_LEVELS: usize = 256;
/// With more levels, fewer items only seem to fit, but each run takes longer to set up. So the dimensions share
/// `MOST_LEVELS`, and a small instance gets a level for every few items. But there may always be this many.
const USUAL_LEVELS: usize = 64;
const ITEMS_PER_LEVEL: usize = 8;
/// The quantiles are those of at most this many items.
const SAMPLE_SIZE: usize = 4_096;
/// The amounts are cut into this many equal ranges, for a lookup table.
const RANGES: usize = 1_024;

pub(super) struct Levels {
    pub(super) count: usize,
    /// The smallest amount on each level, in ascending order.
    floors: [u64; MOST_LEVELS],
    /// For each range of amounts, the highest level in it. The last range has all larger amounts too.
    highest_in_range: [u8; RANGES],
    /// A range has 2 to this power of amounts.
    shift: u32,
}

impl Levels {
    /// The instance must have an item.
    pub(super) fn new(instance: &Instance, dimension: usize) -> Self {
        let demands = || instance.demands().iter().skip(dimension).step_by(instance.dimensions()).copied();
        let mut sample: Vec<u64> = demands().step_by(instance.len().div_ceil(SAMPLE_SIZE)).collect();
        sample.sort_unstable();
        sample[0] = demands().min().unwrap_or(0);

        // Equal quantiles share a level.
        let wanted =
            (MOST_LEVELS / instance.dimensions()).min(instance.len() / ITEMS_PER_LEVEL).max(USUAL_LEVELS);
        let (mut floors, mut count) = ([0; MOST_LEVELS], 1);
        for quantile in (0..wanted - 1).map(|step| sample[step * sample.len() / (wanted - 1)]) {
            if count == 1 || quantile > floors[count - 1] {
                floors[count] = quantile;
                count += 1;
            }
        }

        let shift = (u64::BITS - floors[count - 1].leading_zeros()).saturating_sub(RANGES.ilog2());
        let mut highest_in_range = [0; RANGES];
        for (&floor, level) in floors[..count].iter().zip(0..=u8::MAX) {
            highest_in_range[(floor >> shift) as usize..].fill(level);
        }
        Self { count, floors, highest_in_range, shift }
    }

    #[inline(always)]
    pub(super) fn of(&self, amount: u64) -> u8 {
        let mut level = self.highest_in_range[(amount >> self.shift).min(RANGES as u64 - 1) as usize];
        while self.floors[usize::from(level)] > amount {
            level -= 1;
        }
        level
    }
}
