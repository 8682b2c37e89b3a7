//! One number from the outcomes of one experiment. `docs/report.md` lists the measures.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::Deserialize;

use super::terms::{self, Condition, Term};
use crate::analysis::statistics::least_median_most;
use crate::builtin;
use crate::error::{Result, bail, error};
use crate::experiment::data::matcher;
use crate::experiment::manifest::Manifest;
use crate::experiment::outcomes::{InstanceFacts, Outcomes, mean_bins};
use crate::experiment::plan::seed_of;
use crate::wording::{quoted, thousands};

/// An experiment that has been run.
pub(crate) struct Evidence<'a> {
    pub(crate) manifest: &'a Manifest,
    pub(crate) outcomes: &'a Outcomes,
    /// By spec, if its times are committed.
    pub(crate) seconds: Option<&'a BTreeMap<String, f64>>,
}

/// One of the measures and, in a claim, one of the rules.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Measure {
    #[serde(default)]
    pub(super) what: String,
    pub(super) of: Option<String>,
    instances: Option<String>,

    count: Option<String>,
    percent: Option<String>,
    total: Option<String>,
    excess: Option<String>,
    lead: Option<String>,
    time: Option<String>,
    fewest: Option<String>,
    agreeing: Option<String>,
    printed: Option<PrintedCells>,

    pub(super) covers: Option<f64>,
    pub(super) near: Option<[f64; 2]>,
    pub(super) at_least: Option<f64>,
    pub(super) at_most: Option<f64>,
}

/// The sum of some cells in one column of a published table. Rows are counted from 1.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct PrintedCells {
    table: String,
    column: String,
    rows: Vec<usize>,
    percent_of_row: Option<usize>,
}

pub(crate) enum Value {
    /// Over the experiment's seeds.
    Numbers {
        low: f64,
        median: f64,
        high: f64,
        unit: &'static str,
    },
    Name(String),
}

impl Value {
    fn of(samples: Vec<f64>, unit: &'static str) -> Result<Self> {
        let are_finite = samples.iter().all(|sample| sample.is_finite());
        let Some([low, median, high]) = least_median_most(samples).filter(|_| are_finite) else {
            bail!("there is nothing to measure")
        };
        Ok(Self::Numbers { low, median, high, unit })
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = |value: f64| {
            let decimals = if value.abs() < 10.0 { 2 } else { 1 };
            if value.fract() == 0.0 { thousands(value as i64) } else { format!("{value:.decimals$}") }
                .replace('-', "−")
        };
        match *self {
            Self::Name(ref name) => f.write_str(name),
            Self::Numbers { low, high, unit, .. } if low == high => write!(f, "{}{unit}", number(low)),
            Self::Numbers { low, median, high, unit } => {
                write!(f, "{}{unit} ({}–{})", number(median), number(low), number(high))
            }
        }
    }
}

impl Measure {
    pub(crate) fn take(&self, evidence: &[Evidence<'_>]) -> Result<Value> {
        if let Some(cells) = &self.printed {
            return cells.sum();
        }
        let name = self.of.as_deref().unwrap_or_default();
        let found = evidence.iter().find(|it| it.manifest.name == name);
        let Evidence { manifest, outcomes, seconds } =
            found.ok_or_else(|| error!("there are no outcomes of {}", quoted(name)))?;
        let seeds = self.instances_by_seed(outcomes)?;
        let per_seed = |unit: &'static str, measure: &dyn Fn(&[&InstanceFacts]) -> f64| {
            Value::of(seeds.iter().map(|it| measure(it)).collect(), unit)
        };
        // An instance that lacks a number makes a sum not a number, which is then refused.
        let sum = |term: &Term<'_>, instances: &[&InstanceFacts]| {
            instances.iter().map(|it| term.on(it, outcomes).unwrap_or(f64::NAN)).sum::<f64>()
        };

