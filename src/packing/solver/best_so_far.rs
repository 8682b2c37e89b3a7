//! The results that the threads of one solve have found so far.
//!
//! Packings are compared by their objective, which for identical bins is their number, and then by their source.
//! This is a total order that does not involve time, so the winner is the same in whatever order the threads
//! finish.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::fleet::FleetBounds;
use crate::packing::problem::{LowerBound, Objective, Packing, PackingSource, SingleType};

pub(super) struct BestSoFar(Mutex<Results>);

pub(super) struct Results {
    /// If the source is a run, that run may not have ended yet.
    pub(super) best: Option<(PackingSource, Arc<Packing>)>,
    pub(super) lower_bound: LowerBound,
    /// The run that proved the bound, or `None` if it was known before any run.
    bound_source: Option<u64>,
    /// The bounds of a fleet, from the run that has the best ones.
    pub(super) fleet_bounds: Option<FleetBounds>,
    pub(super) single_type: Option<SingleType>,
    /// For each number of bins, the runs that have ended with it.
    pub(super) histogram: BTreeMap<usize, u64>,
}

impl BestSoFar {
    pub(super) fn new(lower_bound: LowerBound) -> Self {
        Self(Mutex::new(Results {
            best: None,
            lower_bound,
            bound_source: None,
            fleet_bounds: None,
            single_type: None,
            histogram: BTreeMap::new(),
        }))
    }

    pub(super) fn into_results(self) -> Results {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Results> {
        // A thread that panics takes the whole solve with it, so nobody uses what it left behind.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Results {
    /// Whether a packing would become the best. A later packing of a run replaces an earlier one that is
    /// as good, so that a run which ends is represented by the packing that it ends with.
    pub(super) fn would_keep(&self, source: PackingSource, objective: Objective) -> bool {
        self.best
            .as_ref()
            .is_none_or(|(best_source, best)| (objective, source) <= (best.objective(), *best_source))
    }

    pub(super) fn offer(&mut self, source: PackingSource, packing: Packing) {
        if self.would_keep(source, packing.objective()) {
            self.best = Some((source, Arc::new(packing)));
        }
    }

    /// What no packing can beat.
    pub(super) fn objective_bound(&self) -> Objective {
        self.fleet_bounds
            .as_ref()
            .map_or(Objective::of_bins(self.lower_bound.bins), |bounds| bounds.objective)
    }

    /// The run must have offered its packing before, because its bound on the cost need not hold for a packing that
    /// leaves out more items.
    pub(super) fn raise_fleet_bounds(&mut self, run: u64, bounds: FleetBounds, bins: usize) {
        if self.fleet_bounds.is_none()
            || (bounds.objective, self.bound_source) >= (self.objective_bound(), Some(run))
        {
            (self.fleet_bounds, self.bound_source) = (Some(bounds), Some(run));
            self.lower_bound = LowerBound { bins, proof: None };
        }
    }

    /// Of several proofs of one bound, that of the earliest run is kept.
    pub(super) fn raise_bound(&mut self, run: Option<u64>, bound: &LowerBound) {
        if (bound.bins, self.bound_source) > (self.lower_bound.bins, run) {
            (self.lower_bound, self.bound_source) = (bound.clone(), run);
        }
    }
}
