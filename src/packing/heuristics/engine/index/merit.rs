//! The merit of an item is its score in floating point. For a box of items, the index needs an upper bound
//! on the merit of any item in it.
//!
//! The best corner of a box gives such a bound, but a poor one. Large items are packed first, so the unpacked
//! ones end at a slope across the diagonal, and that corner is empty. Each box therefore also knows its
//! largest sum of coordinates. This limit enters the bound with a Lagrange multiplier.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::coordinates::{Coordinates, LARGEST_WHOLE};
use super::node::Node;
use crate::packing::heuristics::engine::simd::Floats;

/// Rounding can make a better item look worse than another. This is the most by which it can do so.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Tolerance {
    pub(super) relative: f32,
    pub(super) absolute: f32,
}

/// A score for one bin's room. Larger is better. Lanes that do not fit may hold anything.
pub(crate) trait Merit {
    /// Whether bounds read the boxes' high corners and sums.
    const USES_HIGHS: bool = true;

    fn new(coordinates: &Coordinates, room: &[f32]) -> Self;

    fn tolerance(&self) -> Tolerance;

    /// The merit of each item type in a node of level 0.
    fn of_points<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S>;

    /// For each child of a higher node, an upper bound on the merit of its items that fit.
    fn of_boxes<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S>;

    /// The merit of a later copy of an item, given that of its first.
    fn of_copy(first: f32, _rank: u32) -> f32 {
        first
    }
}

/// The lowest rank wins.
pub(crate) struct Earliest;

impl Merit for Earliest {
    const USES_HIGHS: bool = false;

    fn new(_: &Coordinates, _: &[f32]) -> Self {
        Self
    }

    fn tolerance(&self) -> Tolerance {
        Tolerance::default()
    }

    #[inline(always)]
    fn of_points<S: Simd>(&self, simd: S, node: Node<'_>, _: &[f32]) -> f32x16<S> {
        -node.ranks().load(simd)
    }

    #[inline(always)]
    fn of_boxes<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S> {
        self.of_points(simd, node, room)
    }

    fn of_copy(_: f32, rank: u32) -> f32 {
        -(rank as f32)
    }
}

/// A bound on the relative rounding error of a sum with one product for each dimension. Each term adds an
/// error of a few ε, and the factor 8 is a safety margin. It is zero if all such sums are exact in `f32`.
#[inline]
fn rounding(coordinates: &Coordinates, dimensions: usize) -> f32 {
    let exact = coordinates.are_exact()
        && 4.0 * dimensions as f64 * coordinates.side * coordinates.side <= LARGEST_WHOLE;
    if exact { 0.0 } else { 8.0 * (dimensions as f32 + 8.0) * f32::EPSILON }
}

pub(crate) struct Dot {
    rounding: f32,
    multiplier: f32,
}

impl Merit for Dot {
    #[inline(always)]
    fn new(coordinates: &Coordinates, room: &[f32]) -> Self {
        let multiplier = (room.iter().sum::<f32>() / room.len() as f32).floor();
        Self { rounding: rounding(coordinates, room.len()), multiplier }
    }

    fn tolerance(&self) -> Tolerance {
        Tolerance { relative: self.rounding, absolute: 0.0 }
    }

    #[inline(always)]
    fn of_points<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S> {
        let mut dot = f32x16::splat(simd, 0.0);
        for (demands, &room) in node.lows().iter().zip(room) {
            dot += demands.load(simd) * room;
        }
        dot
    }

    /// For any λ ≥ 0, Σ x·room ≤ λ·(largest sum) + Σ x·(room − λ).
    #[inline(always)]
    fn of_boxes<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S> {
        let mut corner = f32x16::splat(simd, 0.0);
        // Later terms may cancel this one but not its rounding error, so that is added here.
        let mut sloped = node.largest_sums().load(simd) * (self.multiplier * (1.0 + self.rounding));
        for ((lows, highs), &room) in node.lows().iter().zip(node.highs()).zip(room) {
            let (highs, slope) = (highs.load(simd).min(room), room - self.multiplier);
            corner += highs * room;
            sloped += (highs * slope).max(lows.load(simd) * slope);
        }
        corner.min(sloped)
    }
}

pub(crate) struct L2 {
    rounding: f32,
    total_room: f32,
}

impl Merit for L2 {
    #[inline(always)]
    fn new(coordinates: &Coordinates, room: &[f32]) -> Self {
        Self { rounding: rounding(coordinates, room.len()), total_room: room.iter().sum() }
    }

    fn tolerance(&self) -> Tolerance {
        Tolerance { relative: self.rounding, absolute: 0.0 }
    }

    #[inline(always)]
    fn of_points<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S> {
        let mut merit = f32x16::splat(simd, 0.0);
        for (demands, &room) in node.lows().iter().zip(room) {
            let demands = demands.load(simd);
            merit += demands * (-demands + 2.0 * room);
        }
        merit
    }

    /// For any μ ≥ 0, Σ x·(2·room − x) ≤ 2μ·(largest sum) + Σ x·(2·(room − μ) − x), and each term
    /// of that sum peaks at x = room − μ.
    #[inline(always)]
    fn of_boxes<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S> {
        let sums = node.largest_sums().load(simd);
        let multiplier = ((-sums + self.total_room) * (1.0 / room.len() as f32)).floor().max(0.0);
        let mut corner = f32x16::splat(simd, 0.0);
        let mut sloped = sums * multiplier * (2.0 + 2.0 * self.rounding);
        for ((lows, highs), &room) in node.lows().iter().zip(node.highs()).zip(room) {
            let (highs, peak) = (highs.load(simd).min(room), -multiplier + room);
            corner += highs * (-highs + 2.0 * room);
            let best = peak.min(highs).max(lows.load(simd));
            sloped += best * (peak + peak - best);
        }
        corner.min(sloped)
    }
}

pub(crate) struct Linf {
    rounding: f32,
}

impl Linf {
    #[inline(always)]
    fn of_corners<S: Simd>(simd: S, corners: &[Floats], room: &[f32]) -> f32x16<S> {
        let mut merit = f32x16::splat(simd, 0.0);
        for (demands, &room) in corners.iter().zip(room) {
            merit = merit.min(demands.load(simd) - room);
        }
        merit
    }
}

impl Merit for Linf {
    #[inline(always)]
    fn new(coordinates: &Coordinates, room: &[f32]) -> Self {
        let largest = room.iter().copied().fold(0.0, f32::max);
        Self { rounding: if coordinates.are_exact() { 0.0 } else { 8.0 * f32::EPSILON * largest } }
    }

    fn tolerance(&self) -> Tolerance {
        Tolerance { relative: 0.0, absolute: self.rounding }
    }

    #[inline(always)]
    fn of_points<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S> {
        Self::of_corners(simd, node.lows(), room)
    }

    #[inline(always)]
    fn of_boxes<S: Simd>(&self, simd: S, node: Node<'_>, room: &[f32]) -> f32x16<S> {
        Self::of_corners(simd, node.highs(), room)
    }
}
