//! An index that finds the best unpacked items for a bin's room without looking at most of them.
//!
//! It is a k-d tree with 16 children to a node, searched by branch and bound on vectors of `f32`.
//! Floating point only narrows the field. Whatever rounding could have misjudged stays on the
//! shortlist and is settled in exact arithmetic, so every SIMD path gives the same packing.

mod grid;
mod layout;
mod merit;
mod search;
mod shortlist;
mod tree;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

pub(super) use grid::Grid;
pub(super) use merit::{Dot, Earliest, L2, Linf, Merit};
pub(super) use shortlist::{Candidate, Shortlist};
pub(super) use tree::Tree;

/// Children to a node.
const FAN: usize = 16;

/// One number for each child of a node.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([f32; FAN]);

impl Row {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }
}
