//! From a problem to its model, and from an allocation back to the problem's own items and bin types.
//!
//! Item types and bin classes are numbered in the order in which they first occur, as a certificate numbers them.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;

use super::allocation::{Allocation, Bin};
use super::model::{BinClass, ItemType, Model};
use crate::packing::problem::{Fleet, Instance, Packing};

pub(super) struct Grouping<'a> {
    pub(super) instance: &'a Instance,
    fleet: &'a Fleet,
    pub(super) model: Arc<Model>,
    /// The items of each item type. The first item of a block stands for all of it.
    items: Vec<Vec<u32>>,
    /// The bin types of each class, in the order in which they are used.
    bin_types: Vec<Vec<usize>>,
    /// The items that are pinned to each bin type.
    pinned: Vec<Vec<usize>>,
    pub(super) pinned_cost: u128,
}

impl<'a> Grouping<'a> {
    /// The rules must not contradict each other.
    pub(super) fn new(instance: &'a Instance, fleet: &'a Fleet) -> Self {
        let mut pinned: Vec<Vec<usize>> = vec![Vec::new(); fleet.bin_types.len()];
        let (mut types, mut seen_blocks): (IndexMap<ItemType, Vec<u32>>, HashSet<u32>) = Default::default();
        for item in (0..instance.len())
            .filter(|&it| fleet.rules(it).block.is_none_or(|block| seen_blocks.insert(block)))
        {
            match members(fleet, item).find_map(|member| fleet.rules(member).pin) {
                Some(host) => pinned[host as usize].extend(members(fleet, item)),
                None => types.entry(merged(instance, fleet, item)).or_default().push(item as u32),
            }
        }

        // A host with pinned items is used anyway, so it goes before the others of its class.
        let mut classes = classes(instance, fleet, &pinned);
        classes.values_mut().for_each(|bin_types| bin_types.sort_by_key(|&it| pinned[it].is_empty()));
        let items: u64 = types.values().map(|items| items.len() as u64).sum();
        let count = |&bin_type: &usize| fleet.bin_types[bin_type].count.unwrap_or(items).min(items);
        let stock =
            classes.values().map(|bin_types| bin_types.iter().map(count).sum::<u64>().min(items) as u32);

        let member_counts: BTreeSet<u32> = types.keys().map(|it| it.members).chain([1]).collect();
        let (item_types, items_of_types): (Vec<ItemType>, Vec<Vec<u32>>) = types
            .into_iter()
            .map(|(it, items)| (ItemType { copies: items.len() as u32, ..it }, items))
            .unzip();
        let model = Model {
            reference: instance.capacities().to_vec(),
            item_types,
            member_counts: member_counts.into_iter().collect(),
            classes: classes.keys().cloned().collect(),
            stock: stock.collect(),
        };
        let paid = fleet.bin_types.iter().zip(&pinned).filter(|(_, items)| !items.is_empty());
        Self {
            instance,
            fleet,
            model: Arc::new(model),
            items: items_of_types,
            bin_types: classes.into_values().collect(),
            pinned_cost: paid.map(|(bin_type, _)| u128::from(bin_type.cost)).sum(),
            pinned,
        }
    }

    pub(super) fn has_pins(&self) -> bool {
        self.pinned.iter().any(|items| !items.is_empty())
    }

    pub(super) fn first_bin_type(&self, class: u32) -> usize {
        self.bin_types[class as usize][0]
    }

    /// The type of each item, or `None` if it is pinned or if another stands for it.
    pub(super) fn types_of_items(&self) -> Vec<Option<u32>> {
        let mut type_of: Vec<Option<u32>> = vec![None; self.instance.len()];
        for (items, item_type) in self.items.iter().zip(0..) {
            items.iter().for_each(|&item| type_of[item as usize] = Some(item_type));
        }
        type_of
    }

