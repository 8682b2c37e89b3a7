//! Branch-and-price closes the gap that the pattern LP leaves, by finding a better packing or by proving that there
//! is none (Vance, Barnhart, Johnson and Nemhauser, "Solving binary cutting stock problems by column generation and
//! branch-and-bound", 1994).
//!
//! It branches on two items, as Ryan and Foster proposed in 1981: either they share a bin, or they do not. The rule
//! for types with several copies, and the preference for pairs that have pruned before, follow da Silva and Schouery
//! ("Solving cutting stock problems via an extended Ryan-Foster branching scheme and fast column generation", 2023).
//!
//! The invariant is that every packing belongs to one of the two branches, and that a node is pruned only by dual
//! values that a sweep has shown to be feasible in whole numbers. Floating point chooses the pairs, and nothing else.

mod node;
mod pair_choice;
mod random_tree;
mod tree;

pub use random_tree::certificate_of_random_tree;
pub(super) use tree::{BranchAndPrice, Finding};
