//! The pattern LP of a fleet. A column is a pattern in a bin of some class, and further rows limit the numbers of bins.

use std::sync::Arc;

use super::allocation::Allocation;
use super::bound::{CostBound, Limit, Values};
use super::model::{Model, worth};
use super::pricing::FleetPricer;
use super::pricing_round::{Round, WORK_PER_LEADER};
use super::relaxation::{Extra, Goal, Relaxation};
use super::resource_lp::fluid_solution;
use crate::packing::heuristics::SimdPath;
use crate::packing::random::Stream;
use crate::packing::solver::column_generation::{Column, ONE_BIN, RestrictedLp};
use crate::packing::work::WorkBudget;

/// Beyond these sizes, a minute is not enough for column generation to settle.
const MOST_ROWS: usize = 2_400;
const MOST_DIMENSIONS: usize = 64;
/// With more items in a bin, the LP says little that the resources do not, unless there are few types.
const MOST_ITEMS_PER_BIN: usize = 12;
const FEW_TYPES: usize = 40;
/// A larger LP starts with rough rounds, which find most of its columns cheaply.
const FEW_ROWS: usize = 120;
const ROUGH_ROUNDS: usize = 25;
/// A pattern is wanted if it is worth this share more than its bin. Less would be within the errors of the LP.
const LEAST_VIOLATION: f64 = 1e-6;
const LEAST_ROUGH_VIOLATION: f64 = 1e-3;
/// Pricing has stalled if it is cut short, and finds fewer columns than one for this many rows. It then gets four
/// times the work, and may overlook four times the violation, up to this many times over.
const ROWS_PER_COLUMN_WHEN_STALLED: usize = 10;
const MOST_ESCALATIONS: u32 = 7;

pub(super) struct PatternLp {
    pub(super) model: Arc<Model>,
    pub(super) goal: Goal,
    pub(super) limits: Vec<Limit>,
    pub(super) lp: RestrictedLp,
    pricer: FleetPricer,
    rough_rounds_left: usize,
    /// Whether it takes pains to complete its pricing, which only a bound needs.
    seeks_proof: bool,
    escalations: u32,
    stream: Stream,
    cost_bound: Option<CostBound>,
    /// The best proof that items must be left out, with their number.
    pub(super) shortage: Option<(usize, Values)>,
}

impl PatternLp {
    /// Starts from the bins of an allocation. Returns `None` if the LP would be too large, or of no use.
    pub(super) fn new(
        model: &Arc<Model>,
        goal: Goal,
        start: &Allocation,
        stream: Stream,
        simd: SimdPath,
        budget: &mut WorkBudget,
    ) -> Option<Self> {
        let rows = model.item_types.len() + model.scarce_classes().len();
        let placed = model.item_count() - start.unplaced.len();
        let is_promising =
            placed <= MOST_ITEMS_PER_BIN * start.bins.len() || model.item_types.len() <= FEW_TYPES;
        if rows > MOST_ROWS || model.dimensions() > MOST_DIMENSIONS || !is_promising {
            return None;
        }

        // The first dual values are the prices of the resources.
        let supply = goal.supply(model, &[]);
        let fluid = (goal != Goal::MostItems)
            .then(|| fluid_solution(model, goal.excused_items(), simd, budget))
            .flatten();
        let prices = fluid.map_or_else(
            || model.rough_prices().iter().map(|it| it * start.bins.len() as f64).collect(),
            |it| it.prices,
        );
        let item_duals = model.item_types.iter().map(|it| worth(&it.demands, &prices));
        let surplus =
            |class: u32| worth(&model.class(class).room, &prices) - supply.offers[class as usize].cost;
        let stock_duals = model.scarce_classes().into_iter().map(|class| surplus(class).max(0.0));
        let duals: Vec<f64> = item_duals.chain([0.0]).chain(stock_duals).collect();
        let mut lp =
            RestrictedLp::new(model.item_types.iter().map(|it| it.copies).collect(), supply, duals, simd);

        let penalties = (0..)
            .zip(&model.item_types)
            .map(|(number, it)| (vec![number], Extra::Penalty { members: it.members }));
        let last_resorts = penalties.chain([(Vec::new(), Extra::PhantomBin)]);
        lp.add(
            last_resorts
                .map(|(pattern, extra)| Column { pattern, bin_class: extra.class(model), amount: 0.0 })
                .collect(),
        );
        lp.add(start.columns());

        let rough_rounds_left = if rows > FEW_ROWS { ROUGH_ROUNDS } else { 0 };
        Some(Self { rough_rounds_left, ..Self::around(lp, model, goal, Vec::new(), stream) })
            .filter(|it| it.pricer.is_affordable(model))
    }

