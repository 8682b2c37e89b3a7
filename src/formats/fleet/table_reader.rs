//! Reading a table of bins. Its rows go through the same reader as items do, with their capacities as the demands.

use super::bin_rows::{BinRow, BinRows};
use super::cost_and_count::{Costs, parse_count};
use super::outline::Outline;
use super::resources::{Roles, header_score, shared_name};
use crate::error::{Result, bail, error};
use crate::formats::amounts::capacities::Capacity;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::instance::detect;
use crate::formats::options::ReadOption;
use crate::formats::syntax::text;
use crate::formats::table::{HeaderScore, Heading, Tally, listed_headings, locate, no_such_column};
use crate::formats::{BinTable, Capacities, ReadOptions, kubernetes, workbook};
use crate::wording::{listed, quoted};

pub(in crate::formats) struct Bins {
    pub(in crate::formats) rows: BinRows,
    /// The most that any bin has of each resource. The items are read with these capacities.
    pub(in crate::formats) largest: Capacities,
    pub(in crate::formats) notes: Vec<String>,
}

/// `items` is the file of the items, and `options` are those for it.
pub(in crate::formats) fn read_bins(table: &BinTable, items: &[u8], options: &ReadOptions) -> Result<Bins> {
    if options.capacities.is_some() {
        bail!(
            "give either {} or {}, not both",
            options.name(ReadOption::Key("capacity")),
            options.name(ReadOption::Key("bins"))
        );
    }
    let in_table = |error: crate::Error| error.in_file(&table.source);
    let own_options = options.for_bins(table);
    let source = Source::skim(table, &own_options).map_err(in_table)?;
    let mut notes: Vec<String> = Vec::new();
    let resources = source.resources(table, items, options, &mut notes)?;

    let rows = source.read(table, &resources, own_options, &mut notes).map_err(in_table)?;
    let largest = resources.into_iter().enumerate().map(|(dimension, capacity)| Capacity {
        quantity: rows.rows.iter().map(|row| row.capacities[dimension]).fold(Quantity::ZERO, Quantity::max),
        ..capacity
    });
    let largest: Vec<Capacity> =
        largest.map(|it| it.as_meant(false)).collect::<Result<_>>().map_err(in_table)?;
    let notes = notes.into_iter().map(|note| format!("{}: {note}", table.source)).collect();
    Ok(Bins { rows, largest: Capacities(largest), notes })
}

struct Source {
    outline: Outline,
    roles: Roles,
    nodes: Option<kubernetes::Nodes>,
}

impl Source {
    fn skim(table: &BinTable, options: &ReadOptions) -> Result<Self> {
        if !workbook::is_workbook(&table.bytes) {
            let text::Text { content: text, guess } =
                text::decode(&table.bytes, options.file.encoding.as_deref())?;
            if kubernetes::looks_like_kubernetes(&text) {
                let mut nodes = kubernetes::Nodes::read(&text, options)?;
                nodes.notes.extend(detect::note_on_encoding(guess, options));
                let roles = Roles { name: None, cost: None, count: None };
                return Ok(Self {
                    outline: Outline::of_names(nodes.resource_names()),
                    roles,
                    nodes: Some(nodes),
                });
            }
        }

        let outline =
            Outline::of(&table.bytes, options, &header_score, &|cells| header_score(cells).found > 0)?;
        let roles =
            Roles::find(&outline, table, options).map_err(|error| error.at_line(outline.header_line))?;
        Ok(Self { outline, roles, nodes: None })
    }

