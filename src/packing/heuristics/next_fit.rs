//! Next Fit (Johnson, "Fast algorithms for bin packing", 1974) keeps one bin open, and closes it when an
//! item does not fit. Its packings are poor, but it takes linear time and needs no sorting.

use super::definition::{AlgorithmDefinition, Run};
use super::engine::{fits, take};
use crate::packing::problem::Instance;

pub(crate) const NEXT_FIT: AlgorithmDefinition = AlgorithmDefinition {
    name: "next-fit",
    summary: "Keep one bin open, and take the items in their given order. It is the fallback under a very short time limit",
    parameters: &[],
    is_randomised: false,
    pack: |Run { settings, workspace, .. }| {
        workspace.leave_unsorted(settings.ties())?;
        pack_in_order(workspace.instance, workspace.order.iter().copied(), &mut workspace.bin_of);
        Ok(())
    },
};

/// Writes the bin of each item of `order` into `bin_of`.
pub(crate) fn pack_in_order(instance: &Instance, order: impl Iterator<Item = u32>, bin_of: &mut [u32]) {
    let (mut bin, mut room): (u32, Vec<u64>) = (0, instance.capacities().to_vec());
    for item in order {
        let demands = instance.item(item as usize);
        if !fits(demands, &room) {
            bin += 1;
            room.copy_from_slice(instance.capacities());
        }
        take(demands, &mut room);
        bin_of[item as usize] = bin;
    }
}