    fn around(lp: RestrictedLp, model: &Arc<Model>, goal: Goal, limits: Vec<Limit>, stream: Stream) -> Self {
        Self {
            model: model.clone(),
            goal,
            limits,
            pricer: FleetPricer::new(model),
            lp,
            rough_rounds_left: 0,
            seeks_proof: false,
            escalations: 0,
            stream,
            cost_bound: None,
            shortage: None,
        }
    }

    pub(super) fn seeking_proof(self) -> Self {
        Self { seeks_proof: true, ..self }
    }

    pub(super) fn fork(&mut self) -> Self {
        Self::around(self.lp.fork(), &self.model, self.goal, self.limits.clone(), self.stream.fork())
    }

    /// Becomes the LP of what is left once some bins are fixed. `copies` has the types that have any left.
    pub(super) fn shrink(&mut self, copies: &[(u32, u32)], stock: &[u32], limits: Vec<Limit>) {
        let rest = Arc::new(self.model.part(copies, stock));
        let mut new_numbers: Vec<Option<u32>> = vec![None; self.model.item_types.len()];
        copies.iter().zip(0..).for_each(|(&(old, _), new)| new_numbers[old as usize] = Some(new));

        // A column loses the items that are gone, and is dropped if it has lost some and is not in use.
        let shrunk = |column: &Column| {
            let entries = column.entries().filter_map(|(old, copies)| Some((new_numbers[old]?, copies)));
            let pattern: Vec<u32> = entries
                .flat_map(|(new, copies)| {
                    std::iter::repeat_n(new, copies.min(rest.item(new).copies as usize))
                })
                .collect();
            let is_useful =
                pattern.len() == column.pattern.len() || (column.amount > 0.0 && !pattern.is_empty());
            (is_useful && rest.stock.get(column.bin_class as usize) != Some(&0))
                .then_some(Column { pattern, ..*column })
        };
        let columns: Vec<Column> = self.lp.columns.iter().filter_map(shrunk).collect();
        let duals: Vec<f64> = copies.iter().map(|&(old, _)| self.lp.duals[old as usize]).collect();
        let mut lp = self.lp.with_rows(copies.iter().map(|&(_, copies)| copies).collect(), columns, duals);
        lp.set_supply(self.goal.supply(&rest, &limits), self.duals_of_limits(&rest, &limits));

        (self.model, self.limits, self.lp) = (rest, limits, lp);
        (self.cost_bound, self.shortage) = (None, None);
        self.pricer.turn_to(&self.model);
    }

    /// The present dual values, as a guess at those of the limits of another model.
    fn duals_of_limits(&self, model: &Model, limits: &[Limit]) -> Vec<f64> {
        let (own, scarce) = (&self.lp.duals[self.model.item_types.len()..], self.model.scarce_classes());
        let of_stock = |class: u32| scarce.binary_search(&class).map_or(0.0, |row| own[1 + row]);
        let of_limit = |limit: &Limit| {
            let same = self
                .limits
                .iter()
                .position(|it| (&it.classes, it.is_upper) == (&limit.classes, limit.is_upper));
            same.map_or(0.0, |row| own[1 + scarce.len() + row])
        };
        [own[0]]
            .into_iter()
            .chain(model.scarce_classes().into_iter().map(of_stock))
            .chain(limits.iter().map(of_limit))
            .collect()
    }

    pub(super) fn rows(&self) -> usize {
        self.lp.duals.len()
    }

    /// What the present solution costs, in the model's own units.
    pub(super) fn cost(&self) -> f64 {
        self.lp.columns.iter().map(|it| it.amount * self.lp.supply.cost(it)).sum::<f64>()
            * self.model.typical_cost()
    }

    /// One round of column generation with rough dual values.
    pub(super) fn rough_round(&mut self, budget: &mut WorkBudget) {
        let columns = self.price(true, budget).0;
        self.lp.solve_roughly(columns, &mut self.stream, budget);
    }

