//! The ways in which stored outcomes can differ from what a manifest asks for. Each check fails with the
//! first difference that it finds, in words.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::origin::Origin;
use crate::error::{Result, bail};
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::{InstanceFacts, Outcomes, Record};
use crate::experiments::runner::plan::data::Roots;
use crate::experiments::runner::plan::{Plan, references};
use crate::wording::{counted, quoted};

/// Seeds, runs, configurations and external programs.
pub(super) fn check_settings(then: &Origin, now: &Origin) -> Result<()> {
    let seeds = |[first, last]: [u64; 2]| {
        if first == last { format!("seed {first}") } else { format!("seeds {first} to {last}") }
    };
    if then.seeds != now.seeds {
        bail!("they were computed with {}, but the manifest has {}", seeds(then.seeds), seeds(now.seeds));
    }
    for spec in now.runs.keys().chain(then.runs.keys()) {
        match (then.runs.get(spec), now.runs.get(spec)) {
            (None, _) => bail!("they lack `{spec}`"),
            (_, None) => bail!("they have {}, which the manifest lacks", quoted(spec)),
            (Some(then), Some(now)) if then != now => {
                bail!("they have {} of `{spec}`, but the manifest asks for {now}", counted(then, "run"))
            }
            _ => {}
        }
    }
    if then.bound_effort != now.bound_effort {
        bail!("their `bound_effort` is {}, but the manifest's is {}", then.bound_effort, now.bound_effort);
    }
    if let Some(spec) = then.changed_programs(now).next() {
        bail!("the command of `{spec}`, or a file that it names, has changed since");
    }
    Ok(())
}

/// What the rows themselves show: every run of every configuration, and no others.
pub(super) fn check_rows(outcomes: &Outcomes, manifest: &Manifest) -> Result<()> {
    if outcomes.instances.is_empty() {
        bail!("they have no instance");
    }
    if outcomes
        .instances
        .iter()
        .any(|facts| facts.best_bound.is_some() != (manifest.written.bound_effort > 0))
    {
        bail!("their `bound_effort` is not the manifest's");
    }

    let specs = outcomes.results.keys().map(|(_, spec)| spec);
    let specs: HashSet<&String> = specs.chain(outcomes.failures.keys().map(|(_, spec, _)| spec)).collect();
    if let Some(spec) = specs.into_iter().filter(|spec| manifest.protocol.runs_of_spec(spec) == 0).min() {
        bail!("they have {}, which the manifest lacks", quoted(spec));
    }
    if manifest.written.record == Record::All {
        check_run_counts(outcomes, manifest)?;
    }

    if outcomes.groups != manifest.protocol.group_members() {
        bail!("their `categories` compare other algorithms than the manifest's");
    }
    Ok(())
}

/// A full record has all runs of every configuration on every instance. A run that failed is a run too.
fn check_run_counts(outcomes: &Outcomes, manifest: &Manifest) -> Result<()> {
    let mut failed: HashMap<(&str, &str), u64> = HashMap::new();
    for ((instance, spec, _), &runs) in &outcomes.failures {
        *failed.entry((instance, spec)).or_default() += runs;
    }
    for facts in &outcomes.instances {
        let packed: HashMap<&str, u64> =
            outcomes.results_on(&facts.name).map(|(spec, runs)| (spec, runs.values().sum())).collect();
        for configuration in &manifest.configurations {
            let (spec, wanted) = (configuration.spec(), configuration.runs);
            let found = packed.get(spec).unwrap_or(&0) + failed.get(&(&facts.name, spec)).unwrap_or(&0);
            if found != wanted {
                bail!("{} has {found} of {} of `{spec}`", quoted(&facts.name), counted(wanted, "run"));
            }
        }
    }
    Ok(())
}

/// Generates or reads every instance of the plan, and compares it with the stored one.
pub(super) fn check_instances(stored: &[InstanceFacts], plan: &Plan<'_>) -> Result<()> {
    // The reader of outcome files drops the spaces around a name.
    let mut unmatched: HashMap<&str, &InstanceFacts> =
        stored.iter().map(|facts| (facts.name.as_str(), facts)).collect();
    let mut pairs = Vec::new();
    for planned in &plan.instances {
        let Some(facts) = unmatched.remove(planned.name.trim()) else {
            bail!("they lack the instance {}", quoted(&planned.name))
        };
        pairs.push((planned, facts));
    }
    if let Some(extra) = unmatched.keys().min() {
        bail!("they have the instance {}, which the manifest lacks", quoted(extra));
    }

    let compared = pairs.into_par_iter().map(|(planned, then)| match difference(then, &planned.facts()?) {
        Some(what) => bail!("the instance {} has {what} now", quoted(&then.name)),
        None => Ok(()),
    });
    compared.find_first(Result::is_err).unwrap_or(Ok(()))
}

/// What an instance has now that it did not have then.
pub(super) fn difference(then: &InstanceFacts, now: &InstanceFacts) -> Option<&'static str> {
    let size = |facts: &InstanceFacts| (facts.dimensions, facts.items, facts.lower_bound);
    Some(match () {
        () if now.digest != then.digest => "other items or capacities",
        () if now.class.trim() != then.class => "another class",
        () if (now.optimum, now.best_known) != (then.optimum, then.best_known) => "other published values",
        () if size(now) != size(then) => "another size or bound",
        () => return None,
    })
}

/// Compares only the published values, for when the instances are not at hand but the references are.
pub(super) fn check_references(stored: &[InstanceFacts], manifest: &Manifest, roots: &Roots) -> Result<()> {
    let names = stored.iter().map(|facts| manifest.without_seed(&facts.name));
    for (facts, [optimum, best_known]) in stored.iter().zip(references::published(manifest, names, roots)?) {
        if optimum.or(facts.optimum) != facts.optimum || best_known != facts.best_known {
            bail!("the instance {} has other published values now", quoted(&facts.name));
        }
    }
    Ok(())
}
