//! Reading a table: its header, its capacities, and then its rows.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cells::Cells;
use super::columns::{Columns, position};
use super::formula::unguard;
use super::headings::{CAPACITY_SUFFIX, Heading, key, same_heading};
use super::items::Items;
use crate::error::{Result, bail, error};
use crate::formats::options::ReadOption;
use crate::formats::rows::{Fit, Sheet};
use crate::formats::workload::builder::WorkloadBuilder;
use crate::formats::{Capacities, ReadOptions};
use crate::packing::problem::limits::MAX_DIMENSIONS;
use crate::wording::{listed, quoted};

/// Rates rows as the header of a table with the wanted resources.
pub(in crate::formats) struct HeaderScore {
    /// The keys of each resource's name and of its stem. None for a table that carries its own capacities.
    wanted: Option<Vec<[String; 2]>>,
}

impl HeaderScore {
    pub(in crate::formats) fn new(options: &ReadOptions) -> Self {
        let keys = |name: &str| [key(name), key(&Heading::parse(name).stem)];
        Self { wanted: options.capacities.as_ref().map(|given| given.names().map(keys).collect()) }
    }

    pub(in crate::formats) fn of(&self, cells: &[String]) -> Fit {
        let Some(wanted) = &self.wanted else {
            return cells.iter().filter(|cell| resource_of(cell).is_some()).count().into();
        };
        let exact: HashSet<String> = cells.iter().map(|cell| key(cell)).collect();
        let texts = cells.iter().filter(|cell| cell.contains(char::is_alphabetic));
        let stems: HashSet<String> = texts.map(|cell| key(&Heading::parse(cell).stem)).collect();
        let is_found =
            |[name, stem]: &&[String; 2]| exact.contains(name) || (!stem.is_empty() && stems.contains(stem));
        Fit {
            found: wanted.iter().filter(is_found).count(),
            exact: wanted.iter().filter(|[name, _]| exact.contains(name)).count(),
        }
    }

    /// Whether a header has all that is wanted.
    pub(in crate::formats) fn is_complete(&self, headings: &[String]) -> bool {
        self.of(headings).found >= self.wanted.as_ref().map_or(1, Vec::len)
    }
}

pub(in crate::formats) fn read(sheet: &Sheet<'_>, options: &ReadOptions) -> Result<WorkloadBuilder> {
    let at_header = |error: crate::Error| error.at_line(sheet.header_line);
    let own: Vec<(&str, usize)> = own_capacity_columns(sheet).map_err(at_header)?;
    let names: Vec<&str> = match &options.capacities {
        Some(given) => given.names().collect(),
        None => own.iter().map(|&(name, _)| name).collect(),
    };
    if names.is_empty() {
        let columns = listed(sheet.headings.iter().take(40).map(|heading| quoted(heading)));
        let example = options.name(ReadOption::CapacitiesLike { cpu: 64, memory: "256Gi" });
        bail!(
            "read as a table, this needs the bin's capacities by column name, as in {example}; its columns are {columns}"
        );
    }
    let columns = Columns::find(&sheet.headings, names.into_iter(), options).map_err(at_header)?;
    let cells = || Cells::of_table(sheet, &columns, options);
    let capacities =
        options.capacities.clone().map_or_else(|| own_capacities(sheet, &own, cells(), options), Ok)?;

    let mut rows = sheet.rows();
    let mut row = rows.next_even_if_flawed()?;
    let mut items = Items::new(&capacities, options, cells(), row.map(|row| (row, &columns)))?;
    items.builder.notes = columns.notes();
    while let Some(found) = row {
        // A row that carries the capacities was written by vecpack, and not added as a total.
        items.add(found, &columns, own.first().is_some_and(|&(_, column)| !found.text(column).is_empty()))?;
        row = rows.next_even_if_flawed()?;
    }
    items.finish()
}

/// `cpu` for `cpu_capacity`.
fn resource_of(heading: &str) -> Option<&str> {
    let (resource, suffix) = heading.split_at_checked(heading.len().checked_sub(CAPACITY_SUFFIX.len())?)?;
    same_heading(suffix, CAPACITY_SUFFIX).then(|| unguard(resource))
}

fn own_capacity_columns<'a>(sheet: &'a Sheet<'_>) -> Result<Vec<(&'a str, usize)>> {
    let mut found: Vec<(&str, usize)> = Vec::new();
    let named = sheet
        .headings
        .iter()
        .enumerate()
        .filter_map(|(column, heading)| Some((resource_of(heading)?, column)));
    for (name, column) in named.take(MAX_DIMENSIONS as usize + 1) {
        if let Some(resource) = position(&sheet.headings, name)? {
            found.push((unguard(&sheet.headings[resource]), column));
        }
    }
    Ok(found)
}

fn own_capacities(
    sheet: &Sheet<'_>,
    columns: &[(&str, usize)],
    mut cells: Cells<'_>,
    options: &ReadOptions,
) -> Result<Capacities> {
    let mut found: Option<(Vec<String>, Capacities)> = None;
    let mut rows = sheet.rows();
    while let Some(row) = rows.next_even_if_flawed()? {
        // Most rows repeat the first or leave the cells empty, and need no parsing.
        let texts = columns.iter().map(|&(_, column)| row.value(column));
        if row.flaw.is_some()
            || texts.clone().all(str::is_empty)
            || found.as_ref().is_some_and(|(first, _)| texts.clone().eq(first))
        {
            continue;
        }

        // Other text may still mean the same capacities, as `1Gi` and `1024Mi` do.
        let numbers: Result<Vec<Cow<'_, str>>> =
            columns.iter().map(|&(_, column)| cells.number(row, column)).collect();
        let capacities = numbers.and_then(|numbers| {
            Capacities::from_pairs(
                columns.iter().zip(&numbers).map(|(&(name, _), number)| (name, number.as_ref())),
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