    /// The items and the type of each bin, with the bins in the order of their types.
    pub(super) fn placement(&self, allocation: &Allocation) -> (Vec<Vec<usize>>, Vec<usize>) {
        let mut waiting: Vec<std::slice::Iter<'_, u32>> =
            self.items.iter().map(|items| items.iter()).collect();
        let all_bins = |&bin_type: &usize| {
            std::iter::repeat_n(
                bin_type,
                self.fleet.bin_types[bin_type].count.map_or(usize::MAX, |it| it as usize),
            )
        };
        let mut unused: Vec<_> =
            self.bin_types.iter().map(|bin_types| bin_types.iter().flat_map(all_bins)).collect();

        // A bin that goes beyond the stock gets a type that does not exist, which the verifier refuses.
        let mut pinned = self.pinned.clone();
        let mut bins: Vec<(usize, Vec<usize>)> = Vec::new();
        for Bin { class, items } in &allocation.bins {
            let bin_type = unused[*class as usize].next().unwrap_or(usize::MAX);
            let mut content = pinned.get_mut(bin_type).map(std::mem::take).unwrap_or_default();
            let taken = items.iter().filter_map(|&item| waiting[item as usize].next());
            content.extend(taken.flat_map(|&item| members(self.fleet, item as usize)));
            bins.push((bin_type, content));
        }
        bins.extend(pinned.into_iter().enumerate().filter(|(_, items)| !items.is_empty()));
        bins.sort_by_key(|&(bin_type, _)| bin_type);
        bins.into_iter().map(|(bin_type, items)| (items, bin_type)).unzip()
    }

    /// `packing` must be one of this problem.
    pub(super) fn allocation(&self, packing: &Packing) -> Allocation {
        let mut class_of: Vec<u32> = vec![0; self.pinned.len()];
        for (bin_types, class) in self.bin_types.iter().zip(0..) {
            bin_types.iter().for_each(|&bin_type| class_of[bin_type] = class);
        }
        let type_of = self.types_of_items();
        let types = |items: Vec<usize>| items.into_iter().filter_map(|item| type_of[item]).collect();

        let bins = packing.bins().into_iter().zip(packing.bin_types());
        let bins = bins.map(|(items, bin_type)| Bin { class: class_of[bin_type], items: types(items) });
        Allocation {
            bins: bins.filter(|bin| !bin.items.is_empty()).collect(),
            unplaced: types(packing.unplaced()),
        }
    }
}

/// The items of a block, or an item that is in none.
fn members(fleet: &Fleet, item: usize) -> impl Iterator<Item = usize> + Clone {
    let block = fleet.block_of(item);
    block.iter().copied().chain(block.is_empty().then_some(item))
}

/// An item with all that it is kept together with, as one copy of a type. A saturated demand fits into no bin.
fn merged(instance: &Instance, fleet: &Fleet, item: usize) -> ItemType {
    let members = members(fleet, item);
    let total = |at: usize| members.clone().map(|it| instance.item(it)[at]).fold(0, u64::saturating_add);
    let mut groups: Vec<u32> = members.clone().flat_map(|it| &fleet.rules(it).groups).copied().collect();
    let mut allowed_sets: Vec<u32> = members.clone().filter_map(|it| fleet.rules(it).allowed).collect();
    groups.sort_unstable();
    allowed_sets.sort_unstable();
    allowed_sets.dedup();
    let demands = (0..instance.dimensions()).map(total).collect();
    ItemType { demands, groups, allowed_sets, members: members.count() as u32, copies: 1 }
}

/// The bin types of each class.
fn classes(instance: &Instance, fleet: &Fleet, pinned: &[Vec<usize>]) -> IndexMap<BinClass, Vec<usize>> {
    let mut allowed_sets: Vec<Vec<u32>> = vec![Vec::new(); pinned.len()];
    for (set, number) in fleet.allowed_sets.iter().zip(0..) {
        set.iter().for_each(|&bin_type| allowed_sets[bin_type as usize].push(number));
    }

    let mut classes: IndexMap<BinClass, Vec<usize>> = IndexMap::new();
    for (position, (bin_type, allowed_sets)) in fleet.bin_types.iter().zip(allowed_sets).enumerate() {
        let items = &pinned[position];
        let taken = |dimension: usize| items.iter().map(|&item| instance.item(item)[dimension]).sum::<u64>();
        let room =
            bin_type.capacities.iter().enumerate().map(|(at, capacity)| capacity - taken(at)).collect();
        let mut pinned_groups: Vec<u32> =
            items.iter().flat_map(|&item| &fleet.rules(item).groups).copied().collect();
        pinned_groups.sort_unstable();

        let cost = if items.is_empty() { bin_type.cost } else { 0 };
        if bin_type.count != Some(0) {
            classes.entry(BinClass { room, cost, allowed_sets, pinned_groups }).or_default().push(position);
        }
    }
    classes
}
