//! Searching the tree by depth-first branch and bound, with the most promising child first.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::merit::Merit;
use super::node::{FAN, NO_RANK, Node};
use super::shortlist::Cutoff;
use super::tree::Tree;
use crate::packing::heuristics::engine::simd::vectorised;
use crate::packing::problem::limits::MAX_ITEMS;

const MAX_LEVELS: usize = MAX_ITEMS.ilog(FAN as u64) as usize + 1;
/// The bound of a child that does not fit or has been visited.
const EXCLUDED: f32 = f32::NEG_INFINITY;

impl Tree {
    /// Calls `found` with each item type that fits by its coordinates and beats the cutoff, and with its merit. That
    /// returns the cutoff from then on. The result is the number of visited nodes, which are nearly all the work.
    ///
    /// This is compiled for each merit and each SIMD path. So it is kept apart from its callers, which then are not.
    #[inline(never)]
    pub(crate) fn search<M: Merit>(
        &self,
        merit: &M,
        room: &[f32],
        cutoff: Cutoff,
        found: &mut dyn FnMut(usize, f32) -> Cutoff,
    ) -> usize {
        vectorised!(self.path, simd => self.search_with(simd, merit, room, cutoff, found))
    }

    /// The stack is explicit, because recursion could not be inlined into the function that enables the vector
    /// instructions.
    #[inline(always)]
    fn search_with<S: Simd, M: Merit>(
        &self,
        simd: S,
        merit: &M,
        room: &[f32],
        mut cutoff: Cutoff,
        found: &mut dyn FnMut(usize, f32) -> Cutoff,
    ) -> usize {
        let excluded = f32x16::splat(simd, EXCLUDED);
        // The bounds of the children of each node on the path from the root.
        let mut stack = [excluded; MAX_LEVELS];
        let (mut level, mut number, mut visited_nodes): (usize, usize, usize) = (self.levels.len() - 1, 0, 0);
        loop {
            stack[level] =
                bounds_of_children(simd, self.levels[level].node(number, room.len()), level, merit, room);
            visited_nodes += 1;

            // Go on until there is a node to go down into.
            loop {
                // A child whose bound only equals the cutoff's merit needs an earlier rank to beat it.
                let (bounds, ranks) =
                    (stack[level], self.levels[level].node(number, room.len()).ranks().load(simd));
                let of_earlier = ranks.simd_lt(cutoff.rank).select(bounds, excluded);
                let of_equal = bounds.simd_eq(cutoff.merit).select(of_earlier, excluded);
                let open = bounds.simd_gt(cutoff.merit).select(bounds, of_equal);

                // Go back to the parent if no child can beat the cutoff.
                if open.simd_gt(excluded).to_bitmask() == 0 {
                    if level + 1 == self.levels.len() {
                        return visited_nodes;
                    }
                    (level, number) = (level + 1, number / FAN);
                    continue;
                }

                // Take the child with the highest bound, and mark it as visited.
                let best = open.reduce_max();
                let lane = open.simd_eq(best).to_bitmask().trailing_zeros();
                stack[level] = fearless_simd::mask32x16::from_bitmask(simd, 1 << lane).select(excluded, open);

                // A child at level 0 is an item type.
                let child = number * FAN + lane as usize;
                if level > 0 {
                    (level, number) = (level - 1, child);
                    break;
                }
                cutoff = found(child, best);
            }
        }
    }
}

#[inline(always)]
fn bounds_of_children<S: Simd, M: Merit>(
    simd: S,
    node: Node<'_>,
    level: usize,
    merit: &M,
    room: &[f32],
) -> f32x16<S> {
    let excluded = f32x16::splat(simd, EXCLUDED);
    let mut bounds =
        if level == 0 { merit.of_points(simd, node, room) } else { merit.of_boxes(simd, node, room) };
    for (lows, &room) in node.lows().iter().zip(room) {
        bounds = lows.load(simd).simd_le(room).select(bounds, excluded);
    }
    node.ranks().load(simd).simd_lt(NO_RANK).select(bounds, excluded)
}
