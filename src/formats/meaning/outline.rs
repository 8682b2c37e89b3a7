//! The columns of a file, each with what its heading says and a sample of its cells.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::column::Column;
use super::heading::{Heading, key, locate, no_such_column};
use super::vocabulary::Export;
use crate::error::{Error, Result, bail};
use crate::formats::ReadOptions;
use crate::formats::amounts::unit::Unit;
use crate::formats::options::{Condition, Filter, ReadOption};
use crate::formats::rows::{Row, Sheet};
use crate::packing::problem::limits::MAX_COLUMNS;

/// How many rows show what the columns of items are. A table of bins is looked at to its end.
pub(in crate::formats) const ROWS_SAMPLED: usize = 1_000;
/// This keeps the sample of a very wide or long table small.
const MAX_CELLS: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Origin {
    Table,
    /// A record may lack any key.
    Records,
    /// Records with a list of demands, whose resources are named apart from the keys.
    Lists,
    /// The columns are the resources of pods or of nodes, whose numbers are exact.
    Kubernetes,
}

pub(in crate::formats) struct Outline {
    pub(super) columns: Vec<Column>,
    pub(super) headings: Vec<String>,
    known_keys: HashSet<String>,
    pub(super) origin: Origin,
    pub(in crate::formats) header_line: usize,
    /// The program whose conventions the columns follow, if that is known.
    pub(super) program: Option<&'static str>,
}

/// Collects the cells of records, whose keys are not known beforehand.
#[derive(Default)]
pub(in crate::formats) struct Sample {
    columns: Vec<Column>,
    /// The position of each spelling of a heading, and of each key.
    positions: HashMap<String, usize>,
    rows: usize,
}

impl Sample {
    /// Keeps the cells of so many rows in each column.
    pub(in crate::formats) fn of_rows(rows: usize) -> Self {
        Self { rows, ..Self::default() }
    }

    pub(in crate::formats) fn add(&mut self, heading: &str, row: usize, cell: &str) {
        if self.columns.len() >= MAX_COLUMNS && !self.positions.contains_key(heading) {
            return;
        }
        let position = self.positions.get(heading).copied().unwrap_or_else(|| {
            let position = *self.positions.entry(key(heading)).or_insert(self.columns.len());
            if position == self.columns.len() {
                self.columns.push(Column::new(heading));
            }
            self.positions.insert(heading.to_owned(), position);
            position
        });
        let most = self.rows.min(MAX_CELLS / self.columns.len());
        self.columns[position].add(row, cell, most);
    }

    /// `is_whole` says that every record was added.
    pub(in crate::formats) fn outline(
        self,
        origin: Origin,
        is_whole: bool,
        options: &ReadOptions,
    ) -> Result<Outline> {
        Outline::new(self.columns, origin, 1, is_whole, options)
    }
}

impl Outline {
    pub(in crate::formats) fn of_sheet(
        sheet: &Sheet<'_>,
        rows: usize,
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut columns: Vec<Column> = sheet.headings.iter().map(|heading| Column::new(heading)).collect();
        let (mut body, mut is_whole) = (sheet.rows(), false);
        for position in 0..rows.min(MAX_CELLS / columns.len().max(1)) {
            // A broken row ends the sample, and the real reading reports it.
            let Ok(Some(row)) = body.next_even_if_flawed() else {
                is_whole = true;
                break;
            };
            for (at, column) in columns.iter_mut().enumerate().take(row.width()) {
                column.add(position, row.value(at), rows);
            }
        }
        Self::new(columns, Origin::Table, sheet.header_line, is_whole, options)
            .map_err(|error| error.at_line(sheet.header_line))
    }

