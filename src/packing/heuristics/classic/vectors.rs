//! A list of vectors, such as the sizes of the unpacked items or the rooms of the bins, that is quick to scan.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::rating::{Criterion, Measure, Rating};
use crate::packing::heuristics::engine::{SimdPath, vectorised};
use crate::packing::heuristics::formula::{Evaluator, LANES, MOST_BLOCKS, Row};

/// Removed vectors are only marked, until they take up one slot in this many.
const SLOTS_PER_GAP: usize = 8;

/// The vectors are numbered in the order in which they were added.
#[derive(Clone)]
pub(super) struct Vectors {
    dimensions: usize,
    simd: SimdPath,
    /// Blocks of eight slots, each with one row for each dimension.
    rows: Vec<Row>,
    /// For each block, one bit for each slot that holds a vector.
    occupied: Vec<u8>,
    /// The number of the vector in each slot, ascending.
    numbers: Vec<u32>,
    gaps: usize,
}

/// The vectors that a scan looks at.
#[derive(Clone, Copy)]
pub(super) enum Filter<'a> {
    All,
    /// The items that seem to fit into this room.
    AtMost(&'a [f64]),
    /// The rooms that seem to take this item.
    AtLeast(&'a [f64]),
}

#[derive(Clone, Copy)]
pub(super) struct Best {
    pub(super) number: usize,
    pub(super) rating: f64,
}

/// The best vector that a scan has seen so far.
struct Leader<'a> {
    best: Option<Best>,
    /// At the start this is not a number, so that even minus infinity beats it.
    to_beat: f64,
    numbers: &'a [u32],
    really_passes: &'a dyn Fn(usize) -> bool,
}

impl Vectors {
    pub(super) fn new(dimensions: usize, simd: SimdPath) -> Self {
        Self { dimensions, simd, rows: Vec::new(), occupied: Vec::new(), numbers: Vec::new(), gaps: 0 }
    }

    /// `number` must be higher than all earlier ones.
    pub(super) fn push(&mut self, number: usize, vector: impl Iterator<Item = f64>) {
        let slot = self.numbers.len();
        if slot.is_multiple_of(LANES) {
            self.rows.resize(self.rows.len() + self.dimensions, [0.0; LANES]);
            self.occupied.push(0);
        }
        self.numbers.push(number as u32);
        self.occupied[slot / LANES] |= 1 << (slot % LANES);
        self.write(slot, vector);
    }

    pub(super) fn replace(&mut self, number: usize, vector: impl Iterator<Item = f64>) {
        self.write(self.slot_of(number), vector);
    }

    pub(super) fn remove(&mut self, number: usize) {
        let slot = self.slot_of(number);
        self.occupied[slot / LANES] &= !(1 << (slot % LANES));
        self.gaps += 1;

        if self.gaps > LANES.max(self.numbers.len() / SLOTS_PER_GAP) {
            let old = std::mem::replace(self, Self::new(self.dimensions, self.simd));
            let kept =
                (0..old.numbers.len()).filter(|slot| old.occupied[slot / LANES] >> (slot % LANES) & 1 == 1);
            for slot in kept {
                let block = &old.rows[slot / LANES * old.dimensions..][..old.dimensions];
                self.push(old.numbers[slot] as usize, block.iter().map(|row| row[slot % LANES]));
            }
        }
    }

    /// The first vector with the highest rating, among those that pass the filter. If a formula gives no number for one
    /// of those, it is the first such vector instead.
    ///
    /// Rounding can let a vector pass that is slightly too large or too small, but it never holds one back. So
    /// `really_passes` has the last word. It is asked only about a vector that would be the best so far.
    pub(super) fn best(
        &self,
        filter: Filter<'_>,
        criterion: &mut Criterion,
        weights: &[f64],
        really_passes: &dyn Fn(usize) -> bool,
    ) -> Option<Best> {
        let leader = Leader { best: None, to_beat: f64::NAN, numbers: &self.numbers, really_passes };
        match criterion {
            Criterion::Named(rating) => {
                vectorised!(self.simd, simd => self.scan(simd, filter, *rating, weights, leader))
            }
            Criterion::Formula(evaluator) => {
                vectorised!(self.simd, simd => self.scan_in_batches(simd, filter, evaluator, leader))
            }
        }
    }

