//! Showing that no bin can hold more than the value of a bin, by going through all ways of filling one.
//!
//! A bin is filled in order of descending value. The search leaves out a way only if `knapsack_bounds` shows that it
//! cannot gain enough, or if an earlier way has left the same choices with at least as much value.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::knapsack_bounds::{Choice, Sieve, UpperBounds};
use crate::packing::problem::DualValues;
use crate::wording::listed;

/// A result, or the reason why the certificate is not accepted.
pub(super) type Verdict<T> = Result<T, String>;

/// Bounding by prices and remembering rooms pay only if there are this many copies of each type.
const MANY_COPIES: u64 = 4;
/// The remembered rooms take at most about 200 MB.
const MOST_REMEMBERED_NUMBERS: usize = 8_000_000;

pub(super) fn spend(steps_left: &mut u64, steps: usize) -> Verdict<()> {
    let message =
        "the checker reached the limit on its effort, so the certificate is neither accepted nor refuted";
    *steps_left = steps_left.checked_sub(steps as u64).ok_or(message)?;
    Ok(())
}

/// A bin that is being filled.
struct Bin<'a> {
    /// The choices in order of descending value, each with the copies that are not in the bin.
    choices: Vec<Choice<'a>>,
    content: Vec<usize>,
    room: Vec<u64>,
    value: u64,
    weight_left: usize,
}

pub(super) fn check(
    mut choices: Vec<Choice<'_>>,
    capacities: &[u64],
    duals: &DualValues,
    steps_left: &mut u64,
) -> Verdict<()> {
    choices.sort_by_key(|choice| Reverse(choice.value));
    let (sieve, bounds) =
        (Sieve::new(&choices, capacities), UpperBounds::new(&choices, capacities, &duals.hints));
    spend(steps_left, (sieve.size() + bounds.size()) / 4)?;
    if bounds.by_price(0, capacities) <= duals.bin_value {
        return Ok(());
    }
    let has_many_copies =
        choices.iter().map(|choice| choice.copies).sum::<u64>() >= MANY_COPIES * choices.len() as u64;
    // With conflicts, the room alone does not say what can still be added.
    let can_remember = choices.iter().all(|choice| choice.conflicts.is_empty());
    let mut best_values: HashMap<Vec<u64>, u64> = HashMap::new();

    // `from` is the first choice that has not been tried after the present content.
    let mut bin = Bin {
        choices,
        content: Vec::new(),
        room: capacities.to_vec(),
        value: 0,
        weight_left: bounds.capacity,
    };
    let (mut from, mut sets): (usize, Vec<&[u64]>) = (0, Vec::new());
    loop {
        sieve.sets_for(&bin.room, &mut sets);
        let (next, steps) = bin.next_choice(from, &sets, &bounds, duals.bin_value - bin.value);
        spend(steps_left, steps + 3 * capacities.len())?;
        let Some(choice) = next else {
            let Some(last) = bin.take_out_last(&bounds) else { return Ok(()) };
            from = last + 1;
            continue;
        };

        bin.put_in(choice, &bounds);
        if bin.value > duals.bin_value {
            return Err(bin.flaw(duals.bin_value));
        }
        from = choice;
        if has_many_copies {
            spend(steps_left, 30)?;
            let is_hopeless = bounds.by_price(choice, &bin.room) <= duals.bin_value - bin.value;
            if is_hopeless || (can_remember && bin.is_dominated(&mut best_values)) {
                from = bin.choices.len();
            }
        }
    }
}

impl Bin<'_> {
    /// The first choice from `from` on that fits and could add more than `gain`. Also returns the steps taken.
    fn next_choice(
        &self,
        from: usize,
        sets: &[&[u64]],
        bounds: &UpperBounds,
        gain: u64,
    ) -> (Option<usize>, usize) {
        let mut steps: usize = 0;
        for word in from / 64..self.choices.len().div_ceil(64) {
            let start = from.max(word * 64);
            if bounds.by_weight(start, self.weight_left) <= gain {
                break;
            }
            steps += sets.len();

            let mut candidates = sets.iter().fold(u64::MAX << (start % 64), |bits, set| bits & set[word]);
            while candidates != 0 {
                let choice = word * 64 + candidates.trailing_zeros() as usize;
                candidates &= candidates - 1;
                steps += 1;
                let Some(weight_left) = self.weight_left.checked_sub(bounds.weights[choice]) else {
                    continue;
                };
                if self.choices[choice].value + bounds.by_weight(choice, weight_left) > gain
                    && self.can_take(choice)
                {
                    return (Some(choice), steps);
                }
            }
        }
        (None, steps)
    }

    fn can_take(&self, choice: usize) -> bool {
        let Choice { demands, copies, conflicts, .. } = self.choices[choice];
        let mut names_inside = self.content.iter().flat_map(|&other| self.choices[other].names);
        copies > 0
            && demands.iter().zip(&self.room).all(|(demand, room)| demand <= room)
            && (conflicts.is_empty() || names_inside.all(|name| conflicts.binary_search(name).is_err()))
    }

    fn put_in(&mut self, choice: usize, bounds: &UpperBounds) {
        let chosen = &mut self.choices[choice];
        chosen.copies -= 1;
        self.room.iter_mut().zip(chosen.demands).for_each(|(room, demand)| *room -= demand);
        (self.value, self.weight_left) =
            (self.value + chosen.value, self.weight_left - bounds.weights[choice]);
        self.content.push(choice);
    }

    fn take_out_last(&mut self, bounds: &UpperBounds) -> Option<usize> {
        let choice = self.content.pop()?;
        let chosen = &mut self.choices[choice];
        chosen.copies += 1;
        self.room.iter_mut().zip(chosen.demands).for_each(|(room, demand)| *room += demand);
        (self.value, self.weight_left) =
            (self.value - chosen.value, self.weight_left + bounds.weights[choice]);
        Some(choice)
    }

    /// Whether an earlier content could go on in the same ways, and had at least this value. If not, this one is noted.
    fn is_dominated(&self, best_values: &mut HashMap<Vec<u64>, u64>) -> bool {
        let last = self.content[self.content.len() - 1];
        let usable_copies = self.choices[last].copies_within(&self.room);
        let state: Vec<u64> = self.room.iter().copied().chain([last as u64, usable_copies]).collect();
        if best_values.get(&state).is_some_and(|&best| best >= self.value) {
            return true;
        }
        if best_values.len() * state.len() < MOST_REMEMBERED_NUMBERS {
            best_values.insert(state, self.value);
        }
        false
    }

    fn flaw(&self, bin_value: u64) -> String {
        let runs = self.content.chunk_by(usize::eq).take(20);
        let items =
            listed(runs.map(|same| format!("{} of type {}", same.len(), self.choices[same[0]].position)));
        format!("one bin can hold items worth {}, which is more than {bin_value}: {items}", self.value)
    }
}
