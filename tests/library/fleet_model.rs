//! Small problems with bin types and rules as plain data, and their optima by trying every placement.

use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;
use vecpack::{BinType, Instance, Problem};

#[derive(Debug, Clone, Default)]
pub struct Item {
    pub demands: Vec<u64>,
    pub pin: Option<usize>,
    pub groups: BTreeSet<u32>,
    pub block: Option<u32>,
    pub allowed: Option<Vec<usize>>,
}

#[derive(Debug, Clone)]
pub struct Case {
    pub items: Vec<Item>,
    pub bin_types: Vec<BinType>,
}

/// The type and the items of each bin.
pub type Bins = Vec<(usize, Vec<usize>)>;

impl Case {
    pub fn instance(&self) -> Instance {
        let dimensions = self.bin_types[0].capacities().len();
        let largest = |at: usize| self.items.iter().map(|item| item.demands[at]).fold(1, u64::max);
        Instance::new(
            (0..dimensions).map(largest).collect::<Vec<_>>(),
            self.items.iter().map(|it| &it.demands),
        )
        .unwrap()
    }

    pub fn problem<'a>(&self, instance: &'a Instance) -> Problem<'a> {
        let mut problem = Problem::with_bin_types(instance, self.bin_types.clone()).unwrap();
        for (position, item) in self.items.iter().enumerate() {
            if let Some(host) = item.pin {
                problem = problem.pin(position, host).unwrap();
            }
            if let Some(allowed) = &item.allowed {
                problem = problem.allow_only(position, allowed.clone()).unwrap();
            }
        }
        let those = |is_member: &dyn Fn(&Item) -> bool| {
            Vec::from_iter((0..self.items.len()).filter(|&it| is_member(&self.items[it])))
        };
        for group in BTreeSet::from_iter(self.items.iter().flat_map(|it| &it.groups)) {
            problem = problem.keep_apart(those(&|it| it.groups.contains(group))).unwrap();
        }
        // A block is given as a chain of pairs, which the problem must join.
        for block in BTreeSet::from_iter(self.items.iter().filter_map(|it| it.block)) {
            let members = those(&|it| it.block == Some(block));
            for first in (0..members.len()).step_by(2).chain((1..members.len()).step_by(2)) {
                problem = problem.keep_together(members[first..].iter().copied().take(2)).unwrap();
            }
        }
        problem
    }

    fn is_valid_bin(&self, bin_type: usize, members: &[usize]) -> bool {
        let items = || members.iter().map(|&member| &self.items[member]);
        let mut capacities = self.bin_types[bin_type].capacities().iter().enumerate();
        capacities.all(|(at, &capacity)| {
            items().map(|it| u128::from(it.demands[at])).sum::<u128>() <= u128::from(capacity)
        }) && items().all(|it| it.pin.is_none_or(|host| host == bin_type))
            && items().all(|it| it.allowed.as_ref().is_none_or(|allowed| allowed.contains(&bin_type)))
            && items()
                .flat_map(|it| &it.groups)
                .all(|group| items().filter(|it| it.groups.contains(group)).count() == 1)
    }

    fn keeps_blocks(&self, bins: &Bins) -> bool {
        let count = |block: u32, items: &mut dyn Iterator<Item = &Item>| {
            items.filter(|it| it.block == Some(block)).count()
        };
        bins.iter().all(|(_, members)| {
            let inside = || members.iter().map(|&member| &self.items[member]);
            inside()
                .filter_map(|it| it.block)
                .all(|block| count(block, &mut inside()) == count(block, &mut self.items.iter()))
        })
    }

    /// Whether the rules of the members of a block forbid them to share any bin, however large.
    pub fn has_impossible_block(&self) -> bool {
        self.items.iter().filter(|it| it.block.is_some()).any(|item| {
            let members = || self.items.iter().filter(|it| it.block == item.block);
            let is_allowed =
                |bin_type: usize| members().flat_map(|it| &it.allowed).all(|it| it.contains(&bin_type));
            item.groups.iter().any(|group| members().filter(|it| it.groups.contains(group)).count() > 1)
                || !(0..self.bin_types.len()).any(is_allowed)
        })
    }

    fn is_in_stock(&self, bins: &Bins, bin_type: usize) -> bool {
        self.bin_types[bin_type]
            .count()
            .is_none_or(|count| bins.iter().filter(|it| it.0 == bin_type).count() as u64 <= count)
    }

    /// Whether some bins keep every rule. It assumes that no item is in two of them.
    pub fn is_valid(&self, bins: &Bins) -> bool {
        let is_placed = |item: usize| bins.iter().any(|(_, members)| members.contains(&item));
        bins.iter().all(|(bin_type, members)| {
            !members.is_empty() && self.is_valid_bin(*bin_type, members) && self.is_in_stock(bins, *bin_type)
        }) && (0..self.items.len()).all(|item| self.items[item].pin.is_none() || is_placed(item))
            && self.keeps_blocks(bins)
    }

    pub fn cost(&self, bins: &Bins) -> u128 {
        bins.iter().map(|&(bin_type, _)| u128::from(self.bin_types[bin_type].cost())).sum()
    }

    /// Calls `visit` with every valid placement and the number of items that it leaves out.
    pub fn for_each_placement(&self, visit: &mut impl FnMut(&Bins, usize)) {
        self.place(0, &mut Vec::new(), 0, visit);
    }

    fn place(&self, item: usize, bins: &mut Bins, unplaced: usize, visit: &mut impl FnMut(&Bins, usize)) {
        if item == self.items.len() {
            return if self.keeps_blocks(bins) {
                visit(bins, unplaced)
            };
        }
        let open = bins.len();
        for choice in 0..open + self.bin_types.len() {
            if choice >= open {
                bins.push((choice - open, Vec::new()));
            }
            let bin = choice.min(open);
            bins[bin].1.push(item);
            if self.is_valid_bin(bins[bin].0, &bins[bin].1) && self.is_in_stock(bins, bins[bin].0) {
                self.place(item + 1, bins, unplaced, visit);
            }
            bins[bin].1.pop();
            bins.truncate(open);
        }
        if self.items[item].pin.is_none() {
            self.place(item + 1, bins, unplaced + 1, visit);
        }
    }
}

