//! Bin-centric heuristics fill one bin at a time, always with the item that has the highest score for its room.

use super::partial_packing::PartialPacking;
use super::rating::{MatchScore, Rating};
use super::weights::{WEIGHTS, Weighting};
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::formula::{Role, Rule, Side};
use crate::packing::heuristics::parameter::Choice;
use crate::packing::work::Unfinished;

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
)
.or_formula(Role::Score)
.replacing("weights");

pub(crate) const BIN_CENTRIC: AlgorithmDefinition = AlgorithmDefinition {
    name: "bin-centric",
    summary: "Fill one bin at a time by the highest score, with weighted dimensions",
    parameters: &[&SCORE, &WEIGHTS],
    is_randomised: false,
    pack: |run| pack(run.settings.rule(&SCORE), run.settings.choice(&WEIGHTS), run),
};

pub(crate) fn pack(
    score: Rule<'_, MatchScore>,
    weighting: Weighting,
    run: Run<'_, '_>,
) -> Result<(), Unfinished> {
    let Run { settings, workspace, stream, .. } = run;
    workspace.leave_unsorted(settings.ties())?;
    let mut packing = PartialPacking::new(workspace, weighting);
    let mut score = packing.criterion(score.map(Rating::Match), Side::Size, stream);
    while packing.unpacked_count() > 0 {
        let bin = packing.open_bin();
        while let Some(item) = packing.best_item_for(bin, &mut score)? {
            workspace.stop.check()?;
            packing.place(item.number, bin);
        }
    }
    workspace.bin_of = packing.into_assignment();
    Ok(())
}
