//! What is left of a problem once the pinned items are on their hosts. `docs/certificates.md` defines the numbering.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::packing::problem::{Fleet, Instance, Rules};

pub(super) struct Residual<'a> {
    pub(super) instance: &'a Instance,
    /// The distinct items that are not pinned, with their copies.
    pub(super) item_types: IndexMap<(&'a [u64], Rules), u64>,
    /// The distinct bins, with the most that a packing can use of each.
    pub(super) classes: IndexMap<BinClass, u64>,
    pub(super) has_pins: bool,
    /// The cost of the hosts that items are pinned to. Using their room costs nothing more.
    pub(super) pinned_cost: u128,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct BinClass {
    pub(super) cost: u64,
    pub(super) room: Vec<u64>,
    /// The sets of allowed types that it is in, and the groups that a pinned item has brought to it.
    allowed_sets: BTreeSet<u32>,
    groups: BTreeSet<u32>,
}

impl BinClass {
    pub(super) fn admits(&self, rules: Rules) -> bool {
        rules.allowed.is_none_or(|set| self.allowed_sets.contains(&set))
            && rules.group.is_none_or(|group| !self.groups.contains(&group))
    }
}

impl<'a> Residual<'a> {
    /// The pins must not contradict each other.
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

        let mut item_types: IndexMap<(&[u64], Rules), u64> = IndexMap::new();
        let mut pinned_hosts: BTreeSet<usize> = BTreeSet::new();
        for (item, demands) in instance.items().enumerate() {
            let rules = fleet.rules(item);
            let Some(host) = rules.pin.map(|host| host as usize) else {
                *item_types.entry((demands, rules)).or_default() += 1;
                continue;
            };
            pinned_hosts.insert(host);
            bins[host].cost = 0;
            bins[host].groups.extend(rules.group);
            bins[host].room.iter_mut().zip(demands).for_each(|(room, demand)| *room -= demand);
        }

        // No bin is empty, so no packing has more bins than items.
        let items: u64 = item_types.values().sum();
        let mut classes: IndexMap<BinClass, u64> = IndexMap::new();
        for (bin, bin_type) in bins.into_iter().zip(&fleet.bin_types).filter(|(_, it)| it.count != Some(0)) {
            let stock = classes.entry(bin).or_default();
            *stock = stock.saturating_add(bin_type.count.unwrap_or(items)).min(items);
        }
        let pinned_cost = pinned_hosts.iter().map(|&host| u128::from(fleet.bin_types[host].cost)).sum();
        Self { instance, item_types, classes, has_pins: !pinned_hosts.is_empty(), pinned_cost }
    }
}