    /// The measure of each vector, in order. No vector may have been removed.
    pub(super) fn measures(&self, measure: Measure, weights: &[f64]) -> Vec<f64> {
        let portable = fearless_simd::Fallback::new();
        let blocks = self.rows.chunks_exact(self.dimensions);
        let measures = blocks.flat_map(|block| measure.of_block(portable, block, weights).to_array());
        measures.take(self.numbers.len()).collect()
    }

    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        filter: Filter<'_>,
        rating: Rating,
        weights: &[f64],
        mut leader: Leader<'_>,
    ) -> Option<Best> {
        let room: &[f64] = if let Filter::AtMost(room) = filter { room } else { &[] };
        for (position, (block, &occupied)) in
            self.rows.chunks_exact(self.dimensions).zip(&self.occupied).enumerate()
        {
            let passing = u64::from(occupied) & filter.passing_lanes(simd, block);
            if passing != 0 {
                leader.challenge(position, passing, rating.of_block(simd, block, weights, room));
                if leader.best.is_some() && matches!(rating, Rating::First) {
                    break;
                }
            }
        }
        leader.best
    }

    /// Gathers the blocks in which some vector passes, and has each batch of them evaluated at once.
    #[inline(always)]
    fn scan_in_batches<S: Simd>(
        &self,
        simd: S,
        filter: Filter<'_>,
        evaluator: &mut Evaluator,
        mut leader: Leader<'_>,
    ) -> Option<Best> {
        let mut blocks = self.rows.chunks_exact(self.dimensions).zip(&self.occupied).enumerate();
        // The position of each block of the batch, and its lanes that pass.
        let mut batch: [(u32, u8); MOST_BLOCKS] = [(0, 0); MOST_BLOCKS];
        loop {
            let mut gathered: usize = 0;
            while gathered < evaluator.batch_size()
                && let Some((position, (block, &occupied))) = blocks.next()
            {
                let passing = u64::from(occupied) & filter.passing_lanes(simd, block);
                if passing != 0 {
                    evaluator.set_block(gathered, block, passing);
                    batch[gathered] = (position as u32, passing as u8);
                    gathered += 1;
                }
            }
            if gathered == 0 {
                return leader.best;
            }
            for (&(position, passing), ratings) in batch.iter().zip(evaluator.evaluate(gathered)) {
                leader.challenge(position as usize, passing.into(), f64x8::load_array_ref(simd, ratings));
            }
        }
    }

    fn slot_of(&self, number: usize) -> usize {
        self.numbers.binary_search(&(number as u32)).expect("the vector is in the list")
    }

    fn write(&mut self, slot: usize, vector: impl Iterator<Item = f64>) {
        for (row, value) in self.rows[slot / LANES * self.dimensions..].iter_mut().zip(vector) {
            row[slot % LANES] = value;
        }
    }
}

impl Leader<'_> {
    /// Few blocks have a vector that beats the best so far, and only those are taken apart.
    #[inline(always)]
    fn challenge<S: Simd>(&mut self, block: usize, passing: u64, ratings: f64x8<S>) {
        let mut better = passing & !ratings.simd_le(f64x8::splat(ratings.simd, self.to_beat)).to_bitmask();
        while better != 0 {
            let lane = better.trailing_zeros() as usize;
            better &= better - 1;
            let (number, rating) = (self.numbers[block * LANES + lane] as usize, ratings.to_array()[lane]);
            let is_beaten = |best: Best| rating > best.rating || (rating.is_nan() && !best.rating.is_nan());
            if self.best.is_none_or(is_beaten) && (self.really_passes)(number) {
                (self.best, self.to_beat) = (Some(Best { number, rating }), rating);
            }
        }
    }
}

impl Filter<'_> {
    /// One bit for each vector of a block.
    #[inline(always)]
    fn passing_lanes<S: Simd>(self, simd: S, block: &[Row]) -> u64 {
        let (limits, sign): (&[f64], f64) = match self {
            Self::All => return u64::MAX,
            Self::AtMost(limits) => (limits, 1.0),
            Self::AtLeast(limits) => (limits, -1.0),
        };
        let zero = f64x8::splat(simd, 0.0);
        let mut excess = zero;
        for (row, &limit) in block.iter().zip(limits) {
            excess = excess.max((f64x8::load_array_ref(simd, row) - limit) * sign);
        }
        excess.simd_eq(zero).to_bitmask()
    }
}
