//! The labels of two sets of outcomes, and those of them whose configurations have changed.

use std::collections::{BTreeMap, BTreeSet};

use crate::experiments::outcomes::{Outcomes, SpecParts, SpecsByLabel, mean_bins};
use crate::wording::listed;

pub(super) struct LabelChanges {
    /// The labels that have each spec on either side.
    labels_of: BTreeMap<String, BTreeSet<String>>,
    /// The old and the new specs of each label that has other ones now.
    changed: BTreeMap<String, [BTreeSet<String>; 2]>,
}

impl LabelChanges {
    /// Each pair has the old side first. Outcomes of an earlier release have no labels, and borrow those of the other side.
    pub(super) fn new(outcomes: [&Outcomes; 2], [mut old, mut new]: [SpecsByLabel; 2]) -> Self {
        if old.is_empty() {
            old = borrowed(outcomes, &new);
        } else if new.is_empty() {
            new = borrowed([outcomes[1], outcomes[0]], &old);
        }

        let mut labels_of: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (label, specs) in old.iter().chain(&new) {
            specs
                .iter()
                .for_each(|spec| _ = labels_of.entry(spec.clone()).or_default().insert(label.clone()));
        }
        let on_both = old
            .into_iter()
            .filter_map(|(label, before)| Some((label.clone(), [before, new.remove(&label)?])));
        Self { labels_of, changed: on_both.filter(|(_, [before, after])| before != after).collect() }
    }

    /// The labels of a spec, or an empty text.
    pub(super) fn of(&self, spec: &str) -> String {
        listed(self.labels_of.get(spec).into_iter().flatten())
    }

    pub(super) fn with_label(&self, spec: &str) -> String {
        match self.of(spec) {
            none if none.is_empty() => spec.to_owned(),
            labels => format!("{spec} ({labels})"),
        }
    }

    /// Whether a spec has come or gone with the change of a label.
    pub(super) fn explain(&self, spec: &str) -> bool {
        self.changed.values().any(|[before, after]| before.contains(spec) != after.contains(spec))
    }

    pub(super) fn descriptions(&self) -> Vec<String> {
        let described = self.changed.iter().map(|(label, [before, after])| {
            let [lost, gained] =
                [before.difference(after), after.difference(before)].map(|specs| some_of(specs.collect()));
            match (lost.is_empty(), gained.is_empty()) {
                (true, _) => format!("{label} gains {gained}"),
                (_, true) => format!("{label} loses {lost}"),
                _ => format!("{label} has {gained} instead of {lost}"),
            }
        });
        described.collect()
    }

    /// The changed labels whose result on an instance differs, and by how many bins. A label's result is the lowest mean
    /// of any of its configurations.
    pub(super) fn changes_on<'a>(
        &'a self,
        instance: &'a str,
        outcomes: [&'a Outcomes; 2],
    ) -> impl Iterator<Item = (&'a str, f64)> {
        self.changed.iter().filter_map(move |(label, specs)| {
            let [before, after] = [0, 1].map(|side| {
                let own = outcomes[side].results_on(instance).filter(|(spec, _)| specs[side].contains(*spec));
                own.map(|(_, histogram)| mean_bins(histogram)).reduce(f64::min)
            });
            Some((label.as_str(), after? - before?)).filter(|&(_, change)| change != 0.0)
        })
    }
}

fn some_of(specs: Vec<&String>) -> String {
    match specs[..] {
        [] => String::new(),
        [only] => only.clone(),
        [first, second] => format!("{first} and {second}"),
        [first, ref others @ ..] => format!("{first} and {} others", others.len()),
    }
}

/// The labels of the second side, for the specs of the first. A spec that they lack goes to the label of its algorithm,
/// if only one has that.
fn borrowed([own, other]: [&Outcomes; 2], labels: &SpecsByLabel) -> SpecsByLabel {
    let [own, other] =
        [own, other].map(|side| BTreeSet::from_iter(side.results.keys().map(|(_, spec)| spec)));
    let mut borrowed = labels.clone();
    for specs in borrowed.values_mut() {
        // A spec may have no row on either side, if only the best results are recorded.
        specs.retain(|spec| own.contains(spec) || !other.contains(spec));
    }
    for spec in own.into_iter().filter(|spec| labels.values().all(|specs| !specs.contains(*spec))) {
        let has_algorithm = |specs: &BTreeSet<String>| {
            specs.iter().any(|other| SpecParts::of(other).name == SpecParts::of(spec).name)
        };
        if let [(label, _)] = Vec::from_iter(labels.iter().filter(|(_, specs)| has_algorithm(specs)))[..] {
            borrowed.entry(label.clone()).or_default().insert(spec.clone());
        }
    }
    borrowed.retain(|_, specs| !specs.is_empty());
    borrowed
}
