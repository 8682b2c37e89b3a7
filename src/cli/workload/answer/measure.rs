//! The words for what a packing is judged by, which is its cost or else its number of bins.

use crate::formats::Workload;
use crate::formats::amounts::quantity::Quantity;
use crate::wording::{counted, with_decimals};

#[derive(Clone, Copy)]
pub(in crate::cli) struct Measure {
    /// What a cost of 1 is in the user's file, or `None` if bins are counted.
    unit_of_cost: Option<Quantity>,
}

impl Measure {
    pub(in crate::cli) fn of(workload: &Workload) -> Self {
        Self { unit_of_cost: workload.has_costs().then(|| workload.unit_of_cost()) }
    }

    /// All costs have as many decimals as the finest in their table, so that they line up.
    pub(in crate::cli) fn number(self, amount: u128) -> String {
        let Quantity { digits, decimals } = self.unit_of_cost.unwrap_or(Quantity::new(1, 0));
        with_decimals(amount.saturating_mul(digits), decimals)
    }

    /// `cost 1.50`, or `3 bins`.
    pub(in crate::cli) fn named(self, amount: u128) -> String {
        self.unit_of_cost.map_or_else(|| counted(amount, "bin"), |_| format!("cost {}", self.number(amount)))
    }

    pub(in crate::cli) fn gap(self, reached: u128, bound: u128) -> String {
        let (gap, per_cent) = (self.number(reached - bound), 100.0 * (reached - bound) as f64 / bound as f64);
        match reached - bound {
            0 => "0 (optimal)".to_owned(),
            _ if bound == 0 => gap,
            _ if per_cent < 0.05 => format!("{gap} (less than 0.1% above the bound)"),
            _ => format!("{gap} ({per_cent:.1}% above the bound)"),
        }
    }
}
