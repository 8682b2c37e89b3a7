//! The options for threads and vector instructions.

use clap::Args;

use crate::SimdPath;
use crate::error::{Result, error};

/// How to use the machine. Neither option changes any result.
#[derive(Args)]
pub(super) struct Machine {
    /// The number of threads to use [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) jobs: Option<u16>,
    /// Force the vector instructions: avx512, avx2, sse2, neon or portable [default: the fastest]
    #[arg(long, value_name = "PATH", env = "VECPACK_SIMD")]
    simd: Option<SimdPath>,
}

impl Machine {
    pub(super) fn simd(&self) -> SimdPath {
        self.simd.unwrap_or_else(SimdPath::best)
    }

    pub(super) fn threads(&self) -> usize {
        self.jobs.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from)
    }

    /// Starts the threads that all parallel work then runs on.
    pub(super) fn start_threads(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads());
        pool.build_global().map_err(|cause| error!("threads cannot be started: {cause}"))
    }
}
