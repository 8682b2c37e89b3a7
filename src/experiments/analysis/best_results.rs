//! The best result that a set of algorithms has on each instance. Tables, figures, claims and `diff` all get
//! it from here.

use std::collections::HashMap;

use crate::experiments::outcomes::{InstanceFacts, Judge, Outcomes};

/// Instances are keyed by their positions in the outcomes.
pub(crate) struct BestResults<'a> {
    pub(super) instances: &'a [InstanceFacts],
    by_spec: HashMap<&'a str, Vec<Runs>>,
}

/// All runs of one spec on one instance.
#[derive(Clone, Copy)]
pub(super) struct Runs {
    pub(super) instance: usize,
    pub(super) count: u64,
    /// The fewest bins of a run, the most, and those of all runs together.
    pub(super) low: u64,
    pub(super) high: u64,
    pub(super) total: u64,
}

impl<'a> BestResults<'a> {
    pub(super) fn new(outcomes: &'a Outcomes) -> Self {
        let mut by_spec: HashMap<&str, Vec<Runs>> = HashMap::new();
        for (instance, spec, histogram) in outcomes.results_by_position() {
            let Some((&low, &high)) = histogram.keys().next().zip(histogram.keys().next_back()) else {
                continue;
            };
            let (count, total) =
                (histogram.values().sum(), histogram.iter().map(|(bins, runs)| bins * runs).sum());
            by_spec.entry(spec).or_default().push(Runs { instance, count, low, high, total });
        }
        Self { instances: &outcomes.instances, by_spec }
    }

    /// Every spec that has a result, in no particular order.
    pub(crate) fn specs(&self) -> Vec<&'a str> {
        self.by_spec.keys().copied().collect()
    }

    /// For each instance, the fewest bins of any run of the specs, or the lowest mean of any spec. It is `None` if
    /// none of them has a result there.
    pub(crate) fn best_by_instance(&self, specs: &[&str], judge: Judge) -> Vec<Option<f64>> {
        let mut best: Vec<Option<f64>> = vec![None; self.instances.len()];
        for runs in specs.iter().flat_map(|spec| self.runs_of(spec)) {
            // The one division is exactly rounded, so equal means are equal floating-point numbers.
            let result = match judge {
                Judge::Best => runs.low as f64,
                Judge::Mean => runs.total as f64 / runs.count as f64,
            };
            best[runs.instance] = Some(best[runs.instance].map_or(result, |earlier| earlier.min(result)));
        }
        best
    }

    /// The same for the best run, which is a whole number of bins.
    pub(crate) fn fewest_bins(&self, specs: &[&str]) -> Vec<Option<u64>> {
        self.best_by_instance(specs, Judge::Best)
            .into_iter()
            .map(|best| best.map(|bins| bins as u64))
            .collect()
    }

    pub(super) fn runs_of(&self, spec: &str) -> &[Runs] {
        self.by_spec.get(spec).map_or(&[], Vec::as_slice)
    }
}
