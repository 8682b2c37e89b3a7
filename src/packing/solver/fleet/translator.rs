//! Taking what the search for identical bins finds into the incumbent of a fleet that has only one class.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};

use super::allocation::{Allocation, Bin};
use super::greedy;
use super::incumbent::Incumbent;
use super::team::Task;
use crate::packing::heuristics::Observer;
use crate::packing::problem::{Instance, LowerBound, MixNode, Proof, Valuation};
use crate::packing::work::{StopSignal, WorkBudget};

pub(super) struct Translator<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) class: u32,
    /// The items in bins of that class, and the type of each of them.
    pub(super) instance: &'a Instance,
    pub(super) type_of: Vec<u32>,
    pub(super) incumbent: Mutex<&'a mut Incumbent>,
}

impl Translator<'_> {
    fn update(&self, change: impl FnOnce(&mut Incumbent)) {
        let mut incumbent = self.incumbent.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut incumbent);
        (self.task.announce)(&incumbent);
    }

    /// Items that break a group or exceed the stock are taken out again, and placed greedily.
    fn allocation(&self, bin_of: &[u32]) -> Allocation {
        let model = self.task.model;
        let count = bin_of.iter().max().map_or(0, |&last| last + 1).min(model.stock[self.class as usize]);
        let bins: Vec<Bin> = vec![Bin { class: self.class, items: Vec::new() }; count as usize];
        let mut allocation = Allocation { bins, unplaced: Vec::new() };
        let mut groups_in_bins: HashSet<(u32, u32)> = HashSet::new();
        for (&item, &bin) in self.type_of.iter().zip(bin_of) {
            let groups = model.item(item).groups.iter().map(|&group| (group, bin));
            let is_welcome = groups.clone().all(|entry| !groups_in_bins.contains(&entry));
            groups_in_bins.extend(groups.filter(|_| is_welcome));
            match allocation.bins.get_mut(bin as usize).filter(|_| is_welcome) {
                Some(bin) => bin.items.push(item),
                None => allocation.unplaced.push(item),
            }
        }
        greedy::complete(model, &mut allocation, &mut WorkBudget::new(u64::MAX, &StopSignal::NEVER));
        allocation
    }
}

impl Observer for Translator<'_> {
    fn found_packing(&self, bin_of: &[u32]) {
        self.update(|incumbent| incumbent.offer(self.task.model, self.allocation(bin_of)));
    }

    fn proved_bound(&self, bound: &LowerBound) {
        let (model, class) = (self.task.model, self.class as usize);
        let valuation = || {
            let proof = Box::new(Proof::clone(bound.proof.as_ref()?));
            Some(Valuation::IdenticalBins {
                capacities: self.instance.capacities().to_vec(),
                bins: bound.bins,
                proof,
            })
        };
        let proof = || valuation().filter(|_| self.task.control.keeps_proofs);

        // Each item that is left out can save at most one bin.
        self.update(|incumbent| {
            let excess = bound.bins.saturating_sub(model.stock[class] as usize);
            if excess > incumbent.bounds.objective.unplaced {
                (incumbent.bounds.objective.unplaced, incumbent.bounds.shortage) =
                    (excess, proof().map(Arc::new));
            }
            let unplaced = incumbent.objective.unplaced;
            let cost = bound.bins.saturating_sub(unplaced) as u128 * u128::from(model.classes[class].cost);
            let leaf = |valuation: Valuation| MixNode::Leaf { valuation, multipliers: Vec::new() };
            incumbent.raise_cost_bound(cost, unplaced, || proof().map(leaf).into_iter().collect());
        });
    }
}
