//! FFDBG (section 4.3.5) cuts the sorted list into groups. Within each group, it draws the next item
//! from a "box" of the largest unpacked ones.
//!
//! FFDGroups (4.3.3) is the case where the box holds the whole group, and FFDBox (4.3.4) has one group.

use super::ffd::OPTIONAL_WEIGHT;
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::engine::Score;
use crate::packing::heuristics::formula::Rule;
use crate::packing::heuristics::parameter::Count;
use crate::packing::work::Unfinished;

/// The size of a box that holds all unpacked items of a group.
pub(crate) const WHOLE_GROUP: usize = usize::MAX;

const fn groups(default: u32) -> Count {
    Count::new("groups", default, "The number of groups in the sorted list; the last takes the remainder")
}

const GROUPS: Count = groups(20);
const BG_GROUPS: Count = groups(4);
const BOX: Count = Count::new("box", 4, "The next item is drawn from this many of the largest unpacked ones");

pub(crate) const FFD_GROUPS: AlgorithmDefinition = AlgorithmDefinition {
    name: "ffd-groups",
    summary: "FFD that packs groups of similar items in turn, each in random order",
    parameters: &[&GROUPS, &OPTIONAL_WEIGHT],
    is_randomised: true,
    pack: |run| pack(run.settings.rule(&OPTIONAL_WEIGHT), run.settings.count(&GROUPS), WHOLE_GROUP, run),
};

pub(crate) const FFD_BOX: AlgorithmDefinition = AlgorithmDefinition {
    name: "ffd-box",
    summary: "FFD that packs a random one of the few largest unpacked items",
    parameters: &[&BOX, &OPTIONAL_WEIGHT],
    is_randomised: true,
    pack: |run| pack(run.settings.rule(&OPTIONAL_WEIGHT), 1, run.settings.count(&BOX), run),
};

pub(crate) const FFD_BG: AlgorithmDefinition = AlgorithmDefinition {
    name: "ffd-bg",
    summary: "The rule of ffd-box inside each group of ffd-groups",
    parameters: &[&BG_GROUPS, &BOX, &OPTIONAL_WEIGHT],
    is_randomised: true,
    pack: |run| {
        pack(
            run.settings.rule(&OPTIONAL_WEIGHT),
            run.settings.count(&BG_GROUPS),
            run.settings.count(&BOX),
            run,
        )
    },
};

pub(crate) fn pack(
    weight: Rule<'_, Score>,
    groups: usize,
    box_size: usize,
    mut run: Run<'_, '_>,
) -> Result<(), Unfinished> {
    run.sort(weight)?;
    let Run { workspace, stream, .. } = run;
    let group_size = workspace.order.len() / groups;
    let (equal_groups, last_group) = workspace.order.split_at_mut(group_size * (groups - 1));
    for group in equal_groups.chunks_mut(group_size.max(1)).chain([last_group]) {
        stream.shuffle_within(group, box_size);
    }
    Ok(workspace.first_fit()?)
}
