//! Rules that cannot hold together. A pinned item is always placed, and items are kept together in order to share a bin.
//! All other rules can be kept by leaving items out.

use std::collections::{BTreeSet, HashMap};

use super::fleet::Fleet;
use super::instance::Instance;
use crate::error::{Error, error};
use crate::wording::{counted, listed, quoted};

const MOST_ITEMS_NAMED: usize = 10;

pub(crate) struct Contradiction {
    /// The items that cannot all share a bin.
    pub(crate) items: Vec<usize>,
    /// The host on which they must be. Without one, they are only kept together.
    host: Option<usize>,
    cause: Cause,
}

enum Cause {
    NoSingleHost,
    NotAllowed,
    KeptApart,
    TwoHosts([u32; 2]),
    NoCommonType,
    Overload { dimension: usize, load: u128, capacity: u64 },
}

impl Contradiction {
    pub(crate) fn find(instance: &Instance, fleet: &Fleet) -> Option<Self> {
        if let Some(found) = fleet.blocks().iter().find_map(|items| Self::in_block(fleet, items)) {
            return Some(found);
        }

        // A pin holds for the whole block of its item.
        let mut pinned: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); fleet.bin_types.len()];
        for item in 0..instance.len() {
            let Some(host) = fleet.rules(item).pin else { continue };
            if pinned[host as usize].insert(item) {
                pinned[host as usize].extend(fleet.block_of(item));
            }
        }
        let mut hosts = pinned.into_iter().enumerate().filter(|(_, items)| !items.is_empty());
        hosts.find_map(|(host, items)| Self::on_host(instance, fleet, host, Vec::from_iter(items)))
    }

    /// A block that is larger than the instance's own bin. A solver would leave it out.
    pub(crate) fn oversize_block(instance: &Instance, fleet: &Fleet) -> Option<Self> {
        fleet.blocks().into_iter().find_map(|items| {
            Some(Self { cause: overload(instance, &items, instance.capacities())?, items, host: None })
        })
    }

    fn in_block(fleet: &Fleet, items: &[usize]) -> Option<Self> {
        let found = |items: Vec<usize>, cause: Cause| Some(Self { items, host: None, cause });
        if let Some(pair) = pair_kept_apart(fleet, items) {
            return found(pair, Cause::KeptApart);
        }

        let mut pins = items.iter().filter_map(|&item| Some((item, fleet.rules(item).pin?)));
        if let Some((first, host)) = pins.next()
            && let Some((second, other)) = pins.find(|&(_, other)| other != host)
        {
            return found(vec![first, second], Cause::TwoHosts([host, other]));
        }

        // One item stands for each set of allowed types. If a set is empty, the block is not at fault.
        let mut seen: BTreeSet<u32> = BTreeSet::new();
        let is_new = |item: &usize| fleet.rules(*item).allowed.is_some_and(|set| seen.insert(set));
        let limited: Vec<usize> = items.iter().copied().filter(is_new).collect();
        let sets: Vec<&Vec<u32>> = seen.iter().map(|&set| &fleet.allowed_sets[set as usize]).collect();
        let smallest = sets.iter().min_by_key(|set| set.len()).filter(|set| !set.is_empty())?;
        let is_common = |&bin_type: &u32| limited.iter().all(|&item| fleet.allows(item, bin_type));
        if smallest.iter().any(is_common) { None } else { found(limited, Cause::NoCommonType) }
    }

    fn on_host(instance: &Instance, fleet: &Fleet, host: usize, items: Vec<usize>) -> Option<Self> {
        let found = |items: Vec<usize>, cause: Cause| Some(Self { items, host: Some(host), cause });
        let bin_type = &fleet.bin_types[host];
        if bin_type.count != Some(1) {
            return found(items, Cause::NoSingleHost);
        }
        if let Some(&item) = items.iter().find(|&&item| !fleet.allows(item, host as u32)) {
            return found(vec![item], Cause::NotAllowed);
        }
        if let Some(pair) = pair_kept_apart(fleet, &items) {
            return found(pair, Cause::KeptApart);
        }
        overload(instance, &items, &bin_type.capacities).and_then(|cause| found(items, cause))
    }

    /// `item_name` and `amount` say what the user calls an item, and an amount of a dimension.
    pub(crate) fn explained(
        &self,
        fleet: &Fleet,
        item_name: impl Fn(usize) -> String,
        amount: impl Fn(usize, u128) -> String,
    ) -> Error {
        let name_of = |bin_type: usize| quoted(&fleet.bin_types[bin_type].name);
        let rule = match self.host {
            None => "kept together".to_owned(),
            Some(host) => format!("pinned to {}{}", name_of(host), self.origin_of_pins(fleet, &item_name)),
        };
        let problem = match self.cause {
            Cause::NoSingleHost => {
                let count = self.host.and_then(|host| fleet.bin_types[host].count);
                let stock = count.map_or_else(|| "any number of bins".to_owned(), |it| counted(it, "bin"));
                format!(
                    "but that type has {stock}; a pin needs one host, so give the type as an allowed one instead"
                )
            }
            Cause::NotAllowed => "which is not among its allowed types".to_owned(),
            Cause::KeptApart => "but must be kept apart".to_owned(),
            Cause::TwoHosts(hosts) => {
                let [first, second] = hosts.map(|host| name_of(host as usize));
                format!("but are pinned to {first} and to {second}")
            }
            Cause::NoCommonType => "but no bin type is allowed for them all".to_owned(),
            Cause::Overload { dimension, load, capacity } => {
                let (capacity, load) = (amount(dimension, capacity.into()), amount(dimension, load));
                match self.host {
                    Some(_) => format!("which has {capacity}, but {load} is needed"),
                    None => format!("but need {load}, and a bin has {capacity}"),
                }
            }
        };
        error!("{} {rule}, {problem}", self.subject(&item_name))
    }

    /// The items with their verb. Copies have one name.
    fn subject(&self, item_name: impl Fn(usize) -> String) -> String {
        let mut names: Vec<String> = self.items.iter().map(|&item| item_name(item)).collect();
        names.dedup();
        let more = names.split_off(names.len().min(MOST_ITEMS_NAMED)).len();
        match (&names[..], more) {
            ([only], _) if self.items.len() == 1 => format!("{only} is"),
            ([only], _) => format!("{} copies of {only} are", self.items.len()),
            ([first, second], _) => format!("{first} and {second} are"),
            (_, 0) => format!("{} are", listed(&names)),
            _ => format!("{} and {more} more are", listed(&names)),
        }
    }

    /// Says how the first item that has no pin of its own came to be on the host.
    fn origin_of_pins(&self, fleet: &Fleet, item_name: impl Fn(usize) -> String) -> String {
        let is_pinned = |item: &&usize| fleet.rules(**item).pin.is_some();
        let origin = self.items.iter().find(|item| !is_pinned(item)).and_then(|&item| {
            let leader = *fleet.block_of(item).iter().filter(is_pinned).min()?;
            Some(format!(" ({} is kept together with {})", item_name(item), item_name(leader)))
        });
        origin.unwrap_or_default()
    }
}

fn pair_kept_apart(fleet: &Fleet, items: &[usize]) -> Option<Vec<usize>> {
    let mut first_of_group: HashMap<u32, usize> = HashMap::new();
    items.iter().find_map(|&item| {
        let first = fleet.rules(item).groups.iter().find_map(|&group| first_of_group.insert(group, item))?;
        Some(vec![first, item])
    })
}

fn overload(instance: &Instance, items: &[usize], capacities: &[u64]) -> Option<Cause> {
    capacities.iter().enumerate().find_map(|(dimension, &capacity)| {
        let load: u128 = items.iter().map(|&item| u128::from(instance.item(item)[dimension])).sum();
        (load > u128::from(capacity)).then_some(Cause::Overload { dimension, load, capacity })
    })
}
