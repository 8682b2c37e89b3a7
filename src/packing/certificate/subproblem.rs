//! The item types of an instance, as the decisions above a node of a tree have changed them.

use std::collections::{BTreeMap, BTreeSet};

use super::knapsack::{self, Verdict};
use super::knapsack_bounds::Choice;
use crate::packing::problem::{DualValues, Instance};

#[derive(Clone)]
pub(super) struct Subproblem<'a> {
    capacities: &'a [u64],
    types: Vec<ItemType>,
    /// The number of types that there have been, which is the name of the next one.
    names: usize,
}

#[derive(Clone)]
struct ItemType {
    /// Unlike its position, this stays the same when other types run out.
    name: usize,
    demands: Vec<u64>,
    copies: u64,
    /// The names of the types that it may not share a bin with. Its own name may be among them.
    conflicts: BTreeSet<usize>,
}

impl<'a> Subproblem<'a> {
    /// The distinct items, in ascending order of their demands.
    pub(super) fn of(instance: &'a Instance) -> Self {
        let mut copies: BTreeMap<&[u64], u64> = BTreeMap::new();
        instance.items().for_each(|demands| *copies.entry(demands).or_default() += 1);
        let types = copies.iter().enumerate().map(|(name, (demands, &copies))| ItemType {
            name,
            demands: demands.to_vec(),
            copies,
            conflicts: BTreeSet::new(),
        });
        Self { capacities: instance.capacities(), types: types.collect(), names: copies.len() }
    }

    pub(super) fn size(&self) -> usize {
        self.types.iter().map(|it| it.demands.len() + it.conflicts.len()).sum()
    }

    /// Replaces one item of each of two types by a single item, which becomes the last type.
    pub(super) fn merge(&mut self, pair: [u32; 2]) -> Verdict<()> {
        let [first, second] = self.positions(pair)?.map(|position| &self.types[position]);
        let demands: Vec<u64> = first.demands.iter().zip(&second.demands).map(|(a, b)| a + b).collect();
        let fits = demands.iter().zip(self.capacities).all(|(demand, capacity)| demand <= capacity);
        if !fits || first.conflicts.contains(&second.name) || (first.name == second.name && first.copies < 2)
        {
            return Err(format!("no bin can hold an item of type {} and one of type {}", pair[0], pair[1]));
        }

        // The new item has the conflicts of both, and the other types must know of them too.
        let merged = ItemType {
            name: self.names,
            demands,
            copies: 1,
            conflicts: &first.conflicts | &second.conflicts,
        };
        for other in self.types.iter_mut().filter(|other| merged.conflicts.contains(&other.name)) {
            other.conflicts.insert(merged.name);
        }
        pair.iter().for_each(|&position| self.types[position as usize].copies -= 1);
        self.types.retain(|it| it.copies > 0);
        self.types.push(merged);
        self.names += 1;
        Ok(())
    }

    /// Forbids any bin to hold items of both types.
    pub(super) fn separate(&mut self, pair: [u32; 2]) -> Verdict<()> {
        let [first, second] = self.positions(pair)?;
        let names = [self.types[first].name, self.types[second].name];
        self.types[first].conflicts.insert(names[1]);
        self.types[second].conflicts.insert(names[0]);
        Ok(())
    }

    /// The bins that some dual values prove, unless a bin can hold more than they say.
    pub(super) fn bound(&self, duals: &DualValues, steps_left: &mut u64) -> Verdict<u128> {
        if duals.values.len() != self.types.len() {
            return Err(format!(
                "there are {} values for {} item types",
                duals.values.len(),
                self.types.len()
            ));
        } else if duals.bin_value == 0 {
            return Err("the value of a bin must be at least 1".to_owned());
        }

        let conflicts: Vec<Vec<usize>> =
            self.types.iter().map(|it| it.conflicts.iter().copied().collect()).collect();
        let choices =
            self.types.iter().zip(&duals.values).enumerate().map(|(position, (it, &value))| Choice {
                position,
                names: std::slice::from_ref(&it.name),
                value: value.into(),
                demands: &it.demands,
                copies: it.copies,
                conflicts: &conflicts[position],
            });
        let choices: Vec<Choice<'_>> = choices.filter(|choice| choice.value > 0).collect();
        let total: u128 = choices.iter().map(|choice| u128::from(choice.value * choice.copies)).sum();
        knapsack::check(choices, self.capacities, duals, steps_left)?;
        Ok(total.div_ceil(duals.bin_value.into()))
    }

    fn positions(&self, pair: [u32; 2]) -> Verdict<[usize; 2]> {
        match pair.iter().find(|&&position| position as usize >= self.types.len()) {
            Some(position) => Err(format!("there is no item type {position}")),
            None => Ok(pair.map(|position| position as usize)),
        }
    }
}
