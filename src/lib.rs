//! Vector bin packing places items with several demands, such as virtual machines, into the fewest bins. In
//! this library the arithmetic is exact, every packing is verified, and a seed gives the same packing on any CPU.
//!
//! [`solve`] does all that the `pack` command does. This example gives it a time limit, and watches its progress:
//!
//! ```
//! use std::time::Duration;
//! use vecpack::{Instance, SolveOptions, solve};
//!
//! // Hosts with 8 cores and 32 GiB, and five machines to place on them.
//! let instance = Instance::new([8, 32], [[4, 8], [2, 24], [6, 8], [2, 4], [2, 20]])?;
//! let options = SolveOptions::default()
//!     .time_limit(Duration::from_secs(30))
//!     .on_progress(|now| println!("{} bins, at least {}", now.bin_count(), now.lower_bound()));
//! let solution = solve(&instance, options)?;
//!
//! assert_eq!(solution.bins(), [vec![1, 2], vec![0, 3, 4]]);
//! assert!(solution.is_optimal());
//! # Ok::<(), vecpack::Error>(())
//! ```
//!
//! | To | Use |
//! |:--|:--|
//! | Choose the algorithm, the seed, limits, threads or a warm start | [`SolveOptions`] |
//! | Find the cheapest mix of bin types, or use named hosts and placement rules | [`Problem`] |
//! | Read and write instances and packings | [`formats`] |
//! | Check a packing from elsewhere | [`verify`], [`verify_placement`] |
//! | Prove a lower bound without packing | [`Bounds`] |
//! | Store the proof of a bound, and check it | [`Certificate`] |
//! | Make the instances of Kolozsi and Balogh's study, or others from any distribution | [`generate`] |
//! | Make single runs of many heuristics on one instance | [`Packer`] |
//!
//! The `cli` feature is on by default, and adds only what the `vecpack` command needs. A program that uses the
//! library should set `default-features = false`, which builds much faster.

// `docs/architecture.md` shows which of these modules may use which.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
#[cfg(feature = "cli")]
mod experiments;
pub mod formats;
mod packing;
#[cfg(feature = "python")]
mod python;
mod wording;

pub use error::{Error, ErrorKind, Result};
pub use packing::certificate::verify_certificate;
pub use packing::generate;
pub use packing::heuristics::SimdPath;
pub use packing::problem::{
    BinType, Certificate, Instance, Packing, PackingSource, Problem, SingleType, Solution, StopReason,
    Violation, verify, verify_placement, volume_bound,
};
#[doc(hidden)]
pub use packing::solver::probes;
pub use packing::solver::{Algorithm, Bounds, Cancellation, Packer, Progress, SolveOptions, solve};
