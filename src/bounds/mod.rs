//! Lower bounds on the number of bins.

use crate::Instance;

/// The paper's bound (section 5.5): the largest, over dimensions, of ⌈total demand ÷ capacity⌉.
pub fn volume_bound(instance: &Instance) -> usize {
    let totals = instance.totals().into_iter().zip(instance.capacities());
    totals.map(|(total, &capacity)| total.div_ceil(u128::from(capacity)) as usize).max().unwrap_or(0)
}
