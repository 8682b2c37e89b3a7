//! The checker of certificates. It shares no code with the solver, and imports only the instance and the data of
//! a proof. All its arithmetic is in whole numbers.
//!
//! Every proof gives each item a value, such that no bin can hold more than some value. The number of bins is then
//! at least the total value divided by that. `witness` takes these values from a formula, and `knapsack` shows by a
//! search that given values have this property. `tree` does so for each leaf of a tree.
//! `fleet` does the same for bins of several types.

mod check;
mod fleet;
mod identical_bins;
mod knapsack;
mod knapsack_bounds;
mod knapsack_table;
mod subproblem;
mod tree;
mod witness;

pub use check::verify_certificate;
#[cfg(feature = "cli")]
pub(crate) use check::{DEFAULT_EFFORT, verify_with_effort};
