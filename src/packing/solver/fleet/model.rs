//! A fleet problem as the solver sees it: copies of item types, and a stock of each bin class.

use std::sync::Arc;

const WASTED_SHARE_OF_AN_ITEM: f64 = 0.1;

#[derive(Clone)]
pub(super) struct Model {
    /// The capacities of the instance. No item is larger, and prices are given for these amounts.
    pub(super) reference: Vec<u64>,
    pub(super) item_types: Vec<ItemType>,
    /// The classes keep their numbers in every part of a model.
    pub(super) classes: Arc<[BinClass]>,
    /// For each class, the bins that may be used. This is never more than the number of items.
    pub(super) stock: Vec<u32>,
    /// The numbers of members that the item types of the whole model have, in ascending order, and always 1.
    pub(super) member_counts: Arc<[u32]>,
}

/// Items that are kept together are one item here, with the demands and the rules of them all.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct ItemType {
    pub(super) demands: Vec<u64>,
    /// The groups that it is in, and the sets of allowed types that its bin must be in. Both are in ascending order.
    pub(super) groups: Vec<u32>,
    pub(super) allowed_sets: Vec<u32>,
    /// The items of the problem that one copy stands for. That many are unplaced if it is.
    pub(super) members: u32,
    pub(super) copies: u32,
}

/// Bins that can replace each other.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct BinClass {
    /// The capacities, less what is pinned to the bin.
    pub(super) room: Vec<u64>,
    /// This is zero if an item is pinned to the bin, which is then paid for anyway.
    pub(super) cost: u64,
    /// The sets of allowed types that it is in, and the groups of its pinned items. Both are in ascending order.
    pub(super) allowed_sets: Vec<u32>,
    pub(super) pinned_groups: Vec<u32>,
}

pub(super) fn fits(demands: &[u64], room: &[u64]) -> bool {
    demands.iter().zip(room).all(|(demand, room)| demand <= room)
}

impl BinClass {
    /// Whether the rules let an item into an empty bin of this class.
    pub(super) fn admits(&self, item: &ItemType) -> bool {
        item.allowed_sets.iter().all(|set| self.allowed_sets.binary_search(set).is_ok())
            && item.groups.iter().all(|group| self.pinned_groups.binary_search(group).is_err())
    }

    /// Whether an empty bin of this class can take an item.
    pub(super) fn takes(&self, item: &ItemType) -> bool {
        fits(&item.demands, &self.room) && self.admits(item)
    }
}

impl ItemType {
    /// The most copies that one bin with this room can hold.
    pub(super) fn copies_within(&self, room: &[u64]) -> u64 {
        let most = if self.groups.is_empty() { self.copies.into() } else { 1 };
        self.demands
            .iter()
            .zip(room)
            .filter_map(|(&demand, room)| room.checked_div(demand))
            .fold(most, u64::min)
    }

    pub(super) fn must_be_apart_from(&self, other: &Self) -> bool {
        self.groups.iter().any(|group| other.groups.binary_search(group).is_ok())
    }

    /// The room that it takes for each item of the problem that it places.
    pub(super) fn worth_per_member(&self, prices: &[f64]) -> f64 {
        worth(&self.demands, prices) / f64::from(self.members)
    }
}

impl Model {
    pub(super) fn dimensions(&self) -> usize {
        self.reference.len()
    }

    pub(super) fn item(&self, item_type: u32) -> &ItemType {
        &self.item_types[item_type as usize]
    }

    pub(super) fn class(&self, class: u32) -> &BinClass {
        &self.classes[class as usize]
    }

    pub(super) fn item_count(&self) -> usize {
        self.item_types.iter().map(|it| it.copies as usize).sum()
    }

    /// The type of every item.
    pub(super) fn all_items(&self) -> Vec<u32> {
        self.item_types
            .iter()
            .zip(0..)
            .flat_map(|(it, number)| std::iter::repeat_n(number, it.copies as usize))
            .collect()
    }

    pub(super) fn has_groups(&self) -> bool {
        self.item_types.iter().any(|it| !it.groups.is_empty())
    }

    /// The classes of which there are any bins.
    pub(super) fn classes_in_stock(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.classes.len() as u32).filter(|&class| self.stock[class as usize] > 0)
    }

    /// The classes that could run out, each of which needs a row in an LP.
    pub(super) fn scarce_classes(&self) -> Vec<u32> {
        let items = self.item_count();
        self.classes_in_stock().filter(|&class| (self.stock[class as usize] as usize) < items).collect()
    }

    /// The sum of all demands in each dimension, roughly.
    pub(super) fn totals(&self) -> Vec<f64> {
        let total =
            |at: usize| self.item_types.iter().map(|it| it.demands[at] as f64 * f64::from(it.copies)).sum();
        (0..self.dimensions()).map(total).collect()
    }

    /// The mean cost of the classes that have any, which is the unit of cost in an LP.
    pub(super) fn typical_cost(&self) -> f64 {
        let costs = self.classes.iter().map(|class| class.cost as f64).filter(|&cost| cost > 0.0);
        (costs.clone().sum::<f64>() / costs.count().max(1) as f64).max(1.0)
    }

    /// What one unit of each resource is worth, before any LP knows better. A resource counts by the square of the
    /// mean bins that it fills, and all items together are worth 1.
    pub(super) fn rough_prices(&self) -> Vec<f64> {
        let totals = self.totals();
        let scarcity = |at: usize| {
            let rooms = self.classes_in_stock().map(|class| self.class(class).room[at] as f64);
            totals[at] / rooms.sum::<f64>().max(1.0)
        };
        let weights: Vec<f64> = (0..self.dimensions()).map(|at| scarcity(at) * scarcity(at)).collect();
        let sum = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        weights.iter().zip(&totals).map(|(weight, total)| weight / sum / total.max(1.0)).collect()
    }

    /// The classes with the room that a greedy packing can be expected to fill. Every bin wastes a part of an item,
    /// which favours large bins.
    pub(super) fn classes_less_waste(&self) -> Vec<BinClass> {
        // Large items cause the waste, so the mean size is weighted by size.
        let waste = |(at, total): (usize, f64)| {
            let squares = self
                .item_types
                .iter()
                .map(|it| it.demands[at] as f64 * it.demands[at] as f64 * f64::from(it.copies));
            (WASTED_SHARE_OF_AN_ITEM * squares.sum::<f64>() / total.max(1.0)) as u64
        };
        let wastes: Vec<u64> = self.totals().into_iter().enumerate().map(waste).collect();
        let shrunk = |class: &BinClass| BinClass {
            room: class.room.iter().zip(&wastes).map(|(&room, &waste)| room - waste.min(room / 4)).collect(),
            ..class.clone()
        };
        self.classes.iter().map(shrunk).collect()
    }

    /// The model of some copies of some types, which are numbered anew in the order given.
    pub(super) fn part(&self, copies: &[(u32, u32)], stock: &[u32]) -> Self {
        let items: u32 = copies.iter().map(|&(_, copies)| copies).sum();
        Self {
            reference: self.reference.clone(),
            item_types: copies
                .iter()
                .map(|&(number, copies)| ItemType { copies, ..self.item(number).clone() })
                .collect(),
            classes: self.classes.clone(),
            member_counts: self.member_counts.clone(),
            stock: stock.iter().map(|&stock| stock.min(items)).collect(),
        }
    }
}

pub(super) fn worth(amounts: &[u64], prices: &[f64]) -> f64 {
    amounts.iter().zip(prices).map(|(&amount, price)| amount as f64 * price).sum()
}
