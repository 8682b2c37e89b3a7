//! From a table's rows to items.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::columns::{Columns, position, same_heading};
use super::formula::unguard;
use super::numbers::{self, Evidence};
use super::records::{Row, Sheet};
use super::{CAPACITY_SUFFIX, UnitCheck};
use crate::error::{Result, bail, error};
use crate::formats::draft::Draft;
use crate::formats::quantity::Quantity;
use crate::formats::{Capacities, DecimalMark, ReadOptions};
use crate::wording::{listed, quoted};

const TOTAL_LABELS: [&str; 5] = ["total", "totals", "sum", "subtotal", "grand total"];

pub(crate) fn read(text: &str, delimiters: &[u8], options: &ReadOptions) -> Result<Draft> {
    let sheet = Sheet::find(text, delimiters, |cells| match &options.capacities {
        Some(given) => given.names().filter(|name| cells.iter().any(|cell| same_heading(cell, name))).count(),
        None => cells.iter().filter(|cell| resource_of(cell).is_some()).count(),
    })?;
    let at_header = |error: crate::Error| error.at_line(sheet.header_line);
    let own: Vec<(&str, usize)> = own_capacity_columns(&sheet).map_err(at_header)?;
    let names: Vec<&str> = match &options.capacities {
        Some(given) => given.names().collect(),
        None => own.iter().map(|&(name, _)| name).collect(),
    };
    if names.is_empty() {
        let columns = listed(sheet.headings.iter().take(40).map(|heading| quoted(heading)));
        bail!(
            "read as a table, this needs the bin's capacities by column name, as in --capacity cpu=64,memory=256Gi; \
             its columns are {columns}"
        );
    }
    let columns = Columns::find(&sheet.headings, names.into_iter(), options).map_err(at_header)?;
    let table = Table { sheet: &sheet, columns, options, decimal_marks: OnceCell::new() };
    let capacities: Capacities = options.capacities.clone().map_or_else(|| table.own_capacities(&own), Ok)?;
    table.items(&capacities, !own.is_empty())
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
    for (name, column) in named.take(crate::problem::limits::MAX_DIMENSIONS as usize + 1) {
        if let Some(resource) = position(&sheet.headings, name)? {
            found.push((unguard(&sheet.headings[resource]), column));
        }
    }
    Ok(found)
}

struct Table<'a> {
    sheet: &'a Sheet<'a>,
    columns: Columns,
    options: &'a ReadOptions,
    /// The marks that the table's unambiguous numbers use.
    decimal_marks: OnceCell<Vec<DecimalMark>>,
}

