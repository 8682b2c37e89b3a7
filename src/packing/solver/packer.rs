//! One run of one algorithm, with its random stream and the verification of its result.

use super::algorithm::Algorithm;
use crate::error::{Error, Result};
use crate::packing::heuristics::engine::Workspace;
use crate::packing::heuristics::{Control, SimdPath};
use crate::packing::problem::{Instance, LowerBound, Packing, Verifier};
use crate::packing::random::Stream;
use crate::packing::work::{StopSignal, Unfinished};

/// Makes single runs on one instance, on the calling thread, and verifies every result.
///
/// It keeps sorted orders, indexes and buffers from one run to the next. The result of a run depends only on
/// the numbers of the instance, the algorithm, the seed and the number of the run. For threads, time limits
/// and lower bounds, use [`solve`](crate::solve), which makes its runs with packers.
///
/// ```
/// use vecpack::{Algorithm, Instance, Packer};
///
/// let instance = Instance::new([10], [[4], [4], [3], [3], [3], [3]])?;
/// let (ffd, ffd_box): (Algorithm, Algorithm) = ("ffd".parse()?, "ffd-box".parse()?);
///
/// let mut packer = Packer::new(&instance);
/// let mut fewest = packer.count_bins(&ffd, 1, 0)?;
/// assert_eq!(fewest, 3);
/// for run in 0..20 {
///     fewest = fewest.min(packer.count_bins(&ffd_box, 1, run)?);
/// }
/// assert_eq!(fewest, 2);
/// # Ok::<(), vecpack::Error>(())
/// ```
pub struct Packer<'a> {
    workspace: Workspace<'a>,
    verifier: Verifier,
    /// The instance is hashed when a randomised run first needs that.
    digest: Option<[u8; 32]>,
    best_bound: usize,
}

impl<'a> Packer<'a> {
    /// A packer that uses the fastest vector instructions of this CPU.
    pub fn new(instance: &'a Instance) -> Self {
        Self::with_simd(instance, SimdPath::best())
    }

    /// A packer that uses the given vector instructions. All of them give the same packings.
    pub fn with_simd(instance: &'a Instance, simd: SimdPath) -> Self {
        Self {
            workspace: Workspace::new(instance, simd),
            verifier: Verifier::default(),
            digest: None,
            best_bound: 0,
        }
    }

    /// The best lower bound that any run has proved so far. Only `search` proves bounds.
    pub fn proved_bound(&self) -> usize {
        self.best_bound
    }

    /// Returns the packing of one run.
    ///
    /// # Errors
    /// It fails if a formula gives no number, or if the verifier rejects the packing, which would be a bug in vecpack.
    pub fn pack(&mut self, algorithm: &Algorithm, seed: u64, run: u64) -> Result<Packing> {
        self.run_to_the_end(algorithm, seed, run)?;
        self.last_packing(algorithm)
    }

    /// Returns the number of bins that [`pack`](Self::pack) would give. The packing is verified, but not copied.
    ///
    /// # Errors
    /// It fails if a formula gives no number, or if the verifier rejects the packing, which would be a bug in vecpack.
    pub fn count_bins(&mut self, algorithm: &Algorithm, seed: u64, run: u64) -> Result<usize> {
        self.run_to_the_end(algorithm, seed, run)?;
        self.last_bin_count(algorithm)
    }

    fn run_to_the_end(&mut self, algorithm: &Algorithm, seed: u64, run: u64) -> Result<()> {
        self.listen_to(&StopSignal::NEVER);
        self.run(algorithm, seed, run, Control::PLAIN).map_err(|unfinished| match unfinished {
            Unfinished::Failed(error) => error,
            Unfinished::Stopped => unreachable!("nothing can stop this run"),
        })
    }

    /// Makes later runs give up when this signal is raised.
    pub(super) fn listen_to(&mut self, stop: &StopSignal) {
        self.workspace.stop = stop.clone();
    }

    pub(super) fn run(
        &mut self,
        algorithm: &Algorithm,
        seed: u64,
        run: u64,
        control: Control<'_>,
    ) -> Result<(), Unfinished> {
        self.workspace.stop.check()?;
        let digest: [u8; 32] = match algorithm.is_randomised() {
            true => *self.digest.get_or_insert_with(|| self.workspace.instance.digest()),
            false => [0; 32],
        };
        let mut stream = Stream::of_run(seed, &digest, algorithm.spec(), run);
        algorithm.run(&mut self.workspace, &mut stream, control)?;
        self.best_bound = self.best_bound.max(self.last_bound().map_or(0, |bound| bound.bins));
        Ok(())
    }

    /// The lower bound that the last run has proved, if it proved any.
    pub(super) fn last_bound(&self) -> Option<&LowerBound> {
        self.workspace.proved_bound.as_ref()
    }

    /// The bin of each item after the last run. It has not been verified.
    pub(super) fn last_assignment(&self) -> &[u32] {
        &self.workspace.bin_of
    }

    /// The work that has been counted in all runs.
    pub(super) fn work(&self) -> u64 {
        self.workspace.work
    }

    /// Verifies the result of the last run, which `algorithm` made, and returns its number of bins.
    pub(super) fn last_bin_count(&mut self, algorithm: &Algorithm) -> Result<usize> {
        let verdict = self.verifier.count(self.workspace.instance, &self.workspace.bin_of);
        verdict.map_err(|violation| rejected(algorithm, violation))
    }

    /// Verifies the result of the last run, which `algorithm` made, and returns a copy of it.
    pub(super) fn last_packing(&mut self, algorithm: &Algorithm) -> Result<Packing> {
        let verdict = self.verifier.packing(self.workspace.instance, &self.workspace.bin_of);
        verdict.map_err(|violation| rejected(algorithm, violation))
    }
}

impl Algorithm {
    /// Packs an instance once. For many runs on one instance, a [`Packer`] is faster.
    ///
    /// # Errors
    /// It fails if a formula gives no number, or if the verifier rejects the packing, which would be a bug in vecpack.
    pub fn pack(&self, instance: &Instance, seed: u64) -> Result<Packing> {
        Packer::new(instance).pack(self, seed, 0)
    }
}

pub(super) fn rejected(algorithm: impl std::fmt::Display, violation: impl std::fmt::Display) -> Error {
    Error::failed_check(format!(
        "`{algorithm}` made an invalid packing, which is a bug in vecpack: {violation}"
    ))
}
