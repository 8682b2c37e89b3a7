//! The depth-first search of the tree, in steps that are short enough to take turns with other workers.
//!
//! It looks for a packing with at most a target number of bins. The target may fall as the search goes on, because
//! a node that cannot reach one target cannot reach a lower one either.
//!
//! A poor choice near the root can trap a depth-first search. So it starts again after a number of leaves, and keeps
//! its patterns and its history. That number grows without limit, so the search ends if it has the time and the memory.

use super::node::{Node, Pair};
use super::pair_choice::{Aim, History, ROUNDING};
use crate::packing::problem::{DualValues, LowerBound, Proof, TreeNode};
use crate::packing::random::Stream;
use crate::packing::solver::column_generation::{Pattern, PricingLimits, RestrictedMaster, Sweep};
use crate::packing::work::WorkBudget;

/// The first start may have this many leaves, and each later one that aims at a proof has half as many again.
/// These constants were chosen by trial on the tuning instances.
const FIRST_LEAVES: usize = 24;
/// A start that aims at a packing gets this part of the leaves, because its leaves take longer.
const LEAVES_PER_LEAF_FOR_PACKING: usize = 3;
/// The nodes above the current one keep their columns. If those take more bytes than this, the search starts again.
const MOST_BYTES: usize = 1 << 30;

pub(crate) enum Finding {
    /// The bins of a packing, as patterns of the root's types. They may hold more copies than there are.
    Packing(Vec<Pattern>),
    /// No packing reaches the target.
    Bound(LowerBound),
}

/// A node above the current one.
struct Ancestor {
    node: Node,
    pair: Pair,
    is_in_second_branch: bool,
    /// The memory that the columns of this node and of all above it take.
    bytes: usize,
}

pub(crate) struct BranchAndPrice {
    ancestors: Vec<Ancestor>,
    node: Node,
    sweep: Option<Sweep>,
    /// Whether this node has had a sweep.
    is_priced: bool,
    /// The nodes so far in preorder, if a certificate is wanted.
    proof: Option<Vec<TreeNode>>,
    history: History,
    /// The leaves since the last start, and how many a start that aims at a proof may have.
    leaves: usize,
    most_leaves_for_proof: usize,
    aim: Aim,
    limits: PricingLimits,
    stream: Stream,
}

impl BranchAndPrice {
    pub(crate) fn new(root: RestrictedMaster, keeps_proof: bool, stream: Stream) -> Self {
        Self {
            ancestors: Vec::new(),
            node: Node::root(root),
            sweep: None,
            is_priced: false,
            proof: keeps_proof.then(Vec::new),
            history: History::new(),
            leaves: 0,
            most_leaves_for_proof: FIRST_LEAVES,
            aim: Aim::Proof,
            limits: PricingLimits::FIRST,
            stream,
        }
    }

    /// Takes one step. The target must never rise from one step to the next. After a bound, the search is over.
    pub(crate) fn step(&mut self, target: usize, budget: &mut WorkBudget) -> Option<Finding> {
        if let Some(mut sweep) = self.sweep.take() {
            sweep.step(self.limits, budget);
            if sweep.is_finished() {
                return self.end_sweep(sweep, target, budget);
            }
            self.sweep = Some(sweep);
        } else if self.node.master.lp.solve_precisely(budget) {
            // If the known patterns already reach the target, no pricing could prune this node. But one sweep
            // leads to a better pair, if the aim is a packing.
            if self.node.master.is_within(target) && (self.is_priced || self.aim == Aim::Proof) {
                return self.branch(budget);
            }
            self.is_priced = true;
            self.sweep = Some(self.node.master.sweep(target, budget));
        }
        None
    }

    fn end_sweep(&mut self, sweep: Sweep, target: usize, budget: &mut WorkBudget) -> Option<Finding> {
        let result = sweep.into_result();
        let added = self.node.master.add_patterns(result.violated, budget);
        match result.bound {
            Some((_, duals)) => return self.prune(duals, target, budget),
            None if added > 0 => {}
            None if result.was_cut_short && !self.node.master.is_within(target) => {
                self.limits.raise_if_stalled(added, self.node.contents.len())
            }
            // The LP is above the target by too little to prove it, and the children will be further above.
            None => return self.branch(budget),
        }
        None
    }