    /// Returns the violated columns, and whether a search ran out of work. A complete round raises the bounds too.
    fn price(&mut self, is_rough: bool, budget: &mut WorkBudget) -> (Vec<Column>, bool) {
        let (model, duals) = (&self.model, &self.lp.duals);
        let (item_duals, limit_duals) =
            (&duals[..model.item_types.len()], &duals[duals.len() - self.limits.len()..]);
        let in_stock = |class: usize| model.stock[class] > 0;
        let break_evens: Vec<f64> = (0..model.classes.len())
            .map(|it| if in_stock(it) { self.lp.break_even(it as u32) } else { 0.0 })
            .collect();

        // All values go on one scale of whole numbers, and are rounded so that no column of the LP seems violated.
        let scale = ONE_BIN as f64
            / item_duals.iter().chain(limit_duals).chain(&break_evens).fold(1e-3, |a, &b| b.max(a));
        let values: Vec<u32> = item_duals.iter().map(|dual| (dual * scale) as u32).collect();
        let whole_break_evens: Vec<u64> =
            break_evens.iter().map(|value| (value * scale).ceil() as u64).collect();
        let factor: usize = 1 << (2 * self.escalations);
        let margin = 1.0 + if is_rough { LEAST_ROUGH_VIOLATION } else { LEAST_VIOLATION * factor as f64 };
        let work_for_proof = (!is_rough).then_some(WORK_PER_LEADER * factor);
        let mut round = Round::new(model, values, whole_break_evens, margin, work_for_proof, self.lp.simd);
        self.pricer.price(model, &mut round, self.seeks_proof, budget);
        let Round { values, bin_values, hints, mut columns, was_cut_short, .. } = round;

        // A lower limit can make even an empty bin worth having, and an excuse is worth having for a dear item.
        let unused = |pattern: Vec<u32>, bin_class: u32| Column { pattern, bin_class, amount: 0.0 };
        columns.extend(
            (0..).zip(&break_evens).filter(|&(_, &it)| it < 0.0).map(|(class, _)| unused(Vec::new(), class)),
        );
        if self.goal.excused_items() > 0 {
            let excuse =
                |item_type: u32| Extra::Excuse { members: model.item(item_type).members }.class(model);
            let dear =
                (0..).zip(item_duals).filter(|&(it, &dual)| dual > self.lp.break_even(excuse(it)) * margin);
            columns.extend(dear.map(|(item_type, _)| unused(vec![item_type], excuse(item_type))));
        }

        if let Some(bin_values) = bin_values.into_iter().collect::<Option<Vec<u32>>>() {
            let multipliers: Vec<u32> = limit_duals.iter().map(|dual| (dual * scale) as u32).collect();
            budget.spend(50 * values.len() + 1_000 * bin_values.len());
            self.raise_bounds(Values::of_patterns(model, values, bin_values, hints), multipliers);
        }
        (columns, was_cut_short)
    }

    fn raise_bounds(&mut self, values: Values, multipliers: Vec<u32>) {
        match self.goal {
            Goal::MostItems => {
                let unplaced = values.unplaced_bound(&self.model);
                if unplaced > self.shortage.as_ref().map_or(0, |known| known.0) {
                    self.shortage = Some((unplaced, values));
                }
            }
            Goal::LeastCost { unplaced } => {
                let bound = values.cost_bound(&self.model, unplaced, &self.limits, multipliers);
                if self.cost_bound.as_ref().is_none_or(|known| bound.cost > known.cost) {
                    self.cost_bound = Some(bound);
                }
            }
        }
    }
}

impl Relaxation for PatternLp {
    fn set_limits(&mut self, limits: &[Limit]) {
        let duals = self.duals_of_limits(&self.model, limits);
        self.lp.set_supply(self.goal.supply(&self.model, limits), duals);
        (self.limits, self.cost_bound) = (limits.to_vec(), None);
    }

    fn advance(&mut self, budget: &mut WorkBudget) -> bool {
        if self.rough_rounds_left > 0 {
            self.rough_rounds_left -= 1;
            self.rough_round(budget);
            return false;
        }
        if !self.lp.solve_precisely(budget) {
            return false;
        }

        let (columns, was_cut_short) = self.price(false, budget);
        budget.spend(40 * self.lp.columns.len());

        // Harder pricing is due once the easy kind finds little.
        let added = self.lp.add(columns);
        if was_cut_short
            && self.seeks_proof
            && added * ROWS_PER_COLUMN_WHEN_STALLED <= self.rows()
            && self.escalations < MOST_ESCALATIONS
        {
            self.escalations += 1;
            return false;
        }
        added == 0
    }

    fn bound(&self) -> Option<&CostBound> {
        self.cost_bound.as_ref()
    }

    fn mix(&self) -> Vec<f64> {
        let mut mix: Vec<f64> = vec![0.0; self.lp.supply.offers.len()];
        self.lp.columns.iter().for_each(|column| mix[column.bin_class as usize] += column.amount);
        mix.truncate(self.model.classes.len());
        mix
    }
}
