//! The lowest cost at which bins can meet a requirement, if fractions of bins are allowed.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use super::residual::Residual;
use super::valuation::{FRACTION_BITS, Requirement};

/// What a branch of the tree demands of the number of bins of some classes.
#[derive(Clone, Copy)]
pub(super) struct Limit<'a> {
    pub(super) classes: &'a [u32],
    pub(super) is_upper: bool,
    pub(super) bins: u64,
}

/// Returns `None` if all bins together are not enough. Otherwise the cost is rounded up to one that bins can have.
pub(super) fn cheapest<'a>(
    residual: &Residual<'_>,
    requirement: &Requirement,
    weighted_limits: impl Iterator<Item = (Limit<'a>, u32)>,
) -> Option<u128> {
    // A multiple of one inequality may be added to another. An upper limit is a lower limit with its signs changed.
    let mut values: Vec<BigInt> = requirement.bin_values.iter().map(|&value| value.into()).collect();
    let mut missing = BigInt::from(requirement.needed);
    for (limit, multiplier) in weighted_limits {
        let weight = (BigInt::from(multiplier) << FRACTION_BITS) * if limit.is_upper { -1 } else { 1 };
        limit.classes.iter().for_each(|&class| values[class as usize] += &weight);
        missing += weight * limit.bins;
    }

    // Take the bins in order of their cost for each unit of value.
    let all =
        values.into_iter().zip(&residual.classes).map(|(value, (class, &stock))| (value, class.cost, stock));
    let mut offers: Vec<(BigInt, u64, u64)> = all.collect();
    let step = offers.iter().fold(0, |step: u64, (_, cost, _)| step.gcd(cost)).max(1);
    offers.retain(|(value, ..)| value.sign() == Sign::Plus);
    offers.sort_by(|a, b| (&b.0 * a.1).cmp(&(&a.0 * b.1)));

    let mut total: u128 = 0;
    for (value, cost, stock) in offers {
        if missing.sign() == Sign::Plus {
            let covered = (&value * stock).min(missing.clone());
            total += u128::try_from((&covered * cost).div_ceil(&value)).expect("it is at most stock × cost");
            missing -= covered;
        }
    }
    (missing.sign() != Sign::Plus).then(|| total.next_multiple_of(step.into()))
}
