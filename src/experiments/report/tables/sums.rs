//! Tables that add up over instances: gaps, ratios and totals.

use crate::Result;
use crate::experiments::analysis::{Gap, Selection};
use crate::experiments::manifest::ConfigurationChoice;
use crate::experiments::outcomes::Judge;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::{Cell, Table};

pub(super) fn gaps(input: &ExhibitInput<'_>) -> Result<Table> {
    let selection = input.selection().with_total("All");
    let is_by_best = input.judge == Judge::Best;
    let above = |gap: Gap| (gap.bins(input.judge) - gap.reference as f64) / gap.instances as f64;
    let mut table = by_side(input, &selection, above, |gap, decimals| {
        let reached = if is_by_best { gap.reached } else { gap.always_reached };
        let data = [("mean bins above", above(gap)), ("instances reached", reached as f64)];
        Cell::showing(format!("{:.decimals$} ({reached})", above(gap)), data)
    })?;
    table
        .add_row(
            "Instances",
            selection.columns.iter().map(|column| Cell::instances(column.instances.len() as i64)),
        )
        .is_apart = true;
    Ok(table.noting(format!(
        "Bins above {} by {}, averaged over the instances; in brackets, the instances on which {} reaches it. \
         Bold: the smallest gap.",
        input.reference_name(),
        judged_result(input),
        if is_by_best { "that run" } else { "its every run" }
    )))
}

pub(super) fn ratios(input: &ExhibitInput<'_>) -> Result<Table> {
    let ratio = |gap: Gap| gap.ratio(gap.bins(input.judge));
    let table = by_side(input, &input.selection(), ratio, |gap, decimals| {
        Cell::showing(format!("{:.decimals$}", ratio(gap)), [("ratio", ratio(gap))])
    })?;
    Ok(table.noting(format!(
        "Bins of {} ÷ {}. Bold: the lowest.",
        judged_result(input),
        input.reference_name()
    )))
}

pub(super) fn excess(input: &ExhibitInput<'_>) -> Result<Table> {
    let selection = input.selection().with_total("All");
    let above = |gap: Gap| gap.percent_above(gap.bins(input.judge));
    let table = by_side(input, &selection, above, |gap, decimals| {
        Cell::showing(format!("{:.decimals$}", above(gap)), [("per cent above", above(gap))])
    })?;
    Ok(table.noting(format!(
        "Per cent of bins above {}, by {} on each instance. Bold: the least.",
        input.reference_name(),
        judged_result(input)
    )))
}

/// What a row counts with on an instance.
fn judged_result(input: &ExhibitInput<'_>) -> String {
    let configuration = match (input.configuration, input.judge) {
        (ConfigurationChoice::Each, _) => "one fixed configuration",
        (ConfigurationChoice::BestOverall, _) => "the configuration that is best overall",
        (ConfigurationChoice::BestPerInstance, Judge::Best) => "any configuration",
        (ConfigurationChoice::BestPerInstance, Judge::Mean) => "the best configuration",
    };
    format!("the {} of {configuration}", input.judge.name())
}

/// `cell` shows a gap's `value` with some decimals.
fn by_side(
    input: &ExhibitInput<'_>,
    selection: &Selection,
    value: impl Fn(Gap) -> f64,
    cell: impl Fn(Gap, usize) -> Cell,
) -> Result<Table> {
    let sides = input.sides(&input.labels());
    let gaps = &input.gaps(&sides, selection)?;
    let columns =
        (0..selection.columns.len()).map(|column| (0..sides.len()).map(move |side| gaps[&(side, column)]));
    let decimals = input.decimals_to_tell_apart(2, columns.clone().map(|own| own.map(&value).collect()));

    let mut table = Table::over("Algorithm", selection);
    let columns =
        columns.map(|own| lowest_in_bold(own.map(|gap| (value(gap), cell(gap, decimals))).collect()));
    add_columns(&mut table, sides.iter().map(|side| side.name.clone()), columns);
    Ok(table)
}

pub(super) fn totals(input: &ExhibitInput<'_>) -> Result<Table> {
    let protocol = input.protocol();
    let selection = input.selection().with_total("Total");
    let totals = input.analysis.totals(&selection)?;
    let sides = input.sides_by(ConfigurationChoice::Each, &input.labels());
    let configurations: Vec<usize> = sides.iter().map(|side| side.configurations[0]).collect();

    let mut table = Table::over("Configuration", &selection);
    let bound =
        |instances: &[usize]| instances.iter().map(|&at| input.instances()[at].lower_bound).sum::<u64>();
    table.add_row(
        "Lower bound",
        selection
            .columns
            .iter()
            .map(|column| bound(&column.instances))
            .map(|bins| Cell::showing(bins, [("bins", bins as f64)])),
    );

    // Only a randomised configuration has a mean, and so gets decimals.
    let of_column = |column: usize| configurations.iter().map(|&at| totals[&(at, column)]).collect();
    let decimals = input.decimals_to_tell_apart(1, (0..selection.columns.len()).map(of_column));
    let columns = (0..selection.columns.len()).map(|column| {
        let cells = configurations.iter().map(|&at| {
            let (total, decimals) =
                (totals[&(at, column)], if protocol.configurations[at].is_randomised { decimals } else { 0 });
            (total, Cell::showing(format!("{total:.decimals$}"), [("bins", total)]))
        });
        lowest_in_bold(cells.collect())
    });
    add_columns(&mut table, sides.into_iter().map(|side| side.name), columns);
    for (row, &at) in table.rows[1..].iter_mut().zip(&configurations) {
        row.spec = Some(protocol.configurations[at].spec.clone());
    }

    table.rows[1].is_apart = true;
    Ok(table.noting("Bins, added up over the instances; a randomised configuration counts with its mean. Bold: the fewest."))
}

/// Adds rows whose cells were made column by column.
fn add_columns(
    table: &mut Table,
    row_names: impl IntoIterator<Item = String>,
    columns: impl Iterator<Item = Vec<Cell>>,
) {
    let mut columns: Vec<std::vec::IntoIter<Cell>> = columns.map(Vec::into_iter).collect();
    for name in row_names {
        table.add_row(name, columns.iter_mut().filter_map(Iterator::next));
    }
}

/// Cells for one column's values, with the lowest in bold unless all are equal.
fn lowest_in_bold(values: Vec<(f64, Cell)>) -> Vec<Cell> {
    let lowest = values.iter().map(|(value, _)| *value).fold(f64::INFINITY, f64::min);
    let differ = values.iter().any(|(value, _)| *value > lowest);
    values.into_iter().map(|(value, cell)| Cell { is_bold: differ && value == lowest, ..cell }).collect()
}
