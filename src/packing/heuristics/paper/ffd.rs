//! First Fit Decreasing (sections 3 and 4.1) sorts the items by one weight each, largest first, and
//! puts each item into the first bin that has room for it.

use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::engine::{Pick, Score};
use crate::packing::heuristics::formula::Role;
use crate::packing::heuristics::parameter::Choice;
use crate::packing::work::Unfinished;

pub(super) const WEIGHT: Choice<Score> = Choice::new(
    "weight",
    // The average is the sum divided by a constant, so both sort alike.
    &[("sum", Score::Sum), ("avg", Score::Sum), ("prod", Score::Product)],
    "How the demands of an item are combined into one weight",
)
.or_formula(Role::Weight);
/// The same for the randomised algorithms, which the paper defines only for the sum.
pub(super) const OPTIONAL_WEIGHT: Choice<Score> = WEIGHT.unwritten_by_default();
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

fn pack(mut run: Run<'_, '_>) -> Result<(), Unfinished> {
    run.sort(run.settings.rule(&WEIGHT))?;
    match run.settings.choice(&CENTRIC) {
        Centric::Item => Ok(run.workspace.first_fit()?),
        Centric::Bin => Ok(run.workspace.fill_bins_in_order(Pick::BEST)?),
    }
}
