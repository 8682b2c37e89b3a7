//! Checking the ranges from which demands are drawn.

use std::ops::RangeInclusive;

use crate::error::{Result, bail};

pub(super) fn check_range(what: &str, range: RangeInclusive<i128>, capacity: u64) -> Result<()> {
    let (low, high) = range.into_inner();
    if low > high {
        bail!("{what} runs from {low} down to {high}; expected [smallest, largest]");
    }
    if low < 0 || high > i128::from(capacity) {
        bail!("{what} runs from {low} to {high}; expected it between 0 and the capacity, {capacity}");
    }
    Ok(())
}

pub(super) fn widened(range: &RangeInclusive<u64>) -> RangeInclusive<i128> {
    (*range.start()).into()..=(*range.end()).into()
}
