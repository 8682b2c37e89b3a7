//! The relaxation in which items are a fluid: the bins must only have enough of each resource together. They must
//! also be as many as the largest group has items.
//!
//! It is weak where items are large, but it is tiny, and nearly exact where a bin holds dozens of items.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bound::{CostBound, Limit, Values};
use super::model::{ItemType, Model};
use super::relaxation::{Extra, Goal, Relaxation};
use crate::packing::heuristics::SimdPath;
use crate::packing::solver::simplex::Simplex;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The highest price or multiplier becomes this whole number.
const SCALE: f64 = (1_u32 << 31) as f64;
/// With more scarce classes, one solve takes too long for a tree.
const MOST_SCARCE_CLASSES: usize = 1_000;
const MOST_WORK_FOR_A_START: u64 = 100 * MILLISECOND;
const WORK_PER_STEP: u64 = 2 * MILLISECOND;

pub(super) struct ResourceLp {
    model: Arc<Model>,
    unplaced: usize,
    group: Option<u32>,
    /// What is needed of each resource, and then of the places for the group.
    needs: Vec<f64>,
    /// What a mean bin has of each, which is the unit of its row.
    units: Vec<f64>,
    limits: Vec<Limit>,
    simplex: Option<Simplex>,
    bound: Option<CostBound>,
    simd: SimdPath,
}

/// Prices or multipliers in the same proportions.
fn in_whole_numbers(weights: &[f64]) -> Vec<u32> {
    let highest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    weights.iter().map(|weight| (weight / highest * SCALE) as u32).collect()
}

/// The group with the most items, and their number.
fn largest_group(model: &Model) -> Option<(u32, u32)> {
    let mut sizes: BTreeMap<u32, u32> = BTreeMap::new();
    model
        .item_types
        .iter()
        .for_each(|it| it.groups.iter().for_each(|&group| *sizes.entry(group).or_default() += it.copies));
    sizes.into_iter().max_by_key(|&(_, size)| size)
}

/// The valuations that need no LP. They count one resource alone, all of them at their rough prices, or the largest
/// group.
pub(super) fn simple_values(model: &Model) -> impl Iterator<Item = Values> {
    /// In hundreds of dimensions, the valuations of all resources would take longer than the packing.
    const MOST_RESOURCES: usize = 8;
    let (prices, totals) = (model.rough_prices(), model.totals());
    let mut resources: Vec<usize> = (0..model.dimensions()).collect();
    resources.sort_by(|&a, &b| (prices[b] * totals[b]).total_cmp(&(prices[a] * totals[a])));

    let only = |resource: Option<usize>| {
        (0..model.dimensions()).map(|at| u32::from(Some(at) == resource) << 31).collect()
    };
    let by_group =
        largest_group(model).map(|(group, _)| Values::of_prices(model, only(None), Some([group, 1])));
    let wholes: Vec<f64> =
        prices.iter().zip(&model.reference).map(|(price, &whole)| price * whole as f64).collect();
    let by_all = Values::of_prices(model, in_whole_numbers(&wholes), None);
    resources
        .into_iter()
        .take(MOST_RESOURCES)
        .map(move |at| Values::of_prices(model, only(Some(at)), None))
        .chain(by_group)
        .chain([by_all])
}

impl ResourceLp {
    /// Returns `None` if the LP would be too large.
    pub(super) fn new(model: &Arc<Model>, unplaced: usize, simd: SimdPath) -> Option<Self> {
        if model.scarce_classes().len() > MOST_SCARCE_CLASSES {
            return None;
        }

        // The items that are left out may be the largest ones of each resource.
        let need = |at: usize| -> f64 {
            let of_members =
                |it: &ItemType| (it.demands[at] as f64 / f64::from(it.members), it.copies * it.members);
            let mut demands: Vec<(f64, u32)> = model.item_types.iter().map(of_members).collect();
            demands.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let all = demands
                .into_iter()
                .rev()
                .flat_map(|(demand, copies)| std::iter::repeat_n(demand, copies as usize));
            all.skip(unplaced).sum()
        };
        let unit = |at: usize| {
            (model.classes.iter().map(|class| class.room[at] as f64).sum::<f64>()
                / model.classes.len() as f64)
                .max(1.0)
        };
        let group = largest_group(model);
        let places = group.map_or(0, |(_, size)| (size as usize).saturating_sub(unplaced));
        Some(Self {
            model: model.clone(),
            unplaced,
            group: group.map(|(group, _)| group),
            needs: (0..model.dimensions()).map(need).chain([places as f64]).collect(),
            units: (0..model.dimensions()).map(unit).chain([1.0]).collect(),
            limits: Vec::new(),
            simplex: None,
            bound: None,
            simd,
        })
    }

