//! Running experiments. A manifest becomes a `plan`, and its `execution` gives the outcomes.
//!
//! `stored` records where outcomes came from, and checks later whether they still fit their manifest.

pub(crate) mod build_stamp;
pub(crate) mod execution;
pub(crate) mod external;
pub(crate) mod plan;
pub(crate) mod slurm;
pub(crate) mod stored;
