//! How the nodes of the tree lie in memory.

use super::coordinates::LARGEST_WHOLE;
use crate::packing::heuristics::engine::simd::{Floats, LANES};
use crate::packing::problem::limits::MAX_ITEMS;

/// A node has as many children as a vector has lanes, so one instruction serves all of them.
pub(super) const FAN: usize = LANES;

/// The rank of a child that has no unpacked item.
pub(super) const NO_RANK: f32 = f32::INFINITY;

const _: () = assert!(MAX_ITEMS as f64 <= LARGEST_WHOLE, "ranks are stored as f32");

/// The nodes at one height of the tree. A node is a few rows, with one lane for each of its children.
///
/// The first row has the ranks, and then one row for each dimension has the low corners. At level 0 a child
/// is a point. Above that it is a box, so rows for the high corners and the largest sums follow.
pub(super) struct Level {
    rows: Vec<Floats>,
    rows_per_node: usize,
}

/// The children of one node.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    rows: &'a [Floats],
    dimensions: usize,
}

impl<'a> Node<'a> {
    /// The lowest rank among each child's unpacked items.
    #[inline(always)]
    pub(super) fn ranks(self) -> &'a Floats {
        &self.rows[0]
    }

    #[inline(always)]
    pub(super) fn lows(self) -> &'a [Floats] {
        &self.rows[1..][..self.dimensions]
    }

    #[inline(always)]
    pub(super) fn highs(self) -> &'a [Floats] {
        &self.rows[1 + self.dimensions..][..self.dimensions]
    }

    /// The largest sum of coordinates among each child's unpacked items.
    #[inline(always)]
    pub(super) fn largest_sums(self) -> &'a Floats {
        &self.rows[1 + 2 * self.dimensions]
    }
}

impl Level {
    /// A level in which no child has an unpacked item yet.
    pub(super) fn new(nodes: usize, rows_per_node: usize) -> Self {
        let mut rows: Vec<Floats> = vec![Floats([0.0; FAN]); nodes * rows_per_node];
        rows.iter_mut().step_by(rows_per_node).for_each(|ranks| ranks.0.fill(NO_RANK));
        Self { rows, rows_per_node }
    }

    #[inline(always)]
    pub(super) fn node(&self, number: usize, dimensions: usize) -> Node<'_> {
        Node { rows: &self.rows[number * self.rows_per_node..][..self.rows_per_node], dimensions }
    }

    /// Sets one lane and says whether that changed it.
    #[inline(always)]
    pub(super) fn set(&mut self, child: usize, row: usize, value: f32) -> bool {
        let lane = &mut self.rows[child / FAN * self.rows_per_node + row].0[child % FAN];
        std::mem::replace(lane, value) != value
    }

    pub(super) fn nodes(&self) -> usize {
        self.rows.len() / self.rows_per_node
    }
}
