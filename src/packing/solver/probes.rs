//! What the tests need to see of the solver's inside. This is not part of the API.
//!
//! A unit test that reaches the solver would make `cargo test` compile and optimise all of it a second time.

use super::algorithm::Algorithm;
pub use super::branch_and_price::certificate_of_random_tree;
use super::search::START_WORK_PER_DEMAND;
use crate::packing::heuristics::engine::Workspace;
use crate::packing::heuristics::{Control, SimdPath};
use crate::packing::problem::{Instance, Verifier};
use crate::packing::random::Stream;

/// Makes runs on one instance, and counts their work.
pub struct WorkCounter<'a>(Workspace<'a>);

impl<'a> WorkCounter<'a> {
    /// The work that one unit of effort stands for.
    pub const MILLISECOND: u64 = crate::packing::work::MILLISECOND;
    /// What the start of `search` may spend on each demand, whatever the effort.
    pub const START_WORK_PER_DEMAND: u64 = START_WORK_PER_DEMAND;

    /// A geometric heuristic gives up once it has spent `geometric_budget`.
    pub fn new(instance: &'a Instance, geometric_budget: u64) -> Self {
        let mut workspace = Workspace::new(instance, SimdPath::best());
        workspace.geometric_budget = geometric_budget;
        Self(workspace)
    }

    /// Says whether the run came to its end.
    ///
    /// # Panics
    /// It panics if the run ended with an invalid packing.
    pub fn run(&mut self, algorithm: &Algorithm) -> bool {
        let has_ended = algorithm.run(&mut self.0, &mut Stream::new(1, &[]), Control::PLAIN).is_ok();
        assert!(!has_ended || Verifier::default().count(self.0.instance, &self.0.bin_of).is_ok());
        has_ended
    }

    /// The work of all runs so far.
    pub fn work(&self) -> u64 {
        self.0.work
    }
}