    /// A column's unit is that of the options, or else that of its program, or else that of its heading.
    fn new(
        mut columns: Vec<Column>,
        origin: Origin,
        header_line: usize,
        is_whole: bool,
        options: &ReadOptions,
    ) -> Result<Self> {
        let export = Export::with_keys(&columns.iter().map(|it| it.key.as_str()).collect::<Vec<&str>>());
        for column in &mut columns {
            column.is_whole &= is_whole;
            column.follow(export.and_then(|export| export.convention_for(&column.key)));
            column.read_numbers(options.file.decimal_mark.filter(|_| origin == Origin::Table));
            if origin == Origin::Kubernetes {
                column.take_as_exact();
            }
        }
        let headings = columns.iter().map(|column| column.heading.clone()).collect();
        let mut outline = Self {
            known_keys: columns.iter().map(|it| it.key.clone()).collect(),
            columns,
            headings,
            origin,
            header_line,
            program: export.map(|it| it.program),
        };
        for given in &options.file.unit {
            if origin == Origin::Kubernetes {
                bail!(
                    "Kubernetes objects have their own units; leave out {}",
                    options.name(ReadOption::Key("unit"))
                );
            }
            let position = outline.named(&given.column)?;
            outline.columns[position].give_unit(given);
        }
        Ok(outline)
    }

    /// Places an error at the header. The line of the first record or object would mislead.
    pub(super) fn blame(&self, error: Error) -> Error {
        if self.origin == Origin::Table { error.at_line(self.header_line) } else { error }
    }

    /// The column that an option names.
    pub(super) fn find(&self, name: &str) -> Result<Option<usize>> {
        locate(&self.headings, name)
    }

    pub(super) fn named(&self, name: &str) -> Result<usize> {
        self.find(name)?.ok_or_else(|| no_such_column(&self.headings, name))
    }

    /// The columns that these options name. One that is missing is left to the reader of the rows, which says so.
    pub(super) fn all_named<'a>(&self, names: impl IntoIterator<Item = &'a String>) -> Vec<usize> {
        names.into_iter().filter_map(|name| self.find(name).ok()?).collect()
    }

    /// The columns that these conditions test, but for known resources: `gpu!=0` does not make the GPUs a label.
    pub(super) fn labels_among<'a>(&self, conditions: impl IntoIterator<Item = &'a Condition>) -> Vec<usize> {
        let mut columns = self.all_named(conditions.into_iter().map(|it| &it.column));
        columns.retain(|&it| !self.columns[it].sense.is_plain() || self.columns[it].is_text());
        columns
    }

    pub(super) fn keys(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.key.as_str()).collect()
    }

    pub(in crate::formats) fn is_of_kubernetes(&self) -> bool {
        self.origin == Origin::Kubernetes
    }

    /// Whether a record's key is among the columns, or would have been one too many.
    pub(in crate::formats) fn has_key(&self, heading: &str) -> bool {
        self.columns.len() >= MAX_COLUMNS || self.known_keys.contains(&key(heading))
    }

    pub(in crate::formats) fn has_numbers(&self) -> bool {
        self.columns.iter().any(Column::has_numbers)
    }

    /// The rows of the sample that have a value in this column and meet the conditions.
    pub(super) fn chosen_rows(&self, column: usize, conditions: &[Condition]) -> Vec<usize> {
        let mut tested: IndexSet<usize> = IndexSet::new();
        let filter = Filter::new(conditions, |name| Ok(self.find(name)?.map(|it| tested.insert_full(it).0)));
        let filter = filter.unwrap_or_default();
        let is_chosen = |&position: &usize| {
            let mut row = Row::default();
            tested.iter().for_each(|&column| row.push(self.columns[column].text_in(position)));
            filter.keeps(&row)
        };
        self.columns[column].cells.iter().map(|&(row, _)| row).filter(is_chosen).collect()
    }

    /// The column with the heading of one in another file, if each of its numbers is larger than all of that one's.
    pub(super) fn larger_namesake(&self, other: &Column) -> Option<usize> {
        let position = self
            .columns
            .iter()
            .position(|it| it.key == other.key && it.has_numbers() && other.has_numbers())?;
        let [theirs, ours] = [other, &self.columns[position]].map(|it| it.amounts_with(Unit::NONE));
        (theirs.last()? < ours.first()?).then_some(position)
    }

    /// The first column that has this name beside a unit.
    pub(super) fn first_with_stem(&self, name: &str) -> Option<usize> {
        let stem = key(&Heading::parse(name).stem);
        self.columns.iter().position(|column| column.subject == stem)
    }
}
