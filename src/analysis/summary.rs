//! The results of an experiment, summarised for each configuration and each label. Tables and figures start here.

use std::collections::{HashMap, HashSet};

use polars::prelude::*;

use super::best_results::RunFrames;
use super::frames::{computed, frame, joined, rows};
use super::selection::Selection;
use crate::error::Result;
use crate::outcomes::{Judge, Outcomes, Protocol, Record, seed_of};

pub(crate) struct Analysis<'a> {
    pub(crate) outcomes: &'a Outcomes,
    pub(crate) protocol: &'a Protocol,
    pub(crate) frames: RunFrames<'a>,
    /// The specs that have no result, or that failed on every instance. They are left out everywhere.
    pub(crate) unusable_specs: HashSet<&'a str>,
    /// The instances on which some other spec failed.
    pub(crate) incomplete_instances: HashSet<&'a str>,
    /// Every `total` is a mean times this, which makes it a whole number whatever the number of runs.
    pub(crate) denominator: i64,
    /// The columns are `instance`, `seed`, `lower_bound` and `reference`. That is the optimum if it is known.
    pub(super) instances: LazyFrame,
    /// The columns are `instance` and `configuration`, and the `low`, `high` and `total` of the bins.
    by_configuration: LazyFrame,
    /// The columns are `instance` and `label`, the `best` run of any configuration, and the `low`, `high` and
    /// `total` of the configuration with the lowest mean.
    pub(super) by_label: LazyFrame,
}

/// A label's results on one instance.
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
    pub(crate) fn new(outcomes: &'a Outcomes, protocol: &'a Protocol) -> Result<Self> {
        let frames = RunFrames::new(outcomes)?;
        let (unusable_specs, incomplete_instances) = failures(outcomes, protocol, &frames);

        // Many exhibits use the two summaries, so they are computed once. None does if only the best runs are kept.
        let prepared =
            |query: LazyFrame| if protocol.record == Record::All { computed(query) } else { Ok(query) };
        let by_configuration = prepared(by_configuration(outcomes, protocol, &unusable_specs)?)?;
        Ok(Self {
            outcomes,
            protocol,
            frames,
            unusable_specs,
            incomplete_instances,
            denominator: protocol.denominator() as i64,
            instances: instance_frame(outcomes)?,
            by_label: prepared(by_label(by_configuration.clone(), protocol)?)?,
            by_configuration,
        })
    }

    /// The specs of some labels, without those that are unusable.
    pub(crate) fn usable_specs(&self, labels: &[usize]) -> Vec<&'a str> {
        self.protocol.specs_of(labels).filter(|spec| !self.unusable_specs.contains(spec)).collect()
    }

    /// The summaries of the selected instances, by instance and label.
    pub(crate) fn summaries(&self, selection: &Selection) -> Result<HashMap<(usize, usize), Summary>> {
        let query = joined(self.by_label.clone(), selection.frame()?, "instance");
        let found = rows(query, ["instance", "label", "best", "total", "low", "high"])?.into_iter();
        let summaries = found.map(|[instance, label, best, total, low, high]| {
            (
                (instance as usize, label as usize),
                Summary { best, mean: total as f64 / self.denominator as f64, low, high },
            )
        });
        Ok(summaries.collect())
    }

    /// The best run or the mean, times the denominator, by instance and configuration.
    pub(crate) fn judged(&self, selection: &Selection, judge: Judge) -> Result<HashMap<(usize, usize), i64>> {
        let bins = if judge == Judge::Best { col("low") * lit(self.denominator) } else { col("total") };
        let query = joined(self.by_configuration.clone(), selection.frame()?, "instance");
        let found = rows(query.with_column(bins.alias("bins")), ["instance", "configuration", "bins"])?;
        Ok(found.into_iter().map(|[instance, at, bins]| ((instance as usize, at as usize), bins)).collect())
    }

    /// The sum over each column's instances of the mean number of bins, by configuration and column.
    pub(crate) fn totals(&self, selection: &Selection) -> Result<HashMap<(usize, usize), f64>> {
        let query = joined(self.by_configuration.clone(), selection.frame()?, "instance")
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

/// The specs that are unusable, and the instances that are incomplete because another spec failed on them.
fn failures<'a>(
    outcomes: &'a Outcomes,
    protocol: &'a Protocol,
    frames: &RunFrames<'_>,
) -> (HashSet<&'a str>, HashSet<&'a str>) {
    let mut failed_on: HashMap<&str, HashSet<&str>> = HashMap::new();
    for (instance, spec, _) in
        outcomes.failures.keys().filter(|(_, spec, _)| protocol.position_of(spec).is_some())
    {
        failed_on.entry(spec).or_default().insert(instance);
    }

    let failed_everywhere = failed_on.extract_if(|_, instances| instances.len() == outcomes.instances.len());
    let specs = protocol.configurations.iter().map(|configuration| configuration.spec.as_str());
    let unusable =
        failed_everywhere.map(|(spec, _)| spec).chain(specs.filter(|spec| frames.runs_of(spec).is_none()));
    (unusable.collect(), failed_on.into_values().flatten().collect())
}

fn instance_frame(outcomes: &Outcomes) -> Result<LazyFrame> {
    let mut seeds: indexmap::IndexSet<&str> = indexmap::IndexSet::new();
    let rows = (0..).zip(&outcomes.instances).map(|(position, facts)| {
        let (seed, _) = seeds.insert_full(seed_of(&facts.name));
        [position, seed as u64, facts.lower_bound, facts.reference()]
    });
    frame(["instance", "seed", "lower_bound", "reference"], rows)
}

fn by_configuration(
    outcomes: &Outcomes,
    protocol: &Protocol,
    unusable_specs: &HashSet<&str>,
) -> Result<LazyFrame> {
    let mut results: Vec<[u64; 4]> = Vec::new();
    for (facts, instance) in outcomes.instances.iter().zip(0..) {
        for (spec, histogram) in
            outcomes.results_on(&facts.name).filter(|(spec, _)| !unusable_specs.contains(spec))
        {
            let Some(configuration) = protocol.position_of(spec) else { continue };
            results
                .extend(histogram.iter().map(|(&bins, &runs)| [instance, configuration as u64, bins, runs]));
        }
    }

    // This is total × denominator ÷ runs in whole numbers, taken in two parts so that no product overflows.
    let (total, runs, denominator) = (|| col("total"), || col("runs"), || lit(protocol.denominator() as i64));
    let scaled_mean = total() / runs() * denominator() + total() % runs() * denominator() / runs();
    Ok(frame(["instance", "configuration", "bins", "runs"], results)?
        .with_column((col("bins") * col("runs")).alias("total"))
        .group_by([col("instance"), col("configuration")])
        .agg([
            col("bins").min().alias("low"),
            col("bins").max().alias("high"),
            col("total").sum(),
            col("runs").sum(),
        ])
        .with_column(scaled_mean.alias("total")))
}

fn by_label(by_configuration: LazyFrame, protocol: &Protocol) -> Result<LazyFrame> {
    let labels = (0..).zip(&protocol.labels);
    let members = labels
        .flat_map(|(position, label)| label.configurations.iter().map(move |&it| [position, it as u64]));

    // After the sort, the first row of each group is the configuration with the lowest mean.
    Ok(joined(by_configuration, frame(["label", "configuration"], members)?, "configuration")
        .sort(["total", "configuration"], SortMultipleOptions::default())
        .group_by_stable([col("instance"), col("label")])
        .agg([col("low").min().alias("best"), col("low").first(), col("high").first(), col("total").first()]))
}