impl Table<'_> {
    /// `is_ours` is for a table that vecpack wrote, whose names are guarded against formulas.
    fn items(&self, capacities: &Capacities, is_ours: bool) -> Result<Draft> {
        let mut draft = Draft::new(&capacities.0)?;
        draft.notes.extend(self.columns.note(&self.sheet.headings));
        let mut units = UnitCheck::new(capacities);
        let mut totals = Totals::new(capacities.0.len());
        let mut demands: Vec<Quantity> = Vec::new();
        let mut rows = self.sheet.rows();
        while let Some(row) = rows.next_row()? {
            demands.clear();
            for (dimension, &column) in self.columns.resources.iter().enumerate() {
                let number = self
                    .number(&row, column)
                    .map_err(|cause| units.blame(dimension, &cause).at_line(row.line))?;
                demands.push(units.parse(dimension, &number, row.line)?);
            }
            if totals.equal(&demands) && row.cells().any(is_total_label) {
                draft.notes.push(format!(
                    "line {} holds the totals of the rows above it, and is not an item",
                    row.line
                ));
                continue;
            }
            let copies = self.columns.count.map_or(Ok(1), |column| {
                let count = self.number(&row, column).and_then(|number| Quantity::parse_count(&number));
                count
                    .map_err(|cause| error!(at row.line, "{}: {cause}", quoted(&self.sheet.headings[column])))
            })?;
            totals.add(&demands, copies);
            let name = self
                .columns
                .name
                .map(|column| if is_ours { unguard(row.text(column)) } else { row.text(column) });
            draft.add(row.line, name, &demands, copies)?;
        }
        draft.notes.extend(units.notes());
        Ok(draft)
    }

    fn own_capacities(&self, columns: &[(&str, usize)]) -> Result<Capacities> {
        let mut found: Option<(Vec<String>, Capacities)> = None;
        let mut rows = self.sheet.rows();
        while let Some(row) = rows.next_row()? {
            let cells = columns.iter().map(|&(_, column)| row.value(column));
            if cells.clone().all(str::is_empty)
                || found.as_ref().is_some_and(|(first, _)| cells.clone().eq(first))
            {
                continue;
            }
            let numbers: Result<Vec<Cow<'_, str>>> =
                columns.iter().map(|&(_, column)| self.number(&row, column)).collect();
            let capacities = numbers.and_then(|numbers| {
                Capacities::from_pairs(
                    columns.iter().zip(&numbers).map(|(&(name, _), number)| (name, number.as_ref())),
                )
            });
            let capacities = capacities.map_err(|error| error.at_line(row.line))?;
            if found.as_ref().is_some_and(|(_, first)| *first != capacities) {
                bail!(at row.line, "the capacities differ from those above; all bins must be alike");
            }
            found = Some((cells.map(str::to_owned).collect(), capacities));
        }
        let none = || error!(at self.sheet.header_line, "the capacity columns are empty; fill them or give --capacity");
        found.map(|(_, capacities)| capacities).ok_or_else(none)
    }

    fn number<'r>(&self, row: &Row<'r>, column: usize) -> Result<Cow<'r, str>> {
        numbers::normalise(row.value(column), |found| {
            if self.options.decimal_mark.is_some() {
                return Ok(self.options.decimal_mark);
            }
            Ok(match self.decimal_marks.get_or_init(|| self.marks_in_use())[..] {
                [only] => Some(only),
                // Semicolons are what spreadsheets write where the comma is the decimal mark.
                [] if found == '.' && self.sheet.delimiter != b';' => Some(DecimalMark::Point),
                _ => None,
            })
        })
    }

    fn marks_in_use(&self) -> Vec<DecimalMark> {
        let mut marks: Vec<DecimalMark> = Vec::new();
        let mut rows = self.sheet.rows();
        // A broken row ends the survey; the main pass reports it.
        while let Ok(Some(row)) = rows.next_row() {
            for &column in &self.columns.resources {
                match numbers::evidence(row.value(column)) {
                    Evidence::Shows(mark) if !marks.contains(&mark) => marks.push(mark),
                    _ => {}
                }
            }
        }
        marks
    }
}

fn is_total_label(cell: &str) -> bool {
    TOTAL_LABELS.iter().any(|label| same_heading(cell.trim_end_matches(':'), label))
}

/// Column sums, with and without the counts, to recognise a row of totals.
struct Totals {
    rows: usize,
    sums: Vec<[f64; 2]>,
}

impl Totals {
    fn new(dimensions: usize) -> Self {
        Self { rows: 0, sums: vec![[0.0; 2]; dimensions] }
    }

    fn add(&mut self, demands: &[Quantity], copies: u64) {
        self.rows += 1;
        for ([plain, weighted], demand) in self.sums.iter_mut().zip(demands) {
            *plain += demand.approximate();
            *weighted += demand.approximate() * copies as f64;
        }
    }

    fn equal(&self, demands: &[Quantity]) -> bool {
        let close = |demand: &Quantity, sum: f64| (demand.approximate() - sum).abs() <= 1e-9 * sum;
        let matches =
            |kind: usize| demands.iter().zip(&self.sums).all(|(demand, sums)| close(demand, sums[kind]));
        self.rows > 1 && (matches(0) || matches(1))
    }
}
