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
use crate::meter::MILLISECOND;
use crate::random::Stream;
use crate::{Bounds, Instance};

const EFFORT: Parameter =
    Parameter::count("effort", 1000, "The budget, counted in work; 1000 is about a second");

pub(super) const SEARCH: Definition = Definition {
    name: "search",
    summary: "Improves on quick by local search and by rounding the pattern LP, until a bound is reached",
    parameters: &[EFFORT],
    randomised: true,
    run,
};

/// Few enough items for first fit to take no longer than reading them did.
const SLICE: usize = 4_096;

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
    if let Some(watcher) = control.watcher.filter(|_| control.is_unlimited && instance.len() > 16 * SLICE) {
        watcher(&packed_in_slices(algorithm, workspace, stream), 0);
    }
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

/// FFD on slices of the items: nearly as good as FFD, for a clock that would not wait for that.
fn packed_in_slices(algorithm: &Algorithm, whole: &Workspace<'_>, stream: &mut Stream) -> Vec<u32> {
    let (instance, ffd) = (whole.instance, algorithm.member("ffd"));
    let (mut bin_of, mut bins): (Vec<u32>, u32) = (Vec::with_capacity(instance.len()), 0);
    for demands in instance.demands().chunks(SLICE * instance.dimensions()) {
        let slice = Instance::from_flat(instance.capacities().to_vec(), demands.to_vec())
            .expect("a part of an instance is one");
        let mut workspace = Workspace::new(&slice, whole.simd);
        workspace.run(&ffd, stream);
        bin_of.extend(workspace.bin_of.iter().map(|bin| bins + bin));
        bins += workspace.bins() as u32;
    }
    bin_of
}
