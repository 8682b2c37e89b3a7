use std::ops::RangeInclusive;

use super::{Family, Generator, check_range, widened};
use crate::Result;
use crate::random::Stream;

#[derive(Debug, Clone)]
pub(super) struct Uniform {
    demand: RangeInclusive<u64>,
    items: usize,
}

impl Generator {
    /// Every demand is drawn independently and uniformly (section 5.1, classes 1 to 8).
    ///
    /// # Errors
    /// If the range is empty or above the capacity, or the size is beyond the limits.
    pub fn uniform(
        capacity: u64,
        demand: RangeInclusive<u64>,
        dimensions: usize,
        items: usize,
    ) -> Result<Self> {
        check_range("the demand", widened(&demand), capacity)?;
        Self::new(capacity, dimensions, items as u64, Family::Uniform(Uniform { demand, items }))
    }
}

impl Uniform {
    pub(super) fn demands(&self, dimensions: usize, stream: &mut Stream) -> Vec<u64> {
        (0..self.items * dimensions)
            .map(|_| stream.between(*self.demand.start(), *self.demand.end()))
            .collect()
    }
}
