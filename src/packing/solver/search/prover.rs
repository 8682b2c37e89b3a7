//! The prover is the worker that raises the lower bound. It first solves the pattern LP, exactly as `bound` does.
//! If that leaves a gap, it goes on with branch-and-price.
//!
//! It has a budget of its own, which is as large as that of all the other workers together.

use super::incumbent::Incumbent;
use super::task::SearchTask;
use crate::packing::problem::LowerBound;
use crate::packing::random::Stream;
use crate::packing::solver::bounds::RootProver;
use crate::packing::solver::branch_and_price::{BranchAndPrice, Finding};
use crate::packing::solver::column_generation::{GroupedItems, RestrictedMaster, take_bin};
use crate::packing::work::WorkBudget;

/// A dive into the tree merges items one pair at a time, so it is out of reach with more items than this.
const MOST_ITEMS_TO_BRANCH: usize = 4_000;
/// A tree seldom ends unless the bound is one bin short of the packing. Until then it gets this per cent of the work.
const PACE_FOR_A_WIDE_GAP: u64 = 15;

pub(super) struct Prover<'a> {
    items: &'a GroupedItems,
    root: RootProver,
    tree: Option<BranchAndPrice>,
    /// What branching needs, until it has started. It is `None` from the start if the instance is too large.
    tree_stream: Option<Stream>,
    keeps_proof: bool,
    budget: WorkBudget,
    /// The work that it has been granted so far. A step may overrun this, and the next turn is then shorter.
    granted: u64,
}

impl<'a> Prover<'a> {
    /// `simple_bound` is the best of the bounds that need no LP.
    pub(super) fn new(
        task: &SearchTask<'_>,
        items: &'a GroupedItems,
        simple_bound: usize,
        stream: &mut Stream,
        budget: WorkBudget,
    ) -> Self {
        let root = RootProver::new(items, simple_bound, task.simd);
        let can_branch =
            task.instance.len() <= MOST_ITEMS_TO_BRANCH && root.master().lp.can_solve_precisely();
        Self {
            items,
            root,
            tree: None,
            tree_stream: can_branch.then(|| stream.fork()),
            keeps_proof: task.control.keeps_proofs,
            budget,
            granted: 0,
        }
    }

    /// The LP on all items, as far as it has been solved.
    pub(super) fn root(&self) -> &RestrictedMaster {
        self.root.master()
    }

    pub(super) fn has_work(&self) -> bool {
        !self.budget.is_spent()
            && (!self.root.is_finished() || self.tree.is_some() || self.tree_stream.is_some())
    }

    pub(super) fn spent(&self) -> u64 {
        self.budget.spent()
    }

    /// How much it should work, in per cent of what the other workers do together.
    pub(super) fn pace(&self, incumbent: &Incumbent) -> u64 {
        if self.root.is_finished() && incumbent.gap() > 1 { PACE_FOR_A_WIDE_GAP } else { 100 }
    }

    /// Works for about this much more.
    pub(super) fn take_turn(&mut self, work: u64, incumbent: &mut Incumbent) {
        self.granted = self.granted.saturating_add(work);
        while self.has_work() && self.budget.spent() < self.granted && !incumbent.is_optimal() {
            if self.root.is_finished() {
                self.branch(incumbent);
            } else if let Some(bound) = self.root.step(&mut self.budget) {
                incumbent.lower_bound.raise_to(&bound);
            }
        }
    }

    /// Works on the LP alone, until it has spent this much in all, or until the bound has reached `bins`.
    pub(super) fn solve_root(&mut self, work: u64, lower_bound: &mut LowerBound, bins: usize) {
        while !self.root.is_finished()
            && !self.budget.is_spent()
            && self.spent() < work
            && lower_bound.bins < bins
        {
            if let Some(bound) = self.root.step(&mut self.budget) {
                lower_bound.raise_to(&bound);
            }
        }
    }

    fn branch(&mut self, incumbent: &mut Incumbent) {
        if let Some(stream) = self.tree_stream.take() {
            // The patterns of the incumbent help the tree to find packings like it.
            let mut master = self.root.master().fork();
            master.add_patterns(
                self.items.columns_of(&incumbent.bins).into_iter().map(|it| it.pattern).collect(),
                &mut self.budget,
            );
            self.tree = Some(BranchAndPrice::new(master, self.keeps_proof, stream));
        }

        match self.tree.as_mut().and_then(|tree| tree.step(incumbent.bins.len() - 1, &mut self.budget)) {
            Some(Finding::Packing(patterns)) => {
                let mut unpacked = self.items.members.clone();
                let bins = patterns
                    .iter()
                    .map(|it| take_bin(it, &mut unpacked))
                    .filter(|it| !it.is_empty())
                    .collect();
                // Rounding errors could leave an item out.
                if unpacked.iter().all(Vec::is_empty) {
                    incumbent.offer(bins);
                }
            }
            Some(Finding::Bound(bound)) => {
                incumbent.lower_bound.raise_to(&bound);
                self.tree = None;
            }
            None => {}
        }
    }
}
