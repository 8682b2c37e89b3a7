//! The best that a search knows about a fleet so far. Costs leave out the hosts that items are pinned to.

use std::sync::Arc;

use super::allocation::Allocation;
use super::bound::Values;
use super::model::Model;
use super::relaxation::Goal;
use crate::packing::problem::{FleetProof, MixNode, Objective, Valuation};

#[derive(Clone)]
pub(super) struct Incumbent {
    pub(super) allocation: Arc<Allocation>,
    pub(super) objective: Objective,
    pub(super) bounds: FleetBounds,
}

#[derive(Clone)]
pub(crate) struct FleetBounds {
    /// The bound on the cost holds for all allocations that leave out at most `excused_items`. The incumbent never
    /// leaves out more than it did when the bound was proved, so the bound stays true.
    pub(crate) objective: Objective,
    pub(crate) excused_items: usize,
    /// These may be missing unless a certificate is wanted.
    pub(super) shortage: Option<Arc<Valuation>>,
    cost_proof: Arc<Vec<MixNode>>,
}

impl FleetBounds {
    pub(crate) fn proof(&self) -> FleetProof {
        FleetProof {
            unplaced_bound: self.objective.unplaced,
            shortage: self.shortage.as_deref().cloned(),
            unplaced: self.excused_items,
            cost_bound: self.objective.cost,
            tree: self.cost_proof.to_vec(),
        }
    }
}

impl Incumbent {
    pub(super) fn new(model: &Model, allocation: Allocation) -> Self {
        let objective = allocation.objective(model);
        let bounds = FleetBounds {
            objective: Objective::default(),
            excused_items: objective.unplaced,
            shortage: None,
            cost_proof: Arc::default(),
        };
        Self { objective, allocation: Arc::new(allocation), bounds }
    }

    pub(super) fn is_optimal(&self) -> bool {
        self.objective == self.bounds.objective
    }

    /// Whether some allocation might place more items.
    pub(super) fn may_place_more(&self) -> bool {
        self.objective.unplaced > self.bounds.objective.unplaced
    }

    /// What to aim at. As long as more items might be placed, that takes turns with saving cost.
    pub(super) fn goal(&self, turn: usize) -> Goal {
        match self.may_place_more() && turn % 3 != 2 {
            true => Goal::MostItems,
            false => Goal::LeastCost { unplaced: self.objective.unplaced },
        }
    }

    /// Takes an allocation unless it is worse.
    pub(super) fn offer(&mut self, model: &Model, allocation: impl Into<Arc<Allocation>>) {
        let allocation: Arc<Allocation> = allocation.into();
        let (objective, bins) = allocation.rank(model);
        if (objective, bins) <= (self.objective, self.allocation.bins.len()) {
            (self.objective, self.allocation) = (objective, allocation);
        }
    }

    pub(super) fn raise_unplaced_bound(&mut self, unplaced: usize, values: &Values) {
        if unplaced > self.bounds.objective.unplaced {
            (self.bounds.objective.unplaced, self.bounds.shortage) =
                (unplaced, Some(values.valuation.clone()));
        }
    }

    /// Takes a bound that holds if at most `excused_items` are left out, if it is higher or speaks of fewer such items.
    pub(super) fn raise_cost_bound(
        &mut self,
        cost: u128,
        excused_items: usize,
        proof: impl FnOnce() -> Vec<MixNode>,
    ) {
        if excused_items >= self.objective.unplaced
            && (cost, self.bounds.excused_items) > (self.bounds.objective.cost, excused_items)
        {
            (self.bounds.objective.cost, self.bounds.excused_items, self.bounds.cost_proof) =
                (cost, excused_items, Arc::new(proof()));
        }
    }
}
