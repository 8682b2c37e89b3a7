//! Packing all items into bins of one class, by the search for identical bins.
//!
//! This gives a fleet a good start, and the figure that a mix is compared with. If a fleet has only one class, it
//! is the whole search, so such a fleet loses nothing against identical bins.

use std::sync::{Arc, Mutex};

use super::allocation::Allocation;
use super::greedy;
use super::grouping::Grouping;
use super::incumbent::Incumbent;
use super::prover::raise_simple_bounds;
use super::team::{self, Task};
use super::translator::Translator;
use crate::packing::heuristics::{Control, Observer, SimdPath};
use crate::packing::problem::{Instance, SingleType};
use crate::packing::random::Stream;
use crate::packing::solver::algorithm::Algorithm;
use crate::packing::solver::packer::Packer;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// Beside the effort, the classes share half as much again, but at most this. Each gets a quarter of what is left
/// of that.
const MOST_WORK: u64 = 1_000 * MILLISECOND;
const MOST_CLASSES_TRIED: usize = 12;

pub(super) struct SingleClassSearch<'a> {
    pub(super) grouping: &'a Grouping<'a>,
    pub(super) algorithm: &'a Algorithm,
    pub(super) seed: u64,
    pub(super) run: u64,
    pub(super) simd: SimdPath,
}

/// The cheapest allocation with a single class, and a cost below which there is none.
pub(super) struct BestClass {
    pub(super) allocation: Arc<Allocation>,
    cost_bound: u128,
}

impl BestClass {
    /// `mix` is the best allocation of all, which may itself have only one class.
    pub(super) fn compared_with(&self, mix: &Allocation, grouping: &Grouping<'_>) -> SingleType {
        let model = &grouping.model;
        let is_single =
            mix.unplaced.is_empty() && mix.bins.windows(2).all(|pair| pair[0].class == pair[1].class);
        let best =
            if is_single && mix.rank(model) <= self.allocation.rank(model) { mix } else { &self.allocation };
        let (bin_type, cost) = (grouping.first_bin_type(best.bins[0].class), best.objective(model).cost);
        SingleType { bin_type, bins: best.bins.len(), cost, cost_bound: self.cost_bound.min(cost) }
    }
}

impl SingleClassSearch<'_> {
    /// The classes that might hold all items alone, each with a bound on the cost of that, and the lowest bound first.
    fn candidates(&self) -> Vec<(u128, u32)> {
        let (model, totals) = (&self.grouping.model, self.grouping.instance.totals());
        let candidate = |number: u32| {
            let class = model.class(number);
            let needed =
                totals.iter().zip(&class.room).map(|(total, &room)| total.div_ceil(room.max(1).into()));
            let bins = needed.fold(1, u128::max);
            (bins <= u128::from(model.stock[number as usize])
                && model.item_types.iter().all(|item| class.takes(item)))
            .then_some((bins * u128::from(class.cost), number))
        };
        let mut candidates: Vec<(u128, u32)> =
            model.classes_in_stock().filter(|_| !self.grouping.has_pins()).filter_map(candidate).collect();
        candidates.sort_unstable();
        candidates
    }

    /// Tries the most promising classes briefly, until none of the others can be cheaper.
    pub(super) fn best_class(
        &self,
        control: Control<'_>,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) -> Option<BestClass> {
        let (model, mut candidates) = (&self.grouping.model, self.candidates());
        let control = Control { threads: control.threads, ..Control::PLAIN };
        let mut best: Option<Arc<Allocation>> = None;
        budget.step(MOST_WORK.min(budget.left() / 2), |budget| {
            for (bound, class) in candidates.iter_mut().take(MOST_CLASSES_TRIED) {
                if best.as_ref().is_some_and(|best| budget.is_spent() || *bound >= best.objective(model).cost)
                {
                    break;
                }
                let found =
                    budget.step(budget.left() / 4, |budget| self.try_class(*class, control, stream, budget));
                *bound = found.bounds.objective.cost.max(*bound);
                if found.objective.unplaced == 0
                    && best.as_ref().is_none_or(|it| found.objective < it.objective(model))
                {
                    best = Some(found.allocation);
                }
            }
        });
        Some(BestClass { allocation: best?, cost_bound: candidates.iter().map(|&(bound, _)| bound).min()? })
    }

    fn try_class(
        &self,
        class: u32,
        control: Control<'_>,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) -> Incumbent {
        let mut model = (*self.grouping.model).clone();
        (0..).zip(&mut model.stock).filter(|&(other, _)| other != class).for_each(|(_, stock)| *stock = 0);
        let task = Task { model: &Arc::new(model), control, simd: self.simd, announce: &|_| {} };
        let mut incumbent = Incumbent::new(task.model, greedy::allocate(task.model, budget));
        raise_simple_bounds(task.model, &mut incumbent);
        self.improve(&task, &mut incumbent, stream, budget);
        incumbent
    }

    /// Improves the incumbent of a model that has only one class in stock.
    pub(super) fn improve(
        &self,
        task: &Task<'_>,
        incumbent: &mut Incumbent,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) {
        let class = task.model.classes_in_stock().next();
        if let Some(class) = class.filter(|&class| self.candidates().iter().any(|it| it.1 == class)) {
            // The search for identical bins knows neither groups nor stock. If they matter, it only makes a start.
            let is_whole_problem = |it: &Incumbent| !task.model.has_groups() && it.objective.unplaced == 0;
            if !is_whole_problem(incumbent) {
                let control = Control { goes_by_clock: false, ..task.control };
                budget.step(MOST_WORK.min(budget.left() / 2), |it| {
                    self.search(task, control, class, incumbent, it)
                });
            }
            if is_whole_problem(incumbent) {
                return self.search(task, task.control, class, incumbent, budget);
            }
        }
        team::improve(task, incumbent, stream, budget);
    }

    fn search(
        &self,
        task: &Task<'_>,
        control: Control<'_>,
        class: u32,
        incumbent: &mut Incumbent,
        budget: &mut WorkBudget,
    ) {
        // Capacities must be positive. Where there is no room, no item has any demand.
        let capacities: Vec<u64> = task.model.class(class).room.iter().map(|&room| room.max(1)).collect();
        let type_of: Vec<u32> = self.grouping.types_of_items().into_iter().flatten().collect();
        let instance = Instance::new(capacities, type_of.iter().map(|&it| &task.model.item(it).demands));
        let Some(instance) = instance.ok().filter(|_| !incumbent.is_optimal()) else { return };

        let translator =
            Translator { task, class, instance: &instance, type_of, incumbent: Mutex::new(incumbent) };
        // Without a clock only the end of the run counts, so that being watched does not change the result.
        let control =
            Control { warm_start: None, observer: control.goes_by_clock.then_some(&translator), ..control };
        let effort = budget.left().div_ceil(MILLISECOND).clamp(1, u32::MAX.into()) as u32;

        let mut packer = Packer::with_simd(&instance, self.simd);
        packer.listen_to(budget.stop_signal());
        let algorithm =
            if control.goes_by_clock { self.algorithm.clone() } else { self.algorithm.with_effort(effort) };
        if packer.run(&algorithm, self.seed, self.run, control).is_ok() {
            translator.found_packing(packer.last_assignment());
            packer.last_bound().inspect(|bound| translator.proved_bound(bound));
        }
        budget.spend(packer.work() as usize + 100 * instance.len());
    }
}
