//! The simplest lower bound, which generators, heuristics and outcome files all use.

use super::fleet::Fleet;
use super::instance::Instance;
use super::proof::{LowerBound, Proof};

/// The bins that the total demand fills, rounded up, in the dimension where they are the most. No packing has
/// fewer bins. This is the only bound that Kolozsi and Balogh use (section 5.5).
///
/// ```
/// use vecpack::{Instance, volume_bound};
///
/// // The items need 14 of 8 cores, and 72 of 32 GiB.
/// let instance = Instance::new([8, 32], [[4, 24], [4, 24], [6, 24]])?;
/// assert_eq!(volume_bound(&instance), 3);
/// # Ok::<(), vecpack::Error>(())
/// ```
pub fn volume_bound(instance: &Instance) -> usize {
    proved_volume_bound(instance).bins
}

pub(crate) fn proved_volume_bound(instance: &Instance) -> LowerBound {
    let totals = instance.totals().into_iter().zip(instance.capacities());
    let needed = totals.map(|(total, &capacity)| total.div_ceil(u128::from(capacity)) as usize);
    let (bins, dimension) = needed.zip(0..).max().unwrap_or_default();
    LowerBound::new(bins, Proof::Volume { dimension })
}

/// The same for a fleet, whose largest bins are taken first. The `unplaced` largest demands of a dimension do not
/// count.
pub(crate) fn volume_bound_of_fleet(instance: &Instance, fleet: &Fleet, unplaced: usize) -> usize {
    let bins_for = |dimension: usize| {
        let mut demands: Vec<u64> = instance.items().map(|item| item[dimension]).collect();
        if unplaced > 0 {
            demands.sort_unstable();
        }
        let mut missing: u128 = demands.into_iter().rev().skip(unplaced).map(u128::from).sum();

        let mut sizes: Vec<(u64, u64)> = fleet
            .bin_types
            .iter()
            .map(|it| (it.capacities[dimension], it.count.unwrap_or(u64::MAX)))
            .collect();
        sizes.sort_unstable();
        let mut bins: u128 = 0;
        for (capacity, count) in sizes.into_iter().rev().filter(|&(capacity, _)| capacity > 0) {
            let taken = missing.div_ceil(capacity.into()).min(count.into());
            (bins, missing) = (bins + taken, missing.saturating_sub(taken * u128::from(capacity)));
        }
        bins.min(instance.len() as u128) as usize
    };
    (0..instance.dimensions()).map(bins_for).max().unwrap_or(0)
}
