//! Why the items that are left out found no place.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::Packing;
use crate::formats::Workload;
use crate::packing::problem::{Fleet, Rules};
use crate::wording::{counted, printable, quoted, thousands};

/// Each reason takes a pass over all bins, so only this many are worked out.
const MOST_REASONS: usize = 30;

/// Copies of one item that are left out.
pub(super) struct LeftOut {
    pub(super) label: String,
    pub(super) reason: String,
}

/// The name, the demands and the rules that copies have in common.
type ItemKind<'a> = (Option<&'a str>, &'a [u64], &'a Rules);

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
        let others = members(fleet, &items[0]).len() - 1;
        let company =
            (others > 0).then(|| format!("it is kept together with {}, and ", counted(others, "other item")));
        LeftOut {
            label,
            reason: company.unwrap_or_default() + &reason(workload, fleet, &places, &exhausted, items[0]),
        }
    });
    (left_out.collect(), kinds.values().skip(MOST_REASONS).map(Vec::len).sum())
}

/// An item, and those that are kept together with it.
fn members<'a>(fleet: &'a Fleet, item: &'a usize) -> &'a [usize] {
    Some(fleet.block_of(*item)).filter(|block| !block.is_empty()).unwrap_or(std::slice::from_ref(item))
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
            place.groups.extend(&fleet.rules(item).groups);
        }
        used[bin_type] += 1;
        places.push(place);
    }
    places.extend((0..used.len()).filter(|&it| fleet.bin_types[it].count != Some(used[it])).map(empty));
    places
}

/// `exhausted` are the resources of which all bins together have too little left for the unplaced items.
fn reason(workload: &Workload, fleet: &Fleet, places: &[Place], exhausted: &[usize], item: usize) -> String {
    let (members, resources) = (members(fleet, &item), workload.resources());
    let total =
        |at: usize| members.iter().map(|&it| workload.instance().item(it)[at]).fold(0, u64::saturating_add);
    let demands: &[u64] = &Vec::from_iter((0..resources.len()).map(total));
    let groups: HashSet<u32> = members.iter().flat_map(|&it| &fleet.rules(it).groups).copied().collect();
    // One member stands for each set of allowed types.
    let limited: IndexMap<u32, usize> =
        members.iter().filter_map(|&it| Some((fleet.rules(it).allowed?, it))).collect();

    let which = if limited.is_empty() { "bin" } else { "allowed bin" };
    let is_allowed = |place: &&Place| limited.values().all(|&it| fleet.allows(it, place.bin_type as u32));
    let allowed: Vec<&Place> = places.iter().filter(is_allowed).collect();
    let capacities = |place: &&Place| &fleet.bin_types[place.bin_type].capacities[..];
    let fits = |room: &[u64]| demands.iter().zip(room).all(|(demand, room)| demand <= room);
    if allowed.is_empty() {
        let bin_types: Vec<u32> = places.iter().map(|place| place.bin_type as u32).collect();
        let objection = workload.rules.objection(workload.row_of(item), &bin_types);
        return format!("there is no {which}{}", objection.map(|it| format!(": {it}")).unwrap_or_default());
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

    let open = large_enough.iter().filter(|place| place.groups.is_disjoint(&groups));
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
    format!("{} ran out{}", names.join(" and "), if limited.is_empty() { "" } else { " in its allowed bins" })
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
