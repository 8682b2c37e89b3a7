//! The words for what a packing is judged by, which is its cost or else its number of bins.

use crate::formats::Workload;
use crate::wording::{counted, with_decimals};

#[derive(Clone, Copy)]
pub(in crate::cli) struct Measure {
    /// The decimals of a cost, or `None` if bins are counted.
    cost_decimals: Option<u32>,
}

impl Measure {
    pub(in crate::cli) fn of(workload: &Workload) -> Self {
        Self { cost_decimals: workload.has_costs().then(|| workload.cost_decimals()) }
    }

    /// All costs have as many decimals as the finest in their table, so that they line up.
    pub(in crate::cli) fn number(self, amount: u128) -> String {
        with_decimals(amount, self.cost_decimals.unwrap_or(0))
    }

    /// `cost 1.50`, or `3 bins`.
    pub(in crate::cli) fn named(self, amount: u128) -> String {
        self.cost_decimals.map_or_else(|| counted(amount, "bin"), |_| format!("cost {}", self.number(amount)))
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
