//! Running experiments. A manifest becomes a plan, and the runner turns the plan into outcomes.
//!
//! This module also records where outcomes came from, and checks later whether they still fit their manifest.

pub(crate) mod build_stamp;
pub(crate) mod execution;
pub(crate) mod plan;
pub(crate) mod slurm;
pub(crate) mod stored;
