//! The results of an experiment, summarised for each configuration and each label. Tables and figures start here.

use std::collections::{HashMap, HashSet};

use polars::prelude::*;

use super::best_results::{BestResults, Runs};
use super::frames::{frame, rows};
use super::selection::Selection;
use crate::error::Result;
use crate::experiments::outcomes::{Judge, Outcomes, Protocol, Record};

pub(crate) struct Analysis<'a> {
    pub(crate) outcomes: &'a Outcomes,
    pub(crate) protocol: &'a Protocol,
    pub(crate) best: BestResults<'a>,
    /// The specs that have no result, or that failed on every instance. They are left out everywhere.
    pub(crate) unusable_specs: HashSet<&'a str>,
    /// Those of them that failed on every instance.
    pub(crate) failed_specs: HashSet<&'a str>,
    /// The instances on which some other spec failed.
    pub(crate) incomplete_instances: HashSet<&'a str>,
    /// A mean times this is a whole number, whatever the number of runs.
    pub(crate) denominator: i64,
    /// For each instance, the configurations that have a result on it, in the manifest's order.
    by_instance: Vec<Vec<ConfigurationResult>>,
}

/// A configuration's results on one instance.
#[derive(Clone, Copy)]
pub(super) struct ConfigurationResult {
    configuration: usize,
    low: u64,
    pub(super) high: u64,
    /// The mean times the denominator.
    pub(super) scaled_mean: u64,
}

/// What several configurations, such as those of a label, give on one instance.
pub(super) struct JointResult {
    /// The best run of any of them.
    pub(super) best: u64,
    /// The first with the lowest mean.
    pub(super) chosen: ConfigurationResult,
}

/// The same as a table shows it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Summary {
    /// The best run of any configuration.
    pub(crate) best: i64,
    /// The lowest mean of any configuration. Among equal ones, the first in the manifest counts.
    pub(crate) mean: f64,
    pub(crate) low: i64,
    pub(crate) high: i64,
}

impl<'a> Analysis<'a> {
    /// Results of specs that are not in the protocol are left out.
    pub(crate) fn new(outcomes: &'a Outcomes, protocol: &'a Protocol) -> Self {
        let best = BestResults::new(outcomes);
        let (failed_specs, incomplete_instances) = failures(outcomes, protocol);
        let specs = protocol.configurations.iter().map(|configuration| configuration.spec.as_str());
        let unusable_specs: HashSet<&str> = specs
            .clone()
            .filter(|spec| failed_specs.contains(spec) || best.runs_of(spec).is_empty())
            .collect();
        let denominator = protocol.denominator();

        let mut by_instance: Vec<Vec<ConfigurationResult>> = vec![Vec::new(); outcomes.instances.len()];
        for (configuration, spec) in specs.enumerate().filter(|(_, spec)| !unusable_specs.contains(spec)) {
            for &Runs { instance, count, low, high, total } in best.runs_of(spec) {
                let scaled_mean = (u128::from(total) * u128::from(denominator) / u128::from(count)) as u64;
                by_instance[instance].push(ConfigurationResult { configuration, low, high, scaled_mean });
            }
        }
        let denominator = denominator as i64;
        Self {
            outcomes,
            protocol,
            best,
            unusable_specs,
            failed_specs,
            incomplete_instances,
            denominator,
            by_instance,
        }
    }

    /// Whether a spec has given results. Where only the best are recorded, it may have none to show for that.
    pub(crate) fn has_run(&self, spec: &str) -> bool {
        let lacking =
            if self.protocol.record == Record::All { &self.unusable_specs } else { &self.failed_specs };
        !lacking.contains(spec)
    }

    /// The specs of some labels, without those that are unusable.
    pub(crate) fn usable_specs(&self, labels: &[usize]) -> Vec<&'a str> {
        self.protocol.specs_of(labels).filter(|spec| !self.unusable_specs.contains(spec)).collect()
    }

    /// What each set of configurations gives on an instance, with its position. A set without results is left out.
    pub(super) fn results_of(
        &self,
        sets: &[&[usize]],
        instance: usize,
    ) -> impl Iterator<Item = (usize, JointResult)> {
        let results = &self.by_instance[instance];
        let result_of = |configuration: &usize| {
            Some(results[results.binary_search_by_key(configuration, |result| result.configuration).ok()?])
        };
        sets.iter().enumerate().filter_map(move |(position, configurations)| {
            let own = || configurations.iter().filter_map(result_of);
            let chosen = own().min_by_key(|result| (result.scaled_mean, result.configuration))?;
            Some((position, JointResult { best: own().map(|result| result.low).min()?, chosen }))
        })
    }

    /// The summaries of the selected instances, by instance and label.
    pub(crate) fn summaries(&self, selection: &Selection) -> HashMap<(usize, usize), Summary> {
        let mut summaries: HashMap<(usize, usize), Summary> = HashMap::new();
        let labels: Vec<&[usize]> =
            self.protocol.labels.iter().map(|label| &label.configurations[..]).collect();
        for instance in selection.instances() {
            for (label, JointResult { best, chosen }) in self.results_of(&labels, instance) {
                let [best, low, high] = [best, chosen.low, chosen.high].map(|bins| bins as i64);
                let mean = chosen.scaled_mean as f64 / self.denominator as f64;
                summaries.insert((instance, label), Summary { best, mean, low, high });
            }
        }
        summaries
    }

    /// The best run or the mean, times the denominator, by instance and configuration.
    pub(crate) fn judged(&self, selection: &Selection, judge: Judge) -> HashMap<(usize, usize), i64> {
        let mut judged: HashMap<(usize, usize), i64> = HashMap::new();
        for instance in selection.instances() {
            for result in &self.by_instance[instance] {
                let bins = match judge {
                    Judge::Best => result.low as i64 * self.denominator,
                    Judge::Mean => result.scaled_mean as i64,
                };
                judged.insert((instance, result.configuration), bins);
            }
        }
        judged
    }

    /// The sum over each column's instances of the mean number of bins, by configuration and column.
    pub(crate) fn totals(&self, selection: &Selection) -> Result<HashMap<(usize, usize), f64>> {
        let means = selection.members().flat_map(|(column, instance)| {
            let results = self.by_instance[instance].iter();
            results.map(move |result| [result.configuration as u64, column as u64, result.scaled_mean])
        });
        let query = frame(["configuration", "column", "total"], means)?
            .group_by([col("configuration"), col("column")])
            .agg([col("total").sum()]);
        let found = rows(query, ["configuration", "column", "total"])?.into_iter();
        Ok(found
            .map(|[at, column, total]| {
                ((at as usize, column as usize), total as f64 / self.denominator as f64)
            })
            .collect())
    }
}

/// The specs that failed on every instance, and the instances that are incomplete because another spec failed on them.
fn failures<'a>(outcomes: &'a Outcomes, protocol: &Protocol) -> (HashSet<&'a str>, HashSet<&'a str>) {
    let mut failed_on: HashMap<&str, HashSet<&str>> = HashMap::new();
    for (instance, spec, _) in
        outcomes.failures.keys().filter(|(_, spec, _)| protocol.position_of(spec).is_some())
    {
        failed_on.entry(spec).or_default().insert(instance);
    }

    let failed_everywhere = failed_on.extract_if(|_, instances| instances.len() == outcomes.instances.len());
    (failed_everywhere.map(|(spec, _)| spec).collect(), failed_on.into_values().flatten().collect())
}
