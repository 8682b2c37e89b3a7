//! What changed between two sets of outcomes.

use std::collections::{BTreeMap, BTreeSet};

use super::best_results::BestResults;
use super::categories::{Category, group_specs};
use crate::error::Result;
use crate::experiments::outcomes::{Failure, Histogram, InstanceFacts, Outcomes, mean_bins};

#[derive(Default)]
pub(crate) struct Diff {
    /// The changes in the results, by algorithm and class.
    pub(crate) changes: BTreeMap<(String, String), Change>,
    recategorised: Vec<String>,
    altered_instances: Vec<String>,
    /// How many of those have other items or capacities, so that their results cannot be compared.
    pub(crate) other_instances: usize,
    altered_failures: Vec<String>,
    /// Algorithms, instances, and single pairs of the two.
    added: Vec<String>,
    removed: Vec<String>,
}

/// The instances on which an algorithm's results changed, by how their mean did.
#[derive(Default)]
pub(crate) struct Change {
    pub(crate) better: usize,
    pub(crate) worse: usize,
    pub(crate) level: usize,
    pub(crate) bins: f64,
}

impl Diff {
    pub(crate) fn new(old: &Outcomes, new: &Outcomes) -> Result<Self> {
        let mut diff = Self {
            added: only_in(new, old),
            removed: only_in(old, new),
            altered_failures: altered_failures(old, new),
            ..Self::default()
        };
        let (old_categories, new_categories) = (categories(old, new)?, categories(new, old)?);

        for (after, category) in new.instances.iter().zip(new_categories) {
            let Some(position) = old.position_of(&after.name) else { continue };
            let before = &old.instances[position];
            diff.compare_facts(before, after);

            // Tally the changed results by spec and class.
            let class = if after.is_described() { &after.class } else { &before.class };
            for (spec, histogram) in new.results_on(&after.name) {
                if let Some(previous) =
                    old.histogram(&after.name, spec).filter(|&previous| previous != histogram)
                {
                    diff.changes
                        .entry((spec.to_owned(), class.clone()))
                        .or_default()
                        .count(previous, histogram);
                }
            }

            if let Some((was, is)) = old_categories[position].zip(category).filter(|(was, is)| was != is) {
                diff.recategorised.push(format!("{}: {} → {}", after.name, was.title(), is.title()));
            }
        }
        Ok(diff)
    }

    fn compare_facts(&mut self, before: &InstanceFacts, after: &InstanceFacts) {
        if before.is_described() && after.is_described() && before != after {
            let has_other_numbers = before.digest != after.digest;
            let what = if has_other_numbers {
                "its items or capacities"
            } else {
                "its class, bounds or published values"
            };
            self.other_instances += usize::from(has_other_numbers);
            self.altered_instances.push(format!("{}: {what}", after.name));
        }
    }

    pub(crate) fn lists(&self) -> [(&'static str, &[String]); 5] {
        [
            ("Changed category", &self.recategorised),
            ("Changed instances", &self.altered_instances),
            ("Changed failures", &self.altered_failures),
            ("Added", &self.added),
            ("Removed", &self.removed),
        ]
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.lists().iter().all(|(_, lines)| lines.is_empty())
    }
}

impl Change {
    fn count(&mut self, before: &Histogram, after: &Histogram) {
        let change = mean_bins(after) - mean_bins(before);
        self.bins += change;
        self.better += usize::from(change < 0.0);
        self.worse += usize::from(change > 0.0);
        self.level += usize::from(change == 0.0);
    }
}

/// The category of each instance of one side. An outcome file on its own has no groups and no bounds, so it
/// borrows those of the other side.
fn categories(own: &Outcomes, other: &Outcomes) -> Result<Vec<Option<Category>>> {
    let groups = group_specs(if own.groups.is_empty() { &other.groups } else { &own.groups });
    BestResults::new(own).categories(&groups, |facts| {
        let counterpart = other.position_of(&facts.name).filter(|_| !facts.is_described());
        counterpart.map_or(facts, |position| &other.instances[position]).lower_bound
    })
}

fn altered_failures(old: &Outcomes, new: &Outcomes) -> Vec<String> {
    let all: BTreeSet<&(String, String, Failure)> = old.failures.keys().chain(new.failures.keys()).collect();
    let lines = all.into_iter().filter_map(|key @ (instance, spec, failure)| {
        let [before, after] = [old, new].map(|side| side.failures.get(key).copied().unwrap_or(0));
        (before != after)
            .then(|| format!("{spec} on {instance}, {}: {before} → {after} runs", failure.kind.title()))
    });
    lines.collect()
}

/// The algorithms and instances that one side has and the other lacks, and any other such results.
fn only_in(own: &Outcomes, other: &Outcomes) -> Vec<String> {
    let names = |side: &Outcomes| -> [BTreeSet<String>; 2] {
        let (algorithms, instances) =
            side.results.keys().map(|(instance, algorithm)| (algorithm.clone(), instance.clone())).unzip();
        [algorithms, instances]
    };
    let ([algorithms, instances], [other_algorithms, other_instances]) = (names(own), names(other));
    let pairs = own.results.keys().filter(|key| {
        other_instances.contains(&key.0)
            && other_algorithms.contains(&key.1)
            && !other.results.contains_key(*key)
    });
    (algorithms.difference(&other_algorithms).map(|algorithm| format!("algorithm {algorithm}")))
        .chain(instances.difference(&other_instances).map(|instance| format!("instance {instance}")))
        .chain(pairs.map(|(instance, algorithm)| format!("{algorithm} on {instance}")))
        .collect()
}
