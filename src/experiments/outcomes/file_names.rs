//! The files of an outcome folder, and how to tell them from a user's files with the same names.

use super::rows::has_columns;

pub(crate) const OUTCOMES_FILE: &str = "outcomes.csv";
pub(crate) const INSTANCES_FILE: &str = "instances.csv";
pub(crate) const RESULTS_FILE: &str = "results.csv";
pub(crate) const FAILURES_FILE: &str = "failures.csv";
pub(crate) const FAILURE_LOG_FILE: &str = "failures.log";
pub(crate) const GROUPS_FILE: &str = "groups.csv";
pub(crate) const TIMES_FILE: &str = "times.csv";
pub(crate) const ORIGIN_FILE: &str = "origin.json";
pub(crate) const PROVENANCE_FILE: &str = "provenance.json";
pub(crate) const AGREEMENT_FILE: &str = "agreement.csv";
pub(crate) const LOG_TABLES_FILE: &str = "log-tables.json";

pub(crate) const FAILURE_LOG_TITLE: &str = "The first failure of each program, as vecpack saw it";

/// All files that a run may write.
pub(crate) const RUN_FILES: [&str; 8] = [
    INSTANCES_FILE,
    OUTCOMES_FILE,
    ORIGIN_FILE,
    PROVENANCE_FILE,
    GROUPS_FILE,
    FAILURES_FILE,
    FAILURE_LOG_FILE,
    TIMES_FILE,
];
/// The files that a comparison with logs adds to those.
pub(crate) const COMPARISON_FILES: [&str; 2] = [AGREEMENT_FILE, LOG_TABLES_FILE];

/// The columns of one of the CSV files, without the last one, which has the version of the format.
pub(super) fn header(file: &str) -> Option<&'static str> {
    Some(match file {
        OUTCOMES_FILE => "instance,algorithm,bins,runs",
        INSTANCES_FILE => "instance,class,dimensions,items,lower_bound,best_bound,optimum,best_known,digest",
        FAILURES_FILE => "instance,algorithm,failure,runs,detail",
        TIMES_FILE => "instance,class,dimensions,items,algorithm,runs,seconds",
        RESULTS_FILE => {
            "instance,class,seed,dimensions,items,lower_bound,best_bound,optimum,best_known,label,algorithm,family,runs,failed,best,mean,worst"
        }
        AGREEMENT_FILE => "results,logged,agreeing",
        GROUPS_FILE => "algorithm,group",
        _ => return None,
    })
}

/// Whether a file with one of these names was written by vecpack, to judge by its content.
pub(crate) fn is_outcome_file(name: &str, content: &[u8]) -> bool {
    let keys: &[&str] = match name {
        ORIGIN_FILE => &["format", "bound_effort"],
        PROVENANCE_FILE => &["format", "manifest_sha256"],
        LOG_TABLES_FILE => &["format", "seal"],
        FAILURE_LOG_FILE => return content.starts_with(FAILURE_LOG_TITLE.as_bytes()),
        _ => return header(name).is_some_and(|header| has_columns(content, header)),
    };
    let text = String::from_utf8_lossy(content);
    keys.iter().all(|key| text.contains(&format!("\"{key}\":")))
}
