//! Results on single instances, like the paper's Tables 4 to 6.

use super::{Material, Table};
use crate::Result;
use crate::analysis::Summary;
use crate::wording::listed;

const MAX_INSTANCES: usize = 1000;

pub(super) fn table(material: &Material<'_>) -> Result<Table> {
    let grid = &material.manifest.grid;
    let selection = material.single_instances(MAX_INSTANCES)?;
    let summaries = material.analysis.summaries(&selection)?;
    let mut table = Table::over("Algorithm", &selection);
    table.add_row("Lower bound", selection.instances().map(|at| material.instances()[at].lower_bound));

    let cell = |instance: usize, label: usize| match summaries.get(&(instance, label)) {
        Some(summary) if !grid.is_randomised(label) => summary.best.to_string(),
        Some(Summary { mean, low, high, .. }) if low == high => format!("{mean:.2} ({low})"),
        Some(Summary { mean, low, high, .. }) => format!("{mean:.2} ({low}–{high})"),
        None => "–".to_owned(),
    };
    for labels in &material.rows {
        let cells =
            selection.instances().map(|instance| listed(labels.iter().map(|&label| cell(instance, label))));
        table.add_row(listed(labels.iter().map(|&label| material.label_name(label))), cells);
    }
    table.rows[1].is_apart = true;
    Ok(table.noting(
        "Bins of the best configuration. For a randomised algorithm: mean (fewest–most) of the configuration with \
         the lowest mean.",
    ))
}
