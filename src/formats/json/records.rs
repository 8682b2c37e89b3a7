//! The items of a JSON instance as rows. A record's keys are its headings, and may differ from the next one's.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::collection::Collection;
use super::raw::{Limited, Members, nested, scalar};
use crate::error::{Error, Result, bail};
use crate::formats::meaning::{Origin, Outline, Plan, Planner, ROWS_SAMPLED, Sample, locate, no_such_column};
use crate::formats::rows::Row;
use crate::formats::syntax::text::LineFinder;
use crate::formats::table::{Cells, Columns, Items, ResourceColumn, leftovers_among};
use crate::formats::workload::builder::WorkloadBuilder;
use crate::formats::{Capacities, ReadOptions};
use crate::wording::{counted, quoted};

/// The records of a file, with what its document says about them.
pub(super) struct File<'a> {
    pub(super) text: &'a str,
    pub(super) found: &'a Collection<'a>,
    pub(super) own: Option<&'a Capacities>,
    /// The names of the resources in a list of demands, if they have any.
    pub(super) listed: Vec<String>,
    /// The key of the numbers in a map from names to numbers.
    pub(super) amount_key: &'a str,
    /// Whether the file's capacities are an object, whose keys other tools freely reorder.
    pub(super) is_unordered: bool,
}

struct Records<'a> {
    file: &'a File<'a>,
    outline: &'a Outline,
    plan: &'a Plan,
    options: &'a ReadOptions,
    row: Row,
    last: Option<Shape>,
    /// The wanted keys that no record has had, each with the error that says so.
    never_seen: Option<Vec<(String, Error)>>,
}

/// The keys of a record, and what they mean.
struct Shape {
    keys: Vec<String>,
    has_list: bool,
    columns: Columns,
}

/// The members of a record, and its list of demands if it is one or has one.
fn parts<'a>(
    found: &Collection<'a>,
    position: usize,
    amount_key: &str,
) -> Result<(Members<'a>, Option<Vec<&'a RawValue>>)> {
    let item: &RawValue = found.values[position];
    let is_list = |value: &RawValue| value.get().starts_with('[');
    let members = if is_list(item) { Members(Vec::new()) } else { found.members(position, amount_key)? };
    let list =
        members.0.iter().find(|(key, value)| key == "demands" && is_list(value)).map(|&(_, list)| list);
    let list =
        list.or(Some(item).filter(|item| is_list(item))).map(nested::<Limited<&RawValue>>).transpose()?;
    Ok((members, list.map(|list| list.0)))
}

/// The cells of a record for an outline. What is no record has none, and the real reading reports it.
pub(super) fn named_cells<'a>(
    found: &Collection<'a>,
    position: usize,
    amount_key: &str,
    listed: &'a [String],
) -> Vec<(Cow<'a, str>, &'a RawValue)> {
    let Ok((Members(members), list)) = parts(found, position, amount_key) else { return Vec::new() };
    members.into_iter().chain(listed.iter().map(Cow::from).zip(list.unwrap_or_default())).collect()
}

impl File<'_> {
    /// Plans by so many of the records, and reads each as a row of a table. A key that those lack is an error.
    pub(super) fn read(
        &self,
        outlined: usize,
        options: &ReadOptions,
        planner: &Planner<'_>,
    ) -> Result<WorkloadBuilder> {
        let (mut sample, items) = (Sample::of_rows(ROWS_SAMPLED), &self.found.values);
        for position in 0..outlined {
            let cells = named_cells(self.found, position, self.amount_key, &self.listed);
            cells.iter().for_each(|(key, value)| sample.add(key, position, &scalar(value)));
        }
        self.listed.iter().filter(|_| items.is_empty()).for_each(|name| sample.add(name, 0, ""));
        let has_lists =
            !items.is_empty() && parts(self.found, 0, self.amount_key).is_ok_and(|(_, list)| list.is_some());
        let origin = if has_lists { Origin::Lists } else { Origin::Records };
        let outline = &sample.outline(origin, outlined == items.len(), options)?;
        let plan = &planner.plan(outline, self.own)?;

        let mut records =
            Records { file: self, outline, plan, options, row: Row::default(), last: None, never_seen: None };
        let (mut read, mut lines) =
            (Items::new(plan, options, Cells::of_records())?, LineFinder::new(self.text));
        for (position, item) in items.iter().enumerate() {
            let line = lines.line_of(item.get());
            let (row, columns) = records.row(position, line).map_err(|error| error.at_line(line))?;
            // A document with its own capacities was written for vecpack, and holds no totals.
            read.add(row, columns, self.own.is_some())?;
        }

        // A wanted key that no record has is a slip, and not a missing value.
        records.never_seen.into_iter().flatten().next().map_or_else(|| read.finish(), |(_, error)| Err(error))
    }
}

