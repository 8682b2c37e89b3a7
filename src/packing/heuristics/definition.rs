//! What an algorithm declares about itself, and what it is given for a run.

use super::engine::{Score, Workspace};
use super::formula::Rule;
use super::parameter::{Parameter, TIES};
use super::settings::Settings;
use crate::packing::problem::{LowerBound, Packing};
use crate::packing::random::Stream;
use crate::packing::work::Unfinished;

/// An algorithm before its parameters are chosen.
pub(crate) struct AlgorithmDefinition {
    pub(crate) name: &'static str,
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line shows it"))]
    pub(crate) summary: &'static str,
    /// Its own parameters. Every algorithm also takes `ties`.
    pub(crate) parameters: &'static [&'static dyn Parameter],
    /// Whether it draws random numbers with every choice of parameters.
    pub(crate) is_randomised: bool,
    /// Assigns every item to a bin in the workspace, unless it is stopped.
    pub(crate) pack: fn(Run<'_, '_>) -> Result<(), Unfinished>,
}

impl AlgorithmDefinition {
    pub(crate) fn all_parameters(&self) -> impl Iterator<Item = &'static dyn Parameter> + use<> {
        self.parameters.iter().copied().chain([&TIES as &dyn Parameter])
    }
}

/// Everything that one run of an algorithm works with.
pub(crate) struct Run<'run, 'instance> {
    pub(crate) settings: &'run Settings,
    pub(crate) workspace: &'run mut Workspace<'instance>,
    pub(crate) stream: &'run mut Stream,
    pub(crate) control: Control<'run>,
}

impl Run<'_, '_> {
    /// Sets the workspace's order to the items by descending weight.
    pub(crate) fn sort(&mut self, weight: Rule<'_, Score>) -> Result<(), Unfinished> {
        match weight {
            Rule::Named(score) => self.workspace.sort(score, self.settings.ties())?,
            Rule::Formula(formula) => {
                self.workspace.leave_unsorted(self.settings.ties())?;
                self.workspace.sort_by_formula(formula, self.stream)?;
            }
        }
        Ok(())
    }
}

/// How the caller steers and watches an algorithm that finds several packings in one run.
#[derive(Clone, Copy)]
pub(crate) struct Control<'a> {
    pub(crate) threads: usize,
    /// Whether the effort is ignored, because the clock will raise the stop signal. Only then does
    /// the result depend on the threads.
    pub(crate) goes_by_clock: bool,
    /// Whether a certificate is wanted, so that even a large proof must be kept.
    pub(crate) keeps_proofs: bool,
    /// A packing of the instance to improve on.
    pub(crate) warm_start: Option<&'a Packing>,
    pub(crate) observer: Option<&'a dyn Observer>,
}

impl Control<'_> {
    /// One thread, and nobody watching.
    pub(crate) const PLAIN: Self =
        Self { threads: 1, goes_by_clock: false, keeps_proofs: false, warm_start: None, observer: None };
}

/// Learns of results while a run is still going on. Any of the run's threads may call it.
pub(crate) trait Observer: Sync {
    /// `bin_of` has the bin of each item. It has not been verified yet.
    fn found_packing(&self, bin_of: &[u32]);

    fn proved_bound(&self, bound: &LowerBound);
}
