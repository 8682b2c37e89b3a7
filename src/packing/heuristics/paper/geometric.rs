//! The geometric heuristics (section 4.2) keep one bin open, and add the item that best matches the room
//! that is left in it. With `k` above 1 they take the k-th best, which is called Grasp\[k\].
//!
//! They are from Panigrahy, Talwar, Uyeda and Wieder, "Heuristics for vector bin packing", 2011.

use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::engine::{Pick, Score};
use crate::packing::heuristics::parameter::{Choice, Count};
use crate::packing::heuristics::settings::Settings;
use crate::packing::random::Stream;
use crate::packing::work::Unfinished;

const K: Count = Count::new("k", 1, "Pack the k-th best item that fits, or the last if fewer fit");
const PICK: Choice<AmongBest> = Choice::new(
    "pick",
    &[("kth", AmongBest::Kth), ("random", AmongBest::Random)],
    "Take the k-th best item, or a random one of the k best",
)
.random_with(AmongBest::Random)
.unwritten_by_default();

#[derive(Clone, Copy, PartialEq)]
enum AmongBest {
    Kth,
    Random,
}

pub(crate) const DOTP: AlgorithmDefinition = AlgorithmDefinition {
    name: "dotp",
    summary: "Fill one bin at a time by the largest dot product of demand and room",
    parameters: &[&K, &PICK],
    is_randomised: false,
    pack: |run| pack_by(Score::Dot, run),
};

pub(crate) const L2: AlgorithmDefinition = AlgorithmDefinition {
    name: "l2",
    summary: "Fill one bin at a time by the smallest Euclidean distance between demand and room",
    pack: |run| pack_by(Score::L2, run),
    ..DOTP
};

pub(crate) const L1: AlgorithmDefinition = AlgorithmDefinition {
    name: "l1",
    summary: "Fill one bin at a time by the smallest sum of differences between demand and room",
    // For an item that fits, Σ|demand − room| is Σroom − Σdemand, so the ranking never changes.
    pack: |Run { settings, workspace, stream, .. }| {
        workspace.sort(Score::Sum, settings.ties())?;
        Ok(workspace.fill_bins_in_order(pick(settings, stream))?)
    },
    ..DOTP
};

pub(crate) const LINF: AlgorithmDefinition = AlgorithmDefinition {
    name: "linf",
    summary: "Fill one bin at a time by the smallest maximum difference between demand and room",
    pack: |run| pack_by(Score::Linf, run),
    ..DOTP
};

fn pack_by(score: Score, Run { settings, workspace, stream, .. }: Run<'_, '_>) -> Result<(), Unfinished> {
    Ok(workspace.fill_bins_by(score, settings.ties(), pick(settings, stream))?)
}

fn pick<'a>(settings: &Settings, stream: &'a mut Stream) -> Pick<'a> {
    let at_random = match settings.choice(&PICK) {
        AmongBest::Kth => None,
        AmongBest::Random => Some(stream),
    };
    Pick { k: settings.count(&K), at_random }
}
