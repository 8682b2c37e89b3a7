//! Results on single instances, like the paper's Tables 4 to 6.

use crate::Result;
use crate::experiments::analysis::Summary;
use crate::experiments::manifest::TableKind;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::{Cell, Table};
use crate::wording::listed;

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let protocol = input.protocol();
    let selection = input.single_instances(TableKind::Detail.most_instances())?;
    let summaries = input.analysis.summaries(&selection);
    let mut table = Table::over("Algorithm", &selection);
    let bounds = selection.instances().map(|at| input.instances()[at].lower_bound);
    table.add_row("Lower bound", bounds.map(|bins| Cell::showing(bins, [("bins", bins as f64)])));

    // The result of one algorithm on one instance.
    let part = |instance: usize, label: usize| {
        let mut part = match summaries.get(&(instance, label)) {
            Some(summary) if !protocol.is_randomised(label) => {
                Cell::showing(summary.best, [("bins", summary.best as f64)])
            }
            Some(&Summary { mean, low, high, .. }) => {
                let range = if low == high { low.to_string() } else { format!("{low}–{high}") };
                let data = [("mean bins", mean), ("fewest bins", low as f64), ("most bins", high as f64)];
                Cell::showing(format!("{mean:.2} ({range})"), data)
            }
            None => "–".into(),
        };
        part.data.iter_mut().for_each(|datum| datum.row = Some(input.label_name(label).to_owned()));
        part
    };

    // A row may list several algorithms side by side.
    for labels in &input.rows {
        let cells = selection.instances().map(|instance| {
            let parts: Vec<Cell> = labels.iter().map(|&label| part(instance, label)).collect();
            let text = listed(parts.iter().map(|part| &part.text));
            Cell { data: parts.into_iter().flat_map(|part| part.data).collect(), ..text.into() }
        });
        table.add_row(listed(labels.iter().map(|&label| input.label_name(label))), cells);
    }

    table.rows[1].is_apart = true;
    Ok(table.noting(
        "Bins of the best configuration. For a randomised algorithm: mean (fewest–most) of the configuration with \
         the lowest mean.",
    ))
}