    /// The LP has one column for each offer. The penalty makes up for any resource.
    fn build(&self, budget: &mut WorkBudget) -> Simplex {
        let (model, resources) = (&self.model, self.needs.len());
        let supply = Goal::LeastCost { unplaced: self.unplaced }.supply(model, &self.limits);
        let amounts: Vec<f64> =
            self.needs.iter().zip(&self.units).map(|(need, unit)| need / unit).chain(supply.limits).collect();
        let mut simplex = Simplex::new(&amounts, &vec![0.0; amounts.len()], self.simd);

        for (offer, number) in supply.offers.iter().zip(0..) {
            let has: Vec<f64> = match model.classes.get(number as usize) {
                Some(class) => class
                    .room
                    .iter()
                    .map(|&room| room as f64)
                    .chain([1.0])
                    .zip(&self.units)
                    .map(|(it, unit)| it / unit)
                    .collect(),
                None => {
                    vec![f64::from(u8::from(number == Extra::Penalty { members: 1 }.class(model))); resources]
                }
            };
            let limits = offer.limit_entries.iter().map(|&(limit, entry)| (resources + limit, entry));
            simplex.add_column(offer.cost, has.into_iter().enumerate().chain(limits));
        }
        budget.spend(amounts.len().pow(2) + 300 * supply.offers.len());
        simplex
    }

    fn bound_from(&self, duals: &[f64]) -> CostBound {
        let model = &self.model;
        let wholes = model.reference.iter().map(|&whole| whole as f64).chain([1.0]);
        let prices =
            duals.iter().zip(&self.units).zip(wholes).map(|((dual, unit), whole)| dual / unit * whole);
        let weights: Vec<f64> =
            prices.chain(duals[duals.len() - self.limits.len()..].iter().copied()).collect();

        let mut prices = in_whole_numbers(&weights);
        let multipliers = prices.split_off(self.needs.len());
        let group = self.group.zip(prices.pop()).map(<[u32; 2]>::from);
        Values::of_prices(model, prices, group).cost_bound(model, self.unplaced, &self.limits, multipliers)
    }
}

/// The solution of the resource LP without any limits.
pub(super) struct FluidSolution {
    pub(super) mix: Vec<f64>,
    /// What one unit of each resource is worth, in units of the typical cost.
    pub(super) prices: Vec<f64>,
}

/// Returns `None` if the LP is too large to be solved quickly.
pub(super) fn fluid_solution(
    model: &Arc<Model>,
    unplaced: usize,
    simd: SimdPath,
    budget: &mut WorkBudget,
) -> Option<FluidSolution> {
    let mut lp = ResourceLp::new(model, unplaced, simd)?;
    budget.step(MOST_WORK_FOR_A_START, |budget| lp.solve(budget)).then_some(())?;
    let duals = lp.simplex.as_ref()?.duals().iter().zip(&lp.units).take(model.dimensions());
    Some(FluidSolution { prices: duals.map(|(dual, unit)| dual.max(0.0) / unit).collect(), mix: lp.mix() })
}

/// A mix that should be easy to fill.
pub(super) fn practical_mix(model: &Model, simd: SimdPath, budget: &mut WorkBudget) -> Option<Vec<f64>> {
    let model = Arc::new(Model { classes: model.classes_less_waste().into(), ..model.clone() });
    fluid_solution(&model, 0, simd, budget).map(|solution| solution.mix)
}

impl Relaxation for ResourceLp {
    fn set_limits(&mut self, limits: &[Limit]) {
        (self.limits, self.simplex, self.bound) = (limits.to_vec(), None, None);
    }

    fn advance(&mut self, budget: &mut WorkBudget) -> bool {
        let mut simplex = self.simplex.take().unwrap_or_else(|| self.build(budget));
        if budget.step(WORK_PER_STEP, |budget| simplex.solve(budget)) {
            self.bound = Some(self.bound_from(simplex.duals()));
            budget.spend(
                30 * self.model.item_types.len() * self.needs.len() + 1_000 * self.model.classes.len(),
            );
        }
        self.simplex = Some(simplex);
        self.bound.is_some()
    }

    fn bound(&self) -> Option<&CostBound> {
        self.bound.as_ref()
    }

    fn mix(&self) -> Vec<f64> {
        (0..self.model.classes.len())
            .map(|class| self.simplex.as_ref().map_or(0.0, |it| it.amount(class)))
            .collect()
    }
}
