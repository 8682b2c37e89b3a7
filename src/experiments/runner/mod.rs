//! Running experiments. A manifest becomes a plan, and the runner turns the plan into outcomes.
//!
//! This module also records where outcomes came from, and checks later whether they still fit their manifest.

mod behaviour;
pub(crate) mod build_stamp;
mod collection;
pub(crate) mod data;
pub(crate) mod execution;
pub(crate) mod external;
mod fetch;
pub(crate) mod journal;
pub(crate) mod merge;
mod mismatch;
mod open_instance;
pub(crate) mod origin;
pub(crate) mod plan;
pub(crate) mod planned_instance;
pub(crate) mod provenance;
mod references;
pub(crate) mod shard;
pub(crate) mod slurm;
pub(crate) mod stored;
pub(crate) mod supervision;
