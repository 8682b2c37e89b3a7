//! Branch and bound on the mix of bins, with the lowest bound first.
//!
//! The leaves divide all packings among them, and each has a proved bound. So the lowest of those is a bound at any
//! time. A leaf whose mix is whole cannot be divided further. It is then worth trying to pack the items into that
//! mix.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bound::{CostBound, Limit};
use super::branching::{self, Branch};
use super::model::Model;
use super::relaxation::Relaxation;
use crate::packing::problem::MixNode;
use crate::packing::work::WorkBudget;

/// Each node keeps a value for every item type and class. This many of those take 80 MB.
const MOST_VALUES: usize = 20_000_000;

struct Node {
    limits: Vec<Limit>,
    /// Until the node is solved, this is the bound of its parent.
    bound: CostBound,
    /// The first child has the upper limit, and the second follows it.
    first_child: Option<usize>,
}

pub(super) struct MixTree<Lp> {
    pub(super) lp: Lp,
    nodes: Vec<Node>,
    /// The nodes that are still to be solved, by their bounds. Among equal ones the latest comes first.
    open: BinaryHeap<(Reverse<u128>, usize)>,
    current: Option<usize>,
    /// The lowest bound of the leaves that are finished.
    lowest_finished: u128,
}

impl<Lp: Relaxation> MixTree<Lp> {
    /// `known` is a bound without any limits.
    pub(super) fn new(lp: Lp, known: CostBound) -> Self {
        let root = Node { limits: Vec::new(), bound: known, first_child: None };
        Self { lp, nodes: vec![root], open: BinaryHeap::new(), current: Some(0), lowest_finished: u128::MAX }
    }

    pub(super) fn has_solved_root(&self) -> bool {
        self.current != Some(0)
    }

    /// Whether any node is left that could hold a packing below this cost.
    pub(super) fn has_work(&self, cutoff: u128) -> bool {
        self.current.is_some() || self.open.peek().is_some_and(|&(Reverse(bound), _)| bound < cutoff)
    }

    pub(super) fn bound(&self) -> u128 {
        let unfinished = self.current.into_iter().chain(self.open.peek().map(|&(_, node)| node));
        unfinished.map(|node| self.nodes[node].bound.cost).fold(self.lowest_finished, u128::min)
    }

    /// Works briefly. Says whether it has just solved a node below the cutoff whose mix is whole.
    pub(super) fn step(&mut self, model: &Model, cutoff: u128, budget: &mut WorkBudget) -> bool {
        let Some(number) = self.current else {
            self.current = self.open.pop().map(|(_, node)| node);
            self.current.inspect(|&node| self.lp.set_limits(&self.nodes[node].limits));
            return false;
        };

        let (is_solved, node) = (self.lp.advance(budget), &mut self.nodes[number]);
        if let Some(higher) = self.lp.bound().filter(|it| it.cost > node.bound.cost) {
            node.bound = higher.clone();
        }
        let bound = node.bound.cost;
        if !is_solved && bound < cutoff {
            return false;
        }

        self.current = None;
        budget.spend(500 * model.classes.len());
        let branch = branching::candidates(model, &self.lp.mix()).into_iter().next();
        let has_room =
            self.nodes.len() * (200 + model.item_types.len() + 12 * model.classes.len()) < MOST_VALUES;
        match &branch {
            Some(branch) if bound < cutoff && has_room => self.divide(number, branch),
            _ => self.lowest_finished = self.lowest_finished.min(bound),
        }
        branch.is_none() && bound < cutoff
    }

    fn divide(&mut self, parent: usize, branch: &Branch) {
        self.nodes[parent].first_child = Some(self.nodes.len());
        for limit in branch.limits() {
            let Node { limits, bound, .. } = &self.nodes[parent];
            let child =
                Node { limits: [&limits[..], &[limit]].concat(), bound: bound.clone(), first_child: None };
            self.open.push((Reverse(child.bound.cost), self.nodes.len()));
            self.nodes.push(child);
        }
    }

    /// The smallest part of the tree that proves a bound, in preorder.
    pub(super) fn proof(&self, bound: u128) -> Vec<MixNode> {
        let (mut proof, mut pending): (Vec<MixNode>, Vec<usize>) = (Vec::new(), vec![0]);
        while let Some(node) = pending.pop().map(|number| &self.nodes[number]) {
            match node.first_child.filter(|_| node.bound.cost < bound) {
                Some(child) => {
                    let limit = &self.nodes[child].limits[node.limits.len()];
                    proof.push(MixNode::Branch { classes: limit.classes.to_vec(), at_most: limit.bins });
                    pending.extend([child + 1, child]);
                }
                None => proof.push(node.bound.leaf()),
            }
        }
        proof
    }
}
