//! Experiments: a manifest becomes a plan, and the runner turns the plan into outcomes.

pub(crate) mod data;
pub(crate) mod manifest;
pub(crate) mod outcomes;
pub(crate) mod plan;
pub(crate) mod repeat;
pub(crate) mod runner;
