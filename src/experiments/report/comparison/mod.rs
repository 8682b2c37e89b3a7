//! The paper's tables with ours in them: under each printed row, one from the authors' instances and one from fresh ones.
//!
//! Nothing is computed here. Each cell is looked up in a table that some experiment has made, and is marked by its
//! `likeness` to the printed cell.

mod definition;
mod difference;
mod likeness;
mod line;

use serde::Serialize;

use super::Section;
use super::exhibit::caveat::Caveat;
use super::exhibit::published::PRINTED_TABLE;
use super::exhibit::table::{Cell, Datum, Table};
use crate::error::Result;
use crate::experiments::files::project::Project;
use crate::wording::quoted;
use definition::{Definition, PrintedCell, PrintedTable};
use difference::Difference;
use likeness::Likeness;
use line::{Entry, Line, Origin};

const LEGEND: &str = "✓ equal to the printed cell, ≈ within chance of it, ≠ not within chance.";

/// One of the paper's tables, as the prose around it sees it.
#[derive(Serialize)]
pub(crate) struct Comparison {
    number: u32,
    #[serde(skip)]
    pub(super) table: Table,
    #[serde(skip)]
    pub(super) is_headline: bool,
    /// The names of the tables whose cells it shows.
    #[serde(skip)]
    pub(super) sources: Vec<String>,
    theirs: Counts,
    fresh: Counts,
    logs: Counts,
    differences: Vec<Difference>,
}

/// The cells of one source that have been compared, by their likeness.
#[derive(Default, Serialize)]
struct Counts {
    cells: usize,
    equal: usize,
    within_chance: usize,
    different: usize,
}

/// All of the paper's tables. One of ours that is missing gets a line in `notes`.
pub(super) fn all(
    project: &Project,
    sections: &[Section],
    notes: &mut Vec<String>,
) -> Result<Vec<Comparison>> {
    let (definitions, place) = Definition::read_all(project)?;
    let mut comparisons: Vec<Comparison> = Vec::new();
    for (position, definition) in definitions.iter().enumerate() {
        let mut find = |name: &String| {
            let found = sections.iter().flat_map(|section| &section.tables).find(|table| table.name == *name);
            let fault =
                || place.at(position).error(format!("no experiment makes the table {}", quoted(name)));
            notes.extend(found.is_none().then(|| fault().to_string()));
            found
        };
        let sources = [
            definition.logs.as_ref().map(|logs| (Origin::Logs, logs)),
            Some((Origin::Theirs, &definition.theirs)),
            Some((Origin::Fresh, &definition.fresh)),
        ];
        let lines = sources.into_iter().flatten().map(|(origin, source)| Line {
            origin,
            source,
            table: find(&source.table),
            chance: source.chance.as_ref().and_then(&mut find),
        });
        let lines: Vec<Line<'_>> = lines.collect();
        let printed = definition.printed(project)?;
        let fault = lines.iter().find_map(|line| line.fault(&printed));
        notes.extend(fault.map(|fault| place.at(position).error(fault).to_string()));
        comparisons.push(Comparison::new(definition, &printed, &lines)?);
    }
    Ok(comparisons)
}

