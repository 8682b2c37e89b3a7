//! The results of an experiment in memory.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};

use super::instances::InstanceFacts;
use super::protocol::{Group, Protocol};
use super::times::Times;
use crate::error::Result;

/// The name under which the time for lower bounds is recorded, beside the specs of the algorithms.
pub(crate) const BOUND: &str = "bound";

/// For each number of bins, the runs that gave it.
pub(crate) type Histogram = BTreeMap<u64, u64>;

pub(crate) fn mean_bins(histogram: &Histogram) -> f64 {
    histogram.iter().map(|(bins, runs)| (bins * runs) as f64).sum::<f64>()
        / histogram.values().sum::<u64>() as f64
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Outcomes {
    /// Sorted by name.
    pub(crate) instances: Vec<InstanceFacts>,
    /// The results, by the instance's name and the algorithm's canonical spec.
    pub(crate) results: BTreeMap<(String, String), Histogram>,
    /// Runs of external programs that gave no packing, by instance, spec and cause.
    pub(crate) failures: BTreeMap<(String, String, Failure), u64>,
    /// The algorithms that the five categories compare.
    pub(crate) groups: Vec<(String, Group)>,
    /// These are empty unless the experiment is timed.
    pub(crate) times: Times,
    /// How they compared with the manifest's logs.
    pub(crate) agreement: Vec<LogAgreement>,
    pub(crate) outdated: Outdated,
}

/// What the outcomes have no current results of, because the manifest or the code has changed since. It is never stored.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Outdated {
    pub(crate) instances: HashSet<String>,
    /// This may include [`BOUND`].
    pub(crate) specs: HashSet<String>,
}

/// How many rows of one kind the logs have, and how many of them the outcomes agree with.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct LogAgreement {
    /// `deterministic` or `randomised`.
    pub(crate) results: String,
    pub(crate) logged: usize,
    pub(crate) agreeing: usize,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Failure {
    pub(crate) kind: FailureKind,
    pub(crate) detail: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FailureKind {
    Timeout,
    Crash,
    Invalid,
    /// It was not made, because the program had been given up.
    Skipped,
}

impl FailureKind {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::Crash => "crash",
            Self::Invalid => "invalid packing",
            Self::Skipped => "not run",
        }
    }
}

impl Outcomes {
    /// Whether any of the instances at these positions is out of date.
    pub(crate) fn lack_instances(&self, positions: &[usize]) -> bool {
        let outdated = &self.outdated.instances;
        !outdated.is_empty() && positions.iter().any(|&at| outdated.contains(&self.instances[at].name))
    }

    pub(crate) fn lack_specs<'a>(&self, specs: impl IntoIterator<Item = &'a str>) -> bool {
        specs.into_iter().any(|spec| self.outdated.specs.contains(spec))
    }

    pub(crate) fn position_of(&self, instance: &str) -> Option<usize> {
        self.instances.binary_search_by(|facts| facts.name.as_str().cmp(instance)).ok()
    }

    pub(crate) fn histogram(&self, instance: &str, algorithm: &str) -> Option<&Histogram> {
        self.results.get(&(instance.to_owned(), algorithm.to_owned()))
    }

    /// The results on one instance, by algorithm.
    pub(crate) fn results_on<'a>(
        &'a self,
        instance: &'a str,
    ) -> impl Iterator<Item = (&'a str, &'a Histogram)> {
        let own = self
            .results
            .range((instance.to_owned(), String::new())..)
            .take_while(move |((name, _), _)| name == instance);
        own.map(|((_, algorithm), histogram)| (algorithm.as_str(), histogram))
    }

    /// All results, each with the position of its instance and with its spec.
    pub(crate) fn results_by_position(&self) -> impl Iterator<Item = (usize, &str, &Histogram)> {
        // Both are sorted by the names of the instances, so they are gone through side by side.
        let mut position: usize = 0;
        self.results.iter().filter_map(move |((instance, spec), histogram)| {
            position += self.instances[position..].iter().take_while(|facts| facts.name < *instance).count();
            (self.instances.get(position)?.name == *instance).then_some((position, spec.as_str(), histogram))
        })
    }

    pub(crate) fn add(&mut self, key: (String, String), histogram: Histogram) {
        if !histogram.is_empty() {
            let sum = self.results.entry(key).or_default();
            histogram.into_iter().for_each(|(bins, runs)| *sum.entry(bins).or_default() += runs);
        }
    }

    /// Adds other runs of the same experiment.
    pub(crate) fn absorb(&mut self, other: Self) {
        self.instances.extend(other.instances);
        // Each copy of an instance has the bound that its own runs proved, and the highest sorts first.
        self.instances.sort_by(|a, b| (&a.name, b.best_bound).cmp(&(&b.name, a.best_bound)));
        self.instances.dedup_by(|a, b| a.name == b.name);
        other.results.into_iter().for_each(|(key, histogram)| self.add(key, histogram));
        self.times.absorb(other.times);
        other.failures.into_iter().for_each(|(key, runs)| *self.failures.entry(key).or_default() += runs);
    }

    /// Makes a whole run's outcomes ready to be saved: checks them against what is known of the
    /// instances, and keeps what the manifest wants recorded.
    pub(crate) fn complete(&mut self, protocol: &Protocol) -> Result<()> {
        self.groups = protocol.group_members();
        for facts in &self.instances {
            let packings = self.results_on(&facts.name).flat_map(|(_, histogram)| histogram.keys());
            facts.check_against(packings.copied().min())?;
        }
        if let Some(sets) = protocol.recorded_sets() {
            self.keep_best_of_each(&sets);
        }
        Ok(())
    }

    /// Keeps one row for each instance and set of specs: its fewest bins, from the first spec that has them.
    fn keep_best_of_each(&mut self, sets: &[Vec<&str>]) {
        let mut kept: BTreeMap<(String, String), Histogram> = BTreeMap::new();
        for (facts, set) in self.instances.iter().flat_map(|facts| sets.iter().map(move |set| (facts, set))) {
            let members = self.results_on(&facts.name).filter(|(spec, _)| set.contains(spec));
            let bests = members.filter_map(|(spec, histogram)| Some((spec, histogram.first_key_value()?)));
            if let Some((spec, (&bins, &runs))) = bests.min_by_key(|&(_, (bins, _))| bins) {
                kept.insert((facts.name.clone(), spec.to_owned()), Histogram::from([(bins, runs)]));
            }
        }
        self.results = kept;
    }
}
