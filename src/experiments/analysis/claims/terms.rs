//! Numbers that each instance has, such as `new.mean` or `optimum+1`, and conditions on them.

use std::cmp::Ordering;

use super::evidence::Evidence;
use crate::error::{Result, bail, error};
use crate::experiments::outcomes::{BOUND, InstanceFacts, Judge, Protocol};
use crate::wording::quoted;

/// The value of a term on each instance of an experiment. An instance may lack it, as it may lack an optimum.
pub(super) struct Term(Vec<Option<f64>>);

/// The specs that a name stands for. It is a group of the categories, a label, or a spec, which
/// stands for each configuration that has its algorithm and its parameters.
pub(super) fn specs<'a>(name: &str, protocol: &'a Protocol) -> Result<Vec<&'a str>> {
    let labels: Vec<usize> = match (name, &protocol.groups) {
        ("ffd", Some(groups)) => groups.ffd.clone(),
        ("geometric", Some(groups)) => groups.geometric.clone(),
        ("new", Some(groups)) => groups.new.clone(),
        ("older", Some(groups)) => [&groups.ffd[..], &groups.geometric].concat(),
        ("paper", Some(groups)) => [&groups.ffd[..], &groups.geometric, &groups.new].concat(),
        _ if name.contains(':') => return matching_specs(name, protocol),
        _ => vec![protocol.label(name)?],
    };
    Ok(protocol.specs_of(&labels).collect())
}

fn matching_specs<'a>(wanted: &str, protocol: &'a Protocol) -> Result<Vec<&'a str>> {
    let all = protocol.configurations.iter().map(|configuration| configuration.spec.as_str());
    // A spec that is there as written must not be mixed with those that add a parameter to it.
    if let Some(exact) = all.clone().find(|&spec| spec == wanted) {
        return Ok(vec![exact]);
    }
    let has_every_part =
        |spec: &&str| wanted.split([':', ',']).all(|part| spec.split([':', ',']).any(|own| own == part));
    let matching: Vec<&str> = all.filter(has_every_part).collect();
    if matching.is_empty() {
        bail!("`algorithms` has no configuration {}", quoted(wanted));
    }
    Ok(matching)
}

/// The two sides of `a over b`.
pub(super) fn sides(text: &str) -> Result<[&str; 2]> {
    let sides = text.split_once(" over ").map(<[&str; 2]>::from);
    sides.ok_or_else(|| error!("expected `a over b`, found {}", quoted(text)))
}

/// The specs that the terms in a text stand for, with [`BOUND`] for the best bound.
pub(super) fn named_specs<'a>(text: &str, protocol: &'a Protocol) -> Vec<&'a str> {
    let names = text.split_whitespace().map(|word| word.split('+').next().unwrap_or(word));
    let of_name = |name: &str| match name.trim_end_matches(".mean").trim_end_matches(".all") {
        "best_bound" => vec![BOUND],
        name => specs(name, protocol).unwrap_or_default(),
    };
    names.flat_map(of_name).collect()
}

impl Term {
    pub(super) fn evaluate(text: &str, evidence: &Evidence<'_>) -> Result<Self> {
        let Evidence { protocol, outcomes, best, .. } = evidence;
        let with_number = text.rsplit_once('+').and_then(|(name, added)| Some((name, added.parse().ok()?)));
        let (name, added): (&str, f64) = with_number.unwrap_or((text, 0.0));

        // The best run of a single spec, and every mean, is lost unless all runs are recorded.
        let with_all_runs = |name: &str| match protocol.recorded_sets() {
            Some(_) => bail!("{} needs every run, which only `record: all` keeps", quoted(text)),
            None => specs(name, protocol),
        };
        let fact = |read: fn(&InstanceFacts) -> Option<u64>| {
            outcomes.instances.iter().map(|facts| read(facts).map(|bins| bins as f64)).collect()
        };

        let values: Vec<Option<f64>> = match (name, name.rsplit_once('.')) {
            _ if let Ok(number) = name.parse() => vec![Some(number); outcomes.instances.len()],
            ("bound", _) => fact(|facts| Some(facts.lower_bound)),
            ("best_bound", _) => fact(|facts| facts.best_bound),
            ("optimum", _) => fact(|facts| facts.optimum),
            ("best_known", _) => fact(|facts| facts.best_known),
            (_, Some((name, "mean"))) => best.best_by_instance(&with_all_runs(name)?, Judge::Mean),
            _ => match specs(name, protocol)? {
                specs if protocol.records_best_of(&specs) => best.best_by_instance(&specs, Judge::Best),
                _ => best.best_by_instance(&with_all_runs(name)?, Judge::Best),
            },
        };
        Ok(Self(values.into_iter().map(|value| value.map(|value| value + added)).collect()))
    }

    /// The terms on both sides of `a over b`.
    pub(super) fn evaluate_pair(text: &str, evidence: &Evidence<'_>) -> Result<[Self; 2]> {
        let [first, second] = sides(text)?;
        Ok([Self::evaluate(first, evidence)?, Self::evaluate(second, evidence)?])
    }

    /// The value on the instance at this position.
    pub(super) fn on(&self, instance: usize) -> Option<f64> {
        self.0[instance]
    }
}

/// Comparisons joined by `and`, and those by `or`.
pub(super) struct Condition(Vec<Vec<Comparison>>);

struct Comparison(Term, fn(Ordering) -> bool, Term);

impl Condition {
    pub(super) fn evaluate(text: &str, evidence: &Evidence<'_>) -> Result<Self> {
        let comparison = |text: &str| -> Result<Comparison> {
            let (left, holds, right): (&str, fn(Ordering) -> bool, &str) =
                match text.split_whitespace().collect::<Vec<&str>>()[..] {
                    [left, "<", right] => (left, Ordering::is_lt, right),
                    [left, "<=", right] => (left, Ordering::is_le, right),
                    [left, "=", right] => (left, Ordering::is_eq, right),
                    [left, ">=", right] => (left, Ordering::is_ge, right),
                    [left, ">", right] => (left, Ordering::is_gt, right),
                    _ => bail!("expected a comparison such as `new < older`, found {}", quoted(text)),
                };
            Ok(Comparison(Term::evaluate(left, evidence)?, holds, Term::evaluate(right, evidence)?))
        };
        text.split(" or ")
            .map(|all| all.split(" and ").map(comparison).collect())
            .collect::<Result<_>>()
            .map(Self)
    }

    /// Whether it holds on an instance, or `None` if the instance lacks a number that is needed.
    pub(super) fn on(&self, instance: usize) -> Option<bool> {
        let holds = |Comparison(left, holds, right): &Comparison| {
            Some(holds(left.on(instance)?.total_cmp(&right.on(instance)?)))
        };
        self.0.iter().try_fold(false, |any, all| {
            Some(any | all.iter().try_fold(true, |all, comparison| Some(all & holds(comparison)?))?)
        })
    }
}
