//! What a progress callback is told.

use std::sync::Arc;
use std::time::Duration;

use crate::packing::problem::{Objective, Packing};

/// The state of a [`solve`](crate::solve) that is still going on. See
/// [`SolveOptions::on_progress`](crate::SolveOptions::on_progress).
#[derive(Debug, Clone)]
pub struct Progress {
    pub(super) packing: Arc<Packing>,
    pub(super) lower_bound: usize,
    pub(super) objective_bound: Objective,
    pub(super) finished_runs: u64,
    pub(super) elapsed: Duration,
}

impl Progress {
    /// The best packing so far. It has been verified.
    pub fn packing(&self) -> &Packing {
        &self.packing
    }

    /// The number of bins of the best packing so far. With identical bins, it never rises.
    pub fn bin_count(&self) -> usize {
        self.packing.bin_count()
    }

    /// The best lower bound that has been proved so far. It never falls.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The most bins that could still be saved.
    pub fn gap(&self) -> usize {
        self.bin_count() - self.lower_bound
    }

    /// The best bound on the cost that has been proved so far. The packing has the cost itself.
    pub fn cost_bound(&self) -> u128 {
        self.objective_bound.cost
    }

    /// The number of runs that have ended.
    pub fn finished_runs(&self) -> u64 {
        self.finished_runs
    }

    /// The time since `solve` was called.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}
