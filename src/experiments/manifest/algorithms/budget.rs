//! How many runs, or how much time, each configuration gets.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use indexmap::IndexMap;

use super::configuration::{Configuration, Method};
use super::grids::ExpandedLabel;
use crate::error::{Result, bail};
use crate::experiments::manifest::written::{WrittenBudget, WrittenManifest, checked_runs};
use crate::experiments::outcomes::Label;
use crate::formats::syntax::yaml::Place;
use crate::wording::{counted, parse_duration, quoted};

/// What every label may spend on an instance.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Budget {
    Runs(u64),
    Time(Duration),
}

impl Budget {
    pub(crate) fn of(written: &WrittenManifest, place: &Place) -> Result<Option<Self>> {
        let Some(budget) = &written.budget else { return Ok(None) };
        let budget = match budget {
            WrittenBudget::Runs(_) if written.runs.get() > 1 || !written.run_once.is_empty() => {
                return Err(place
                    .at("budget")
                    .error("a budget of runs takes the place of `runs` and `run_once`; remove those"));
            }
            WrittenBudget::Runs(runs) => checked_runs(*runs).map(Self::Runs),
            WrittenBudget::Time(text) => parse_duration(&text.0).map(Self::Time),
        };
        place.at("budget").check(budget).map(Some)
    }
}

/// Gives each method of each label its runs and its time. Returns each distinct configuration once, and the labels
/// that refer to them.
///
/// If the labels are tuned, only one configuration of each is reported. So each gets the whole budget, and not a share.
pub(crate) fn allot(
    labels: &[ExpandedLabel],
    default_runs: u64,
    budget: Option<Budget>,
    is_tuned: bool,
) -> Result<(Vec<Configuration>, Vec<Label>)> {
    let by_label =
        labels.iter().map(|label| label.place.check(allot_within(label, default_runs, budget, is_tuned)));
    let by_label: Vec<Vec<Configuration>> = by_label.collect::<Result<_>>()?;
    let mut run_counts: HashMap<String, HashSet<u64>> = HashMap::new();
    for configuration in by_label.iter().flatten() {
        run_counts.entry(configuration.spec.clone()).or_default().insert(configuration.runs);
    }

    let mut distinct: IndexMap<String, Configuration> = IndexMap::new();
    let mut allotted: Vec<Label> = Vec::new();
    for (label, configurations) in labels.iter().zip(by_label) {
        let mut positions: Vec<usize> = Vec::new();
        for (mut configuration, member) in configurations.into_iter().zip(&label.members) {
            // Outcome files keep no order of runs, so the first ten cannot be told from a hundred. Each number of runs
            // therefore gets rows of its own.
            if run_counts[&configuration.spec].len() > 1 && configuration.runs != default_runs {
                configuration.spec += &format!("@{}runs", configuration.runs);
            }
            let spec = configuration.spec.clone();
            let (position, _) = distinct.insert_full(spec.clone(), configuration);
            if positions.contains(&position) {
                return Err(member
                    .place
                    .error(format!("`{spec}` is listed twice under {}", quoted(&label.name))));
            }
            positions.push(position);
        }
        allotted.push(Label { name: label.name.clone(), configurations: positions });
    }
    Ok((distinct.into_values().collect(), allotted))
}

fn allot_within(
    label: &ExpandedLabel,
    default_runs: u64,
    budget: Option<Budget>,
    is_tuned: bool,
) -> Result<Vec<Configuration>> {
    let all = label.members.len() as u64;
    let randomised = label.members.iter().filter(|member| member.method.is_randomised()).count() as u64;
    let (all, randomised) = if is_tuned { (1, 1) } else { (all, randomised) };
    let (runs, time) = match budget {
        None => (default_runs, None),
        Some(Budget::Time(time)) => (default_runs, Some(time / all as u32)),
        Some(Budget::Runs(_)) if label.members.iter().any(|member| member.runs.is_some()) => {
            bail!("under a `budget` of runs, a label cannot have its own `runs`; remove one of the two")
        }
        Some(Budget::Runs(runs)) if runs < all => {
            bail!(
                "a `budget` of {} is too little for the {all} configurations of {}",
                counted(runs, "run"),
                quoted(&label.name)
            )
        }
        Some(Budget::Runs(runs)) => ((runs - (all - randomised)) / randomised.max(1), None),
    };

    let configurations = label.members.iter().map(|member| {
        // More time is of no use to a deterministic algorithm, and an external program keeps its own.
        let (spec, time_limit) = match (&member.method, time) {
            (Method::Own(algorithm), Some(time)) if algorithm.is_randomised() => (
                format!("{}@{}", algorithm.spec_without_effort(), format!("{time:?}").replace('µ', "u")),
                Some(time),
            ),
            (method, _) => (method.spec().to_owned(), None),
        };
        let runs = if member.method.is_randomised() { member.runs.unwrap_or(runs) } else { 1 };
        Configuration { method: member.method.clone(), spec, runs, time_limit }
    });
    Ok(configurations.collect())
}
