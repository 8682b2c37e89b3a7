//! Trees with random branches, which the tests give to the checker.

use super::node::Node;
use crate::packing::heuristics::SimdPath;
use crate::packing::problem::{Certificate, Instance, LowerBound, Proof, TreeNode};
use crate::packing::random::Stream;
use crate::packing::solver::column_generation::{Column, GroupedItems, PricingLimits, RestrictedMaster};
use crate::packing::work::{StopSignal, WorkBudget};

/// The certificate of a tree that branches on random pairs down to a depth. The instance must be small.
pub fn certificate_of_random_tree(instance: &Instance, depth: u32, seed: u64) -> Certificate {
    let grouped = GroupedItems::new(instance).expect("the instance is small");
    let root = Node::root(RestrictedMaster::new(&grouped.types, SimdPath::best()));
    let mut nodes: Vec<TreeNode> = Vec::new();
    let bins = random_tree(root, depth, &mut Stream::new(seed, &[]), &mut nodes);
    Certificate::new(instance.digest(), LowerBound::new(bins, Proof::Branching(nodes)))
}

/// Solves the LP of a node, and returns its bound with the leaf that proves it.
fn solved(node: &mut Node) -> (usize, TreeNode) {
    let budget = &mut WorkBudget::new(u64::MAX, &StopSignal::NEVER);
    loop {
        while !node.master.lp.solve_precisely(budget) {}
        let mut sweep = node.master.sweep(0, budget);
        while !sweep.is_finished() {
            sweep.step(PricingLimits::FIRST, budget);
        }
        let result = sweep.into_result();
        if node.master.add_patterns(result.violated, budget) == 0 {
            let (bins, duals) = result.bound.expect("a whole sweep proves a bound");
            return (bins, TreeNode::Leaf(duals));
        }
    }
}

/// Branches on random pairs down to a depth, and returns the lowest bound of a leaf.
fn random_tree(mut node: Node, depth: u32, stream: &mut Stream, nodes: &mut Vec<TreeNode>) -> usize {
    let (bins, leaf) = solved(&mut node);
    let long: Vec<&Column> = node.master.lp.columns.iter().filter(|it| it.pattern.len() > 1).collect();
    if depth == 0 || long.is_empty() {
        nodes.push(leaf);
        return bins;
    }

    let pattern = &long[stream.below(long.len() as u32) as usize].pattern;
    let at = stream.below(pattern.len() as u32 - 1) as usize;
    let pair = [pattern[at], pattern[at + 1]];
    nodes.push(TreeNode::Branch(pair));
    let together = random_tree(node.together(pair), depth - 1, stream, nodes);
    together.min(random_tree(node.apart(pair), depth - 1, stream, nodes))
}
