//! Some bins of a large packing, whose items are repacked as an instance of their own.
//!
//! A bound on a subproblem says nothing about the whole instance, and is dropped.

use super::incumbent::{Bins, Incumbent};
use super::task::SearchTask;
use super::team;
use crate::packing::heuristics::Control;
use crate::packing::problem::{Instance, LowerBound};
use crate::packing::random::Stream;
use crate::packing::solver::bounds::Bounds;
use crate::packing::solver::column_generation::GroupedItems;
use crate::packing::work::WorkBudget;

pub(super) struct Subproblem {
    pub(super) bins: Bins,
    pub(super) stream: Stream,
}

impl Subproblem {
    /// Replaces the bins by the best packing of their items that a team finds. It is content with `enough` bins.
    pub(super) fn repack(&mut self, whole: &SearchTask<'_>, enough: usize, budget: &mut WorkBudget) {
        // In the subproblem's own instance, the items are numbered in the order of their bins.
        let items: Vec<u32> = self.bins.concat();
        let demands = items.iter().map(|&item| whole.instance.item(item as usize));
        let instance =
            Instance::new(whole.instance.capacities(), demands).expect("a part of a valid instance is valid");
        let mut numbers = 0..;
        let bins: Bins =
            self.bins.iter().map(|members| numbers.by_ref().take(members.len()).collect()).collect();

        let goal = Bounds::best_simple(&instance, budget.stop_signal()).bins.max(enough);
        let mut incumbent = Incumbent { bins, lower_bound: LowerBound { bins: goal, proof: None } };
        let grouped = GroupedItems::new(&instance);
        let task = SearchTask {
            instance: &instance,
            items: grouped.as_ref(),
            simd: whole.simd,
            control: Control::PLAIN,
        };
        team::improve(&task, None, &mut incumbent, &mut self.stream, budget);

        let in_whole = |members: &Vec<u32>| members.iter().map(|&member| items[member as usize]).collect();
        self.bins = incumbent.bins.iter().map(in_whole).collect();
        // This is for building the instance and its bounds.
        budget.spend(1_000 * instance.demands().len());
    }
}
