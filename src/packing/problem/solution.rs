//! The answer that the solver gives.

use std::collections::BTreeMap;

use super::packing::{Objective, Packing};
use super::proof::Certificate;

/// A verified packing, with a proved lower bound and the reason why the solver stopped.
///
/// ```
/// use vecpack::{Instance, SolveOptions, StopReason, solve};
///
/// let instance = Instance::new([10], [[4], [4], [3], [3], [3], [3]])?;
/// let solution = solve(&instance, SolveOptions::default().algorithm("ffd".parse()?))?;
///
/// // FFD needs one bin more than the bound, so its packing may or may not be optimal.
/// assert_eq!((solution.bin_count(), solution.lower_bound(), solution.gap()), (3, 2, 1));
/// assert_eq!(solution.stop_reason(), StopReason::Finished);
/// assert_eq!(solution.bins(), [vec![0, 1], vec![2, 3, 4], vec![5]]);
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    pub(crate) packing: Packing,
    pub(crate) source: PackingSource,
    pub(crate) lower_bound: usize,
    pub(crate) objective_bound: Objective,
    pub(crate) single_type: Option<SingleType>,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) stop_reason: StopReason,
    pub(crate) histogram: BTreeMap<usize, u64>,
}

/// The cheapest packing that the solver has found with bins of only one type, to compare a mix of types with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct SingleType {
    /// The position of the type among those of the problem.
    pub bin_type: usize,
    /// The bins that hold all items.
    pub bins: usize,
    /// Their cost.
    pub cost: u128,
    /// No single type can hold all items for less than this.
    pub cost_bound: u128,
}

/// Why the solver stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// All runs ended, and it has been proved that no packing is better.
    Optimal,
    /// All runs of a heuristic ended. A better packing may exist.
    Finished,
    /// All runs of `search` spent their effort. More effort may find a better packing or bound.
    EffortSpent,
    /// The time limit came before the last run had ended.
    TimeLimit,
    /// The solve was cancelled before the last run had ended.
    Cancelled,
}

/// Where the packing of a [`Solution`] came from. Among equally good packings, the one with the
/// smallest source is chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum PackingSource {
    /// No run found a better packing than the warm start.
    WarmStart,
    /// The run of the algorithm with this number, counted from 0.
    Run(u64),
    /// The solver was stopped before any run had a packing, so this is a poor one by Next Fit.
    NextFit,
}

impl Solution {
    /// The packing, which the verifier has accepted.
    pub fn packing(&self) -> &Packing {
        &self.packing
    }

    /// The packing alone.
    pub fn into_packing(self) -> Packing {
        self.packing
    }

    /// The number of bins that are used.
    pub fn bin_count(&self) -> usize {
        self.packing.bin_count()
    }

    /// The items of each bin, in ascending order.
    pub fn bins(&self) -> Vec<Vec<usize>> {
        self.packing.bins()
    }

    /// The bin that holds an item, or `None` if no bin holds an item with this position.
    pub fn bin_of(&self, item: usize) -> Option<usize> {
        self.packing.assignment().get(item).map(|&bin| bin as usize).filter(|&bin| bin < self.bin_count())
    }

    /// The cost of the packing. Identical bins cost 1 each.
    pub fn cost(&self) -> u128 {
        self.packing.cost()
    }

    /// A cost below which there is no packing that places as many items. It has been proved in exact arithmetic.
    pub fn cost_bound(&self) -> u128 {
        self.objective_bound.cost
    }

    /// The items that are in no bin. There are none unless the problem has bin types that cannot take them all.
    pub fn unplaced(&self) -> Vec<usize> {
        self.packing.unplaced()
    }

    /// The number of items that every packing leaves out. If this is zero although some are
    /// [`unplaced`](Self::unplaced), a packing of all items may exist, and has only not been found.
    pub fn unplaced_bound(&self) -> usize {
        self.objective_bound.unplaced
    }

    /// The best packing with a single bin type, if the problem has several types and one of them can take all items.
    pub fn single_type(&self) -> Option<SingleType> {
        self.single_type
    }

    /// A number of bins below which there is no packing that places as many items. It has been proved in exact
    /// arithmetic.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The proof of the lower bound, if [`SolveOptions::certificate`](crate::SolveOptions::certificate) asked for it.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// The most bins that another packing could save. With unequal costs, that packing may be a dearer one.
    pub fn gap(&self) -> usize {
        self.bin_count() - self.lower_bound
    }

    /// Whether it has been proved that no packing is better.
    pub fn is_optimal(&self) -> bool {
        self.packing.objective() == self.objective_bound
    }

    /// Why the solver stopped.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// Where the packing came from.
    pub fn source(&self) -> PackingSource {
        self.source
    }

    /// For each number of bins, how many runs ended with it. A run that was stopped early is not counted.
    pub fn histogram(&self) -> &BTreeMap<usize, u64> {
        &self.histogram
    }
}