/// Up to seven items and four bin types. Small numbers are priced by a table, and large ones by branch and bound.
pub fn case() -> impl Strategy<Value = Case> {
    let units = select(vec![1_u64, 1, 1_000_003, 1 << 58]);
    (
        1..=3_usize,
        1..=4_usize,
        units,
        select(vec![(1e-9, 1e-9), (1e-9, 1e-9), (1e-9, 1e-9), (0.3, 1e-9), (1e-9, 0.5), (0.3, 0.5)]),
        any::<bool>(),
    )
        .prop_flat_map(|(dimensions, types, unit, (rules, blocks), is_scarce)| {
            let amount = move |most: u64| {
                (0..=most, 0..unit.min(3)).prop_map(move |(amount, extra)| amount * unit + extra)
            };
            let count = weighted(if is_scarce { 0.95 } else { 0.4 }, select(vec![0_u64, 1, 1, 1, 1, 2, 3]));
            let cost = prop_oneof![1 => Just(1), 1 => Just(0), 8 => 1..40_u64];
            let bin_type = (
                vec(prop_oneof![amount(14), amount(8).prop_map(move |it| it + 6 * unit)], dimensions),
                cost,
                count,
            );
            let item = (
                vec(amount(7), dimensions),
                weighted(rules / 2.0, 0..types),
                weighted(2.0 * rules, btree_set(0..3_u32, 1..=2)),
                weighted(blocks, 0..2_u32),
                weighted(rules, vec(0..types, 1..=2)),
                1..=2_usize,
            );

            (vec(bin_type, types), vec(item, 1..=6)).prop_map(|(types, drawn)| {
                let bin_types: Vec<BinType> = types
                    .into_iter()
                    .map(|(capacities, cost, count)| {
                        count
                            .into_iter()
                            .fold(BinType::new("type", capacities).with_cost(cost), BinType::with_count)
                    })
                    .collect();
                let copies = drawn.into_iter().flat_map(|(demands, pin, groups, block, allowed, copies)| {
                    let pin = pin.filter(|&host| bin_types[host].count() == Some(1));
                    std::iter::repeat_n(
                        Item { demands, pin, groups: groups.clone().unwrap_or_default(), block, allowed },
                        if pin.is_some() || groups.and(block).is_some() { 1 } else { copies },
                    )
                });
                Case { items: copies.take(7).collect(), bin_types }
            })
        })
}
