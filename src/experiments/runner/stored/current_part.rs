//! The part of some outcomes that still fits an edited manifest, so that a report loses only what rests on the rest.

use std::collections::{BTreeSet, HashSet};

use rayon::prelude::*;

use super::mismatch::{check_references, difference};
use super::origin::{Origin, proves_bounds};
use crate::error::{Result, bail};
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::{BOUND, InstanceFacts, Outcomes, Outdated, SpecParts};
use crate::experiments::runner::plan::Plan;
use crate::experiments::runner::plan::data::Roots;

/// Gives the outcomes the manifest's instances, drops the rows that it would not give, and records what is thus missing.
/// It fails if nothing can be vouched for.
pub(super) fn keep(outcomes: &mut Outcomes, then: &Origin, manifest: &Manifest, roots: &Roots) -> Result<()> {
    let now = Origin::of(manifest)?;
    if then.seeds != now.seeds || then.record.is_empty() != now.record.is_empty() {
        bail!("every row has changed");
    }

    let mut instances: HashSet<String> = HashSet::new();
    if roots.has_instances_of(manifest) && roots.has_references_of(manifest) {
        let plan = Plan::of_instances(manifest, roots)?;
        let planned: Vec<InstanceFacts> =
            plan.instances.par_iter().map(|it| it.facts()).collect::<Result<_>>()?;
        let current = planned.into_iter().map(|now| {
            let stored = outcomes.position_of(&now.name).map(|at| &outcomes.instances[at]);
            stored.filter(|then| difference(then, &now).is_none()).cloned().unwrap_or_else(|| {
                instances.insert(now.name.clone());
                now
            })
        });
        outcomes.instances = current.collect();
    } else if then.instances != now.instances {
        bail!("the instances have changed, and their files are not at hand");
    } else if roots.has_references_of(manifest) {
        check_references(&outcomes.instances, manifest, roots)?;
    }

    let specs = outdated_specs(then, &now);
    let listed: HashSet<&String> = outcomes.instances.iter().map(|facts| &facts.name).collect();
    let is_current = |instance: &String, spec: &String| {
        listed.contains(instance)
            && !instances.contains(instance)
            && now.runs.contains_key(spec)
            && !specs.contains(spec)
    };
    outcomes.results.retain(|(instance, spec), _| is_current(instance, spec));
    outcomes.failures.retain(|(instance, spec, _), _| is_current(instance, spec));
    outcomes.groups = manifest.protocol.group_members();
    outcomes.outdated = Outdated { instances, specs };
    Ok(())
}

fn outdated_specs(then: &Origin, now: &Origin) -> HashSet<String> {
    let changed: Vec<&str> =
        then.changed_algorithms(now).into_iter().chain(then.changed_programs(now)).collect();
    let is_changed = |spec: &str| changed.contains(&SpecParts::of(spec).method);
    let other_runs = |spec: &String| then.runs.get(spec) != now.runs.get(spec);
    let mut outdated: HashSet<String> =
        now.runs.keys().filter(|spec| other_runs(spec) || is_changed(spec)).cloned().collect();

    // Where only the best of a set is kept, nothing is known of a set that has other members, or a changed one.
    let is_lost = |set: &&BTreeSet<String>| {
        (then.record != now.record && !then.recorded_sets.contains(*set))
            || set.iter().any(|it| outdated.contains(it))
    };
    let lost: Vec<String> = now.recorded_sets.iter().filter(is_lost).flatten().cloned().collect();
    outdated.extend(lost);

    let mut provers = then.runs.keys().chain(now.runs.keys()).filter(|spec| proves_bounds(spec));
    let has_other_prover = now.bound_effort > 0 && provers.any(|spec| other_runs(spec) || is_changed(spec));
    if then.bound_effort != now.bound_effort || is_changed(BOUND) || has_other_prover {
        outdated.insert(BOUND.to_owned());
    }
    outdated
}
