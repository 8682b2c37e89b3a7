//! Checking a tree. Every packing belongs to one of the two branches of a node, and so to some leaf. The lowest bound
//! of any leaf therefore holds for all packings.

use super::knapsack::{Verdict, spend};
use super::subproblem::Subproblem;
use crate::packing::problem::TreeNode;

/// The open branches are copies of the instance. They may hold this many numbers together, which is about 1 GB.
const MOST_NUMBERS: usize = 20_000_000;

pub(super) fn bound(root: Subproblem<'_>, nodes: &[TreeNode], steps_left: &mut u64) -> Verdict<u128> {
    // The subproblems whose nodes are still to come, the next one last.
    let mut open: Vec<Subproblem<'_>> = vec![root];
    let mut lowest = u128::MAX;
    for (number, node) in nodes.iter().enumerate() {
        let mut subproblem =
            open.pop().ok_or_else(|| format!("node {number} comes after the end of the tree"))?;
        let at_node = |flaw: String| format!("node {number}: {flaw}");
        spend(steps_left, 20 * subproblem.size())?;
        if open.len() * subproblem.size() > MOST_NUMBERS {
            return Err("the tree is too deep to be checked".to_owned());
        }

        match node {
            TreeNode::Leaf(duals) => {
                lowest = lowest.min(subproblem.bound(duals, steps_left).map_err(at_node)?)
            }
            &TreeNode::Branch(pair) => {
                let mut together = subproblem.clone();
                together.merge(pair).and_then(|()| subproblem.separate(pair)).map_err(at_node)?;
                open.extend([subproblem, together]);
            }
        }
    }
    if open.is_empty() {
        Ok(lowest)
    } else {
        Err("the tree ends before all its branches have a leaf".to_owned())
    }
}
