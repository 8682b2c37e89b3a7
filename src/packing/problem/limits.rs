//! The largest instance that vecpack accepts. Readers check these before they allocate.

use crate::error::{Result, bail};
use crate::wording::thousands;

pub(crate) const MAX_ITEMS: u64 = 10_000_000;
pub(crate) const MAX_DIMENSIONS: u64 = 1_024;
/// Items times dimensions: 800 MB of demands.
pub(crate) const MAX_DEMANDS: u64 = 100_000_000;
/// The most columns of a table, and the most values of a JSON record. A spreadsheet has at most 16,384.
pub(crate) const MAX_COLUMNS: usize = 100_000;
pub(crate) const MAX_BIN_TYPES: usize = 100_000;
pub(crate) const MAX_INSTANCES_IN_FILE: usize = 100_000;
/// Any two quantities can be added in 64 bits.
pub(crate) const MAX_QUANTITY: u64 = i64::MAX as u64;

pub(crate) fn check_size(items: u64, dimensions: u64) -> Result<()> {
    if dimensions == 0 {
        bail!("an instance needs at least one dimension");
    }
    for (count, limit, what) in [
        (dimensions, MAX_DIMENSIONS, "dimensions"),
        (items, MAX_ITEMS, "items"),
        (items.saturating_mul(dimensions), MAX_DEMANDS, "demands (items × dimensions)"),
    ] {
        if count > limit {
            bail!("{} {what} are more than the limit of {}", thousands(count), thousands(limit));
        }
    }
    Ok(())
}

pub(crate) fn check_bin_types(count: usize) -> Result<()> {
    match count {
        0 => bail!("there is no bin type"),
        1..=MAX_BIN_TYPES => Ok(()),
        _ => bail!("{} bin types are more than the limit of {}", thousands(count), thousands(MAX_BIN_TYPES)),
    }
}

pub(crate) fn check_capacities(capacities: &[u64]) -> Result<()> {
    check_size(0, capacities.len() as u64)?;
    for (dimension, &capacity) in (1..).zip(capacities) {
        if capacity == 0 {
            bail!("the capacity of dimension {dimension} is zero; capacities must be positive");
        }
        if capacity > MAX_QUANTITY {
            bail!("the capacity of dimension {dimension} is above the limit of {MAX_QUANTITY}");
        }
    }
    Ok(())
}
