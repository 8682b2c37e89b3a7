//! The best of the paper's algorithms that can be had in a moment.

use super::engine::Workspace;
use super::{Algorithm, Definition};
use crate::random::Stream;
use crate::volume_bound;

pub(super) const QUICK: Definition = Definition {
    name: "quick",
    summary: "The best of ffd, dotp and l2 and, on small instances, of many randomised runs",
    parameters: &[],
    randomised: true,
    run,
};

const ALWAYS: [&str; 4] = ["ffd", "dotp", "l2", "ffd:weight=prod"];
const IF_SMALL: [&str; 4] = ["dotp:k=2", "l2:k=2", "dotp:k=3", "l2:k=3"];
const REPEATED: [&str; 4] = ["ffd-box:box=4", "ffd-groups:groups=20", "ffd-box:box=6", "ffd-groups:groups=6"];
/// Further runs stop when they have read this many demands in all.
const BUDGET: usize = 1_000_000;
const MOST_RUNS: usize = 400;

pub(super) fn run(algorithm: &Algorithm, workspace: &mut Workspace<'_>, stream: &mut Stream) {
    let instance = workspace.instance;
    let further_runs = (BUDGET / instance.demands().len().max(1)).min(MOST_RUNS);
    let specs = ALWAYS.iter().chain(IF_SMALL.iter().chain(REPEATED.iter().cycle()).take(further_runs));
    let bound = volume_bound(instance).max(1);
    let mut best: (usize, Vec<u32>) = (usize::MAX, Vec::new());
    for spec in specs {
        let member = algorithm.member(spec);
        workspace.unpack_all();
        (member.definition.run)(&member, workspace, stream);
        if workspace.bins() < best.0 {
            best = (workspace.bins(), workspace.bin_of.clone());
        }
        if best.0 <= bound {
            break;
        }
    }
    workspace.bin_of = best.1;
}