    /// Goes down into the first child, unless the solution of the LP is a packing.
    fn branch(&mut self, budget: &mut WorkBudget) -> Option<Finding> {
        let Some(pair) = self.history.best_pair(&self.node, self.aim, &mut self.stream) else {
            let packing = self.rounded_up();
            self.start_again(budget);
            return Some(Finding::Packing(packing));
        };
        self.proof.iter_mut().for_each(|nodes| nodes.push(TreeNode::Branch(pair)));

        self.go_down(pair, false, budget);
        None
    }

    /// Ends a leaf, and goes on with the next branch that is still open. If there is none, the proof is complete.
    fn prune(&mut self, duals: DualValues, target: usize, budget: &mut WorkBudget) -> Option<Finding> {
        self.proof.iter_mut().for_each(|nodes| nodes.push(TreeNode::Leaf(duals.clone())));
        self.leaves += 1;

        while let Some((pair, was_second_branch)) = self.go_up(budget) {
            if was_second_branch {
                self.history.reward(&self.node, pair);
            } else if self.leaves >= self.most_leaves() {
                self.start_again(budget);
                return None;
            } else {
                self.go_down(pair, true, budget);
                return None;
            }
        }

        let proof = self.proof.take().map(|nodes| Proof::Branching(nodes).into());
        Some(Finding::Bound(LowerBound { bins: target + 1, proof }))
    }

    fn go_down(&mut self, pair: Pair, is_in_second_branch: bool, budget: &mut WorkBudget) {
        let child = if is_in_second_branch { self.node.apart(pair) } else { self.node.together(pair) };
        let mut node = std::mem::replace(&mut self.node, child);
        node.master.lp.suspend();
        let own_bytes: usize =
            node.master.lp.columns.iter().map(|it| size_of_val(it) + size_of_val(&it.pattern[..])).sum();
        let bytes = own_bytes + self.ancestors.last().map_or(0, |parent| parent.bytes);
        self.ancestors.push(Ancestor { node, pair, is_in_second_branch, bytes });

        // This is the work of building the child.
        let master = &self.node.master;
        budget.spend(
            100 * master.lp.columns.len()
                + 20_000 * master.item_types.capacities.len()
                + 500 * master.lp.duals.len(),
        );
        self.is_priced = false;
        if bytes > MOST_BYTES {
            self.start_again(budget);
        }
    }

    /// Returns to the parent, which keeps the patterns that were found below it. Also returns the parent's pair,
    /// and whether this was its second branch.
    fn go_up(&mut self, budget: &mut WorkBudget) -> Option<(Pair, bool)> {
        let Ancestor { node, pair, is_in_second_branch, .. } = self.ancestors.pop()?;
        let child = std::mem::replace(&mut self.node, node);
        let patterns = match is_in_second_branch {
            true => child.master.lp.columns.into_iter().map(|column| column.pattern).collect(),
            false => self.node.patterns_of_merged(pair, child),
        };
        self.node.master.add_patterns(patterns, budget);
        Some((pair, is_in_second_branch))
    }

    fn start_again(&mut self, budget: &mut WorkBudget) {
        while self.go_up(budget).is_some() {}
        self.proof.iter_mut().for_each(Vec::clear);
        self.leaves = 0;

        // The two aims take turns.
        self.aim = if self.aim == Aim::Proof { Aim::Packing } else { Aim::Proof };
        if self.aim == Aim::Proof {
            self.most_leaves_for_proof =
                self.most_leaves_for_proof.saturating_add(self.most_leaves_for_proof / 2);
        }
    }

    fn most_leaves(&self) -> usize {
        self.most_leaves_for_proof / if self.aim == Aim::Proof { 1 } else { LEAVES_PER_LEAF_FOR_PACKING }
    }

    /// The solution of the LP with each amount rounded up, in the types of the root.
    fn rounded_up(&self) -> Vec<Pattern> {
        let bins = self.node.master.lp.columns.iter().flat_map(|column| {
            let contents =
                column.pattern.iter().flat_map(|&item_type| &self.node.contents[item_type as usize]);
            std::iter::repeat_n(
                contents.copied().collect::<Pattern>(),
                (column.amount - ROUNDING).ceil() as usize,
            )
        });
        bins.collect()
    }
}
