//! The subcommands that run experiments and write their reports, with what they share.

mod compute;
mod destination;
pub(super) mod diff;
pub(super) mod merge;
pub(super) mod new;
pub(super) mod options;
mod paper;
pub(super) mod recheck;
pub(super) mod replay;
pub(super) mod report;
pub(super) mod reproduce;
pub(super) mod run;
pub(super) mod schema;
mod slurm;
