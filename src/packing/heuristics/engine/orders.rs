//! Sorted orders of an instance's items. Each is computed once, however many runs use it.

use std::sync::Arc;

use super::score::{CommonDenominator, Score, places_of};
use super::simd::SimdPath;
use crate::packing::heuristics::formula::{self, Formula};
use crate::packing::problem::Instance;
use crate::packing::random::Stream;
use crate::packing::work::{StopSignal, Stopped, Unfinished};

/// The order in which items stand before they are sorted, and so the order of items that tie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ties {
    /// The order of the file.
    Index,
    /// By descending product, then by descending sum, then as in the file.
    Product,
    /// A uniformly random order, drawn anew for each run.
    Random,
}

type SortKey = (Option<Score>, Ties);

pub(super) struct Orders<'a> {
    instance: &'a Instance,
    pub(super) denominator: CommonDenominator,
    pub(super) random_ties: Vec<u32>,
    /// For each score that has been used, the place of each item. Items that tie have the same place.
    places: Vec<(Score, Vec<u32>)>,
    sorted: Vec<(SortKey, Vec<u32>)>,
    /// The places by the last formula. A grid may have thousands of formulas, but it makes the runs of each together.
    formula_places: Option<(Arc<Formula>, Vec<u32>)>,
}

impl<'a> Orders<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            denominator: CommonDenominator::new(instance.capacities()),
            random_ties: Vec::new(),
            places: Vec::new(),
            sorted: Vec::new(),
            formula_places: None,
        }
    }

    pub(super) fn draw_ties(&mut self, stream: &mut Stream) {
        self.sorted.retain(|((_, ties), _)| *ties != Ties::Random);
        self.random_ties = (0..self.instance.len() as u32).collect();
        stream.shuffle_within(&mut self.random_ties, usize::MAX);
    }

    /// The items in the order of `ties`, and then stably sorted by their score for an empty bin.
    pub(super) fn get(
        &mut self,
        score: Option<Score>,
        ties: Ties,
        stop: &StopSignal,
    ) -> Result<&[u32], Stopped> {
        if let Some(known) = self.sorted.iter().position(|(key, _)| *key == (score, ties)) {
            return Ok(&self.sorted[known].1);
        }

        // A series of stable sorts, of which the last has the most say.
        let file_order = || (0..self.instance.len() as u32).collect();
        let (mut order, tie_breakers): (Vec<u32>, &[Score]) = match ties {
            Ties::Index => (file_order(), &[]),
            Ties::Product => (file_order(), &[Score::Sum, Score::Product]),
            Ties::Random => (self.random_ties.clone(), &[]),
        };
        for &key in tie_breakers.iter().chain(&score) {
            order = sorted_by_place(&order, self.places(key, stop)?);
        }
        Ok(&self.sorted.push_mut(((score, ties), order)).1)
    }

    /// Sorts an order stably by a formula's weights, the highest first.
    pub(super) fn sorted_by_formula(
        &mut self,
        order: &[u32],
        formula: &Arc<Formula>,
        simd: SimdPath,
        stream: &mut Stream,
        stop: &StopSignal,
    ) -> Result<Vec<u32>, Unfinished> {
        let places = match &self.formula_places {
            Some((known, places)) if Arc::ptr_eq(known, formula) && !formula.is_random() => places,
            _ => {
                let weights = formula::item_weights(formula, self.instance, simd, stream, stop)?;
                let places = places_of(weights.into_iter().map(ordered_bits));
                &self.formula_places.insert((formula.clone(), places)).1
            }
        };
        Ok(sorted_by_place(order, places))
    }

    fn places(&mut self, score: Score, stop: &StopSignal) -> Result<&[u32], Stopped> {
        if let Some(known) = self.places.iter().position(|(key, _)| *key == score) {
            return Ok(&self.places[known].1);
        }

        // The signal cuts the list of items short, and then the result is not used.
        let instance = self.instance;
        let items = (0..instance.len() as u32).take_while(|_| !stop.is_raised());
        let places = self.denominator.places(instance, score, instance.capacities(), items);
        stop.check()?;
        Ok(&self.places.push_mut((score, places)).1)
    }
}

/// A whole number that sorts as the float does, and faster.
fn ordered_bits(number: f64) -> u64 {
    if number.is_sign_negative() { !number.to_bits() } else { number.to_bits() | 1 << 63 }
}

/// A counting sort, which is stable.
fn sorted_by_place(order: &[u32], places: &[u32]) -> Vec<u32> {
    let mut starts: Vec<u32> = vec![0; order.len() + 1];
    for &place in places {
        starts[place as usize + 1] += 1;
    }
    for place in 1..starts.len() {
        starts[place] += starts[place - 1];
    }

    let mut sorted: Vec<u32> = vec![0; order.len()];
    for &item in order {
        let start = &mut starts[places[item as usize] as usize];
        sorted[*start as usize] = item;
        *start += 1;
    }
    sorted
}