        if let Some(text) = self.count.as_ref().or(self.percent.as_ref()) {
            let condition = Condition::parse(text, manifest)?;
            per_seed(if self.count.is_some() { "" } else { "%" }, &|instances| {
                let answers: Vec<bool> =
                    instances.iter().filter_map(|facts| condition.on(facts, outcomes)).collect();
                let share = answers.iter().filter(|&&holds| holds).count() as f64 / answers.len() as f64;
                if self.count.is_some() { (share * answers.len() as f64).round() } else { 100.0 * share }
            })
        } else if let Some(text) = &self.total {
            let term = Term::parse(text, manifest)?;
            per_seed("", &|instances| sum(&term, instances))
        } else if let Some(text) = &self.excess {
            let [first, second] = Term::parse_pair(text, manifest)?;
            per_seed("%", &|instances| 100.0 * (sum(&first, instances) / sum(&second, instances) - 1.0))
        } else if let Some(text) = &self.lead {
            let [first, second] = Term::parse_pair(text, manifest)?;
            let point = |facts: &InstanceFacts| match sum(&second, &[facts]) - sum(&first, &[facts]) {
                0.0 => 0.0,
                saved => saved.signum(),
            };
            per_seed("", &|instances| instances.iter().map(|facts| point(facts)).sum())
        } else if let Some(text) = &self.time {
            let per_run = |label: &str| {
                let times = manifest.seconds_per_run(manifest.grid.label(label).ok()?, (*seconds)?);
                times.into_iter().map(|(_, time)| time).reduce(f64::min)
            };
            let ratio = text
                .split_once(" over ")
                .and_then(|(first, second)| Some(per_run(first)? / per_run(second)?));
            Value::of(vec![ratio.ok_or_else(|| error!("there are no times for {}", quoted(text)))?], "×")
        } else if let Some(text) = &self.fewest {
            let instances: Vec<&InstanceFacts> = seeds.concat();
            let total = |spec: &str| {
                instances
                    .iter()
                    .map(|it| outcomes.histogram(&it.name, spec).map_or(f64::INFINITY, mean_bins))
                    .sum::<f64>()
            };
            let totals = terms::specs(text, manifest)?.into_iter().map(|spec| (total(spec), spec));
            Ok(Value::Name(totals.min_by(|a, b| a.0.total_cmp(&b.0)).map_or("", |(_, spec)| spec).to_owned()))
        } else if let Some(kind) = &self.agreeing {
            let tallies = outcomes.agreement.iter().filter(|tally| tally.results == *kind);
            Value::of(tallies.map(|tally| 100.0 * tally.agreeing as f64 / tally.logged as f64).collect(), "%")
        } else {
            bail!("expected one of count, percent, total, excess, lead, time, fewest, agreeing, printed")
        }
    }

    fn instances_by_seed<'a>(&self, outcomes: &'a Outcomes) -> Result<Vec<Vec<&'a InstanceFacts>>> {
        let pattern = self.instances.as_deref().map(|pattern| matcher(pattern, false)).transpose()?;
        let mut seeds: BTreeMap<&str, Vec<&InstanceFacts>> = BTreeMap::new();
        for facts in outcomes
            .instances
            .iter()
            .filter(|facts| pattern.as_ref().is_none_or(|it| it.is_match(&facts.name)))
        {
            seeds.entry(seed_of(&facts.name)).or_default().push(facts);
        }
        Ok(seeds.into_values().collect())
    }
}

impl PrintedCells {
    fn sum(&self) -> Result<Value> {
        let file = builtin::PUBLISHED
            .get_file(&self.table)
            .ok_or_else(|| error!("there is no published table {}", quoted(&self.table)))?;
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(file.contents());
        let rows: Vec<csv::StringRecord> = reader.records().flatten().collect();
        let column =
            rows.first().and_then(|headings| headings.iter().position(|heading| heading == self.column));
        let cell = |row: usize| {
            rows.get(row)
                .zip(column)
                .and_then(|(row, column)| row.get(column)?.parse::<f64>().ok())
                .unwrap_or(f64::NAN)
        };
        let sum: f64 = self.rows.iter().map(|&row| cell(row)).sum();
        self.percent_of_row
            .map_or_else(|| Value::of(vec![sum], ""), |whole| Value::of(vec![100.0 * sum / cell(whole)], "%"))
    }
}
