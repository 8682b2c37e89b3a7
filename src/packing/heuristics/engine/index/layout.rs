//! The order of a k-d tree, in which each aligned run of 16, 256, ... points lies in a small box.

use super::node::FAN;
use crate::packing::work::{StopSignal, Stopped};

/// How many points are looked at to choose the dimension to split. A poor choice costs only speed.
const SAMPLE: usize = 32;

/// The positions of `points`, which are rows of `dimensions` coordinates, in the order of the tree.
pub(super) fn arrange(
    points: &[f32],
    dimensions: usize,
    stop: &StopSignal,
) -> Result<impl Iterator<Item = usize> + use<>, Stopped> {
    let mut entries: Vec<u64> = (0..(points.len() / dimensions) as u64).collect();
    split(&mut entries, points, dimensions, stop)?;
    Ok(entries.into_iter().map(|entry| entry as u32 as usize))
}

/// The low half of an entry is the position of a point. The high half is free for a sort key.
fn split(entries: &mut [u64], points: &[f32], dimensions: usize, stop: &StopSignal) -> Result<(), Stopped> {
    if entries.len() <= FAN {
        return Ok(());
    }
    stop.check()?;

    // Split along the dimension in which the points are spread most widely.
    let coordinate = |entry: u64, dimension: usize| points[entry as u32 as usize * dimensions + dimension];
    let spread = |dimension: usize| -> u32 {
        let sample = entries.iter().step_by(entries.len().div_ceil(SAMPLE));
        // Non-negative floats order like their bits.
        let bits = sample.map(|&entry| coordinate(entry, dimension).to_bits());
        let (low, high) = bits.fold((u32::MAX, 0), |(low, high), bits| (low.min(bits), high.max(bits)));
        (f32::from_bits(high) - f32::from_bits(low)).to_bits()
    };
    let widest = (0..dimensions).max_by_key(|&dimension| spread(dimension)).unwrap_or(0);
    for entry in entries.iter_mut() {
        *entry = u64::from(coordinate(*entry, widest).to_bits()) << 32 | u64::from(*entry as u32);
    }

    // Split near the median, but at a whole number of subtrees, so that no node spans both halves.
    let subtree = FAN.pow((entries.len() - 1).ilog(FAN));
    let middle = entries.len().div_ceil(subtree) / 2 * subtree;
    entries.select_nth_unstable(middle);
    let (lower, upper) = entries.split_at_mut(middle);
    split(lower, points, dimensions, stop)?;
    split(upper, points, dimensions, stop)
}
