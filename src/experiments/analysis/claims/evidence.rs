//! What claims and the article's numbers are measured on.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::experiments::analysis::BestResults;
use crate::experiments::outcomes::{Outcomes, Protocol};

/// An experiment that has been run.
pub(crate) struct Evidence<'a> {
    pub(super) name: &'a str,
    pub(super) protocol: &'a Protocol,
    pub(super) outcomes: &'a Outcomes,
    /// The time of each spec, if the times were kept.
    pub(super) seconds: Option<&'a BTreeMap<String, f64>>,
    pub(super) best: BestResults<'a>,
}

impl<'a> Evidence<'a> {
    pub(crate) fn new(
        name: &'a str,
        protocol: &'a Protocol,
        outcomes: &'a Outcomes,
        seconds: Option<&'a BTreeMap<String, f64>>,
    ) -> Self {
        Self { name, protocol, outcomes, seconds, best: BestResults::new(outcomes) }
    }
}

/// Returns the text of one of the paper's printed tables, given the name of its CSV file.
pub(crate) type PrintedTables<'a> = &'a (dyn Fn(&str) -> Result<String> + Sync);

pub(crate) struct AllEvidence<'a> {
    pub(crate) experiments: &'a [Evidence<'a>],
    /// The names of the studies whose outcomes do not fit their manifests, and so are not among the experiments.
    pub(crate) out_of_date: &'a [&'a str],
    pub(crate) printed_tables: PrintedTables<'a>,
}
