//! Reading the logs that a manifest names, for the analysis to compare the outcomes with.

pub(super) mod log_tables;

use crate::error::Result;
use crate::experiments::analysis::agreement::{LoggedResult, Logs};
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::Outcomes;
use crate::experiments::runner::plan::data::Roots;
use crate::formats::authors_log::{self, LogRow};
use crate::formats::syntax::text;
use crate::packing::solver::Algorithm;

/// Returns `None` if the manifest names no logs.
pub(crate) fn compare_with_logs(manifest: &Manifest, roots: &Roots, ours: &Outcomes) -> Result<Option<Logs>> {
    if manifest.written.logs.is_empty() {
        return Ok(None);
    }
    let mut logs = Logs::about(ours);
    for (position, log) in manifest.written.logs.iter().enumerate() {
        let place = manifest.place.at("logs").at(position);
        let path = place.check(roots.file(&log.path))?;
        let rows = authors_log::parse(&text::read_bytes(&path)?);
        let results = rows.and_then(|rows| rows.into_iter().map(with_canonical_spec).collect());
        let results: Vec<LoggedResult> = results.map_err(|error| error.in_file(path.display()))?;
        place.check(logs.compare(results, log.dimensions, &manifest.protocol, ours))?;
    }
    Ok(Some(logs))
}

fn with_canonical_spec(row: LogRow) -> Result<LoggedResult> {
    let algorithm = row
        .spec
        .map(|spec| spec.parse::<Algorithm>())
        .transpose()
        .map_err(|error| error.at_line(row.line))?;
    Ok(LoggedResult {
        instance: row.instance,
        logged_as: row.logged_as,
        spec: algorithm.map(|algorithm| algorithm.to_string()),
        histogram: row.histogram,
    })
}
