//! What an experiment found, in memory and in files.
//!
//! Apart from their times, outcomes hold nothing about the machine, so the same manifest always gives the same bytes. This module does
//! not know manifests. What it needs from one is in a [`Protocol`].

mod file_names;
mod files;
mod instances;
pub(crate) mod json_file;
mod protocol;
mod results;
mod rows;
mod spec;
mod tidy;
mod times;
mod views;

pub(crate) use file_names::{
    COMPARISON_FILES, FAILURE_LOG_FILE, FAILURE_LOG_TITLE, FAILURES_FILE, GROUPS_FILE, LOG_TABLES_FILE,
    ORIGIN_FILE, OUTCOMES_FILE, PROVENANCE_FILE, RESULTS_FILE, RUN_FILES, TIMES_FILE, is_outcome_file,
};
pub(crate) use instances::{InstanceFacts, class_of, seed_of, short_name};
pub(crate) use protocol::{ConfigurationFacts, Group, GroupLabels, Label, Protocol, Record, SpecsByLabel};
pub(crate) use results::{
    BOUND, Failure, FailureKind, Histogram, LogAgreement, Outcomes, Outdated, mean_bins,
};
pub(crate) use spec::{EXTERNAL, SpecParts};
pub(crate) use times::Times;
pub(crate) use views::{Facet, Judge};