    /// The resources, each with the unit in which the table gives it.
    fn resources(
        &self,
        table: &BinTable,
        items: &[u8],
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Capacity>> {
        let (headings, at_header) = (&self.outline.headings, |error: crate::Error| {
            error.at_line(self.outline.header_line).in_file(&table.source)
        });
        let named = |name: &String| match locate(headings, name).map_err(at_header)? {
            Some(column) => Ok(self.capacity(name, column, options)),
            // A node does not list what it has none of.
            None if self.nodes.is_some() && name.contains('/') => Ok(bare(name)),
            None => Err(at_header(no_such_column(headings, name))),
        };
        match table.options.resources.is_empty() {
            true => self.shared_resources(table, items, options, notes),
            false => table.options.resources.iter().map(named).collect(),
        }
    }

    /// The columns that both files have, if they hold numbers in at least one of them.
    fn shared_resources(
        &self,
        table: &BinTable,
        items: &[u8],
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Capacity>> {
        let (headings, candidates) =
            (&self.outline.headings, self.roles.others(&self.outline, table, options));
        let stems = candidates.iter().map(|&column| bare(&Heading::parse(&headings[column]).stem));
        let score = HeaderScore::new(&ReadOptions::default().capacities(Capacities(stems.collect())));
        let items =
            Outline::of(items, options, &|cells| score.of(cells), &|cells| score.of(cells).found > 0)?;

        let (mut shared, mut unmatched): (Vec<Capacity>, Vec<String>) = Default::default();
        for column in candidates {
            let has_numbers = self.outline.has_numbers(column);
            let has_demands =
                |name: &str| matches!(locate(&items.headings, name), Ok(Some(it)) if items.has_numbers(it));
            match shared_name(headings, column, &items.headings) {
                Some(name) if has_numbers || has_demands(&name) => {
                    shared.push(self.capacity(&name, column, options))
                }
                // A node lists many resources that nothing asks for, but its limit on pods is easy to forget.
                None if has_numbers && (self.nodes.is_none() || headings[column] == "pods") => {
                    unmatched.push(quoted(&headings[column]))
                }
                _ => {}
            }
        }
        if shared.is_empty() {
            let (ours, theirs) = (listed_headings(headings), listed_headings(&items.headings));
            let cause = "no column of numbers has the name of a column of the items";
            return Err(error!(at self.outline.header_line, "{cause}; this table has {ours}, and the items have {theirs}").in_file(&table.source));
        }

        // An extended resource counts even if no node has any of it.
        let is_missing =
            |name: &&String| self.nodes.is_some() && name.contains('/') && !headings.contains(name);
        shared.extend(items.headings.iter().filter(is_missing).map(|name| bare(name)));
        if !unmatched.is_empty() {
            notes.push(format!("the items have no column for {}, so that limits nothing", listed(unmatched)));
        }
        Ok(shared)
    }

    /// A capacity with the unit of a column, and with a plausible amount.
    fn capacity(&self, name: &str, column: usize, options: &ReadOptions) -> Capacity {
        let heading = &self.outline.headings[column];
        let unit = match &self.nodes {
            Some(_) => kubernetes::Nodes::unit_of(heading),
            None => self.outline.unit_of_cells(column).unwrap_or_else(|| Heading::parse(heading).unit),
        };
        let unit = if options.file.binary_units { unit.binary() } else { unit };
        Capacity { quantity: Quantity::new(unit.multiple().unwrap_or(1).min(1 << 40), 0), unit, ..bare(name) }
    }

    fn read(
        self,
        table: &BinTable,
        resources: &[Capacity],
        options: ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<BinRows> {
        let capacities = Capacities(resources.to_vec());
        if let Some(nodes) = self.nodes {
            return nodes.into_rows(&capacities, notes);
        }

        let heading = |column: Option<usize>| column.map(|column| self.outline.headings[column].clone());
        let Roles { name, cost, count } = self.roles;
        let options = ReadOptions { bin_columns: Some([cost, count].map(heading)), ..options }
            .capacities(capacities)
            .name_column(heading(name).unwrap_or_default())
            .count_column("");
        let mut builder = detect::read_any(&table.bytes, None, &options)?.remove(0);
        notes.append(&mut builder.notes);
        if cost.is_some() && count.is_none() {
            notes.push("there is no `count`, so any number of each type may be used".to_owned());
        }

        let (mut rows, mut costs, mut unpriced): (Vec<BinRow>, Costs, Tally) = Default::default();
        for row in builder.into_rows()? {
            let about = |column: Option<usize>| {
                let subject = quoted(&heading(column).unwrap_or_default());
                move |error: crate::Error| error.about(subject).at_line(row.line)
            };
            let price = cost.map(|_| costs.parse(&row.annotations[0])).transpose().map_err(about(cost))?;
            let stock = parse_count(&row.annotations[1], cost.is_some()).map_err(about(count))?;
            match price.unwrap_or(Some(Quantity::new(1, 0))) {
                Some(cost) => rows.push(BinRow {
                    line: row.line,
                    name: row.name,
                    capacities: row.amounts,
                    cost,
                    count: stock,
                    is_cordoned: false,
                }),
                None => unpriced.add(row.line),
            }
        }
        let subject = quoted(&heading(cost).unwrap_or_default());
        if let Some(note) = unpriced.note(|rows| format!("left out {rows} without a price under {subject}")) {
            if rows.is_empty() {
                let option = options.name(ReadOption::Key("cost_column"));
                bail!(at self.outline.header_line, "no row has a price under {subject}; name another column with {option}");
            }
            notes.push(note);
        }
        BinRows::new(rows, cost.is_some())
    }
}

fn bare(name: &str) -> Capacity {
    Capacity {
        name: Some(name.to_owned()),
        quantity: Quantity::ZERO,
        unit: Unit::NONE,
        counted_in: Unit::NONE,
    }
}
