//! How the outcomes compare with the authors' logs.

use std::collections::{BTreeMap, HashSet};

use crate::experiments::analysis::agreement::{LeftOut, LogComparison, Logs, SLACK, STANDARD_ERRORS};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::sides::name_of_spec;
use crate::experiments::report::exhibit::table::{Cell, Table};
use crate::wording::{counted, thousands};

fn logs<'a>(input: &ExhibitInput<'a>) -> (&'a Logs, Vec<&'a LogComparison>) {
    let logs = input.logs.expect("checked with the manifest");
    let selected: HashSet<usize> = input.selected.iter().copied().collect();
    (logs, logs.comparisons.iter().filter(|row| selected.contains(&row.instance)).collect())
}

pub(super) fn counts(input: &ExhibitInput<'_>) -> Table {
    let (logs, comparisons) = logs(input);
    let mut by_configuration: BTreeMap<usize, Vec<&LogComparison>> = BTreeMap::new();
    for row in &comparisons {
        by_configuration.entry(row.configuration).or_default().push(row);
    }
    let mut table = Table::new(&["In the logs", "Ours"], &["Rows", "Agree"]);
    let mut add = |name: &str, ours: &str, rows: &[&LogComparison], is_apart: bool| {
        let agreeing = rows.iter().filter(|row| row.agrees()).count();
        table.add_row(name, [ours.to_owned(), thousands(rows.len()), thousands(agreeing)]).is_apart =
            is_apart;
    };
    for (&at, rows) in &by_configuration {
        let protocol = &input.manifest.protocol;
        add(&rows[0].logged_as, &name_of_spec(protocol, &protocol.configurations[at].spec), rows, false);
    }
    let (randomised, deterministic): (Vec<&LogComparison>, Vec<&LogComparison>) =
        comparisons.iter().partition(|row| row.is_randomised);
    add("All deterministic", "", &deterministic, true);
    add("All randomised", "", &randomised, false);
    let LeftOut { other_algorithms, other_instances, repeats } = logs.left_out;
    table.noting(format!(
        "Deterministic results agree if they are equal, and means if they differ by at most {STANDARD_ERRORS} standard \
         errors of the difference + {SLACK} bins. Not compared: {} of other algorithms, {} on other instances, and {} \
         logged a second time.",
        counted(other_algorithms, "row"),
        thousands(other_instances),
        thousands(repeats)
    ))
}

pub(super) fn exceptions(input: &ExhibitInput<'_>) -> Table {
    let mut table = Table::new(&["Instance", "In the logs"], &["Logged", "Ours", "Allowed difference"]);
    for row in logs(input).1.into_iter().filter(|row| !row.agrees()) {
        let numbers =
            [row.logged, row.ours, row.allowed].map(|number| Cell::rounded(number, input.decimals(2)));
        table.add_row(
            &input.instances()[row.instance].name,
            [Cell::from(&row.logged_as)].into_iter().chain(numbers),
        );
    }
    if table.rows.is_empty() { table.noting("There is none.") } else { table }
}
