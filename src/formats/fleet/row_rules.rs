//! The placement rules of the rows of a file, each with the reason that a message gives for it. They come from columns, or
//! a reader works them out itself.

use std::collections::HashSet;
use std::ops::Range;

use indexmap::IndexSet;

use crate::packing::problem::Fleet;

#[derive(Debug, Clone, Default)]
pub(crate) struct RowRules {
    /// The rows after the last one that has a pin or a limit are missing.
    of_rows: Vec<RowRule>,
    limits: IndexSet<Limit>,
    /// The lists of limits that rows have. Many rows share one, and a limit may have thousands of hosts.
    lists: IndexSet<Vec<usize>>,
    /// The rows that are kept apart, with the reason. Once they are in a fleet, these are its groups.
    groups: Vec<(Vec<usize>, String)>,
    blocks: Vec<Vec<usize>>,
    /// Each row that is on a cordoned host today, with that host.
    residents: HashSet<(usize, u32)>,
    /// The hosts that have no bins in the fleet, because they are cordoned or in maintenance.
    pub(in crate::formats) closed_hosts: Vec<usize>,
}

#[derive(Debug, Clone, Copy, Default)]
struct RowRule {
    pin: Option<u32>,
    /// A position among the lists.
    limits: Option<u32>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Limit {
    /// They are in ascending order.
    bin_types: Vec<u32>,
    reason: String,
}

impl RowRules {
    /// Both of two pins hold, so the second becomes a limit that contradicts the first.
    pub(in crate::formats) fn pin(&mut self, row: usize, host: u32) {
        if *self.rule_mut(row).pin.get_or_insert(host) != host {
            let limit = self.limit_to(vec![host], "it is pinned to another host".to_owned());
            self.add_limit(row, limit);
        }
    }

    /// The number of a limit that rows can then be given. `reason` says why an item may use no other bin types.
    pub(in crate::formats) fn limit_to(&mut self, mut bin_types: Vec<u32>, reason: String) -> usize {
        bin_types.sort_unstable();
        bin_types.dedup();
        self.limits.insert_full(Limit { bin_types, reason }).0
    }

    /// The limit that allows one more host.
    pub(in crate::formats) fn widened(&mut self, limit: usize, host: u32) -> usize {
        let Err(place) = self.limits[limit].bin_types.binary_search(&host) else { return limit };
        let mut wider = self.limits[limit].clone();
        wider.bin_types.insert(place, host);
        self.limits.insert_full(wider).0
    }

    pub(in crate::formats) fn add_limit(&mut self, row: usize, limit: usize) {
        let list = [self.limits_of(row), &[limit]].concat();
        self.rule_mut(row).limits = Some(self.lists.insert_full(list).0 as u32);
    }

    /// `reason` is what a message calls this rule.
    pub(in crate::formats) fn keep_apart(&mut self, rows: Vec<usize>, reason: String) {
        self.groups.push((rows, reason));
    }

    pub(in crate::formats) fn keep_together(&mut self, rows: Vec<usize>) {
        self.blocks.push(rows);
    }

    /// A cordon keeps new pods off a host, but not those that are there. No packing uses that, but a placement may.
    pub(in crate::formats) fn let_stay(&mut self, row: usize, host: u32) {
        self.residents.insert((row, host));
    }

    pub(in crate::formats) fn may_stay(&self, row: usize, host: usize) -> bool {
        self.residents.contains(&(row, host as u32))
    }

    /// Gives the rules of each row to all its items. The fleet must have no rules yet.
    pub(super) fn apply(&mut self, fleet: &mut Fleet, items_of: impl Fn(usize) -> Range<usize>) {
        let mut sets: Vec<Option<u32>> = vec![None; self.lists.len()];
        for (row, &RowRule { pin, limits }) in self.of_rows.iter().enumerate() {
            let allowed = limits.map(|list| {
                *sets[list as usize].get_or_insert_with(|| fleet.allowed_set(self.bin_types_within(list)))
            });
            for item in items_of(row).filter(|_| pin.is_some() || allowed.is_some()) {
                let rules = fleet.rules_mut(item);
                (rules.pin, rules.allowed) = (pin, allowed);
            }
        }

        let items = |rows: Vec<usize>| -> Vec<usize> { rows.into_iter().flat_map(&items_of).collect() };
        self.blocks.drain(..).for_each(|rows| fleet.keep_together(&items(rows)));
        self.groups.retain_mut(|(rows, _)| {
            let groups_before = fleet.group_count;
            fleet.keep_apart(&items(std::mem::take(rows)));
            fleet.group_count > groups_before
        });
    }

    /// Why a row may use none of these bin types, if one reason is enough for that.
    pub(crate) fn objection(&self, row: usize, bin_types: &[u32]) -> Option<&str> {
        let mut limits = self.limits_of(row).iter().map(|&limit| &self.limits[limit]);
        let found =
            limits.find(|limit| bin_types.iter().all(|it| limit.bin_types.binary_search(it).is_err()));
        found.map(|limit| limit.reason.as_str())
    }

    /// What a group of the fleet comes from.
    pub(crate) fn reason_for(&self, group: u32) -> &str {
        &self.groups[group as usize].1
    }

    fn rule_mut(&mut self, row: usize) -> &mut RowRule {
        self.of_rows.resize(self.of_rows.len().max(row + 1), RowRule::default());
        &mut self.of_rows[row]
    }

    fn limits_of(&self, row: usize) -> &[usize] {
        self.of_rows.get(row).and_then(|it| it.limits).map_or(&[], |list| &self.lists[list as usize])
    }

    fn bin_types_within(&self, list: u32) -> Vec<u32> {
        let sets: Vec<&Vec<u32>> =
            self.lists[list as usize].iter().map(|&it| &self.limits[it].bin_types).collect();
        let is_in_all = |bin_type: &u32| sets[1..].iter().all(|set| set.binary_search(bin_type).is_ok());
        sets[0].iter().copied().filter(is_in_all).collect()
    }
}
