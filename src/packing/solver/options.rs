//! The options of [`solve`](crate::solve).

use std::fmt::{self, Debug};
use std::ops::Range;
use std::time::Duration;

use super::algorithm::Algorithm;
use super::progress::Progress;
use crate::packing::heuristics::SimdPath;
use crate::packing::problem::Packing;
use crate::packing::work::StopSignal;

/// No machine has more cores, and starting far more threads could fail.
const MOST_THREADS: usize = 1024;

pub(super) type ProgressCallback<'a> = Box<dyn FnMut(&Progress) + 'a>;

/// How to [`solve`](crate::solve) a problem. The defaults are those of the `pack` command: one run of `search`,
/// with seed 1 and an effort of 1000, on all cores.
///
/// Without a time limit or a cancellation, the same options give the same solution on any machine and with any
/// number of threads.
///
/// ```
/// use vecpack::{Instance, SolveOptions, solve};
///
/// let instance = Instance::new([10], [[4], [4], [3], [3], [3], [3]])?;
/// let options = SolveOptions::default().algorithm("ffd-box".parse()?).runs(100).seed(7).threads(2);
/// let solution = solve(&instance, options)?;
///
/// assert_eq!(solution.bin_count(), 2);
/// assert_eq!(solution.histogram().values().sum::<u64>(), 100);
/// # Ok::<(), vecpack::Error>(())
/// ```
#[must_use]
pub struct SolveOptions<'a> {
    pub(super) algorithm: Algorithm,
    pub(super) seed: u64,
    pub(super) run_numbers: Range<u64>,
    pub(super) effort: Option<u32>,
    pub(super) time_limit: Option<Duration>,
    /// Zero stands for all cores.
    pub(super) threads: usize,
    pub(super) simd: Option<SimdPath>,
    pub(super) warm_start: Option<&'a Packing>,
    pub(super) cancellation: Option<Cancellation>,
    pub(super) on_progress: Option<ProgressCallback<'a>>,
    pub(super) wants_bound: bool,
    pub(super) wants_certificate: bool,
}

impl Default for SolveOptions<'_> {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            seed: 1,
            run_numbers: 0..1,
            effort: None,
            time_limit: None,
            threads: 0,
            simd: None,
            warm_start: None,
            cancellation: None,
            on_progress: None,
            wants_bound: true,
            wants_certificate: false,
        }
    }
}

impl<'a> SolveOptions<'a> {
    /// Uses this algorithm instead of `search`.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the seed of a randomised algorithm.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Runs the algorithm this many times, and keeps the first of the best packings.
    pub fn runs(self, runs: u64) -> Self {
        Self { run_numbers: 0..runs, ..self }
    }

    /// Limits the work of each run of `search`, as `search:effort=N` does. One unit takes about a millisecond
    /// on one thread. The other algorithms have no effort, and always run to their end.
    pub fn effort(self, effort: u32) -> Self {
        Self { effort: Some(effort), ..self }
    }

    /// Stops after this time with the best packing so far.
    ///
    /// `search` then ignores the effort of its spec, and goes on until the time is up or the packing is
    /// optimal. If [`effort`](Self::effort) is set too, it stops at whichever limit comes first.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Computes on at most this many threads. Zero stands for the number of cores, which is the default.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.min(MOST_THREADS), ..self }
    }

    /// Uses these vector instructions instead of the fastest. This changes only the speed.
    pub fn simd(self, simd: SimdPath) -> Self {
        Self { simd: Some(simd), ..self }
    }

    /// Starts from a known packing, such as the present placement or an earlier solution. It is verified against
    /// the problem, and it is returned unchanged unless a better packing is found.
    ///
    /// ```
    /// use vecpack::{Instance, SolveOptions, solve, verify};
    ///
    /// let instance = Instance::new([10], [[4], [4], [3], [3], [3], [3]])?;
    /// let present = verify(&instance, &[vec![0, 2, 3], vec![1, 4, 5]])?;
    /// let solution = solve(&instance, SolveOptions::default().warm_start(&present))?;
    /// assert_eq!(solution.packing(), &present);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warm_start(self, packing: &'a Packing) -> Self {
        Self { warm_start: Some(packing), ..self }
    }

    /// Makes the solution carry a [`Certificate`](crate::Certificate) of its lower bound. This changes no result, but
    /// the tree of a long search can take hundreds of megabytes.
    pub fn certificate(self, is_wanted: bool) -> Self {
        Self { wants_certificate: is_wanted, ..self }
    }

    /// Stops with the best packing so far when [`Cancellation::cancel`] is called.
    pub fn cancellation(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: Some(cancellation.clone()), ..self }
    }

    /// Calls a function when the packing or the bound has improved, or when more runs have ended.
    ///
    /// It is called on the thread that called `solve`, at most about 100 times a second, and the last call shows
    /// the final result. It should return quickly, because that thread also watches the time limit.
    pub fn on_progress(self, callback: impl FnMut(&Progress) + 'a) -> Self {
        Self { on_progress: Some(Box::new(callback)), ..self }
    }

    /// Makes only these runs, so that one job of an experiment can be divided.
    #[cfg(feature = "cli")]
    pub(crate) fn run_numbers(self, run_numbers: Range<u64>) -> Self {
        Self { run_numbers, ..self }
    }

    /// Computes no bound beyond the volume and what a run proves by itself. The simple bounds would take
    /// longer than the hundred runs of a heuristic that an experiment asks for.
    #[cfg(feature = "cli")]
    pub(crate) fn without_bound(self) -> Self {
        Self { wants_bound: false, ..self }
    }
}

impl Debug for SolveOptions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SolveOptions")
            .field("algorithm", &self.algorithm)
            .field("seed", &self.seed)
            .field("runs", &self.run_numbers)
            .field("effort", &self.effort)
            .field("time_limit", &self.time_limit)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}

/// A way to stop a [`solve`](crate::solve) from another thread, or from its progress callback. All clones of
/// a cancellation are one and the same, and it stays cancelled for good.
///
/// ```
/// use vecpack::generate::Generator;
/// use vecpack::{Cancellation, SolveOptions, StopReason, solve};
///
/// let instance = Generator::uniform(1000, 100..=400, 8, 400)?.generate(1, "example")?;
/// let cancellation = Cancellation::new();
/// let options = SolveOptions::default().effort(1_000_000).cancellation(&cancellation);
///
/// // Be content with the first packing.
/// let solution = solve(&instance, options.on_progress(|_| cancellation.cancel()))?;
/// assert_eq!(solution.stop_reason(), StopReason::Cancelled);
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Cancellation(pub(super) StopSignal);

impl Cancellation {
    /// A cancellation that has not been used yet.
    pub fn new() -> Self {
        Self(StopSignal::new())
    }

    /// Asks every `solve` that was given this cancellation to stop. It does not wait for them.
    pub fn cancel(&self) {
        self.0.raise();
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_raised()
    }
}

impl Default for Cancellation {
    fn default() -> Self {
        Self::new()
    }
}
