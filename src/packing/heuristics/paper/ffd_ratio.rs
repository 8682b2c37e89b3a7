//! FFDRatio (section 4.3.1) is FFD that sometimes takes the next item from the small end of the list.

use super::ffd::OPTIONAL_WEIGHT;
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::parameter::Count;
use crate::packing::work::Unfinished;

const X: Count = Count::new("x", 15, "The smallest unpacked item goes next with probability 1/x");

pub(crate) const FFD_RATIO: AlgorithmDefinition = AlgorithmDefinition {
    name: "ffd-ratio",
    summary: "FFD that sometimes packs the smallest unpacked item instead of the largest",
    parameters: &[&X, &OPTIONAL_WEIGHT],
    is_randomised: true,
    pack,
};

fn pack(mut run: Run<'_, '_>) -> Result<(), Unfinished> {
    run.sort(run.settings.rule(&OPTIONAL_WEIGHT))?;
    let Run { settings, workspace, stream, .. } = run;
    let x = settings.count(&X) as u32;
    workspace.reorder(|sorted, order| {
        // The unpacked items are sorted[first..end].
        let (mut first, mut end) = (0, sorted.len());
        for next in order {
            let from_the_end = stream.below(x) == 0;
            *next = sorted[if from_the_end { end - 1 } else { first }];
            end -= usize::from(from_the_end);
            first += usize::from(!from_the_end);
        }
    });
    Ok(workspace.first_fit()?)
}
