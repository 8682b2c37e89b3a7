use std::ops::RangeInclusive;

use super::{Family, Generator, check_range, widened};
use crate::error::{Result, bail};
use crate::random::Stream;

#[derive(Debug, Clone)]
pub(super) struct Correlated {
    first: RangeInclusive<u64>,
    slope: i64,
    offset: RangeInclusive<i64>,
    items: usize,
}

impl Generator {
    /// Dimensions come in pairs. The first demand is uniform, and the second is `slope` times the
    /// first plus a uniform `offset` (section 5.2, classes 9 and 10).
    ///
    /// # Errors
    /// If the dimensions are odd, a demand could be negative or above the capacity, or the size is
    /// beyond the limits.
    pub fn correlated(
        capacity: u64,
        first: RangeInclusive<u64>,
        slope: i64,
        offset: RangeInclusive<i64>,
        dimensions: usize,
        items: usize,
    ) -> Result<Self> {
        if !dimensions.is_multiple_of(2) {
            bail!("correlated dimensions come in pairs; expected an even number, found {dimensions}");
        }
        if offset.is_empty() {
            bail!(
                "the offset runs from {} down to {}; expected [smallest, largest]",
                offset.start(),
                offset.end()
            );
        }
        check_range("the first demand", widened(&first), capacity)?;
        let [a, b] = [first.start(), first.end()].map(|&end| i128::from(end) * i128::from(slope));
        let second = a.min(b) + i128::from(*offset.start())..=a.max(b) + i128::from(*offset.end());
        check_range("the second demand", second, capacity)?;
        Self::new(
            capacity,
            dimensions,
            items as u64,
            Family::Correlated(Correlated { first, slope, offset, items }),
        )
    }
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
