//! The measured time of each configuration, and how it grows with the number of items.

use super::{Cell, ExhibitInput, Table};
use crate::Result;
use crate::analysis::Exponent;
use crate::outcomes::Facet;
use crate::report::timing::{self, duration_text, exponent_text};

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let (selection, configurations) = (input.selection_or(Facet::Items), timing::configurations(input)?);
    let exponents: Option<Vec<Exponent>> =
        configurations.iter().map(|it| input.analysis.exponent(it.spec, &input.selected)).collect();

    let mut table =
        Table::over("Algorithm", &selection).noting(format!("The mean time of a run. {}", timing::METHOD));
    if exponents.is_some() {
        table.add_column("", "Exponent");
        table.notes.push(
            "Time grows about as the number of items to the power of the exponent, which is fitted within each class and \
             number of dimensions, and shown with its standard error."
                .to_owned(),
        );
    }

    for (row, configuration) in configurations.iter().enumerate() {
        let times = selection
            .columns
            .iter()
            .filter_map(|it| input.analysis.mean_seconds(configuration.spec, &it.instances));
        let times = times.map(|seconds| Cell::showing(duration_text(seconds), [("seconds", seconds)]));
        let exponent = exponents.as_ref().map(|all| all[row]).map(|it| {
            let error = it.standard_error.map(|error| ("standard error", error));
            Cell::showing(exponent_text(it), [("", it.value)].into_iter().chain(error))
        });
        table.add_row(&configuration.name, times.chain(exponent));
    }
    Ok(table)
}
