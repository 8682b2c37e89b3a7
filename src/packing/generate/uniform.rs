//! Instances with independent, uniform demands (section 5.1).

use std::ops::RangeInclusive;

use crate::packing::random::Stream;

#[derive(Debug, Clone)]
pub(super) struct Uniform {
    pub(super) demand: RangeInclusive<u64>,
    pub(super) items: usize,
}

impl Uniform {
    pub(super) fn demands(&self, dimensions: usize, stream: &mut Stream) -> Vec<u64> {
        (0..self.items * dimensions)
            .map(|_| stream.between(*self.demand.start(), *self.demand.end()))
            .collect()
    }
}
