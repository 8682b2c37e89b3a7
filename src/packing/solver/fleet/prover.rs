//! The prover raises the bounds of a fleet. If items are left out, it first tries to show that they must be. It then
//! branches on the mix, both on the quick resource LP and on the pattern LP.

use std::sync::Arc;

use super::bound::{CostBound, Values};
use super::dive::Dive;
use super::incumbent::Incumbent;
use super::mix_tree::MixTree;
use super::model::Model;
use super::pattern_lp::PatternLp;
use super::relaxation::{Goal, Relaxation};
use super::resource_lp::{ResourceLp, simple_values};
use super::{greedy, repack};
use crate::packing::heuristics::SimdPath;
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The tree of the pattern LP gets this many times the work of the other, unless it has turned out to prove no more.
const SHARES_OF_THE_PATTERN_LP: u64 = 6;
/// The work for trying to pack the items into a whole mix of the resource LP.
const WORK_PER_MIX: u64 = 10 * MILLISECOND;

pub(super) struct Prover {
    model: Arc<Model>,
    /// The LP that leaves out the fewest items, until it is solved.
    shortage_lp: Option<PatternLp>,
    /// The trees hold for the allocations that leave out at most this many items.
    excused_items: Option<usize>,
    by_resources: Option<MixTree<ResourceLp>>,
    by_patterns: Option<MixTree<PatternLp>>,
    /// The work that each of the two trees has had.
    work: [u64; 2],
    keeps_proof: bool,
    stream: Stream,
    simd: SimdPath,
}

/// Raises the bounds of an incumbent by the valuations that need no LP. Returns the best of their bounds on the cost.
pub(super) fn raise_simple_bounds(model: &Model, incumbent: &mut Incumbent) -> CostBound {
    // An item that no bin takes has a value that no bin can hold.
    let has_no_bin = |item| !model.classes_in_stock().any(|class| model.class(class).takes(item));
    let homeless = (incumbent.objective.unplaced > 0).then(|| {
        let values = model.item_types.iter().map(|item| u32::from(has_no_bin(item))).collect();
        Values::of_patterns(model, values, vec![0; model.classes.len()], Vec::new())
    });

    let unplaced = incumbent.objective.unplaced;
    let bounds = simple_values(model).chain(homeless).map(|values| {
        incumbent.raise_unplaced_bound(values.unplaced_bound(model), &values);
        values.cost_bound(model, unplaced, &[], Vec::new())
    });
    let best = bounds.max_by_key(|bound| bound.cost).expect("there is at least one resource");
    incumbent.raise_cost_bound(best.cost, unplaced, || vec![best.leaf()]);
    best
}

impl Prover {
    pub(super) fn new(model: &Arc<Model>, keeps_proof: bool, stream: Stream, simd: SimdPath) -> Self {
        Self {
            model: model.clone(),
            shortage_lp: None,
            excused_items: None,
            by_resources: None,
            by_patterns: None,
            work: [0; 2],
            keeps_proof,
            stream,
            simd,
        }
    }

    pub(super) fn has_work(&self, incumbent: &Incumbent) -> bool {
        let cutoff = incumbent.objective.cost;
        self.shortage_lp.is_some()
            || self.excused_items != Some(incumbent.objective.unplaced)
            || self.by_resources.as_ref().is_some_and(|tree| tree.has_work(cutoff))
            || self.by_patterns.as_ref().is_some_and(|tree| tree.has_work(cutoff))
    }

    /// Works until it has spent `until` of its budget. Its last step may go beyond that.
    pub(super) fn take_turn(&mut self, incumbent: &mut Incumbent, until: u64, budget: &mut WorkBudget) {
        while self.has_work(incumbent) && budget.spent() < until && !budget.is_spent() {
            if self.excused_items != Some(incumbent.objective.unplaced) {
                self.plant_trees(incumbent, budget);
            } else if self.shortage_lp.is_some() {
                self.prove_shortage(incumbent, budget);
            } else {
                self.grow_a_tree(incumbent, budget);
            }
            budget.spend(1_000);
        }

        let Some(excused) = self.excused_items else { return };
        self.by_resources.iter().for_each(|tree| take_bound(tree, excused, self.keeps_proof, incumbent));
        self.by_patterns.iter().for_each(|tree| take_bound(tree, excused, self.keeps_proof, incumbent));
    }

