//! Building the tree, and keeping its boxes tight as items are packed.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::coordinates::Coordinates;
use super::layout;
use super::node::{FAN, Level, NO_RANK};
use crate::packing::heuristics::engine::simd::{SimdPath, vectorised};
use crate::packing::heuristics::engine::unpacked::UnpackedItems;
use crate::packing::problem::Instance;
use crate::packing::work::{StopSignal, Stopped};

/// Level 0 has one lane for each item type. Every level above has one lane for each node below it.
pub(crate) struct Tree {
    dimensions: usize,
    pub(super) levels: Vec<Level>,
    pub(super) path: SimdPath,
    keeps_highs: bool,
}

impl Tree {
    /// A tree over one example of each item type. It reorders `examples` to match the lanes of level 0.
    pub(crate) fn new(
        instance: &Instance,
        coordinates: &Coordinates,
        examples: &mut [u32],
        path: SimdPath,
        stop: &StopSignal,
    ) -> Result<Self, Stopped> {
        // Add levels until one has a single node, which is the root.
        let dimensions = instance.dimensions();
        let mut nodes = examples.len().max(1).div_ceil(FAN);
        let mut levels: Vec<Level> = vec![Level::new(nodes, 1 + dimensions)];
        while nodes > 1 {
            nodes = nodes.div_ceil(FAN);
            levels.push(Level::new(nodes, 2 + 2 * dimensions));
        }

        let mut points: Vec<f32> = vec![0.0; examples.len() * dimensions];
        for (point, &example) in points.chunks_exact_mut(dimensions).zip(&*examples) {
            coordinates.place(instance.item(example as usize), point);
        }

        // Write the points into level 0, in an order in which near points share a node.
        let unarranged = examples.to_vec();
        for (item_type, position) in layout::arrange(&points, dimensions, stop)?.enumerate() {
            examples[item_type] = unarranged[position];
            for (dimension, &coordinate) in points[position * dimensions..][..dimensions].iter().enumerate() {
                levels[0].set(item_type, 1 + dimension, coordinate);
            }
        }
        Ok(Self { dimensions, levels, path, keeps_highs: false })
    }

    /// Starts a run in which every item is unpacked. The high corners are kept up only if the run's merit needs them.
    pub(crate) fn refill(&mut self, unpacked: &UnpackedItems, keeps_highs: bool) {
        self.keeps_highs = keeps_highs;
        for item_type in 0..unpacked.type_count() {
            self.levels[0].set(item_type, 0, unpacked.ranks_of(item_type)[0] as f32);
        }
        for level in 1..self.levels.len() {
            for node in 0..self.levels[level - 1].nodes() {
                self.summarise(level, node);
            }
        }
    }

    /// Records the rank of a type's first unpacked copy, or that none is left.
    pub(crate) fn update(&mut self, item_type: usize, rank: Option<u32>) {
        self.levels[0].set(item_type, 0, rank.map_or(NO_RANK, |rank| rank as f32));
        let mut node = item_type;
        for level in 1..self.levels.len() {
            node /= FAN;
            if !self.summarise(level, node) {
                break;
            }
        }
    }

    /// Recomputes the lane of `level` that stands for a node below, and says whether it changed.
    #[inline(never)]
    fn summarise(&mut self, level: usize, number: usize) -> bool {
        vectorised!(self.path, simd => self.summarise_with(simd, level, number))
    }

    #[inline(always)]
    fn summarise_with<S: Simd>(&mut self, simd: S, level: usize, number: usize) -> bool {
        let dimensions = self.dimensions;
        let (below, above) = self.levels.split_at_mut(level);
        let (node, parent) = (below[level - 1].node(number, dimensions), &mut above[0]);
        let (none, zero) = (f32x16::splat(simd, NO_RANK), f32x16::splat(simd, 0.0));

        // The lowest rank and the low corner. Children without unpacked items do not count.
        let ranks = node.ranks().load(simd);
        let alive = ranks.simd_lt(none);
        let mut changed = parent.set(number, 0, ranks.reduce_min());
        for (row, lows) in (1..).zip(node.lows()) {
            changed |= parent.set(number, row, alive.select(lows.load(simd), none).reduce_min());
        }

        // The high corner and the largest sum. A point is its own high corner.
        if self.keeps_highs {
            let mut sums = zero;
            for (row, highs) in (1 + dimensions..).zip(if level == 1 { node.lows() } else { node.highs() }) {
                changed |= parent.set(number, row, alive.select(highs.load(simd), zero).reduce_max());
                sums += highs.load(simd);
            }
            if level > 1 {
                sums = node.largest_sums().load(simd);
            }
            changed |= parent.set(number, 1 + 2 * dimensions, alive.select(sums, zero).reduce_max());
        }
        changed
    }
}
