//! From a plan to its outcome files, for `run` and `reproduce`.

use std::path::Path;

use crate::cli::terminal;
use crate::experiments::files::output::Files;
use crate::experiments::runner::execution::journal::Journal;
use crate::experiments::runner::execution::shard::Shard;
use crate::experiments::runner::execution::{RunResults, Runner};
use crate::experiments::runner::plan::Plan;
use crate::experiments::runner::stored::origin::Origin;
use crate::experiments::runner::stored::provenance::Provenance;
use crate::experiments::runner::stored::reuse::Reusable;
use crate::experiments::runner::stored::{self, Stored};
use crate::wording::{counted, printable, thousands};
use crate::{Result, SimdPath};

/// Where results may be taken from, instead of being computed.
#[derive(Default)]
pub(super) struct Earlier {
    pub(super) journal: Journal,
    pub(super) outcomes: Option<Stored>,
}

/// The outcomes in a folder. Missing or damaged ones are no error, because they are about to be replaced.
pub(super) fn outcomes_in(folder: &Path) -> Option<Stored> {
    Stored::read(folder).ok()
}

/// Runs a plan, or a shard of it, and gives its outcome files.
pub(super) fn compute(
    plan: &Plan<'_>,
    shard: Option<Shard>,
    earlier: Earlier,
    simd: SimdPath,
) -> Result<Files> {
    let manifest = plan.manifest;
    // Taken first, so that it is of the programs as they were when the run began.
    let origin = if shard.is_some() { Origin::of_shard(manifest)? } else { Origin::of(manifest)? };
    // A shard keeps every run, whatever the manifest records, so rows that stand for several are of no use to it.
    let outcomes = earlier.outcomes.as_ref().filter(|_| shard.is_none());
    let reusable = outcomes.and_then(|stored| Reusable::new(stored, manifest, &origin));

    let runner = Runner::new(plan, shard.unwrap_or(Shard::WHOLE)).reusing(reusable.as_ref());
    let progress =
        terminal::progress_bar(runner.total_runs(), "runs").with_message(printable(&manifest.name));
    let mut results = runner.run(&earlier.journal, simd, &progress)?;
    drop(progress);
    if shard.is_none() {
        results.outcomes.complete(&manifest.protocol)?;
    }
    tell_work(&manifest.name, &results);

    let mut provenance = Provenance::new(plan, shard, simd, results.seconds);
    if let Some(Stored { provenance: Some(then), outcomes, .. }) = outcomes
        && results.reused_runs > 0
    {
        if results.computed_runs == 0 && *outcomes == results.outcomes && then.is_of_whole() {
            // Nothing new has been computed, so the files stay as they are.
            provenance = then.clone();
        } else {
            provenance.add_machines_of(then);
            if manifest.is_timed() && provenance.has_several_cpus() {
                terminal::note("the reused times are from another CPU; --fresh measures all on this one");
            }
        }
    }
    stored::files(&results.outcomes, origin, provenance)
}

fn tell_work(name: &str, results: &RunResults) {
    let reused = match results.reused_runs {
        0 => String::new(),
        runs => format!(", {} reused", thousands(runs)),
    };
    terminal::tell(format!(
        "{}: {} computed{reused}",
        printable(name),
        counted(results.computed_runs, "run")
    ));
    let failed: u64 = results.outcomes.failures.values().sum();
    if failed > 0 {
        terminal::note(format!(
            "{} of external programs gave no valid packing; see failures.csv",
            counted(failed, "run")
        ));
    }
}
