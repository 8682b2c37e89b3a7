//! The classic heuristics, in the three families of Mommessin, Erlebach and Shakhlevich, "Classification and
//! evaluation of the algorithms for vector bin packing", 2025. `docs/algorithms.md` has the exact rules.
//!
//! Their dimension weights can be irrational, and can change after every step. So they rank in double precision
//! and by a scan, where the paper's algorithms rank exactly and with an index. They use only operations that IEEE 754
//! defines exactly, in a fixed order, so every CPU gives the same packing. Whether an item fits is decided in integers.

pub(crate) mod bin_centric;
pub(crate) mod item_centric;
pub(crate) mod multi_bin;
pub(crate) mod online;
mod pairing;
mod partial_packing;
mod rating;
pub(crate) mod vectorpack_names;
mod vectors;
mod weights;

pub(crate) use rating::{MatchScore, Measure};
pub(crate) use weights::{WeightRule, Weighting};
