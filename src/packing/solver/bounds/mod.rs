//! Lower bounds on the number of bins. Each is established in exact arithmetic, and each file says why
//! its bound is valid.

mod all;
mod clique;
mod dual_feasible;
mod pattern_lp;

pub use all::Bounds;
pub(super) use pattern_lp::RootProver;
