//! What is left of a problem once the items of each block are merged, and the pinned ones are on their hosts.
//! `docs/certificates.md` defines the numbering.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::packing::problem::{Fleet, Instance};

pub(super) struct Residual<'a> {
    pub(super) instance: &'a Instance,
    /// The distinct items that are not pinned, with their copies.
    pub(super) item_types: IndexMap<ItemType, u64>,
    /// The position of each such item's type.
    pub(super) type_of: Vec<usize>,
    /// The distinct bins, with the most that a packing can use of each.
    pub(super) classes: IndexMap<BinClass, u64>,
    pub(super) has_pins: bool,
    /// The cost of the hosts that items are pinned to. Using their room costs nothing more.
    pub(super) pinned_cost: u128,
}

/// An item, or a block as one item with the demands and the rules of all its members.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct ItemType {
    pub(super) demands: Vec<u64>,
    pub(super) members: u64,
    /// They are in ascending order.
    pub(super) groups: Vec<usize>,
    allowed_sets: BTreeSet<u32>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct BinClass {
    pub(super) cost: u64,
    pub(super) room: Vec<u64>,
    /// The sets of allowed types that it is in, and the groups that a pinned item has brought to it.
    allowed_sets: BTreeSet<u32>,
    groups: BTreeSet<usize>,
}

impl ItemType {
    fn of(instance: &Instance, fleet: &Fleet, members: &[usize]) -> Self {
        // A saturated demand is above every capacity.
        let total =
            |at: usize| members.iter().map(|&item| instance.item(item)[at]).fold(0, u64::saturating_add);
        let rules = members.iter().map(|&item| fleet.rules(item));
        let mut groups: Vec<usize> =
            rules.clone().flat_map(|it| &it.groups).map(|&group| group as usize).collect();
        groups.sort_unstable();
        Self {
            demands: (0..instance.dimensions()).map(total).collect(),
            members: members.len() as u64,
            groups,
            allowed_sets: rules.filter_map(|it| it.allowed).collect(),
        }
    }
}

impl BinClass {
    pub(super) fn admits(&self, item: &ItemType) -> bool {
        item.allowed_sets.is_subset(&self.allowed_sets)
            && item.groups.iter().all(|it| !self.groups.contains(it))
    }
}

impl<'a> Residual<'a> {
    /// The rules must not contradict each other.
    pub(super) fn new(instance: &'a Instance, fleet: &Fleet) -> Self {
        let empty = fleet.bin_types.iter().map(|it| BinClass {
            cost: it.cost,
            room: it.capacities.clone(),
            allowed_sets: BTreeSet::new(),
            groups: BTreeSet::new(),
        });
        let mut bins: Vec<BinClass> = empty.collect();
        for (set, number) in fleet.allowed_sets.iter().zip(0..) {
            set.iter().for_each(|&bin_type| _ = bins[bin_type as usize].allowed_sets.insert(number));
        }

        let (mut item_types, mut type_of): (IndexMap<ItemType, u64>, Vec<usize>) = Default::default();
        let (mut pinned_hosts, mut seen_blocks): (BTreeSet<usize>, BTreeSet<u32>) = Default::default();
        for item in 0..instance.len() {
            let members: &[usize] = match fleet.rules(item).block {
                Some(block) if !seen_blocks.insert(block) => continue,
                Some(_) => fleet.block_of(item),
                None => &[item],
            };
            let merged = ItemType::of(instance, fleet, members);
            let Some(host) = members.iter().find_map(|&it| fleet.rules(it).pin).map(|host| host as usize)
            else {
                let entry = item_types.entry(merged);
                type_of.push(entry.index());
                *entry.or_default() += 1;
                continue;
            };
            pinned_hosts.insert(host);
            bins[host].cost = 0;
            bins[host].groups.extend(merged.groups);
            bins[host].room.iter_mut().zip(merged.demands).for_each(|(room, demand)| *room -= demand);
        }

        // No bin is empty, so no packing has more bins than items.
        let items: u64 = item_types.values().sum();
        let mut classes: IndexMap<BinClass, u64> = IndexMap::new();
        for (bin, bin_type) in bins.into_iter().zip(&fleet.bin_types).filter(|(_, it)| it.count != Some(0)) {
            let stock = classes.entry(bin).or_default();
            *stock = stock.saturating_add(bin_type.count.unwrap_or(items)).min(items);
        }
        let pinned_cost = pinned_hosts.iter().map(|&host| u128::from(fleet.bin_types[host].cost)).sum();
        Self { instance, item_types, type_of, classes, has_pins: !pinned_hosts.is_empty(), pinned_cost }
    }
}
