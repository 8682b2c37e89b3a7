//! The steps that all heuristics are made of: exact sorting, first fit, and filling one bin at a time.
//!
//! A heuristic takes these steps on a [`Workspace`]. Vector instructions and floating point make them
//! fast, but never decide anything: every step gives the packing that plain exact arithmetic gives.

mod bin_completion;
mod bin_filler;
mod first_fit;
mod index;
mod orders;
mod room;
mod score;
mod simd;
mod unpacked;
mod workspace;

pub(crate) use bin_filler::Pick;
pub(crate) use orders::Ties;
pub(crate) use room::{fits, fullness, take};
pub(crate) use score::Score;
pub use simd::SimdPath;
pub(crate) use simd::{Floats, LANES, Token, vectorised};
pub(crate) use workspace::Workspace;
