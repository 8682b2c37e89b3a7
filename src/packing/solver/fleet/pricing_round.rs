//! One round of pricing, and the three ways in which it can deal with a class.
//!
//! The invariant is that the values of the items only ever fall. So once a class has a bound on what its patterns are
//! worth, that bound holds to the end of the round.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::model::{BinClass, Model};
use super::table_patterns::best_with_each_type;
use super::table_pricing::KnapsackTable;
use crate::packing::heuristics::SimdPath;
use crate::packing::solver::column_generation::{
    Candidate, Column, FractionalKnapsack, ItemTypes, NEGLIGIBLE, ONE_BIN, Pattern, Pricer,
};
use crate::packing::work::WorkBudget;

/// The search of one leader gets this much work if no bound is at stake.
pub(super) const WORK_PER_LEADER: usize = 10_000;

pub(super) struct Round<'a> {
    model: &'a Model,
    /// The value of each item type, which is at most [`ONE_BIN`].
    pub(super) values: Vec<u32>,
    /// For each class, what a pattern must be worth to pay for its bin, and what it must exceed to be wanted.
    break_evens: Vec<u64>,
    to_beat: Vec<u64>,
    /// For each class, a value that none of its patterns exceeds, if one is known, and the hints for checking that.
    pub(super) bin_values: Vec<Option<u32>>,
    pub(super) hints: Vec<Vec<u32>>,
    pub(super) columns: Vec<Column>,
    /// The work for the search of one leader, for as long as searches are to be completed.
    pub(super) work_for_proof: Option<usize>,
    pub(super) was_cut_short: bool,
    simd: SimdPath,
}

impl<'a> Round<'a> {
    /// A pattern is wanted if it is worth more than `margin` times the break-even of its class.
    pub(super) fn new(
        model: &'a Model,
        values: Vec<u32>,
        break_evens: Vec<u64>,
        margin: f64,
        work_for_proof: Option<usize>,
        simd: SimdPath,
    ) -> Self {
        Self {
            model,
            values,
            to_beat: break_evens.iter().map(|&value| (value as f64 * margin) as u64).collect(),
            break_evens,
            bin_values: model.stock.iter().map(|&stock| (stock == 0).then_some(0)).collect(),
            hints: vec![Vec::new(); model.classes.len()],
            columns: Vec::new(),
            work_for_proof,
            was_cut_short: false,
            simd,
        }
    }

    /// Whether a class may still have a pattern that is wanted.
    pub(super) fn is_open(&self, class: u32) -> bool {
        self.bin_values[class as usize].is_none_or(|value| u64::from(value) > self.to_beat[class as usize])
    }

    /// How much its best pattern may be worth, relative to what is wanted.
    pub(super) fn promise(&self, class: u32) -> f64 {
        f64::from(self.bin_values[class as usize].unwrap_or(0)) / (self.to_beat[class as usize] + 1) as f64
    }

    /// The item types that have a value, and that a class takes.
    fn candidates(&self, class: &BinClass) -> Vec<u32> {
        (0..self.values.len() as u32)
            .filter(|&it| self.values[it as usize] > 0 && class.takes(self.model.item(it)))
            .collect()
    }

    fn in_bins(&self, item_type: u32) -> f64 {
        f64::from(self.values[item_type as usize]) / ONE_BIN as f64
    }

    /// Prices some classes exactly by dynamic programming. `choices` is a buffer.
    pub(super) fn use_table(
        &mut self,
        table: &mut KnapsackTable,
        classes: &[u32],
        choices: &mut Vec<u8>,
        budget: &mut WorkBudget,
    ) {
        table.solve(&self.values, choices, self.simd, budget);
        for &class in classes {
            let optimum = table.optimum(&self.model.class(class).room);
            self.bin_values[class as usize] = Some(optimum).filter(|&saturated| saturated < u32::MAX);
        }
        let found = best_with_each_type(self.model, table, classes, &self.values, &self.to_beat, choices);
        budget.spend(found.len() * table.work_per_pattern() + 12 * classes.len() * self.values.len());
        self.columns.extend(found);
    }

