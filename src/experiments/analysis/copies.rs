//! One instance under several names, as a file is under each of a manifest's seeds.
//!
//! A test of significance needs independent instances. Three files under ten seeds are still three, and counting them
//! as thirty would make almost any difference look certain.

use indexmap::IndexMap;

use crate::experiments::outcomes::InstanceFacts;

/// Groups the selected instances that have the same capacities and items. `selected` and the groups hold positions in
/// `instances`.
pub(crate) fn group_copies(instances: &[InstanceFacts], selected: &[usize]) -> Vec<Vec<usize>> {
    let mut groups: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for &at in selected {
        let facts = &instances[at];
        groups.entry(if facts.is_described() { &facts.digest } else { &facts.name }).or_default().push(at);
    }
    groups.into_values().collect()
}
