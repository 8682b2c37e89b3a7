//! FFDRatio (section 4.3.1) is FFD that sometimes takes the next item from the small end of the list.

use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::engine::Score;
use crate::packing::heuristics::parameter::Count;
use crate::packing::work::Stopped;

const X: Count = Count::new("x", 15, "The smallest unpacked item goes next with probability 1/x");

pub(crate) const FFD_RATIO: AlgorithmDefinition = AlgorithmDefinition {
    name: "ffd-ratio",
    summary: "FFD that sometimes packs the smallest unpacked item instead of the largest",
    parameters: &[&X],
    is_randomised: true,
    pack,
};

fn pack(Run { settings, workspace, stream, .. }: Run<'_, '_>) -> Result<(), Stopped> {
    let x = settings.count(&X) as u32;
    workspace.sort(Score::Sum, settings.ties())?;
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
    workspace.first_fit()
}
