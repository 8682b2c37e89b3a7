//! `search`: an anytime improver that starts from the quick heuristics.
//!
//! Two methods share the best packing. `overload` squeezes the items into one bin fewer and works
//! the overloads off; `dive` rounds the pattern LP, which also proves bounds. `team` takes turns
//! between them, and `parts` applies them to pieces of an instance too large for either.

mod control;
mod dive;
mod overload;
mod partners;
mod parts;
mod team;

pub(crate) use control::Control;

use super::engine::Workspace;
use super::{Algorithm, Definition, Parameter, quick};
use crate::Bounds;
use crate::meter::MILLISECOND;
use crate::random::Stream;

const EFFORT: Parameter =
    Parameter::count("effort", 1000, "The budget, counted in work; 1000 is about a second");

pub(super) const SEARCH: Definition = Definition {
    name: "search",
    summary: "Improves on quick by local search and by rounding the pattern LP, until a bound is reached",
    parameters: &[EFFORT],
    randomised: true,
    run,
};

/// The items of each bin.
type Bins = Vec<Vec<u32>>;

/// The best that is known of an instance.
struct Standing {
    bins: Bins,
    lower_bound: usize,
}

impl Standing {
    fn is_optimal(&self) -> bool {
        self.bins.len() <= self.lower_bound
    }
}

fn run(algorithm: &Algorithm, workspace: &mut Workspace<'_>, stream: &mut Stream) {
    let (instance, control) = (workspace.instance, workspace.control);
    let lower_bound = Bounds::new(instance, 0).best();
    quick::best_above(lower_bound, algorithm, workspace, stream);
    let mut standing = Standing { bins: vec![Vec::new(); workspace.bins()], lower_bound };
    (0..).zip(&workspace.bin_of).for_each(|(item, &bin)| standing.bins[bin as usize].push(item));

    let budget = if control.is_unlimited { u64::MAX } else { algorithm.count(&EFFORT) as u64 * MILLISECOND };
    let job = team::Job { instance, simd: workspace.simd, control, budget };
    if instance.len() <= team::MAX_ITEMS {
        team::improve(&job, &mut standing, stream);
    } else {
        parts::improve(&job, &mut standing, stream);
    }
    workspace.bin_of = control::assignment(&standing.bins, instance.len());
    workspace.proved_bound = workspace.proved_bound.max(standing.lower_bound);
}