impl Comparison {
    fn new(definition: &Definition, printed: &PrintedTable, lines: &[Line<'_>]) -> Result<Self> {
        let mut table = Table::new(&[&printed.corner, "From"], &[]);
        table.columns.extend(printed.headings());
        table.name = format!("{PRINTED_TABLE}{}", definition.number);
        table.caption = format!("Table {}. {}", definition.number, definition.caption);
        table.notes.extend([LEGEND.to_owned()].into_iter().chain(definition.note.clone()));
        if lines.iter().any(|line| line.is_partial(printed)) {
            table.notes.push(
                "Results that are out of date are left out, and so are the marks that need them.".to_owned(),
            );
        }
        let fresh =
            lines.iter().find(|line| matches!(line.origin, Origin::Fresh)).and_then(|line| line.table);
        table.notes.extend(fresh.iter().flat_map(|fresh| &fresh.caveats).map(Caveat::in_full));
        let departure = lines.iter().find_map(|line| line.table?.departure.clone());
        // The remarks are about what the published protocol gives.
        let remarks = if departure.is_some() { &[] } else { &definition.remarks[..] };
        table.notes.extend(departure);

        let (number, is_headline) = (definition.number, definition.is_headline);
        let sources = lines.iter().map(|line| line.source.table.clone()).collect();
        let [theirs, fresh, logs] = Default::default();
        let mut comparison =
            Self { number, table, is_headline, sources, theirs, fresh, logs, differences: Vec::new() };
        for (row, cells) in &printed.rows {
            let entries_of = |line: &Line<'_>| -> Vec<Option<Entry>> {
                cells
                    .iter()
                    .enumerate()
                    .map(|(at, cell)| line.entry(row, at, &printed.columns, cell))
                    .collect()
            };
            let entries: Vec<(Origin, Vec<Option<Entry>>)> =
                lines.iter().map(|line| (line.origin, entries_of(line))).collect();
            comparison.add_rows(definition, row, cells, &entries);
            for (at, (column, cell)) in printed.columns.iter().zip(cells).enumerate() {
                let own =
                    entries.iter().filter_map(|(origin, entries)| Some((*origin, entries[at].as_ref()?)));
                comparison.differences.extend(Difference::of(remarks, [row, column], cell, own.collect()));
            }
        }

        // Every row of the tidy file needs its name, but the reader needs it only once.
        let mut table = comparison.table.with_tidy_csv()?;
        table.rows.iter_mut().skip(1).filter(|row| !row.is_apart).for_each(|row| row.cells[0].text.clear());
        Ok(Self { table: table.laid_out(), ..comparison })
    }

    /// Adds a printed row, and ours below it.
    fn add_rows(
        &mut self,
        definition: &Definition,
        row: &String,
        printed: &[PrintedCell],
        entries: &[(Origin, Vec<Option<Entry>>)],
    ) {
        let all_entries = || entries.iter().flat_map(|(_, entries)| entries.iter().flatten());
        let is_size = definition.size_row.as_ref() == Some(row);
        let is_one_line = is_size && all_entries().all(|entry| entry.likeness == Some(Likeness::Equal));
        let from = if is_one_line { "All" } else { "The paper" };
        let is_apart = !self.table.rows.is_empty();
        let cells = printed.iter().enumerate().map(|(at, cell)| {
            // Our own cell tells what each of the printed numbers is.
            let ours = entries.iter().find_map(|(_, entries)| entries[at].as_ref()).into_iter();
            let numbers = ours.flat_map(|entry| &entry.data).zip(likeness::numbers(&cell.text));
            let data = numbers.map(|(datum, value)| Datum { value, ..datum.clone() }).collect();
            Cell { data, ..cell.shown().into() }
        });
        self.table.add_row(row, [from.into()].into_iter().chain(cells)).is_apart = is_apart;

        for (origin, entries) in entries.iter().filter(|_| !is_one_line) {
            let (name, counts) = match origin {
                Origin::Logs if !definition.shows_logs => continue,
                Origin::Logs => ("Their logs", &mut self.logs),
                Origin::Theirs => ("Their instances", &mut self.theirs),
                Origin::Fresh => ("Fresh instances", &mut self.fresh),
            };
            let likenesses = entries.iter().flatten().filter_map(|entry| entry.likeness.as_ref());
            likenesses.filter(|_| !is_size).for_each(|likeness| counts.add(likeness));
            let cells =
                entries.iter().map(|entry| entry.as_ref().map_or("–".into(), |entry| entry.cell(*origin)));
            self.table.add_row(row, [name.into()].into_iter().chain(cells));
        }
    }
}

impl Counts {
    fn add(&mut self, likeness: &Likeness) {
        self.cells += 1;
        *match likeness {
            Likeness::Equal => &mut self.equal,
            Likeness::WithinChance => &mut self.within_chance,
            Likeness::Different(_) => &mut self.different,
        } += 1;
    }
}
