//! The new algorithms' best run against FFD and against GH, which the five categories mix.

use crate::Result;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::{Cell, Table};

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let selection = input.selection().with_total("All");
    let results = input.analysis.head_to_head(input.categories(), &selection)?;
    let mut table = Table::new(&["Instances"], &["Items a bin"]);
    for rival in ["Against FFD", "Against GH"] {
        ["wins", "ties", "losses"].into_iter().for_each(|heading| table.add_column(rival, heading));
    }
    table.add_column("Against GH", "bins (%)");

    let seeds = input.manifest.seeds().count();
    let per_seed = |count: i64| {
        Cell::rounded(count as f64 / seeds as f64, if seeds > 1 { input.decimals(1) } else { 0 })
    };
    for (row, (column, result)) in selection.columns.iter().zip(results).enumerate() {
        let items: usize = column.instances.iter().map(|&at| input.instances()[at].items).sum();
        let geometric_bins = result.geometric_bins.max(1) as f64;
        let counts = result.against_ffd.into_iter().chain(result.against_geometric).map(per_seed);
        let extra_bins = 100.0 * (result.new_bins - result.geometric_bins) as f64 / geometric_bins;
        let cells =
            [Cell::rounded(items as f64 / geometric_bins, input.decimals(1))].into_iter().chain(counts);
        table.add_row(column.title(), cells.chain([Cell::rounded(extra_bins, input.decimals(2))])).is_apart =
            row > 0 && row + 1 == selection.columns.len();
    }

    let averaged = if seeds > 1 { format!(", averaged over {seeds} seeds") } else { String::new() };
    Ok(table.noting(format!(
        "Instances on which the best run of the new algorithms has fewer, as many, or more bins than the best of \
         the other group{averaged}. The last column compares the total bins. Items a bin are those of GH's packings."
    )))
}
