//! FFDVal (section 4.3.2) is FFD that draws the next item from the front, middle or end of the list.

use super::ffd::OPTIONAL_WEIGHT;
use crate::packing::heuristics::definition::AlgorithmDefinition;
use crate::packing::random::Stream;

pub(crate) const FFD_VAL: AlgorithmDefinition = AlgorithmDefinition {
    name: "ffd-val",
    summary: "FFD that packs the largest (1/2), median (1/4) or smallest (1/4) unpacked item",
    parameters: &[&OPTIONAL_WEIGHT],
    is_randomised: true,
    pack: |mut run| {
        run.sort(run.settings.rule(&OPTIONAL_WEIGHT))?;
        run.workspace.reorder(|sorted, order| draw_order(sorted, order, run.stream));
        Ok(run.workspace.first_fit()?)
    },
};

/// The unpacked items are `list[first..gap]` and `list[resume..end]`. The first part always has ⌈m/2⌉
/// of the m items, so it ends with the median, and no removal has to shift the list.
fn draw_order(list: &mut [u32], order: &mut [u32], stream: &mut Stream) {
    let (mut first, mut end) = (0, list.len());
    let mut gap = list.len().div_ceil(2);
    let mut resume = gap;
    for next in order {
        // Take the largest, the median or the smallest. A last item is in the first part.
        let draw = stream.below(4);
        if draw < 2 {
            *next = list[first];
            first += 1;
        } else if draw == 2 || resume == end {
            gap -= 1;
            *next = list[gap];
        } else {
            end -= 1;
            *next = list[end];
        }

        // Move one item across the gap if the two parts are out of balance.
        if gap - first < end - resume {
            list[gap] = list[resume];
            (gap, resume) = (gap + 1, resume + 1);
        } else if gap - first > end - resume + 1 {
            (gap, resume) = (gap - 1, resume - 1);
            list[resume] = list[gap];
        }
    }
}
