//! The room of a bin is the capacity that its items leave free in each dimension.

use crate::packing::problem::Instance;

#[inline]
pub(crate) fn fits(demands: &[u64], room: &[u64]) -> bool {
    demands.iter().zip(room).all(|(demand, room)| demand <= room)
}

/// Takes the demands of an item that fits from the room.
#[inline]
pub(crate) fn take(demands: &[u64], room: &mut [u64]) {
    for (room, demand) in room.iter_mut().zip(demands) {
        *room -= demand;
    }
}

/// The shares of the capacities that some items use, added up over all dimensions.
pub(crate) fn fullness(instance: &Instance, items: &[u32]) -> f32 {
    let shares =
        items.iter().flat_map(|&item| instance.item(item as usize).iter().zip(instance.capacities()));
    shares.map(|(&demand, &capacity)| demand as f32 / capacity as f32).sum()
}
