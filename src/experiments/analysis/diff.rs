//! What changed between two sets of outcomes.

use std::collections::{BTreeMap, BTreeSet};

use super::best_results::BestResults;
use super::categories::{Category, group_specs};
use super::label_changes::LabelChanges;
use crate::error::Result;
use crate::experiments::outcomes::{Failure, InstanceFacts, Outcomes, SpecsByLabel, mean_bins};

#[derive(Default)]
pub(crate) struct Diff {
    /// The changes in the results, by label, algorithm and class. A label that has other configurations now is compared
    /// as a whole, and has no algorithm.
    pub(crate) changes: BTreeMap<[String; 3], Change>,
    altered_labels: Vec<String>,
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
    pub(crate) fn new(old: &Outcomes, new: &Outcomes, labels: [SpecsByLabel; 2]) -> Result<Self> {
        let labels = LabelChanges::new([old, new], labels);
        let mut diff = Self {
            altered_labels: labels.descriptions(),
            added: only_in(new, old, &labels),
            removed: only_in(old, new, &labels),
            altered_failures: altered_failures(old, new, &labels),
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
                    let key = [labels.of(spec), spec.to_owned(), class.clone()];
                    diff.changes.entry(key).or_default().count(mean_bins(histogram) - mean_bins(previous));
                }
            }
            for (label, change) in labels.changes_on(&after.name, [old, new]) {
                diff.changes
                    .entry([label.to_owned(), String::new(), class.clone()])
                    .or_default()
                    .count(change);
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

    pub(crate) fn lists(&self) -> [(&'static str, &[String]); 6] {
        [
            ("Changed labels", &self.altered_labels),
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
    fn count(&mut self, change: f64) {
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

fn altered_failures(old: &Outcomes, new: &Outcomes, labels: &LabelChanges) -> Vec<String> {
    let all: BTreeSet<&(String, String, Failure)> = old.failures.keys().chain(new.failures.keys()).collect();
    let lines = all.into_iter().filter_map(|key @ (instance, spec, failure)| {
        let [before, after] = [old, new].map(|side| side.failures.get(key).copied().unwrap_or(0));
        (before != after).then(|| {
            format!(
                "{} on {instance}, {}: {before} → {after} runs",
                labels.with_label(spec),
                failure.kind.title()
            )
        })
    });
    lines.collect()
}

/// The algorithms and instances that one side has and the other lacks, and any other such results.
fn only_in(own: &Outcomes, other: &Outcomes, labels: &LabelChanges) -> Vec<String> {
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
    let unexplained = algorithms.difference(&other_algorithms).filter(|spec| !labels.explain(spec));
    (unexplained.map(|spec| format!("algorithm {}", labels.with_label(spec))))
        .chain(instances.difference(&other_instances).map(|instance| format!("instance {instance}")))
        .chain(pairs.map(|(instance, spec)| format!("{} on {instance}", labels.with_label(spec))))
        .collect()
}
