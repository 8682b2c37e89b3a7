//! First Fit Decreasing (sections 3 and 4.1) sorts the items by one weight each, largest first, and
//! puts each item into the first bin that has room for it.

use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::engine::{Pick, Score};
use crate::packing::heuristics::parameter::Choice;
use crate::packing::work::Stopped;

pub(super) const WEIGHT: Choice<Score> = Choice::new(
    "weight",
    // The average is the sum divided by a constant, so both sort alike.
    &[("sum", Score::Sum), ("avg", Score::Sum), ("prod", Score::Product)],
    "How the demands of an item are combined into one weight",
);
const CENTRIC: Choice<Centric> = Choice::new(
    "centric",
    &[("item", Centric::Item), ("bin", Centric::Bin)],
    "Find a bin for each item, or find items for each bin",
);

#[derive(Clone, Copy, PartialEq)]
enum Centric {
    Item,
    Bin,
}

pub(crate) const FFD: AlgorithmDefinition = AlgorithmDefinition {
    name: "ffd",
    summary: "First Fit Decreasing: sort by weight, then put each item into the first bin with room",
    parameters: &[&WEIGHT, &CENTRIC],
    is_randomised: false,
    pack,
};

fn pack(Run { settings, workspace, .. }: Run<'_, '_>) -> Result<(), Stopped> {
    workspace.sort(settings.choice(&WEIGHT), settings.ties())?;
    match settings.choice(&CENTRIC) {
        Centric::Item => workspace.first_fit(),
        Centric::Bin => workspace.fill_bins_in_order(Pick::BEST),
    }
}
