//! The bin types of a file, before their numbers are scaled to those of the items.

use std::collections::HashMap;

use crate::error::{Result, bail, error};
use crate::formats::amounts::quantity::Quantity;
use crate::packing::problem::limits::{self, MAX_QUANTITY};
use crate::wording::quoted;

#[derive(Clone)]
pub(in crate::formats) struct BinRow {
    pub(in crate::formats) line: usize,
    pub(in crate::formats) name: String,
    pub(in crate::formats) capacities: Vec<Quantity>,
    pub(in crate::formats) cost: Quantity,
    pub(in crate::formats) count: Option<u64>,
    /// A cordoned node takes no new pods. It is left out unless an item is pinned to it.
    pub(in crate::formats) is_cordoned: bool,
    /// Its cell in each column that items must match.
    pub(in crate::formats) labels: Vec<String>,
}

#[derive(Clone)]
pub(in crate::formats) struct BinRows {
    pub(in crate::formats) rows: Vec<BinRow>,
    /// The cost of each row in units of 10^−`cost_decimals`. The latter is `None` if the file has no costs.
    pub(in crate::formats) costs: Vec<u64>,
    pub(in crate::formats) cost_decimals: Option<u32>,
}

impl BinRows {
    /// A row without a name gets one from its position. No two rows may have the same.
    pub(in crate::formats) fn new(mut rows: Vec<BinRow>, has_costs: bool) -> Result<Self> {
        limits::check_bin_types(rows.len())?;
        let mut lines: HashMap<String, usize> = HashMap::new();
        for (row, number) in rows.iter_mut().zip(1..) {
            if row.name.is_empty() {
                row.name = format!("type{number}");
            }
            if let Some(first) = lines.insert(row.name.clone(), row.line) {
                bail!(at row.line, "{} is also the name on line {first}; each bin type or host needs its own", quoted(&row.name));
            }
        }

        let finest =
            rows.iter().map(|row| row.cost).max_by_key(|cost| cost.decimals).unwrap_or(Quantity::ZERO);
        let scaled = |row: &BinRow| {
            let cost = row.cost.scaled(finest.decimals).filter(|&cost| cost <= u128::from(MAX_QUANTITY));
            cost.map(|cost| cost as u64).ok_or_else(|| match finest.decimals {
                0 => error!(at row.line, "the cost {} is above the limit of {MAX_QUANTITY}", row.cost),
                _ => error!(at row.line, "the costs {} and {finest} have too many digits to be added exactly; round them", row.cost),
            })
        };
        let costs: Vec<u64> = rows.iter().map(scaled).collect::<Result<_>>()?;
        Ok(Self { rows, costs, cost_decimals: has_costs.then_some(finest.decimals) })
    }
}