    fn plant_trees(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        let (model, unplaced) = (&self.model, incumbent.objective.unplaced);
        let known = raise_simple_bounds(model, incumbent);
        let pattern_lp = PatternLp::new(
            model,
            Goal::LeastCost { unplaced },
            &incumbent.allocation,
            self.stream.fork(),
            self.simd,
            budget,
        );
        self.by_resources =
            ResourceLp::new(model, unplaced, self.simd).map(|lp| MixTree::new(lp, known.clone()));
        self.by_patterns = pattern_lp.map(|lp| MixTree::new(lp.seeking_proof(), known));
        if self.excused_items.is_none() && incumbent.may_place_more() {
            self.shortage_lp = PatternLp::new(
                model,
                Goal::MostItems,
                &incumbent.allocation,
                self.stream.fork(),
                self.simd,
                budget,
            )
            .map(PatternLp::seeking_proof);
        }
        (self.excused_items, self.work) = (Some(unplaced), [0; 2]);
        budget.spend(
            200 * model.dimensions() * (model.item_types.len() + 5 * model.classes.len())
                + 20 * model.item_count(),
        );
    }

    fn prove_shortage(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        let Some(lp) = &mut self.shortage_lp else { return };
        let is_solved = lp.advance(budget);
        lp.shortage.iter().for_each(|(unplaced, values)| incumbent.raise_unplaced_bound(*unplaced, values));
        // The LP gets at most half of the budget, so that the cost has a bound too.
        if is_solved || !incumbent.may_place_more() || budget.spent() > budget.left() {
            self.shortage_lp = None;
        }
    }

    /// Takes a step in one of the trees. At a whole mix, it tries to pack the items into that.
    fn grow_a_tree(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        let (model, cutoff, spent_before) = (&self.model, incumbent.objective.cost, budget.spent());
        let by_patterns = self.by_patterns.as_mut().filter(|tree| tree.has_work(cutoff));
        let by_resources = self.by_resources.as_mut().filter(|tree| tree.has_work(cutoff));
        let is_due = |tree: &&mut MixTree<PatternLp>| {
            by_resources.as_ref().is_none_or(|other| {
                let is_behind = tree.has_solved_root() && tree.bound() <= other.bound();
                self.work[1] < self.work[0] * if is_behind { 1 } else { SHARES_OF_THE_PATTERN_LP }
            })
        };

        let (packed, which) = match (by_patterns.filter(is_due), by_resources) {
            (Some(tree), _) => {
                let dive = tree
                    .step(model, cutoff, budget)
                    .then(|| Dive::new(tree.lp.fork(), usize::MAX, self.stream.fork()));
                (dive.and_then(|dive| dive.finish(cutoff, budget)), 1)
            }
            (None, Some(tree)) => {
                let is_promising = tree.step(model, cutoff, budget) && incumbent.objective.unplaced == 0;
                let mix: Vec<u32> = tree.lp.mix().iter().map(|bins| bins.round() as u32).collect();
                let pack = |budget: &mut WorkBudget| {
                    repack::pack_into(model, &mix, &mut self.stream, self.simd, budget)
                };
                (is_promising.then(|| budget.step(WORK_PER_MIX, pack)).flatten(), 0)
            }
            (None, None) => (None, 0),
        };
        if let Some(mut allocation) = packed {
            greedy::complete(model, &mut allocation, budget);
            incumbent.offer(model, allocation);
        }
        self.work[which] += budget.spent() - spent_before;
    }
}

fn take_bound(
    tree: &MixTree<impl Relaxation>,
    excused_items: usize,
    keeps_proof: bool,
    incumbent: &mut Incumbent,
) {
    let bound = tree.bound();
    incumbent
        .raise_cost_bound(bound, excused_items, || if keeps_proof { tree.proof(bound) } else { Vec::new() });
}
