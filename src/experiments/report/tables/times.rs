//! The measured time of each configuration, and how it grows with the number of items.

use crate::Result;
use crate::experiments::analysis::Exponent;
use crate::experiments::outcomes::Facet;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::{Cell, Table};
use crate::experiments::report::exhibit::timing::{self, duration_text, exponent_text};

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let (selection, configurations) = (input.selection_or(Facet::Items), timing::configurations(input)?);
    let exponents: Vec<Option<Exponent>> = (configurations.iter())
        .map(|it| input.analysis.exponent(it.spec, &input.selected).filter(|_| !it.goes_by_clock))
        .collect();
    let has_exponents = exponents.iter().any(Option::is_some);

    let mut table =
        Table::over("Algorithm", &selection).noting(format!("The mean time of a run. {}", timing::METHOD));
    if has_exponents {
        table.add_column("", "Exponent");
        table.notes.push(
            "Time grows about as the number of items to the power of the exponent, which is fitted within each class and \
             number of dimensions, and shown with its standard error."
                .to_owned(),
        );
        table.notes.extend(exponents.iter().any(Option::is_none).then(|| timing::NO_EXPONENT.to_owned()));
    }

    for (configuration, exponent) in configurations.iter().zip(exponents) {
        let times = selection
            .columns
            .iter()
            .filter_map(|it| input.analysis.mean_seconds(configuration.spec, &it.instances));
        let times = times.map(|seconds| Cell::showing(duration_text(seconds, input), [("seconds", seconds)]));
        let exponent = exponent.map_or_else(
            || Cell::from("–"),
            |it| {
                let error = it.standard_error.map(|error| ("standard error", error));
                Cell::showing(exponent_text(it, input.decimals(2)), [("", it.value)].into_iter().chain(error))
            },
        );
        table.add_row(&configuration.name, times.chain(has_exponents.then_some(exponent)));
    }
    Ok(table)
}
