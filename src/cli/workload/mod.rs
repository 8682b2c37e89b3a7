//! The subcommands that work on one workload, with the options and the answers that they share.

pub(super) mod algorithms;
pub(super) mod answer;
pub(super) mod bound;
mod certificate;
pub(super) mod convert;
pub(super) mod generate;
pub(super) mod options;
pub(super) mod pack;
mod problem_input;
pub(super) mod verify;