impl Records<'_> {
    /// The row has the record's values, and after them its list of demands, if it has one.
    fn row(&mut self, position: usize, line: usize) -> Result<(&Row, &Columns)> {
        let (Members(members), list) = parts(self.file.found, position, self.file.amount_key)?;
        self.row.clear();
        self.row.line = line;
        members.iter().for_each(|(_, value)| self.row.push(&scalar(value)));
        if let Some(values) = &list {
            self.check_length(values.len())?;
            values.iter().for_each(|value| self.row.push(&scalar(value)));
        }

        let keys = members.iter().map(|(key, _)| key);
        let is_same = |last: &Shape| last.has_list == list.is_some() && last.keys.iter().eq(keys.clone());
        if !self.last.as_ref().is_some_and(is_same) {
            self.last = Some(self.shape(keys.map(|key| key.to_string()).collect(), list.is_some(), line)?);
        }
        Ok((&self.row, &self.last.as_ref().expect("the shape has just been set").columns))
    }

    fn shape(&mut self, keys: Vec<String>, has_list: bool, line: usize) -> Result<Shape> {
        if !has_list && self.plan.resources.iter().all(|it| it.capacity.name.is_none()) {
            bail!("the item has no list of `demands`");
        }
        if let Some(key) = keys.iter().find(|key| !self.outline.has_key(key)) {
            bail!("the first records lack the key {}", quoted(key));
        }
        // A record may lack the key of a rule. It may lack any other if the options say what that means, or may leave
        // the record out.
        let mut columns = Columns::find_some(&keys, self.plan, !has_list, self.options)?;
        let is_strict = self.options.file.missing.is_none() && self.options.file.conditions.is_empty();
        let is_needed = |key: &&String| self.plan.annotations.iter().all(|it| it.column != **key);
        if let Some(key) = columns.absent.iter().filter(|_| is_strict).find(is_needed) {
            return Err(columns.lacks(key));
        }
        let lacking =
            || columns.absent.iter().map(|key| (key.clone(), columns.lacks(key).at_line(line))).collect();
        self.never_seen.get_or_insert_with(lacking).retain(|(key, _)| columns.absent.contains(key));
        if has_list {
            self.find_in_list(&mut columns, keys.len())?;
        }
        Ok(Shape { keys, has_list, columns })
    }

    fn check_length(&self, length: usize) -> Result<()> {
        let expected = self.file.own.map_or(self.plan.resources.len(), |own| own.0.len());
        if self.file.is_unordered && expected > 1 {
            bail!("a list of demands needs `capacities` as a list too, with their names in `resources`");
        }
        if length != expected {
            bail!("expected {}, one per capacity, found {length}", counted(expected, "demand"));
        }
        Ok(())
    }

    /// Finds the resources and the leftovers in a list of demands, which stands in a row from the column `first` on.
    fn find_in_list(&self, columns: &mut Columns, first: usize) -> Result<()> {
        let (resources, listed) = (&self.plan.resources, &self.file.listed);
        let has_own_names = self.file.own.is_some_and(|own| own.names().next().is_some());
        let is_in_order = !has_own_names && self.file.own.is_none_or(|own| own.0.len() == resources.len());
        let names: &[String] = if has_own_names { listed } else { &[] };
        for (position, resource) in resources.iter().enumerate() {
            let position = match is_in_order {
                true => position,
                false => {
                    locate(names, &resource.wanted)?.ok_or_else(|| no_such_column(names, &resource.wanted))?
                }
            };
            columns
                .resources
                .push(ResourceColumn { position: first + position, unit: resource.notation.unit });
        }
        columns.leftovers.extend(leftovers_among(names, first, self.plan));
        Ok(())
    }
}
