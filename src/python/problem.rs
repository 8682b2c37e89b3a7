//! Items and bins that have been read or generated.

use std::sync::Arc;

use pyo3::prelude::*;

use super::interruptible;
use super::read_options::{Source, read_options};
use crate::formats::{self, ReadOptions, Workload};
use crate::{Error, verify_certificate};

/// A clone shares the items, and can go to another thread.
#[pyclass(frozen, module = "vecpack._native")]
#[derive(Clone)]
pub(super) struct Problem {
    pub(super) workload: Arc<Workload>,
    /// Its packings are read with the same options.
    pub(super) options: Arc<ReadOptions>,
}

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python<'_>, items: Source, bins: Option<Source>, arguments: String) -> PyResult<Self> {
        interruptible::run(py, move |_| {
            let options = read_options(&arguments, bins)?;
            let workload = match items {
                Source::Content(bytes) => formats::parse(&bytes, &options)?,
                Source::Path(path) => formats::read(path, &options)?,
            };
            Ok(Self { workload: Arc::new(workload), options: Arc::new(options) })
        })
    }

    fn __len__(&self) -> usize {
        self.workload.instance().len()
    }

    fn notes(&self) -> Vec<String> {
        self.workload.notes().to_vec()
    }

    fn unchecked(&self) -> Vec<String> {
        self.workload.unchecked().to_vec()
    }

    fn resources(&self) -> Vec<&str> {
        self.workload.resource_names().collect()
    }

    fn names(&self) -> Option<Vec<Option<&str>>> {
        self.workload
            .has_item_names()
            .then(|| (0..self.__len__()).map(|item| self.workload.item_name(item)).collect())
    }

    fn lines(&self) -> Vec<usize> {
        (0..self.__len__()).filter_map(|item| self.workload.line_of(item)).collect()
    }

    fn bin_types(&self) -> Vec<&str> {
        self.workload.bin_types().iter().map(|bin_type| bin_type.name()).collect()
    }

    fn capacities(&self) -> Vec<String> {
        self.as_decimals(self.workload.instance().capacities())
    }

    fn demands(&self) -> Vec<Vec<String>> {
        self.workload.instance().items().map(|item| self.as_decimals(item)).collect()
    }

    fn text(&self, format: &str) -> PyResult<String> {
        let mut file: Vec<u8> = Vec::new();
        formats::write(&self.workload, format.parse()?, &mut file).map_err(Error::new)?;
        Ok(String::from_utf8_lossy(&file).into_owned())
    }

    fn verify_certificate(&self, py: Python<'_>, source: Source) -> PyResult<(usize, Option<String>, usize)> {
        let problem = self.clone();
        interruptible::run(py, move |_| {
            let certificate = match source {
                Source::Content(bytes) => formats::parse_certificate(&bytes)?,
                Source::Path(path) => formats::read_certificate(path)?,
            };
            verify_certificate(&*problem.workload, &certificate)?;
            Ok((
                certificate.lower_bound(),
                problem.cost(certificate.cost_bound()),
                certificate.unplaced_bound(),
            ))
        })
    }
}

impl Problem {
    /// A cost as an exact decimal, if the bins have costs.
    pub(super) fn cost(&self, cost: u128) -> Option<String> {
        self.workload.has_costs().then(|| self.workload.cost_as_text(cost))
    }

    fn as_decimals(&self, amounts: &[u64]) -> Vec<String> {
        self.workload
            .resources()
            .iter()
            .zip(amounts)
            .map(|(it, &amount)| it.plain(amount).to_string())
            .collect()
    }
}
