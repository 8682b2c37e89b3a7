//! First fit, which tests a bin against 64 items with each instruction.
//!
//! Giving each bin in turn the first items of the order that fit into it makes the same packing as giving each item in
//! turn the first bin with room. So this goes through the order once for each bin.
//!
//! In each dimension, the bin's room is on one of a few [`levels`], and each level has one of the [`sets`] of items. Only
//! an item that is in the set of every dimension can fit. Nearly all of those do, and the exact room decides.

#![allow(clippy::needless_range_loop, reason = "the default build does not inline `zip`")]

mod levels;
mod sets;

use crate::packing::problem::{Instance, volume_bound};
use crate::packing::work::{StopSignal, Stopped};
use sets::{ITEMS_PER_WORD, Sets};

/// With more bins than about this, the index finds items faster than a scan does. This affects only the speed.
const MOST_BINS: usize = 1 << 15;

pub(super) struct FirstFit<'a> {
    instance: &'a Instance,
    sets: Sets,
    /// The set of the items that are in no bin yet.
    unpacked: Vec<u64>,
}

/// One run through an order.
struct Scan<'a> {
    instance: &'a Instance,
    sets: &'a mut Sets,
    unpacked: &'a mut [u64],
    order: &'a [u32],
    bin_of: &'a mut [u32],
    stop: &'a StopSignal,
}

/// One dimension of the bin that is being filled, with the set of its level.
#[derive(Clone, Copy, Default)]
struct Room<'a> {
    amount: u64,
    set: &'a [u64],
}

impl<'a> FirstFit<'a> {
    /// Whether this scan is the fastest way to do first fit on the instance.
    pub(super) fn suits(instance: &Instance) -> bool {
        volume_bound(instance) <= MOST_BINS
    }

    pub(super) fn new(instance: &'a Instance, stop: &StopSignal) -> Result<Self, Stopped> {
        let sets = Sets::new(instance, stop)?;
        Ok(Self { instance, unpacked: vec![0; sets.words_per_set], sets })
    }

    /// Packs the items of `order` into new bins, and writes each item's bin into `bin_of`.
    pub(super) fn pack(
        &mut self,
        order: &[u32],
        bin_of: &mut [u32],
        stop: &StopSignal,
    ) -> Result<(), Stopped> {
        for (word, unpacked) in self.unpacked.iter_mut().enumerate() {
            let items = order.len().saturating_sub(word * ITEMS_PER_WORD).min(ITEMS_PER_WORD);
            *unpacked = ((1_u128 << items) - 1) as u64;
        }

        // With a constant number of dimensions, the compiler unrolls their loops and keeps the room in registers.
        let (dimensions, any) = (self.sets.dimensions.len(), Room::default());
        let Self { instance, sets, unpacked } = self;
        let scan = Scan { instance, sets, unpacked, order, bin_of, stop };
        match dimensions {
            1 => scan.fill_bins(&mut [any; 1]),
            2 => scan.fill_bins(&mut [any; 2]),
            3 => scan.fill_bins(&mut [any; 3]),
            4 => scan.fill_bins(&mut [any; 4]),
            6 => scan.fill_bins(&mut [any; 6]),
            _ => scan.fill_bins(&mut vec![any; dimensions]),
        }
    }
}

impl<'a> Scan<'a> {
    /// `room` is working space, with an entry for each dimension.
    #[inline(always)]
    fn fill_bins(self, room: &mut [Room<'a>]) -> Result<(), Stopped> {
        let Self { instance, sets, unpacked, order, bin_of, stop } = self;
        sets.build(order, room.len(), stop)?;
        let (sets, all_demands): (&Sets, &[u64]) = (sets, instance.demands());
        // These slices show the compiler their lengths, which saves most checks of bounds.
        let (dimensions, capacities) = (&sets.dimensions[..room.len()], &instance.capacities()[..room.len()]);
        let unpacked = &mut unpacked[..sets.words_per_set];

        let mut first_word: usize = 0;
        'bins: for bin in 0_u32.. {
            while unpacked.get(first_word) == Some(&0) {
                first_word += 1;
            }
            let Some(&(mut candidates)) = unpacked.get(first_word) else { break };

            // The first item always fits, and packing it chooses the sets.
            for at in 0..room.len() {
                room[at] = Room { amount: capacities[at], set: sets.get(&dimensions[at], 0) };
            }

            // The room only shrinks, so an item that has been passed over need not be looked at again.
            let mut word = first_word;
            loop {
                stop.check()?;
                while candidates != 0 {
                    let first = candidates & candidates.wrapping_neg();
                    let item = order[word * ITEMS_PER_WORD + candidates.trailing_zeros() as usize] as usize;
                    candidates ^= first;
                    let demands = &all_demands[item * room.len()..][..room.len()];
                    let mut is_too_large = false;
                    for at in 0..room.len() {
                        is_too_large |= demands[at] > room[at].amount;
                    }
                    if is_too_large {
                        continue;
                    }

                    // Pack the item, and keep only the candidates for the smaller room.
                    bin_of[item] = bin;
                    unpacked[word] ^= first;
                    let mut is_full = false;
                    for at in 0..room.len() {
                        let amount = room[at].amount - demands[at];
                        let level = dimensions[at].levels.of(amount);
                        room[at] = Room { amount, set: sets.get(&dimensions[at], level) };
                        candidates &= room[at].set[word];
                        is_full |= level == 0;
                    }
                    if is_full {
                        continue 'bins;
                    }
                }

                // Find the next word with a candidate.
                while candidates == 0 {
                    word += 1;
                    let Some(&waiting) = unpacked.get(word) else { continue 'bins };
                    candidates = waiting;
                    for room in &*room {
                        candidates &= room.set[word];
                    }
                }
            }
        }
        Ok(())
    }
}
