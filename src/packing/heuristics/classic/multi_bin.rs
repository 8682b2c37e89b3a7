//! Multi-bin heuristics open a number of bins at once and spread the items over them. They bisect on that number,
//! between the volume bound and the bins of first fit.

use super::item_centric::ItemQueue;
use super::pairing;
use super::partial_packing::PartialPacking;
use super::rating::{Criterion, MatchScore, Measure, Rating};
use super::weights::WEIGHTS;
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::formula::{Role, Rule};
use crate::packing::heuristics::parameter::Choice;
use crate::packing::problem::volume_bound;
use crate::packing::random::Stream;
use crate::packing::work::{StopSignal, Unfinished};

const FILL: Choice<Filling> = Choice::new(
    "fill",
    &[
        ("wfd-l1", Filling::WorstFitDecreasing(Measure::L1)),
        ("wfd-l2", Filling::WorstFitDecreasing(Measure::L2)),
        ("wfd-linf", Filling::WorstFitDecreasing(Measure::Linf)),
        ("pairing-dp1", Filling::Pairing(MatchScore::DotProduct)),
        ("pairing-dp2", Filling::Pairing(MatchScore::Cosine)),
        ("pairing-l2norm", Filling::Pairing(MatchScore::Distance)),
        ("pairing-tfsum", Filling::Pairing(MatchScore::TightFillSum)),
        ("pairing-tfmin", Filling::Pairing(MatchScore::TightFillMinimum)),
    ],
    "Worst fit decreasing by a measure, or always the item and the bin with the highest score",
)
.or_formula(Role::Score)
.replacing("weights");

#[derive(Clone, Copy, PartialEq)]
enum Filling {
    WorstFitDecreasing(Measure),
    Pairing(MatchScore),
}

pub(crate) const MULTI_BIN: AlgorithmDefinition = AlgorithmDefinition {
    name: "multi-bin",
    summary: "Spread the items over a fixed number of bins, and bisect on that number",
    parameters: &[&FILL, &WEIGHTS],
    is_randomised: false,
    pack,
};

fn pack(Run { settings, workspace, stream, control }: Run<'_, '_>) -> Result<(), Unfinished> {
    // First fit gives the upper end. Its packing is also the answer if no attempt succeeds.
    workspace.leave_unsorted(settings.ties())?;
    workspace.first_fit()?;
    let mut best: Vec<u32> = workspace.bin_of.clone();
    let (mut fewest, mut most) = (volume_bound(workspace.instance).max(1), workspace.bin_count());

    let empty = PartialPacking::new(workspace, settings.choice(&WEIGHTS));
    while fewest < most {
        control.observer.inspect(|observer| observer.found_packing(&best));
        let bins = fewest.midpoint(most);
        match attempt(empty.clone(), bins, settings.rule(&FILL), stream, &workspace.stop)? {
            Some(bin_of) => (best, most) = (bin_of, bins),
            None => fewest = bins + 1,
        }
    }
    workspace.bin_of = best;
    Ok(())
}

/// The bin of each item, if the filling gets all items into so many bins.
///
/// Of several empty bins, the first is always taken. So those that stay empty come last, and do not count.
fn attempt(
    mut packing: PartialPacking<'_>,
    bins: usize,
    filling: Rule<'_, Filling>,
    stream: &mut Stream,
    stop: &StopSignal,
) -> Result<Option<Vec<u32>>, Unfinished> {
    (0..bins).for_each(|_| _ = packing.open_bin());
    match filling {
        Rule::Formula(score) => pairing::fill(&mut packing, Rule::Formula(score), stream, stop)?,
        Rule::Named(Filling::Pairing(score)) => {
            pairing::fill(&mut packing, Rule::Named(score), stream, stop)?
        }
        Rule::Named(Filling::WorstFitDecreasing(measure)) => {
            let mut most_room = Criterion::Named(Rating::Largest(measure));
            let mut queue = ItemQueue::decreasing(&packing, measure);
            while let Some(item) = queue.next(&packing)? {
                stop.check()?;
                let Some(bin) = packing.best_bin_for(item, &mut most_room)? else { break };
                packing.place(item, bin);
            }
        }
    }
    Ok((packing.unpacked_count() == 0).then(|| packing.into_assignment()))
}
