//! Translating anti-affinities and host ports into groups of pods that are kept apart.
//!
//! A term keeps each pod that has it away from each pod that it selects. A group says more, since none of its pods may
//! meet any other. So a term becomes a group only as far as all pods on both its sides must be apart anyway.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use indexmap::IndexMap;

use super::label_index::LabelIndex;
use super::neighbours::Term;
use super::pods::Pods;
use super::scheduling::{ANTI_AFFINITY, HOST_PORT};
use crate::formats::fleet::RowRules;
use crate::wording::quoted;

/// A row, and a rule of it that the groups do not cover.
pub(super) type Gap = (usize, &'static str);

pub(super) struct Separation<'a> {
    /// The first `items` rows are items. The pods of DaemonSets follow, which can be in no group.
    all: &'a [&'a Pods],
    items: usize,
    /// The rows of each group in ascending order, with the rule that it comes from and what a message calls that.
    groups: IndexMap<Vec<usize>, (&'static str, String)>,
    groups_of: Vec<Vec<usize>>,
    gaps: HashSet<Gap>,
}

impl<'a> Separation<'a> {
    pub(super) fn find(all: &'a [&'a Pods], items: usize) -> Self {
        let (groups, groups_of) = (IndexMap::new(), vec![Vec::new(); all.len()]);
        let with_other_terms = (0..all.len()).filter(|&row| all[row].conflicts.has_other_terms);
        let gaps = with_other_terms.map(|row| (row, ANTI_AFFINITY)).collect();
        let mut found = Self { all, items, groups, groups_of, gaps };
        found.add_ports();
        found.add_terms();
        found
    }

    /// Adds the groups to `rules`, and returns what they leave uncovered. `fixed_node` is that of a pod which cannot move.
    ///
    /// The rules hold only when a pod is scheduled. So pods that share a node already, and cannot move, are left there.
    pub(super) fn add_to(
        mut self,
        rules: &mut RowRules,
        fixed_node: impl Fn(&Pods) -> Option<&str>,
    ) -> HashSet<Gap> {
        for (rows, (rule, reason)) in self.groups {
            let mut taken: HashSet<&str> = HashSet::new();
            let (apart, stuck): (Vec<usize>, Vec<usize>) = rows.into_iter().partition(|&row| {
                fixed_node(self.all[row]).is_none_or(|node| self.all[row].copies == 1 && taken.insert(node))
            });
            self.gaps.extend(stuck.into_iter().map(|row| (row, rule)));
            rules.keep_apart(apart, reason);
        }
        self.gaps
    }

    /// A port on all addresses conflicts with that port on any one. See `HostPortInfo.CheckConflict` in
    /// `k8s.io/kube-scheduler/framework/types.go`.
    fn add_ports(&mut self) {
        let mut users: BTreeMap<&str, BTreeMap<Option<&str>, Vec<usize>>> = BTreeMap::new();
        for (row, pods) in self.all.iter().enumerate() {
            for port in &pods.conflicts.ports {
                users.entry(&port.name).or_default().entry(port.address.as_deref()).or_default().push(row);
            }
        }
        for (name, mut by_address) in users {
            let everywhere = by_address.remove(&None).unwrap_or_default();
            let on_one: Vec<Vec<usize>> =
                if by_address.is_empty() { vec![Vec::new()] } else { by_address.into_values().collect() };
            for rows in on_one {
                self.add_group(
                    [&everywhere[..], &rows].concat(),
                    HOST_PORT,
                    format!("the host port {}", quoted(name)),
                );
            }
        }
    }

    fn add_terms(&mut self) {
        let (all, mut holders): (_, IndexMap<&Term, Vec<usize>>) = (self.all, IndexMap::new());
        for (row, pods) in all.iter().enumerate() {
            pods.conflicts.terms.iter().for_each(|term| holders.entry(term).or_default().push(row));
        }
        if holders.is_empty() {
            return;
        }
        if all.iter().any(|pods| pods.identity[0] == "StatefulSet") {
            let undecided =
                holders.extract_if(.., |term, _| term.asks_for_ordinals()).flat_map(|(_, rows)| rows);
            self.gaps.extend(undecided.map(|row| (row, ANTI_AFFINITY)));
        }
        let reason = |rows: &[usize]| format!("the anti-affinity of {}", quoted(&all[rows[0]].top_owner[2]));

        // The pods that have a term and are selected by it all avoid each other. For most terms, that is all.
        for (term, rows) in &holders {
            let selected = rows.iter().copied().filter(|&row| all[row].is_selected_by(term));
            self.add_group(selected.collect(), ANTI_AFFINITY, reason(rows));
        }

        // If a term reaches further, it adds to each side the pods that only have it, or are only selected by it. Those two
        // sets avoid each other, so all form one group if each set is apart in itself.
        let index = LabelIndex::new(all, holders.keys().copied());
        for (term, rows) in &holders {
            let (both, only_holding): (Vec<usize>, Vec<usize>) =
                rows.iter().partition(|&&row| all[row].is_selected_by(term));
            let mut only_selected =
                index.selected_by(term).filter(|row| rows.binary_search(row).is_err()).peekable();
            if only_selected.peek().is_none() && (both.is_empty() || only_holding.is_empty()) {
                continue;
            }
            match self.if_apart(only_holding.into_iter()).and_then(|_| self.if_apart(only_selected)) {
                Some(others) => self.add_group(
                    others.into_iter().chain(rows.clone()).collect(),
                    ANTI_AFFINITY,
                    reason(rows),
                ),
                None => self.gaps.extend(rows.iter().map(|&row| (row, ANTI_AFFINITY))),
            }
        }
    }

    /// The rows, if they have at most one pod or are in one group already. It stops at the first that spoils this.
    fn if_apart(&self, rows: impl Iterator<Item = usize>) -> Option<BTreeSet<usize>> {
        let (mut found, mut common): (BTreeSet<usize>, Option<Vec<usize>>) = Default::default();
        for row in rows {
            let common = common.get_or_insert_with(|| self.groups_of[row].clone());
            common.retain(|group| self.groups_of[row].binary_search(group).is_ok());
            found.insert(row);
            if common.is_empty() && (found.len() > 1 || self.all[row].copies > 1) {
                return None;
            }
        }
        Some(found)
    }

    /// No two pods of these rows may share a node. If some are those of DaemonSets, that is not checked for them.
    fn add_group(&mut self, mut rows: Vec<usize>, rule: &'static str, reason: String) {
        rows.sort_unstable();
        rows.dedup();
        let daemons = rows.split_off(rows.partition_point(|&row| row < self.items));
        if !daemons.is_empty() && !rows.is_empty() {
            let holders = rows.iter().chain(&daemons).filter(|&&row| self.all[row].rules.contains(&rule));
            self.gaps.extend(holders.map(|&row| (row, rule)));
        }
        if !rows.is_empty() && !self.groups.contains_key(&rows) {
            rows.iter().for_each(|&row| self.groups_of[row].push(self.groups.len()));
            self.groups.insert(rows, (rule, reason));
        }
    }
}
