//! Why the items that are left out found no place.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::Packing;
use crate::formats::Workload;
use crate::packing::problem::{Fleet, Rules};
use crate::wording::{printable, quoted, thousands};

/// Each reason takes a pass over all bins, so only this many are worked out.
const MOST_REASONS: usize = 30;

/// Copies of one item that are left out.
pub(super) struct LeftOut {
    pub(super) label: String,
    pub(super) reason: String,
}

/// The name, the demands and the rules that copies have in common.
type ItemKind<'a> = (Option<&'a str>, &'a [u64], Rules);

/// A bin that is in use, or an empty one of a type that is still in stock.
struct Place {
    bin_type: usize,
    room: Vec<u64>,
    groups: HashSet<u32>,
}

/// The first kinds of items that are left out, and the number of items that these leave unmentioned.
pub(super) fn explain(workload: &Workload, packing: &Packing) -> (Vec<LeftOut>, usize) {
    let (instance, unplaced) = (workload.instance(), packing.unplaced());
    let Some(fleet) = workload.fleet().filter(|_| !unplaced.is_empty()) else { return (Vec::new(), 0) };
    let mut kinds: IndexMap<ItemKind<'_>, Vec<usize>> = IndexMap::new();
    for &item in &unplaced {
        kinds
            .entry((workload.item_name(item), instance.item(item), fleet.rules(item)))
            .or_default()
            .push(item);
    }

    let places = places(workload, fleet, packing);
    let is_exhausted = |at: usize| {
        let missing: u128 = unplaced.iter().map(|&item| u128::from(instance.item(item)[at])).sum();
        missing > places.iter().map(|place| u128::from(place.room[at])).sum::<u128>()
    };
    let exhausted: Vec<usize> = (0..instance.dimensions()).filter(|&at| is_exhausted(at)).collect();
    let left_out = kinds.values().take(MOST_REASONS).map(|items| {
        let name = workload.item_name(items[0]).map_or_else(|| format!("item {}", items[0]), printable);
        let label = if items.len() == 1 { name } else { format!("{} × {name}", thousands(items.len())) };
        LeftOut { label, reason: reason(workload, fleet, &places, &exhausted, items[0]) }
    });
    (left_out.collect(), kinds.values().skip(MOST_REASONS).map(Vec::len).sum())
}

fn places(workload: &Workload, fleet: &Fleet, packing: &Packing) -> Vec<Place> {
    let empty = |bin_type: usize| Place {
        bin_type,
        room: fleet.bin_types[bin_type].capacities.clone(),
        groups: HashSet::new(),
    };
    let mut used: Vec<u64> = vec![0; fleet.bin_types.len()];
    let mut places: Vec<Place> = Vec::new();
    for (items, bin_type) in packing.bins().into_iter().zip(packing.bin_types()) {
        let mut place = empty(bin_type);
        for item in items {
            place
                .room
                .iter_mut()
                .zip(workload.instance().item(item))
                .for_each(|(room, demand)| *room -= demand);
            place.groups.extend(fleet.rules(item).group);
        }
        used[bin_type] += 1;
        places.push(place);
    }
    places.extend((0..used.len()).filter(|&it| fleet.bin_types[it].count != Some(used[it])).map(empty));
    places
}

/// `exhausted` are the resources of which all bins together have too little left for the unplaced items.
fn reason(workload: &Workload, fleet: &Fleet, places: &[Place], exhausted: &[usize], item: usize) -> String {
    let (demands, rules, resources) =
        (workload.instance().item(item), fleet.rules(item), workload.resources());
    let which = if rules.allowed.is_some() { "allowed bin" } else { "bin" };
    let allowed: Vec<&Place> =
        places.iter().filter(|place| fleet.allows(item, place.bin_type as u32)).collect();
    let capacities = |place: &&Place| &fleet.bin_types[place.bin_type].capacities[..];
    let fits = |room: &[u64]| demands.iter().zip(room).all(|(demand, room)| demand <= room);
    if allowed.is_empty() {
        return format!("there is no {which}");
    }

    // It may be too large even for an empty bin.
    let large_enough: Vec<&Place> = allowed.iter().copied().filter(|place| fits(capacities(place))).collect();
    if large_enough.is_empty() {
        let short = scarcest(demands, allowed.iter().map(capacities).collect());
        let needs: Vec<String> = short
            .iter()
            .map(|&at| format!("{} of {}", resources[at].in_unit(demands[at]), quoted(&resources[at].name)))
            .collect();
        return format!("no {which} has {}", needs.join(" and "));
    }

    let open =
        large_enough.iter().filter(|place| rules.group.is_none_or(|group| !place.groups.contains(&group)));
    let rooms: Vec<&[u64]> = open.map(|place| &place.room[..]).collect();
    if rooms.iter().any(|room| fits(room)) {
        return "the search was stopped before it was placed".to_owned();
    } else if large_enough.iter().any(|place| fits(&place.room)) {
        return format!("every {which} with room holds an item that it must be kept apart from");
    }
    let mut short = scarcest(demands, large_enough.iter().map(|place| &place.room[..]).collect());
    if short.iter().any(|at| exhausted.contains(at)) {
        short.retain(|at| exhausted.contains(at));
    }
    let names: Vec<String> = short.iter().map(|&at| quoted(&resources[at].name)).collect();
    format!(
        "{} ran out{}",
        names.join(" and "),
        if rules.allowed.is_some() { " in its allowed bins" } else { "" }
    )
}

/// The resources that are short in all of some rooms. If there is none, it is a few that together rule out every room.
fn scarcest(demands: &[u64], mut rooms: Vec<&[u64]>) -> Vec<usize> {
    let mut short: Vec<usize> =
        (0..demands.len()).filter(|&at| rooms.iter().all(|room| room[at] < demands[at])).collect();
    if short.is_empty() {
        let ruled_out =
            |rooms: &[&[u64]], at: usize| rooms.iter().filter(|room| room[at] < demands[at]).count();
        while let Some(at) = (0..demands.len())
            .rev()
            .max_by_key(|&at| ruled_out(&rooms, at))
            .filter(|&at| ruled_out(&rooms, at) > 0)
        {
            rooms.retain(|room| room[at] >= demands[at]);
            short.push(at);
        }
    }
    short
}
