//! Outcome folders of the first release, which have no `origin.json` and no `times.csv`.

use std::collections::BTreeMap;

use crate::error::{Result, bail};
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::{Protocol, Record};

/// Checks the seed of the runs, which the rows do not show. Returns what could not be checked, if anything.
///
/// The seed was kept only within two hashes in `provenance.json`: that of the manifest, and that of the plan.
/// `is_same_plan` compares the latter, unless the plan cannot be made now.
pub(crate) fn check_without_origin(
    manifest: &Manifest,
    manifest_sha256: &str,
    is_same_plan: impl FnOnce() -> Option<bool>,
) -> Result<Option<&'static str>> {
    if manifest_sha256 == manifest.bundle.sha256() {
        return Ok(None);
    }
    // The plan's hash includes the executable of a program, which may be another here without any harm.
    match manifest.programs().next().is_none().then(is_same_plan).flatten() {
        Some(true) => Ok(None),
        Some(false) if manifest.written.record == Record::All => {
            bail!("their `seed` or `bound_effort` is not the manifest's")
        }
        Some(false) => bail!("their `seed`, `runs`, `record` or `bound_effort` is not the manifest's"),
        None => Ok(Some("the manifest has been edited since, and a change of its seed would go unnoticed")),
    }
}

/// The mean time of a run, from the total time that each spec took on all of so many instances.
pub(crate) fn seconds_a_run(
    spec: &str,
    totals: &BTreeMap<String, f64>,
    protocol: &Protocol,
    instances: usize,
) -> Option<f64> {
    Some(totals.get(spec)? / (protocol.runs_of_spec(spec) * instances as u64) as f64)
}
