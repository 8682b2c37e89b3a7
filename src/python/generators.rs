//! The generators of instances. A range is a pair of its two ends.

use std::sync::Arc;

use pyo3::prelude::*;

use super::interruptible;
use super::problem::Problem;
use crate::error::bail;
use crate::formats::Workload;
use crate::packing::generate;

/// The distribution of the demands in one dimension. The functions of `vecpack.generate` make one.
#[pyclass(frozen, from_py_object, module = "vecpack._native")]
#[derive(Clone)]
pub(super) struct Distribution(generate::Distribution);

#[pymethods]
impl Distribution {
    #[staticmethod]
    fn uniform(low: u64, high: u64) -> Self {
        Self(generate::Distribution::uniform(low..=high))
    }

    #[staticmethod]
    fn normal(mean: f64, deviation: f64) -> Self {
        Self(generate::Distribution::normal(mean, deviation))
    }

    #[staticmethod]
    fn exponential(mean: f64) -> Self {
        Self(generate::Distribution::exponential(mean))
    }

    #[staticmethod]
    fn weibull(shape: f64, scale: f64) -> Self {
        Self(generate::Distribution::weibull(shape, scale))
    }

    #[staticmethod]
    fn zipf(exponent: f64) -> Self {
        Self(generate::Distribution::zipf(exponent))
    }

    #[staticmethod]
    fn sizes(weighted: Vec<(u64, f64)>) -> Self {
        Self(generate::Distribution::sizes(weighted))
    }

    /// The same distribution, but only with the values from `low` to `high`.
    fn within(&self, low: u64, high: u64) -> Self {
        Self(self.0.clone().within(low..=high))
    }

    fn __repr__(&self) -> String {
        format!("<Distribution: {}>", self.0)
    }
}

#[derive(FromPyObject)]
enum Correlation {
    Matrix(Vec<Vec<f64>>),
    Equal(f64),
}

/// How some of the items of a mixture are drawn. `vecpack.generate.item_class` makes one.
#[pyclass(frozen, from_py_object, module = "vecpack._native")]
#[derive(Clone)]
pub(super) struct ItemClass(generate::ItemClass);

#[pymethods]
impl ItemClass {
    #[new]
    fn new(
        demands: Vec<Distribution>,
        correlation: Option<Correlation>,
        copies: (u64, u64),
        weight: f64,
    ) -> Self {
        let demands: Vec<generate::Distribution> = demands.into_iter().map(|demand| demand.0).collect();
        let class = generate::ItemClass::new(demands).copies(copies.0..=copies.1).weight(weight);
        Self(match correlation {
            Some(Correlation::Matrix(matrix)) => class.correlations(matrix),
            Some(Correlation::Equal(correlation)) => class.correlation(correlation),
            None => class,
        })
    }

    fn __repr__(&self) -> String {
        format!("<ItemClass: {}>", self.0)
    }
}

#[pyclass(frozen, module = "vecpack._native")]
pub(super) struct Generator(generate::Generator);

#[pymethods]
impl Generator {
    #[staticmethod]
    fn random(capacities: Vec<u64>, classes: Vec<ItemClass>, items: usize) -> PyResult<Self> {
        let classes: Vec<generate::ItemClass> = classes.into_iter().map(|class| class.0).collect();
        Ok(Self(generate::Generator::random(capacities, classes, items)?))
    }

    #[staticmethod]
    fn correlated(
        capacity: u64,
        first: (u64, u64),
        slope: i64,
        offset: (i64, i64),
        dimensions: usize,
        items: usize,
    ) -> PyResult<Self> {
        let (first, offset) = (first.0..=first.1, offset.0..=offset.1);
        Ok(Self(generate::Generator::correlated(capacity, first, slope, offset, dimensions, items)?))
    }

    #[staticmethod]
    fn known_optimum(capacity: u64, dimensions: usize, bins: usize) -> PyResult<Self> {
        Ok(Self(generate::Generator::known_optimum(capacity, dimensions, bins)?))
    }

    #[staticmethod]
    fn triplets(capacities: Vec<u64>, items: usize) -> PyResult<Self> {
        Ok(Self(generate::Generator::triplets(capacities, items)?))
    }

    fn generate(&self, py: Python<'_>, seed: u64, name: String) -> PyResult<Problem> {
        let generator = self.0.clone();
        interruptible::run(py, move |_| {
            let workload = Workload::from(generator.generate(seed, &name)?);
            Ok(Problem { workload: Arc::new(workload), options: Arc::default() })
        })
    }
}

/// A sample keeps the resources and units of the problem that it is drawn from.
#[pyfunction]
pub(super) fn sample(
    py: Python<'_>,
    population: &Problem,
    items: usize,
    with_replacement: bool,
    seed: u64,
    name: String,
) -> PyResult<Problem> {
    let population = population.workload.clone();
    interruptible::run(py, move |_| {
        if population.required_fleet().is_some() {
            bail!(
                "a sample cannot keep a table of bins or rules; draw it from a problem with `capacities` alone"
            );
        }
        let generator = generate::Generator::sample(population.instance().clone(), items, with_replacement)?;
        let workload = population.with_items(generator.generate(seed, &name)?);
        Ok(Problem { workload: Arc::new(workload), options: Arc::default() })
    })
}
