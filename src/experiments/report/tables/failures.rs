//! The runs of external programs that gave no packing. Every report with any starts with this table.

use std::collections::BTreeMap;

use crate::experiments::analysis::Analysis;
use crate::experiments::outcomes::{FailureKind, Outcomes};
use crate::experiments::report::exhibit::sides::name_of_spec;
use crate::experiments::report::exhibit::table::Table;
use crate::experiments::report::pages::escape::safe_name;
use crate::wording::{counted, thousands};

pub(crate) fn table(experiment: &str, outcomes: &Outcomes, analysis: &Analysis<'_>) -> Option<Table> {
    let mut found: BTreeMap<(&str, FailureKind), (String, u64)> = BTreeMap::new();
    for ((instance, algorithm, failure), runs) in &outcomes.failures {
        found
            .entry((algorithm, failure.kind))
            .or_insert_with(|| (format!("{instance}: {}", failure.detail), 0))
            .1 += runs;
    }
    let mut table = no_failures(experiment);
    for ((algorithm, kind), (first, runs)) in found {
        table.add_row(
            name_of_spec(analysis.protocol, algorithm),
            [kind.title().to_owned(), first, thousands(runs)],
        );
    }
    let instances = match analysis.incomplete_instances.len() {
        0 => String::new(),
        count => format!(", and the {} on which any other failed", counted(count, "instance")),
    };
    let note = format!(
        "None of these counts as a result. The other tables leave out a program that gave no packing at all{instances}."
    );
    Some(table.noting(note).laid_out()).filter(|table| !table.rows.is_empty())
}

pub(crate) fn no_failures(experiment: &str) -> Table {
    let mut table = Table::new(&["Program", "Failure", "First case"], &["Runs"]);
    (table.name, table.caption) =
        (format!("{}-failures", safe_name(experiment)), "Runs that gave no valid packing".to_owned());
    table
}
