//! The pins and the allowed hosts that a reader has worked out itself, and that no column states.

use std::collections::HashMap;
use std::ops::Range;

use indexmap::IndexSet;

use crate::packing::problem::Fleet;

#[derive(Default)]
pub(in crate::formats) struct HostRules {
    /// One for each row of items, or none at all.
    pub(in crate::formats) of_rows: Vec<HostRule>,
    /// Each is in ascending order. Many rows share one, which may have thousands of hosts.
    sets: IndexSet<Vec<u32>>,
}

#[derive(Clone, Copy)]
pub(in crate::formats) enum HostRule {
    Pinned(u32),
    /// A position among the sets.
    Allowed(usize),
}

impl HostRules {
    pub(in crate::formats) fn set_of(&mut self, hosts: Vec<u32>) -> usize {
        self.sets.insert_full(hosts).0
    }

    pub(in crate::formats) fn with_host(&mut self, set: usize, host: u32) -> usize {
        let Err(place) = self.sets[set].binary_search(&host) else { return set };
        let mut hosts = self.sets[set].clone();
        hosts.insert(place, host);
        self.set_of(hosts)
    }

    /// Adds these rules to those that the columns gave. Both hold, so a pin to another host is a contradiction.
    pub(super) fn apply(&self, fleet: &mut Fleet, items_of: impl Fn(usize) -> Range<usize>) {
        let mut known: HashMap<(usize, Option<u32>), u32> = HashMap::new();
        for (row, &rule) in self.of_rows.iter().enumerate() {
            let (items, given) = (items_of(row), fleet.rules(items_of(row).start));
            let allowed = match rule {
                HostRule::Pinned(host) if given.pin.is_none_or(|pin| pin == host) => {
                    items.for_each(|item| fleet.rules_mut(item).pin = Some(host));
                    continue;
                }
                HostRule::Pinned(host) => fleet.allowed_set(vec![host]),
                HostRule::Allowed(set) if self.sets[set].len() == fleet.bin_types.len() => continue,
                HostRule::Allowed(set) => *known.entry((set, given.allowed)).or_insert_with(|| {
                    let is_given = |host: &u32| {
                        given
                            .allowed
                            .is_none_or(|it| fleet.allowed_sets[it as usize].binary_search(host).is_ok())
                    };
                    fleet.allowed_set(self.sets[set].iter().copied().filter(is_given).collect())
                }),
            };
            items.for_each(|item| fleet.rules_mut(item).allowed = Some(allowed));
        }
    }
}
