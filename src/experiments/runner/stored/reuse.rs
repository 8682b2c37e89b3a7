//! Which stored rows a run may take over. A row is taken only if the present code is sure to give it again: for the
//! same numbers of the instance, the same seed, spec and runs, and the same code behind the algorithm.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::Stored;
use super::origin::{Origin, proves_bounds};
use crate::experiments::outcomes::{BOUND, Histogram, InstanceFacts, Record, SpecParts};
use crate::experiments::runner::plan::Plan;

pub(crate) struct Reusable<'a> {
    stored: &'a Stored,
    then: &'a Origin,
    /// The specs whose runs would be the same now, and perhaps [`BOUND`].
    unchanged: HashSet<&'a str>,
    /// The stored instances, by their seed and their digest.
    instances: HashMap<(u64, &'a str), &'a InstanceFacts>,
    /// The sets of specs of which the new outcomes will keep only the best result, unless they keep every run.
    recorded_sets: Option<Vec<Vec<&'a str>>>,
    is_timed: bool,
}

/// What stands in for all runs of a spec on an instance.
pub(crate) struct StoredRuns<'a> {
    /// There is none if the runs would leave no row, because another spec is known to be better.
    pub(crate) histogram: Option<&'a Histogram>,
    /// This is not a number if no time was kept.
    pub(crate) seconds_a_run: f64,
    pub(crate) best_bound: u64,
}

impl<'a> Reusable<'a> {
    /// `now` is the origin of the outcomes that are to be computed.
    pub(crate) fn new(stored: &'a Stored, plan: &'a Plan<'_>, now: &Origin) -> Option<Self> {
        let (then, manifest) = (stored.origin.as_ref()?, plan.manifest);
        let mut unchanged = unchanged_specs(then, now);
        unchanged.extend(
            unchanged_programs(stored, plan).filter(|&spec| then.runs.get(spec) == now.runs.get(spec)),
        );
        Some(Self {
            stored,
            then,
            unchanged,
            instances: stored.outcomes.instances.iter().map(|facts| (then.key_of(facts), facts)).collect(),
            recorded_sets: manifest.protocol.recorded_sets(),
            is_timed: manifest.is_timed(),
        })
    }

    /// The specs that need not be run on an instance.
    pub(crate) fn on(&self, seed: u64, instance: &InstanceFacts) -> HashMap<&'a str, StoredRuns<'a>> {
        let Some(&facts) = self.instances.get(&(seed, instance.digest.as_str())) else {
            return HashMap::new();
        };
        let rows: Vec<(&str, &Histogram)> = self.stored.outcomes.results_on(&facts.name).collect();
        let winners = self.then.recorded_sets.iter().filter_map(|set| {
            let members = rows.iter().filter(|(spec, _)| set.contains(*spec));
            Some((set, members.min_by_key(|(_, histogram)| histogram.keys().next())?.0))
        });
        let winners: Vec<(&BTreeSet<String>, &str)> = winners.collect();

        let reusable = self.unchanged.iter().filter_map(|&spec| {
            let histogram = rows.iter().find(|(own, _)| *own == spec).map(|&(_, histogram)| histogram);
            let is_enough = match (histogram, &self.recorded_sets) {
                _ if spec == BOUND => true,
                (Some(histogram), None) => self.then.runs.get(spec) == Some(&histogram.values().sum()),
                (None, None) => false,
                // Whatever else a row lacks, it has the fewest bins of its spec.
                (Some(_), Some(_)) => true,
                // A spec without a row has lost to another. It would lose again in each set that still has that winner.
                (None, Some(sets)) => sets.iter().filter(|set| set.contains(&spec)).all(|set| {
                    winners.iter().any(|(earlier_set, winner)| {
                        earlier_set.contains(spec) && set.contains(winner) && self.unchanged.contains(winner)
                    })
                }),
            };
            let seconds_a_run = self.seconds_a_run(&facts.name, spec).filter(|_| is_enough)?;
            Some((spec, StoredRuns { histogram, seconds_a_run, best_bound: facts.proved_bound() }))
        });
        reusable.collect()
    }

    /// Returns `None` if the time is needed, and was not measured.
    fn seconds_a_run(&self, instance: &str, spec: &str) -> Option<f64> {
        let outcomes = &self.stored.outcomes;
        if self.is_timed && spec != BOUND {
            return outcomes.times.seconds(instance, spec);
        }
        let total = self.stored.seconds().and_then(|seconds| seconds.get(spec)).copied().unwrap_or(f64::NAN);
        Some(total / outcomes.instances.len() as f64 / self.then.runs.get(spec).copied().unwrap_or(1) as f64)
    }
}

/// A failure is always tried again. Where only the best results are kept, any row may hide one.
fn unchanged_programs<'a>(stored: &'a Stored, plan: &Plan<'_>) -> impl Iterator<Item = &'a str> {
    let (now, keeps_all) = (plan.program_hashes(), plan.manifest.protocol.record == Record::All);
    let then = stored.provenance.iter().filter(move |provenance| {
        provenance.is_of_whole() && (keeps_all || stored.outcomes.failures.is_empty())
    });
    let same = then
        .flat_map(|provenance| &provenance.programs)
        .filter(move |&(spec, hash)| now.get(spec) == Some(hash));
    same.map(|(spec, _)| spec.as_str())
}

fn unchanged_specs<'a>(then: &'a Origin, now: &Origin) -> HashSet<&'a str> {
    // The same code can behave otherwise if it was built with other versions of its crates than the locked ones.
    let misbehaving = then.changed_algorithms(now);
    let same = then.code.iter().filter(|&(spec, code)| {
        now.code.get(spec) == Some(code)
            && now.runs.get(spec) == then.runs.get(spec)
            && !misbehaving.contains(&SpecParts::of(spec).method)
    });
    let mut unchanged: HashSet<&str> = same.map(|(spec, _)| spec.as_str()).collect();

    // An instance keeps only the highest of the bounds that its provers found, so all of those stand or fall together.
    let provers = || then.runs.keys().map(String::as_str).filter(|spec| proves_bounds(spec)).chain([BOUND]);
    let is_bound_kept =
        then.bound_effort == now.bound_effort && provers().all(|spec| unchanged.contains(spec));
    if now.bound_effort.max(then.bound_effort) > 0 && !is_bound_kept {
        provers().for_each(|spec| _ = unchanged.remove(spec));
    }
    unchanged
}
