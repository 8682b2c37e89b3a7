//! Many runs of one algorithm on one instance, keeping the best packing.

use std::sync::atomic::{AtomicU64, Ordering};

use indicatif::ProgressBar;

use super::outcomes::Histogram;
use crate::{Algorithm, Instance, Packer, Packing, Result, SimdPath};

pub(crate) struct BestRun {
    /// The first run with the fewest bins.
    pub(crate) run: u64,
    pub(crate) packing: Packing,
    pub(crate) histogram: Histogram,
}

/// Runs on the threads of the current rayon pool. `runs` must be positive.
pub(crate) fn best_of(
    instance: &Instance,
    algorithm: &Algorithm,
    seed: u64,
    runs: u64,
    simd: SimdPath,
    progress: &ProgressBar,
) -> Result<BestRun> {
    let next = AtomicU64::new(0);
    let shares = rayon::broadcast(|_| -> Result<(Option<(u64, Packing)>, Histogram)> {
        let mut packer = Packer::with_simd(instance, simd);
        let (mut best, mut histogram): (Option<(u64, Packing)>, Histogram) = Default::default();
        for run in
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&run| run < runs)
        {
            let packing = packer.pack(algorithm, seed, run)?;
            *histogram.entry(packing.bin_count() as u64).or_default() += 1;
            if best.as_ref().is_none_or(|(_, best)| packing.bin_count() < best.bin_count()) {
                best = Some((run, packing));
            }
            progress.inc(1);
        }
        Ok((best, histogram))
    });
    let (bests, shares): (Vec<Option<(u64, Packing)>>, Vec<Histogram>) =
        shares.into_iter().collect::<Result<_>>()?;
    let mut histogram = Histogram::new();
    shares.into_iter().flatten().for_each(|(bins, runs)| *histogram.entry(bins).or_default() += runs);
    let best = bests.into_iter().flatten().min_by_key(|(run, packing)| (packing.bin_count(), *run));
    let (run, packing) = best.expect("there is at least one run");
    Ok(BestRun { run, packing, histogram })
}
