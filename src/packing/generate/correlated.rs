//! Instances whose dimensions are correlated in pairs (section 5.2).

use std::ops::RangeInclusive;

use crate::packing::random::Stream;

#[derive(Debug, Clone)]
pub(super) struct Correlated {
    pub(super) first: RangeInclusive<u64>,
    pub(super) slope: i64,
    pub(super) offset: RangeInclusive<i64>,
    pub(super) items: usize,
}

impl Correlated {
    pub(super) fn demands(&self, dimensions: usize, stream: &mut Stream) -> Vec<u64> {
        let pairs = (0..self.items * dimensions / 2).flat_map(|_| {
            let first = stream.between(*self.first.start(), *self.first.end());
            let lowest = i128::from(first) * i128::from(self.slope) + i128::from(*self.offset.start());
            [first, lowest as u64 + stream.between(0, self.offset.end().abs_diff(*self.offset.start()))]
        });
        pairs.collect()
    }
}
