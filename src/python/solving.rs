//! Solving a problem, and bounding it.

use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;

use super::interruptible;
use super::packing::Packing;
use super::problem::Problem;
use crate::formats::write_certificate;
use crate::packing::heuristics::next_fit::NEXT_FIT;
use crate::packing::solver::ProblemBounds;
use crate::wording::parse_duration;
use crate::{
    Algorithm, Bounds, Certificate, Error, PackingSource, Progress, Result, SolveOptions, StopReason,
};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(super) struct Settings {
    algorithm: String,
    seed: u64,
    runs: u64,
    effort: Option<u32>,
    time_limit: Option<f64>,
    threads: usize,
    certificate: bool,
}

/// What a solution has beside its packing. The fields are those of the Python class.
#[derive(IntoPyObject)]
pub(super) struct SolutionFacts {
    lower_bound: usize,
    cost_bound: Option<String>,
    unplaced_bound: usize,
    optimal: bool,
    stop_reason: &'static str,
    algorithm: String,
    unchecked: Vec<String>,
    certificate: Option<String>,
}

#[pyfunction]
pub(super) fn solve(
    py: Python<'_>,
    problem: &Problem,
    settings: Settings,
    warm_start: Option<&Packing>,
    on_progress: Option<Bound<'_, PyAny>>,
) -> PyResult<(Packing, SolutionFacts)> {
    let (own, warm_start, is_watched) =
        (problem.clone(), warm_start.map(|it| it.packing.clone()), on_progress.is_some());
    let work = move |cancellation: &_, tell: &dyn Fn(Progress)| {
        let algorithm: Algorithm = settings.algorithm.parse()?;
        let mut options = settings.options(&algorithm).cancellation(cancellation);
        if let Some(packing) = &warm_start {
            options = options.warm_start(packing);
        }
        if is_watched {
            options = options.on_progress(|progress| tell(progress.clone()));
        }

        let solution = crate::solve(&*own.workload, options).map_err(|error| {
            error.with_item_name(|item| own.workload.item_name(item).map(crate::wording::quoted))
        })?;
        let dropped_rules = if algorithm.is_anytime() { &[] } else { own.workload.pod_rules() };
        let facts = SolutionFacts {
            lower_bound: solution.lower_bound(),
            cost_bound: own.cost(solution.cost_bound()),
            unplaced_bound: solution.unplaced_bound(),
            optimal: solution.is_optimal(),
            stop_reason: name_of(solution.stop_reason()),
            algorithm: settings.credit(&algorithm, solution.source()),
            unchecked: [own.workload.unchecked(), dropped_rules].concat(),
            certificate: solution.certificate().map(certificate_text).transpose()?,
        };
        Ok((Packing { problem: own, packing: Arc::new(solution.into_packing()) }, facts))
    };

    interruptible::run_with_updates(py, work, |progress, cancellation| {
        let [cost, bound] = [progress.packing().cost(), progress.cost_bound()].map(|cost| problem.cost(cost));
        let arguments =
            (progress.bin_count(), progress.lower_bound(), cost, bound, progress.elapsed().as_secs_f64());
        if let Some(callback) = &on_progress
            && callback.call1(arguments)?.is_truthy()?
        {
            cancellation.cancel();
        }
        Ok(())
    })
}

impl Settings {
    fn options<'a>(&self, algorithm: &Algorithm) -> SolveOptions<'a> {
        let options = SolveOptions::default()
            .algorithm(algorithm.clone())
            .seed(self.seed)
            .runs(self.runs)
            .threads(self.threads)
            .certificate(self.certificate);
        let time_limit =
            self.time_limit.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        time_limit
            .into_iter()
            .fold(self.effort.into_iter().fold(options, SolveOptions::effort), SolveOptions::time_limit)
    }

    /// What made the packing.
    fn credit(&self, algorithm: &Algorithm, source: PackingSource) -> String {
        match (source, self.effort) {
            (PackingSource::WarmStart, _) => "warm start".to_owned(),
            (PackingSource::NextFit, _) => NEXT_FIT.name.to_owned(),
            (PackingSource::Run(_), Some(effort)) => algorithm.with_effort(effort).to_string(),
            (PackingSource::Run(_), None) if self.time_limit.is_some() => algorithm.spec_without_effort(),
            (PackingSource::Run(_), None) => algorithm.to_string(),
        }
    }
}

fn name_of(reason: StopReason) -> &'static str {
    match reason {
        StopReason::Optimal => "optimal",
        StopReason::Finished => "finished",
        StopReason::EffortSpent => "effort",
        StopReason::TimeLimit => "time_limit",
        StopReason::Cancelled => "cancelled",
    }
}

fn certificate_text(certificate: &Certificate) -> Result<String> {
    let mut file: Vec<u8> = Vec::new();
    write_certificate(certificate, &mut file).map_err(Error::new)?;
    String::from_utf8(file).map_err(Error::new)
}

/// The fields of the Python class `Bounds`.
#[derive(IntoPyObject)]
pub(super) struct BoundFacts {
    lower_bound: usize,
    cost_bound: Option<String>,
    unplaced_bound: usize,
    methods: Vec<(&'static str, Option<usize>)>,
    certificate: Option<String>,
}

#[pyfunction]
pub(super) fn bounds(
    py: Python<'_>,
    problem: &Problem,
    effort: u32,
    wants_certificate: bool,
) -> PyResult<BoundFacts> {
    let problem = problem.clone();
    interruptible::run(py, move |cancellation| {
        let proved =
            ProblemBounds::prove((&*problem.workload).into(), effort, wants_certificate, cancellation)?;
        Ok(BoundFacts {
            lower_bound: proved.bins,
            cost_bound: problem.cost(proved.cost),
            unplaced_bound: proved.unplaced,
            methods: proved.of_identical_bins.iter().flat_map(Bounds::by_method).collect(),
            certificate: proved.certificate.as_ref().map(certificate_text).transpose()?,
        })
    })
}

/// Reads a time such as `500ms`.
#[pyfunction]
pub(super) fn seconds(text: &str) -> PyResult<f64> {
    Ok(parse_duration(text)?.as_secs_f64())
}
