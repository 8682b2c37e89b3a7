//! From a plan to its outcome files, for `run` and `reproduce`.

use std::collections::HashSet;
use std::path::Path;

use crate::cli::terminal;
use crate::experiments::files::output::Files;
use crate::experiments::outcomes::{FAILURE_LOG_FILE, FAILURE_LOG_TITLE, FailureKind, Outcomes};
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

pub(super) struct Computed {
    pub(super) outcomes: Outcomes,
    pub(super) files: Files,
}

/// Runs a plan, or a shard of it.
pub(super) fn compute(
    plan: &Plan<'_>,
    shard: Option<Shard>,
    earlier: Earlier,
    simd: SimdPath,
) -> Result<Computed> {
    let manifest = plan.manifest;
    // Taken first, so that it is of the programs as they were when the run began.
    let origin = if shard.is_some() { Origin::of_shard(manifest)? } else { Origin::of(manifest)? };
    // A shard keeps every run, whatever the manifest records, so rows that stand for several are of no use to it.
    let outcomes = earlier.outcomes.as_ref().filter(|_| shard.is_none());
    let reusable = outcomes.and_then(|stored| Reusable::new(stored, plan, &origin));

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
        if results.computed_runs == 0
            && *outcomes == results.outcomes
            && then.is_of_whole()
            && then.has_inputs_of(&provenance)
        {
            // Nothing new has been computed, so the files stay as they are.
            provenance = then.clone();
        } else {
            provenance.add_machines_of(then);
            if manifest.is_timed() && provenance.has_several_cpus() {
                terminal::note("the reused times are from another CPU; --fresh measures all on this one");
            }
        }
    }
    let mut files = stored::files(&results.outcomes, origin, provenance)?;
    if !results.failure_reports.is_empty() {
        let reports: String = results.failure_reports.iter().map(|report| format!("\n{report}\n")).collect();
        files.insert(FAILURE_LOG_FILE.to_owned(), format!("{FAILURE_LOG_TITLE}\n{reports}").into_bytes());
    }
    Ok(Computed { outcomes: results.outcomes, files })
}

fn tell_work(name: &str, results: &RunResults) {
    let reused = match results.reused_runs {
        0 => String::new(),
        runs => format!(", {} reused", thousands(runs)),
    };
    let failures = results.outcomes.failures.iter();
    let skipped: u64 = failures
        .filter(|((.., failure), _)| failure.kind == FailureKind::Skipped)
        .map(|(_, runs)| runs)
        .sum();
    terminal::tell(format!(
        "{}: {} computed{reused}",
        printable(name),
        counted(results.computed_runs - skipped, "run")
    ));

    // The configurations of a grid usually fail alike, so one speaks for each program.
    let mut programs: HashSet<&str> = HashSet::new();
    results.failure_reports.iter().filter(|report| programs.insert(&report.program)).for_each(terminal::note);
    let failed: u64 = results.outcomes.failures.values().sum();
    if failed > 0 {
        terminal::note(format!(
            "{} of external programs gave no valid packing; see failures.csv and {FAILURE_LOG_FILE}",
            counted(failed, "run")
        ));
    }
}
