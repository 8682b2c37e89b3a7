//! What is to be packed, what a solution is, and the verifier. This module knows no algorithm and no file.

mod bin_type;
mod contradiction;
mod fleet;
mod instance;
pub(crate) mod limits;
mod packing;
mod proof;
mod solution;
mod statement;
pub(crate) mod verify;
mod verify_rules;
mod volume;

pub use bin_type::BinType;
pub(crate) use contradiction::Contradiction;
pub(crate) use fleet::Fleet;
#[cfg(feature = "cli")]
pub(crate) use fleet::Rules;
pub use instance::Instance;
pub use packing::Packing;
pub(crate) use packing::{Objective, UNPACKED};
pub use proof::Certificate;
pub(crate) use proof::{DualValues, FleetProof, LowerBound, MixNode, Proof, TreeNode, Valuation};
pub use solution::{PackingSource, SingleType, Solution, StopReason};
pub use statement::Problem;
pub(crate) use verify::Verifier;
pub use verify::{Violation, verify};
pub use verify_rules::verify_placement;
pub use volume::volume_bound;
pub(crate) use volume::{proved_volume_bound, volume_bound_of_fleet};
