//! Pins that no packing can keep. All other rules can be kept by leaving items out, but a pinned item is always placed.

use std::collections::HashMap;

use super::fleet::Fleet;
use super::instance::Instance;
use crate::error::{Error, error};
use crate::wording::{counted, listed, quoted};

const MOST_ITEMS_NAMED: usize = 10;

pub(crate) struct Contradiction {
    /// The items that are pinned to the host, and cannot all be there.
    pub(crate) items: Vec<usize>,
    host: usize,
    cause: Cause,
}

enum Cause {
    NoSingleHost,
    NotAllowed,
    KeptApart,
    Overload { dimension: usize, load: u128 },
}

impl Contradiction {
    pub(crate) fn find(instance: &Instance, fleet: &Fleet) -> Option<Self> {
        let mut pinned: Vec<Vec<usize>> = vec![Vec::new(); fleet.bin_types.len()];
        for item in 0..instance.len() {
            fleet.rules(item).pin.into_iter().for_each(|host| pinned[host as usize].push(item));
        }
        let mut hosts = pinned.into_iter().enumerate().filter(|(_, items)| !items.is_empty());
        hosts.find_map(|(host, items)| Self::on_host(instance, fleet, host, items))
    }

    fn on_host(instance: &Instance, fleet: &Fleet, host: usize, items: Vec<usize>) -> Option<Self> {
        let bin_type = &fleet.bin_types[host];
        if bin_type.count != Some(1) {
            return Some(Self { items, host, cause: Cause::NoSingleHost });
        }

        let mut first_of_group: HashMap<u32, usize> = HashMap::new();
        for &item in &items {
            if !fleet.allows(item, host as u32) {
                return Some(Self { items: vec![item], host, cause: Cause::NotAllowed });
            }
            if let Some(first) = fleet.rules(item).group.and_then(|group| first_of_group.insert(group, item))
            {
                return Some(Self { items: vec![first, item], host, cause: Cause::KeptApart });
            }
        }

        let load =
            |dimension: usize| items.iter().map(|&item| u128::from(instance.item(item)[dimension])).sum();
        let mut loads = (0..instance.dimensions()).map(|dimension| (dimension, load(dimension)));
        let (dimension, load) =
            loads.find(|&(dimension, load)| load > u128::from(bin_type.capacities[dimension]))?;
        Some(Self { items, host, cause: Cause::Overload { dimension, load } })
    }

    /// `item_name` and `amount` say what the user calls an item, and an amount of a dimension.
    pub(crate) fn explained(
        &self,
        fleet: &Fleet,
        item_name: impl Fn(usize) -> String,
        amount: impl Fn(usize, u128) -> String,
    ) -> Error {
        let mut names: Vec<String> = self.items.iter().map(|&item| item_name(item)).collect();
        names.dedup();
        let more = names.split_off(names.len().min(MOST_ITEMS_NAMED)).len();
        let subject = match (&names[..], more) {
            ([only], _) if self.items.len() == 1 => format!("{only} is"),
            ([only], _) => format!("{} copies of {only} are", self.items.len()),
            ([first, second], _) => format!("{first} and {second} are"),
            (_, 0) => format!("{} are", listed(&names)),
            _ => format!("{} and {more} more are", listed(&names)),
        };

        let host = &fleet.bin_types[self.host];
        let problem = match self.cause {
            Cause::NoSingleHost => {
                let stock =
                    host.count.map_or_else(|| "any number of bins".to_owned(), |it| counted(it, "bin"));
                format!(
                    "but that type has {stock}; a pin needs one host, so give the type as an allowed one instead"
                )
            }
            Cause::NotAllowed => "which is not among its allowed types".to_owned(),
            Cause::KeptApart => "but must be kept apart".to_owned(),
            Cause::Overload { dimension, load } => format!(
                "which has {}, but {} is needed",
                amount(dimension, host.capacities[dimension].into()),
                amount(dimension, load)
            ),
        };
        error!("{subject} pinned to {}, {problem}", quoted(&host.name))
    }
}
