//! Bin-centric heuristics fill one bin at a time, always with the item that has the highest score for its room.

use super::partial_packing::PartialPacking;
use super::rating::MatchScore;
use super::weights::{WEIGHTS, Weighting};
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::engine::{Ties, Workspace};
use crate::packing::heuristics::parameter::Choice;
use crate::packing::work::Stopped;

const SCORE: Choice<MatchScore> = Choice::new(
    "score",
    &[
        ("dp1", MatchScore::DotProduct),
        ("dp2", MatchScore::Cosine),
        ("l2norm", MatchScore::Distance),
        ("tfsum", MatchScore::TightFillSum),
        ("tfmin", MatchScore::TightFillMinimum),
    ],
    "How an item is matched with the room: dot product, cosine, distance, or the sum or the least of its shares of the room",
);

pub(crate) const BIN_CENTRIC: AlgorithmDefinition = AlgorithmDefinition {
    name: "bin-centric",
    summary: "Fill one bin at a time by the highest score, with weighted dimensions",
    parameters: &[&SCORE, &WEIGHTS],
    is_randomised: false,
    pack: |Run { settings, workspace, .. }| {
        pack(workspace, settings.ties(), settings.choice(&SCORE), settings.choice(&WEIGHTS))
    },
};

pub(crate) fn pack(
    workspace: &mut Workspace<'_>,
    ties: Ties,
    score: MatchScore,
    weighting: Weighting,
) -> Result<(), Stopped> {
    workspace.leave_unsorted(ties)?;
    let mut packing = PartialPacking::new(workspace, weighting);
    while packing.unpacked_count() > 0 {
        let bin = packing.open_bin();
        while let Some(item) = packing.best_item_for(bin, score) {
            workspace.stop.check()?;
            packing.place(item.number, bin);
        }
    }
    workspace.bin_of = packing.into_assignment();
    Ok(())
}
