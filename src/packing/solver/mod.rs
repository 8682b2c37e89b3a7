//! The solver behind [`solve`]: runs on threads, stop rules, progress, search and lower bounds.
//!
//! From the outside in, `solve` checks the options and builds the solution, `supervisor` watches the clock,
//! `runs` shares the runs among threads, and `packer` makes and verifies each one. A run is one of the
//! heuristics, or `search`, which uses `bounds` and `branch_and_price`. Both of those rest on `column_generation`,
//! and that on `simplex`. With bin types or rules, `fleet` applies the same parts to a mix of bins.

mod algorithm;
mod best_so_far;
mod bounds;
mod branch_and_price;
mod column_generation;
mod fleet;
mod options;
mod packer;
#[doc(hidden)]
pub mod probes;
#[cfg(any(feature = "cli", feature = "python"))]
mod problem_bounds;
mod progress;
mod registry;
mod runs;
mod search;
mod simplex;
pub(crate) mod solve;
mod supervisor;

pub use algorithm::Algorithm;
pub use bounds::Bounds;
pub use options::{Cancellation, SolveOptions};
pub use packer::Packer;
#[cfg(any(feature = "cli", feature = "python"))]
pub(crate) use problem_bounds::ProblemBounds;
pub use progress::Progress;
#[cfg(feature = "cli")]
pub(crate) use registry::REGISTRY;
#[cfg(feature = "cli")]
pub(crate) use solve::Solver;
pub use solve::solve;
