//! An index that finds the best unpacked items for a bin's room without looking at most of them.
//!
//! It is a k-d tree (Bentley, "Multidimensional binary search trees used for associative searching", 1975)
//! over the item types, with 16 children to a node. Branch and bound searches it on vectors of `f32`.
//!
//! The invariant is that floating point only narrows the field. Any item that rounding could have ranked
//! too low stays on the shortlist, where exact arithmetic decides. So every CPU gives the same packing.

mod coordinates;
mod layout;
mod merit;
mod node;
mod search;
mod shortlist;
mod tree;

pub(super) use coordinates::Coordinates;
pub(super) use merit::{Dot, Earliest, L2, Linf, Merit};
pub(super) use shortlist::{Candidate, Cutoff, Shortlist};
pub(super) use tree::Tree;
