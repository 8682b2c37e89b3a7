//! The measures of a vector, and the scores of an item for a bin, computed for eight vectors at a time.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use crate::packing::heuristics::formula::{Evaluator, Row};

/// The size of an item or of a bin's room as one number. `w` is a dimension's weight.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    /// Σ w·v.
    L1,
    /// Σ w·v².
    L2,
    /// max w·v.
    Linf,
}

/// How well an item of size `s` suits a bin with room `r`. Higher is better.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MatchScore {
    /// Σ w·r·s.
    DotProduct,
    /// The same ÷ (‖s‖·‖r‖), which is a weighted cosine.
    Cosine,
    /// −Σ w·(r − s)².
    Distance,
    /// Σ w·s ÷ r.
    TightFillSum,
    /// min w·s ÷ r.
    TightFillMinimum,
}

/// What a scan maximises.
pub(super) enum Criterion {
    Named(Rating),
    Formula(Box<Evaluator>),
}

#[derive(Clone, Copy)]
pub(super) enum Rating {
    /// All vectors are equally good, so the first wins.
    First,
    Largest(Measure),
    Smallest(Measure),
    /// The vectors are items, and this is their score for a bin.
    Match(MatchScore),
}

impl Rating {
    /// Rates the vectors of a block, which has one row for each dimension. Only a score looks at `room`.
    #[inline(always)]
    pub(super) fn of_block<S: Simd>(self, simd: S, block: &[Row], weights: &[f64], room: &[f64]) -> f64x8<S> {
        match self {
            Self::First => f64x8::splat(simd, 0.0),
            Self::Largest(measure) => measure.of_block(simd, block, weights),
            Self::Smallest(measure) => -measure.of_block(simd, block, weights),
            Self::Match(score) => score.of_block(simd, block, weights, room),
        }
    }
}

impl Measure {
    #[inline(always)]
    pub(super) fn of_block<S: Simd>(self, simd: S, block: &[Row], weights: &[f64]) -> f64x8<S> {
        let mut measure = f64x8::splat(simd, 0.0);
        for (row, &weight) in block.iter().zip(weights) {
            let value = f64x8::load_array_ref(simd, row);
            measure = match self {
                Self::L1 => measure + value * weight,
                Self::L2 => measure + value * weight * value,
                Self::Linf => measure.max(value * weight),
            };
        }
        measure
    }
}

impl MatchScore {
    /// A fraction with a zero denominator counts as 0.
    #[inline(always)]
    fn of_block<S: Simd>(self, simd: S, block: &[Row], weights: &[f64], room: &[f64]) -> f64x8<S> {
        let zero = f64x8::splat(simd, 0.0);
        let mut score = if self == Self::TightFillMinimum { f64x8::splat(simd, f64::INFINITY) } else { zero };
        let (mut squared_size, mut squared_room): (f64x8<S>, f64) = (zero, 0.0);

        for ((row, &weight), &room) in block.iter().zip(weights).zip(room) {
            let size = f64x8::load_array_ref(simd, row);
            match self {
                Self::DotProduct => score += size * (weight * room),
                Self::Cosine => {
                    score += size * (weight * room);
                    squared_size += size * size;
                    squared_room += room * room;
                }
                Self::Distance => score -= (size - room) * weight * (size - room),
                Self::TightFillSum | Self::TightFillMinimum => {
                    let fill = if room == 0.0 { zero } else { size * weight / room };
                    score = if self == Self::TightFillSum { score + fill } else { score.min(fill) };
                }
            }
        }

        if self == Self::Cosine {
            let norms = (squared_size * squared_room).sqrt();
            score = norms.simd_eq(zero).select(zero, score / norms);
        }
        score
    }
}