    /// Bounds a class by the LP relaxation of its knapsack problem, and rounds that. The model must have no groups.
    pub(super) fn use_relaxation(&mut self, bin_class: u32, budget: &mut WorkBudget) {
        let (model, class, at) = (self.model, self.model.class(bin_class), bin_class as usize);
        let mut types = self.candidates(class);
        if types.is_empty() {
            self.bin_values[at] = Some(0);
        }
        types.sort_by_key(|&it| std::cmp::Reverse(self.values[it as usize]));
        let candidate = |&item_type: &u32| Candidate {
            item_type,
            demands: &model.item(item_type).demands,
            copies: model.item(item_type).copies_within(&class.room),
            value: self.values[item_type as usize],
        };
        budget.spend(500 * types.len());
        let Some(solution) =
            FractionalKnapsack::solve(&class.room, types.iter().map(candidate).collect(), self.simd, budget)
        else {
            return;
        };

        (self.bin_values[at], self.hints[at]) =
            (solution.upper_bound().try_into().ok(), solution.prices.clone());
        if self.is_open(bin_class) && solution.is_nearly_whole() {
            let patterns = solution.rounded_patterns(self.to_beat[at], budget);
            self.columns.extend(patterns.into_iter().map(|pattern| Column {
                pattern,
                bin_class,
                amount: 0.0,
            }));
        }
    }

    /// Prices a class as identical bins are priced, by branch and bound. This lowers the values of violated patterns.
    pub(super) fn search(&mut self, bin_class: u32, budget: &mut WorkBudget) {
        // The search leaves out negligible values, so they must not count for a bound either.
        self.values.iter_mut().filter(|value| u64::from(**value) <= NEGLIGIBLE).for_each(|value| *value = 0);
        let (class, at) = (self.model.class(bin_class), bin_class as usize);
        let kept = self.candidates(class);
        if kept.is_empty() {
            self.bin_values[at] = Some(0);
            return;
        }
        let types = item_types(self.model, class, &kept, budget);
        let duals: Vec<f64> = kept.iter().map(|&it| self.in_bins(it)).collect();
        let mut pricer = Pricer::new(&types, &duals, &types.copies, self.simd, budget.stop_signal());
        pricer.bin_value = self.break_evens[at];

        // For a bound, a leader is searched again until it has no violated pattern left.
        for leader in 0..kept.len() {
            pricer.work_limit =
                pricer.work + self.work_for_proof.unwrap_or(WORK_PER_LEADER).min(budget.left() as usize);
            while let Some(pattern) = pricer.find_and_repair(leader, self.to_beat[at]) {
                let pattern: Pattern = pattern.into_iter().map(|position| kept[position as usize]).collect();
                self.columns.push(Column { pattern, bin_class, amount: 0.0 });
                if self.work_for_proof.is_none() || pricer.was_cut_short {
                    break;
                }
            }
            self.was_cut_short |= self.work_for_proof.take_if(|_| pricer.was_cut_short).is_some();
            budget.spend(std::mem::take(&mut pricer.work));
        }

        pricer.leaders().for_each(|(position, value)| self.values[kept[position as usize] as usize] = value);
        if self.work_for_proof.is_some() {
            (self.bin_values[at], self.hints[at]) = (Some(self.to_beat[at] as u32), pricer.hints());
        }
    }
}

fn item_types(model: &Model, class: &BinClass, kept: &[u32], budget: &mut WorkBudget) -> Arc<ItemTypes> {
    // A group allows one copy of each of its types, and makes any two of them conflict. A pair may come up in
    // several groups.
    let mut groups: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for (&item_type, position) in kept.iter().zip(0..) {
        model
            .item(item_type)
            .groups
            .iter()
            .for_each(|&group| groups.entry(group).or_default().push(position));
    }
    let pairs = |types: &Vec<u32>| -> Vec<[u32; 2]> {
        (0..types.len())
            .flat_map(|later| types[..later].iter().map(move |&earlier| [earlier, types[later]]))
            .collect()
    };
    let conflicts: Vec<[u32; 2]> = groups.values().flat_map(pairs).collect();
    let copies: Vec<u32> = kept
        .iter()
        .map(|&it| model.item(it))
        .map(|it| if it.groups.is_empty() { it.copies } else { 1 })
        .collect();
    budget.spend(20_000 * model.dimensions() + 200 * kept.len() + 10 * conflicts.len());

    // Capacities must be positive. Where there is no room, no item that is kept has any demand.
    let capacities: Vec<u64> = class.room.iter().map(|&room| room.max(1)).collect();
    let demands: Vec<u64> = kept.iter().flat_map(|&it| &model.item(it).demands).copied().collect();
    Arc::new(ItemTypes::new(&capacities, demands, copies, conflicts))
}
