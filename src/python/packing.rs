//! A verified packing, with the problem that it belongs to.

use std::sync::Arc;

use pyo3::prelude::*;

use super::interruptible;
use super::problem::Problem;
use super::read_options::Source;
use crate::formats::{parse_packing, read_packing};

#[pyclass(frozen, module = "vecpack._native")]
pub(super) struct Packing {
    pub(super) problem: Problem,
    pub(super) packing: Arc<crate::Packing>,
}

#[pymethods]
impl Packing {
    /// Reads and verifies one.
    #[new]
    fn new(py: Python<'_>, problem: &Problem, source: Source) -> PyResult<Self> {
        let problem = problem.clone();
        interruptible::run(py, move |_| {
            let packing = match source {
                Source::Content(bytes) => parse_packing(&bytes, &problem.workload, &problem.options)?,
                Source::Path(path) => read_packing(path, &problem.workload, &problem.options)?,
            };
            Ok(Self { problem, packing: Arc::new(packing) })
        })
    }

    fn check_all_placed(&self) -> PyResult<()> {
        Ok(self.problem.workload.check_all_placed(&self.packing)?)
    }

    fn bins(&self) -> Vec<Vec<usize>> {
        self.packing.bins()
    }

    fn unplaced(&self) -> Vec<usize> {
        self.packing.unplaced()
    }

    fn cost(&self) -> Option<String> {
        self.problem.cost(self.packing.cost())
    }

    /// The name of each bin's type, and of the bin itself, if there is a table of bins.
    fn types_and_hosts(&self) -> Option<(Vec<&str>, Vec<String>)> {
        let (workload, table) = (&self.problem.workload, self.problem.workload.bin_types());
        let types = || self.packing.bin_types().into_iter().map(|position| table[position].name()).collect();
        (!table.is_empty()).then(|| (types(), workload.bin_names(&self.packing)))
    }
}
