//! What an answer says, in whichever format.

use std::collections::BTreeMap;
use std::num::NonZeroU64;
use std::time::Duration;

use super::unplaced;
use crate::formats::Workload;
use crate::packing::problem::Objective;
use crate::wording::{counted, thousands};
use crate::{Error, Packing, Result, SingleType, Solution};

/// Everything that the output formats show.
pub(in crate::cli) struct Answer<'a> {
    pub(in crate::cli) workload: &'a Workload,
    pub(in crate::cli) algorithm: &'a str,
    pub(in crate::cli) is_randomised: bool,
    pub(in crate::cli) seed: u64,
    pub(in crate::cli) run: u64,
    /// With a clock, the spec and the seed alone do not give the packing again.
    pub(in crate::cli) time_limit: Option<Duration>,
    pub(in crate::cli) packing: Packing,
    /// For each number of bins, the runs that gave it.
    pub(in crate::cli) histogram: BTreeMap<usize, u64>,
    pub(in crate::cli) lower_bound: usize,
    pub(in crate::cli) max_items_per_bin: Option<NonZeroU64>,
    /// This is `None` if there is no table of bins.
    pub(in crate::cli) fleet: Option<FleetFacts>,
}

pub(in crate::cli) struct FleetFacts {
    cost_bound: u128,
    unplaced_bound: usize,
    pub(super) single_type: Option<SingleType>,
}

/// How much of one resource a packing uses.
pub(super) struct ResourceUse {
    /// The demand of the items that are placed.
    pub(super) total: u128,
    /// That of one bin, or with a table of bins that of all bins in use.
    pub(super) capacity: u128,
    /// The total, divided by that capacity.
    pub(super) bins_needed: f64,
    /// Its share of the capacity of the bins that are used.
    pub(super) share: f64,
    /// Whether no other resource has a larger share.
    pub(super) is_binding: bool,
}

impl FleetFacts {
    pub(in crate::cli) fn of(solution: &Solution) -> Self {
        Self {
            cost_bound: solution.cost_bound(),
            unplaced_bound: solution.unplaced_bound(),
            single_type: solution.single_type(),
        }
    }
}

impl Answer<'_> {
    pub(super) fn uses(&self) -> Vec<ResourceUse> {
        let (instance, bin_types) = (self.workload.instance(), self.packing.bin_types());
        let mut totals = instance.totals();
        for item in self.packing.unplaced() {
            totals
                .iter_mut()
                .zip(instance.item(item))
                .for_each(|(total, &demand)| *total -= u128::from(demand));
        }
        let capacity = |at: usize| match self.workload.bin_types() {
            [] => instance.capacities()[at].into(),
            table => bin_types.iter().map(|&bin_type| u128::from(table[bin_type].capacities()[at])).sum(),
        };
        let capacities: Vec<u128> = (0..instance.dimensions()).map(capacity).collect();

        let needed: Vec<f64> =
            totals.iter().zip(&capacities).map(|(&total, &it)| total as f64 / it.max(1) as f64).collect();
        let most = needed.iter().copied().fold(0.0, f64::max);
        let bins_per_capacity = if self.fleet.is_some() { 1 } else { self.packing.bin_count().max(1) };
        let uses = totals.into_iter().zip(capacities).zip(needed).map(|((total, capacity), bins_needed)| {
            ResourceUse {
                total,
                capacity,
                bins_needed,
                share: bins_needed / bins_per_capacity as f64,
                is_binding: bins_needed == most && most > 0.0,
            }
        });
        uses.collect()
    }

    /// The hosts without any item, which could be switched off. A host is a bin type of which there is one.
    pub(super) fn unused_hosts(&self) -> Vec<&str> {
        let mut is_used: Vec<bool> = vec![false; self.workload.bin_types().len().max(1)];
        self.packing.bin_types().into_iter().for_each(|bin_type| is_used[bin_type] = true);
        let hosts = self.workload.bin_types().iter().zip(is_used);
        hosts
            .filter(|(host, is_used)| host.count() == Some(1) && !is_used)
            .map(|(host, _)| host.name())
            .collect()
    }

    pub(super) fn gap(&self) -> usize {
        self.packing.bin_count() - self.lower_bound
    }

    /// What no packing can beat.
    pub(super) fn bound(&self) -> Objective {
        let of_fleet =
            |facts: &FleetFacts| Objective { unplaced: facts.unplaced_bound, cost: facts.cost_bound };
        self.fleet.as_ref().map_or(Objective::of_bins(self.lower_bound), of_fleet)
    }

    /// Says how sure it is that items must be left out.
    pub(super) fn verdict_on_unplaced(&self) -> String {
        match self.bound().unplaced {
            0 => "no packing of all items was found, but it is not proved that there is none".to_owned(),
            fewest if fewest == self.packing.objective().unplaced => {
                "it is proved that no packing leaves out fewer".to_owned()
            }
            fewest => format!("it is proved that every packing leaves out at least {}", thousands(fewest)),
        }
    }

    /// Fails if any item is left out, with the first of the reasons.
    pub(in crate::cli) fn check_all_placed(&self) -> Result<()> {
        const REASONS_SHOWN: usize = 3;
        let (left_out, _) = unplaced::explain(self.workload, &self.packing);
        if left_out.is_empty() {
            return Ok(());
        }
        let mut reasons: String = left_out
            .iter()
            .take(REASONS_SHOWN)
            .map(|it| format!("\n  {}: {}", it.label, it.reason))
            .collect();
        reasons += if left_out.len() > REASONS_SHOWN { "\n  and others" } else { "" };
        let (unplaced, items) =
            (thousands(self.packing.objective().unplaced), counted(self.workload.instance().len(), "item"));
        Err(Error::failed_check(format!(
            "{unplaced} of {items} found no place; {}{reasons}",
            self.verdict_on_unplaced()
        )))
    }
}
