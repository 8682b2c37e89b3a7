//! Reading a table: its header, its capacities, and then its rows.

use std::borrow::Cow;

use super::cells::Cells;
use super::columns::Columns;
use super::items::Items;
use crate::error::{Result, bail, error};
use crate::formats::meaning::{Outline, Planner, ROWS_SAMPLED, position, resource_of};
use crate::formats::options::ReadOption;
use crate::formats::rows::Sheet;
use crate::formats::syntax::formula::unguard;
use crate::formats::workload::builder::WorkloadBuilder;
use crate::formats::{Capacities, ReadOptions};
use crate::packing::problem::limits::MAX_DIMENSIONS;
use crate::wording::{listed, quoted};

pub(in crate::formats) fn read(
    sheet: &Sheet<'_>,
    options: &ReadOptions,
    planner: &Planner<'_>,
) -> Result<WorkloadBuilder> {
    let at_header = |error: crate::Error| error.at_line(sheet.header_line);
    let own: Vec<OwnCapacity<'_>> = own_capacity_columns(sheet).map_err(at_header)?;
    let capacities =
        planner.needs_own_capacities().then(|| own_capacities(sheet, &own, options)).transpose()?;
    let plan = planner.plan(&Outline::of_sheet(sheet, ROWS_SAMPLED, options)?, capacities.as_ref())?;

    let columns = Columns::find(&sheet.headings, &plan, options).map_err(at_header)?;
    let cells = Cells::of_table(sheet, columns.of_amounts().collect(), options);
    let (mut items, mut rows) = (Items::new(&plan, options, cells)?, sheet.rows());
    while let Some(row) = rows.next_even_if_flawed()? {
        // A row that carries the capacities was written by vecpack, and not added as a total.
        items.add(row, &columns, own.first().is_some_and(|it| !row.text(it.column).is_empty()))?;
    }
    items.finish()
}

/// A column such as `cpu_capacity`, with the name and the column of its resource.
struct OwnCapacity<'a> {
    column: usize,
    name: &'a str,
    demands: usize,
}

fn own_capacity_columns<'a>(sheet: &'a Sheet<'_>) -> Result<Vec<OwnCapacity<'a>>> {
    let mut found: Vec<OwnCapacity<'_>> = Vec::new();
    let named = sheet
        .headings
        .iter()
        .enumerate()
        .filter_map(|(column, heading)| Some((resource_of(heading)?, column)));
    for (name, column) in named.take(MAX_DIMENSIONS as usize + 1) {
        if let Some(demands) = position(&sheet.headings, name)? {
            found.push(OwnCapacity { column, name: unguard(&sheet.headings[demands]), demands });
        }
    }
    Ok(found)
}

fn own_capacities(
    sheet: &Sheet<'_>,
    columns: &[OwnCapacity<'_>],
    options: &ReadOptions,
) -> Result<Capacities> {
    if columns.is_empty() {
        let columns = listed(sheet.headings.iter().take(40).map(|heading| quoted(heading)));
        let example = options.name(ReadOption::CapacitiesLike { cpu: 64, memory: "256Gi" });
        bail!(
            "read as a table, this needs the bin's capacities by column name, as in {example}; its columns are {columns}"
        );
    }
    let mut cells = Cells::of_table(sheet, columns.iter().map(|it| it.demands).collect(), options);
    let mut found: Option<(Vec<String>, Capacities)> = None;
    let mut rows = sheet.rows();
    while let Some(row) = rows.next_even_if_flawed()? {
        // Most rows repeat the first or leave the cells empty, and need no parsing.
        let texts = columns.iter().map(|it| row.value(it.column));
        if row.flaw.is_some()
            || texts.clone().all(str::is_empty)
            || found.as_ref().is_some_and(|(first, _)| texts.clone().eq(first))
        {
            continue;
        }

        // Other text may still mean the same capacities, as `1Gi` and `1024Mi` do.
        let numbers: Result<Vec<Cow<'_, str>>> =
            columns.iter().map(|it| cells.number(row, it.column)).collect();
        let capacities = numbers.and_then(|numbers| {
            Capacities::from_pairs(
                columns.iter().zip(&numbers).map(|(it, number)| (it.name, number.as_ref())),
            )
        });
        let capacities = capacities.map_err(|error| error.at_line(row.line))?;
        if found.as_ref().is_some_and(|(_, first)| *first != capacities) {
            bail!(at row.line, "the capacities differ from those above; all bins must be alike");
        }
        found = Some((texts.map(str::to_owned).collect(), capacities));
    }

    let none = || error!(at sheet.header_line, "the capacity columns are empty; fill them, or give {}", options.name(ReadOption::Key("capacity")));
    found.map(|(_, capacities)| capacities).ok_or_else(none)
}
