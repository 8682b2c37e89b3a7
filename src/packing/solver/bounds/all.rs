//! All lower bounds on one instance, side by side.

use super::pattern_lp::RootProver;
use super::{clique, dual_feasible};
use crate::packing::heuristics::SimdPath;
use crate::packing::problem::{Certificate, Instance, LowerBound, proved_volume_bound};
use crate::packing::solver::column_generation::GroupedItems;
use crate::packing::work::{MILLISECOND, StopSignal, WorkBudget};

/// What each method proves about an instance. No packing has fewer bins than any of these numbers.
///
/// ```
/// use vecpack::{Bounds, Instance};
///
/// // Seven items of just over a third of a bin. By volume they need three bins, but only two fit into one.
/// let instance = Instance::new([100], [[34]; 7])?;
/// let bounds = Bounds::new(&instance, 1000);
/// assert_eq!((bounds.volume, bounds.best()), (3, 4));
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The [`volume_bound`](crate::volume_bound).
    pub volume: usize,
    /// The bound L2 of Martello and Toth, in the dimension where it is largest.
    pub martello_toth: usize,
    /// The volume after the demands are rounded by a dual feasible function, in the best dimension.
    pub dual_feasible: usize,
    /// The size of a set of items of which no two fit into one bin.
    pub clique: usize,
    /// The bound of the pattern LP, if it proved more than the others.
    pub pattern_lp: Option<usize>,
}

impl Bounds {
    /// Computes all bounds. `effort` limits the work on the pattern LP, and one unit of it takes about a
    /// millisecond. An effort of 0 leaves the LP out.
    pub fn new(instance: &Instance, effort: u32) -> Self {
        Self::with_best(instance, effort, &StopSignal::NEVER).0
    }

    /// Does the same as [`new`](Self::new), and also returns the proof of the best bound.
    ///
    /// ```
    /// use vecpack::{Bounds, Instance, verify_certificate};
    ///
    /// let instance = Instance::new([100], [[34]; 7])?;
    /// let (bounds, certificate) = Bounds::certified(&instance, 1000);
    /// assert_eq!(certificate.lower_bound(), bounds.best());
    /// verify_certificate(&instance, &certificate)?;
    /// # Ok::<(), vecpack::Error>(())
    /// ```
    pub fn certified(instance: &Instance, effort: u32) -> (Self, Certificate) {
        Self::certified_until(instance, effort, &StopSignal::NEVER)
    }

    /// If `stop` is raised, the bounds may be weaker, but they are still valid.
    pub(in crate::packing::solver) fn certified_until(
        instance: &Instance,
        effort: u32,
        stop: &StopSignal,
    ) -> (Self, Certificate) {
        let (bounds, best) = Self::with_best(instance, effort, stop);
        (bounds, Certificate::new(instance.digest(), best))
    }

    fn with_best(instance: &Instance, effort: u32, stop: &StopSignal) -> (Self, LowerBound) {
        let (mut bounds, mut best) = Self::without_lp(instance, stop);
        if let Some(items) = (effort > 0).then(|| GroupedItems::new(instance)).flatten() {
            let mut budget = WorkBudget::new(u64::from(effort) * MILLISECOND, stop);
            let mut prover = RootProver::new(&items, best.bins, SimdPath::best());
            while !prover.is_finished() && !budget.is_spent() {
                if let Some(higher) = prover.step(&mut budget) {
                    (bounds.pattern_lp, best) = (Some(higher.bins), higher);
                }
            }
        }
        (bounds, best)
    }

    /// Each bound under the name that it has in JSON and in Python.
    #[cfg(any(feature = "cli", feature = "python"))]
    pub(crate) fn by_method(&self) -> [(&'static str, Option<usize>); 5] {
        [
            ("volume_bound", Some(self.volume)),
            ("martello_toth", Some(self.martello_toth)),
            ("dual_feasible", Some(self.dual_feasible)),
            ("clique", Some(self.clique)),
            ("pattern_lp", self.pattern_lp),
        ]
    }

    /// The best bound that needs no LP. If `stop` is raised, it may be weaker, but it is still valid.
    pub(crate) fn best_simple(instance: &Instance, stop: &StopSignal) -> LowerBound {
        Self::without_lp(instance, stop).1
    }

    fn without_lp(instance: &Instance, stop: &StopSignal) -> (Self, LowerBound) {
        let (martello_toth, dual_feasible) = dual_feasible::bounds(instance, stop);
        let clique = if stop.is_raised() { LowerBound::trivial() } else { clique::bound(instance) };
        let mut best = proved_volume_bound(instance);
        let bounds = Self {
            volume: best.bins,
            martello_toth: martello_toth.bins,
            dual_feasible: dual_feasible.bins,
            clique: clique.bins,
            pattern_lp: None,
        };

        // Among equal bounds, the one whose proof is easiest to follow is kept.
        [martello_toth, dual_feasible, clique].iter().for_each(|other| best.raise_to(other));
        (bounds, best)
    }

    /// The largest of the bounds.
    pub fn best(&self) -> usize {
        let simple = [self.volume, self.martello_toth, self.dual_feasible, self.clique];
        simple.into_iter().fold(self.pattern_lp.unwrap_or(0), usize::max)
    }
}
