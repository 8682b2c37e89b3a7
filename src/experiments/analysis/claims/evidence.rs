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
    /// The positions of the instances that count, which additions do not.
    pub(super) instances: Vec<usize>,
    pub(super) best: BestResults<'a>,
}

impl<'a> Evidence<'a> {
    pub(crate) fn new(
        name: &'a str,
        protocol: &'a Protocol,
        outcomes: &'a Outcomes,
        seconds: Option<&'a BTreeMap<String, f64>>,
        is_counted: impl Fn(&str) -> bool,
    ) -> Self {
        let instances =
            (0..outcomes.instances.len()).filter(|&at| is_counted(&outcomes.instances[at].name)).collect();
        Self { name, protocol, outcomes, seconds, instances, best: BestResults::new(outcomes) }
    }
}

/// Returns the text of one of the paper's printed tables, given the name of its CSV file.
pub(crate) type PrintedTables<'a> = &'a (dyn Fn(&str) -> Result<String> + Sync);

pub(crate) struct AllEvidence<'a> {
    pub(crate) experiments: &'a [Evidence<'a>],
    /// The names of the studies whose outcomes do not fit their manifests. One that is current in part is among the experiments too.
    pub(crate) out_of_date: &'a [&'a str],
    pub(crate) printed_tables: PrintedTables<'a>,
}
