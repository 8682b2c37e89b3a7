//! The authors' bin-centric FFD, as their logs show that it ran: after it packs an item, it passes over
//! the next one. `docs/differences.md` has the evidence.

use super::ffd::WEIGHT;
use crate::packing::heuristics::definition::{AlgorithmDefinition, Run};
use crate::packing::heuristics::engine::{Workspace, fits, take};
use crate::packing::work::Unfinished;

pub(crate) const FFD_SKIP: AlgorithmDefinition = AlgorithmDefinition {
    name: "ffd-skip",
    summary: "Bin-centric FFD that passes over the item after each packed one. It only serves to replicate the authors' logs",
    parameters: &[&WEIGHT],
    is_randomised: false,
    pack,
};

fn pack(mut run: Run<'_, '_>) -> Result<(), Unfinished> {
    run.sort(run.settings.rule(&WEIGHT))?;
    let Workspace { instance, order: unpacked, bin_of, stop, .. } = run.workspace;

    // Each pass over the unpacked items fills one bin.
    let mut room: Vec<u64> = instance.capacities().to_vec();
    let mut bin: u32 = 0;
    while !unpacked.is_empty() {
        stop.check()?;
        room.copy_from_slice(instance.capacities());
        let mut was_packed = false;
        unpacked.retain(|&item| {
            let demands = instance.item(item as usize);
            was_packed = !was_packed && fits(demands, &room);
            if was_packed {
                take(demands, &mut room);
                bin_of[item as usize] = bin;
            }
            !was_packed
        });
        bin += 1;
    }
    Ok(())
}
