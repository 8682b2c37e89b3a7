//! What the `bound` command and Python's `bounds` prove about a problem of any kind.

use super::bounds::Bounds;
use super::options::{Cancellation, SolveOptions};
use super::solve::solve;
use crate::error::Result;
use crate::packing::problem::{Certificate, Problem};

pub(crate) struct ProblemBounds {
    pub(crate) bins: usize,
    pub(crate) cost: u128,
    pub(crate) unplaced: usize,
    /// The bound of each method, unless there are bin types or rules that are not optional.
    pub(crate) of_identical_bins: Option<Bounds>,
    pub(crate) certificate: Option<Certificate>,
}

impl ProblemBounds {
    pub(crate) fn prove(
        problem: Problem<'_>,
        effort: u32,
        wants_certificate: bool,
        cancellation: &Cancellation,
    ) -> Result<Self> {
        let alone = problem.clone().without_optional_rules();
        if alone.fleet().is_some() {
            return Self::of_fleet(problem, effort, wants_certificate, cancellation);
        }
        let (bounds, certificate) = Bounds::certified_until(alone.instance(), effort, &cancellation.0);
        let (bins, certificate) = (bounds.best(), wants_certificate.then_some(certificate));

        // The bounds on the items alone hold with optional rules too, but those may call for more bins.
        let with_rules = problem
            .fleet()
            .is_some()
            .then(|| Self::of_fleet(problem, effort, wants_certificate, cancellation));
        let higher = with_rules.transpose()?.filter(|it| it.bins > bins);
        let best = higher.unwrap_or(Self {
            bins,
            cost: bins as u128,
            unplaced: 0,
            of_identical_bins: None,
            certificate,
        });
        Ok(Self { of_identical_bins: Some(bounds), ..best })
    }

    fn of_fleet(
        problem: Problem<'_>,
        effort: u32,
        wants_certificate: bool,
        cancellation: &Cancellation,
    ) -> Result<Self> {
        // The bounds of a fleet come from the search, which needs its own packings to know where to look.
        let options = SolveOptions::default().effort(effort.max(1)).certificate(wants_certificate);
        let solution = solve(problem, options.cancellation(cancellation))?;
        Ok(Self {
            bins: solution.lower_bound(),
            cost: solution.cost_bound(),
            unplaced: solution.unplaced_bound(),
            of_identical_bins: None,
            certificate: solution.certificate().cloned(),
        })
    }
}
