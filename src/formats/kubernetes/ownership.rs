//! Counting each pod once, in a file that has both pods and the objects that made them.
//!
//! A pod that exists knows more than its template does, such as its node and the sidecars that were injected. So the
//! template stands only for the pods that are still to be made.

use std::collections::HashMap;

use super::pods::{FIELDS, Identity, POD, Pods};

/// No real chain of owners is this long, but one in a file may be a loop.
const LONGEST_CHAIN: usize = 8;

/// For each object, the position of its farthest owner among them, or else its own.
pub(super) fn top_owners(all: &[Pods]) -> Vec<usize> {
    let makers = all.iter().enumerate().filter(|(_, it)| it.identity[0] != POD);
    let positions: HashMap<&Identity, usize> =
        makers.map(|(position, it)| (&it.identity, position)).collect();
    let owner = |&position: &usize| all[position].owners.iter().find_map(|it| positions.get(it).copied());
    let top = |position: usize| {
        let chain: Vec<usize> = std::iter::successors(Some(position), owner).take(LONGEST_CHAIN).collect();
        if chain.len() < LONGEST_CHAIN { chain[chain.len() - 1] } else { position }
    };
    (0..all.len()).map(top).collect()
}

/// Takes the pods that exist off the copies of their top owners, and leaves the objects in between without any. Each pod
/// gets the labels that only its owner has.
pub(super) fn count_once(all: &mut [Pods], tops: &[usize]) {
    for (position, &top) in tops.iter().enumerate().filter(|&(position, &top)| position != top) {
        let [own, owner] = all.get_disjoint_mut([position, top]).expect("the two differ");
        if own.identity[0] != POD {
            own.copies = 0;
            continue;
        }
        owner.copies = owner.copies.saturating_sub(1);
        let labels = own.fields.iter_mut().zip(&owner.fields).skip(FIELDS.len());
        labels.filter(|(own, _)| own.is_empty()).for_each(|(own, inherited)| own.clone_from(inherited));
    }
}
