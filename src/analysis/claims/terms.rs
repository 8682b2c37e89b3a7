//! Numbers that each instance has, such as `new.mean` or `optimum+1`, and conditions on them.

use std::cmp::Ordering;

use crate::error::{Result, bail, error};
use crate::experiment::manifest::Manifest;
use crate::experiment::outcomes::{Histogram, InstanceFacts, Outcomes, fewest_bins, mean_bins};
use crate::wording::quoted;

pub(super) struct Term<'a> {
    subject: Subject<'a>,
    added: f64,
}

enum Subject<'a> {
    Fact(fn(&InstanceFacts) -> Option<u64>),
    /// The least that a statistic is over some specs.
    Runs(Vec<&'a str>, fn(&Histogram) -> f64),
}

/// The specs of a label or of a group of the categories; `older` is FFD and GH, and `paper` all three.
pub(super) fn specs<'a>(name: &str, manifest: &'a Manifest) -> Result<Vec<&'a str>> {
    let labels: Vec<usize> = match (name, &manifest.categories) {
        ("ffd", Some(groups)) => groups.ffd.clone(),
        ("geometric", Some(groups)) => groups.geometric.clone(),
        ("new", Some(groups)) => groups.new.clone(),
        ("older", Some(groups)) => [&groups.ffd[..], &groups.geometric].concat(),
        ("paper", Some(groups)) => [&groups.ffd[..], &groups.geometric, &groups.new].concat(),
        _ => vec![manifest.grid.label(name)?],
    };
    Ok(manifest.grid.specs_of(&labels).collect())
}

fn fewest(runs: &Histogram) -> f64 {
    fewest_bins(runs).map_or(f64::INFINITY, |bins| bins as f64)
}

impl<'a> Term<'a> {
    pub(super) fn parse(text: &str, manifest: &'a Manifest) -> Result<Self> {
        let with_number = text.rsplit_once('+').and_then(|(name, added)| Some((name, added.parse().ok()?)));
        let (name, added): (&str, f64) = with_number.unwrap_or((text, 0.0));
        let subject = match (name, name.rsplit_once('.')) {
            ("bound", _) => Subject::Fact(|facts| Some(facts.lower_bound)),
            ("best_bound", _) => Subject::Fact(|facts| facts.best_bound),
            ("optimum", _) => Subject::Fact(|facts| facts.optimum),
            ("best_known", _) => Subject::Fact(|facts| facts.best_known),
            (_, Some((name, "mean"))) => Subject::Runs(specs(name, manifest)?, mean_bins),
            (_, Some((name, "spread"))) => Subject::Runs(specs(name, manifest)?, |runs| {
                runs.keys().next_back().map_or(0.0, |&most| most as f64) - fewest(runs)
            }),
            _ => Subject::Runs(specs(name, manifest)?, fewest),
        };
        Ok(Self { subject, added })
    }

    /// `a over b`.
    pub(super) fn parse_pair(text: &str, manifest: &'a Manifest) -> Result<[Self; 2]> {
        let (first, second) =
            text.split_once(" over ").ok_or_else(|| error!("expected `a over b`, found {}", quoted(text)))?;
        Ok([Self::parse(first, manifest)?, Self::parse(second, manifest)?])
    }

    /// None if the instance has no such number.
    pub(super) fn on(&self, facts: &InstanceFacts, outcomes: &Outcomes) -> Option<f64> {
        let value = match &self.subject {
            Subject::Fact(fact) => fact(facts).map(|bins| bins as f64),
            Subject::Runs(specs, statistic) => outcomes
                .results_on(&facts.name)
                .filter(|(spec, _)| specs.contains(spec))
                .map(|(_, runs)| statistic(runs))
                .min_by(f64::total_cmp),
        };
        value.map(|value| value + self.added)
    }
}

/// Comparisons joined by `and`, and those by `or`.
pub(super) struct Condition<'a>(Vec<Vec<Comparison<'a>>>);

struct Comparison<'a>(Term<'a>, fn(Ordering) -> bool, Term<'a>);

impl<'a> Condition<'a> {
    pub(super) fn parse(text: &str, manifest: &'a Manifest) -> Result<Self> {
        let comparison = |text: &str| -> Result<Comparison<'a>> {
            let (left, holds, right): (&str, fn(Ordering) -> bool, &str) =
                match text.split_whitespace().collect::<Vec<&str>>()[..] {
                    [left, "<", right] => (left, Ordering::is_lt, right),
                    [left, "<=", right] => (left, Ordering::is_le, right),
                    [left, "=", right] => (left, Ordering::is_eq, right),
                    [left, ">=", right] => (left, Ordering::is_ge, right),
                    [left, ">", right] => (left, Ordering::is_gt, right),
                    _ => bail!("expected a comparison such as `new < older`, found {}", quoted(text)),
                };
            Ok(Comparison(Term::parse(left, manifest)?, holds, Term::parse(right, manifest)?))
        };
        text.split(" or ")
            .map(|all| all.split(" and ").map(comparison).collect())
            .collect::<Result<_>>()
            .map(Self)
    }

    /// None if the instance lacks a number that is needed.
    pub(super) fn on(&self, facts: &InstanceFacts, outcomes: &Outcomes) -> Option<bool> {
        let holds = |Comparison(left, holds, right): &Comparison<'_>| {
            Some(holds(left.on(facts, outcomes)?.total_cmp(&right.on(facts, outcomes)?)))
        };
        self.0.iter().try_fold(false, |any, all| {
            Some(any | all.iter().try_fold(true, |all, comparison| Some(all & holds(comparison)?))?)
        })
    }
}
