//! The problem: instances, packings and the verifier. Knows nothing of any algorithm.

mod instance;
pub(crate) mod limits;
mod packing;
mod verify;

pub use instance::Instance;
pub use packing::Packing;
pub(crate) use verify::{UNPACKED, Verifier};
pub use verify::{Violation, verify};
