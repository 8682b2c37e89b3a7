//! The items of a JSON instance as rows. A record's keys are its headings, and may differ from the next one's.

use serde_json::value::RawValue;

use super::collection::Collection;
use super::raw::{Limited, Members, nested, scalar};
use crate::error::{Error, Result, bail};
use crate::formats::rows::Row;
use crate::formats::table::{Columns, Heading, ResourceColumn};
use crate::formats::{Capacities, ReadOptions};
use crate::wording::counted;

pub(super) struct Records<'a> {
    options: &'a ReadOptions,
    /// The capacities in use, and the file's own, whose order a list of demands follows.
    capacities: &'a Capacities,
    own: Option<&'a Capacities>,
    /// Whether the file's capacities are an object, whose keys other tools freely reorder.
    is_unordered: bool,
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

impl<'a> Records<'a> {
    pub(super) fn new(
        options: &'a ReadOptions,
        capacities: &'a Capacities,
        own: Option<&'a Capacities>,
        is_unordered: bool,
    ) -> Self {
        Self { options, capacities, own, is_unordered, row: Row::default(), last: None, never_seen: None }
    }

    /// The row has the record's values, and after them its list of demands, if it has one.
    pub(super) fn row(
        &mut self,
        items: &Collection<'_>,
        position: usize,
        line: usize,
    ) -> Result<(&Row, &Columns)> {
        let item: &RawValue = items.values[position];
        let (members, list) = match item.get().starts_with('[') {
            true => (Vec::new(), Some(item)),
            false => {
                let Members(members) =
                    items.members(position, self.capacities.names().next().unwrap_or_default())?;
                let list =
                    members.iter().find(|(key, value)| key == "demands" && value.get().starts_with('['));
                let list = list.map(|&(_, list)| list);
                (members, list)
            }
        };
        self.row.clear();
        self.row.line = line;
        members.iter().for_each(|(_, value)| self.row.push(&scalar(value)));
        if let Some(list) = list {
            let Limited(values): Limited<&RawValue> = nested(list)?;
            self.check_length(values.len())?;
            values.into_iter().for_each(|value| self.row.push(&scalar(value)));
        }

        let keys = members.iter().map(|(key, _)| key);
        let shape = match self.last.take() {
            Some(last) if last.has_list == list.is_some() && last.keys.iter().eq(keys.clone()) => last,
            _ => self.shape(keys.map(|key| key.to_string()).collect(), list.is_some(), line)?,
        };
        Ok((&self.row, &self.last.insert(shape).columns))
    }

    fn shape(&mut self, keys: Vec<String>, has_list: bool, line: usize) -> Result<Shape> {
        if !has_list && self.capacities.names().next().is_none() {
            bail!("the item has no list of `demands`");
        }
        let resources = self.capacities.names().filter(|_| !has_list);
        // A record may lack the key of a rule. It may lack any other if the options say what that means, or may leave
        // the record out.
        let mut columns = Columns::find_some(&keys, resources, self.options)?;
        let is_strict = self.options.file.missing.is_none() && self.options.file.conditions.is_empty();
        let is_needed =
            |key: &&String| self.options.annotations().iter().all(|it| it.column.as_ref() != Some(key));
        if let Some(key) = columns.absent.iter().filter(|_| is_strict).find(is_needed) {
            return Err(columns.lacks(key));
        }
        let lacking =
            || columns.absent.iter().map(|key| (key.clone(), columns.lacks(key).at_line(line))).collect();
        self.never_seen.get_or_insert_with(lacking).retain(|(key, _)| columns.absent.contains(key));
        if has_list {
            let shifted =
                |column: ResourceColumn| ResourceColumn { position: keys.len() + column.position, ..column };
            columns.resources = self.listed_columns()?.into_iter().map(shifted).collect();
        }
        Ok(Shape { keys, has_list, columns })
    }

    fn check_length(&self, length: usize) -> Result<()> {
        let expected = self.own.unwrap_or(self.capacities).0.len();
        if self.is_unordered && expected > 1 {
            bail!("a list of demands needs `capacities` as a list too, with their names in `resources`");
        }
        if length != expected {
            bail!("expected {}, one per capacity, found {length}", counted(expected, "demand"));
        }
        Ok(())
    }

    /// Where in a list of demands each resource stands.
    fn listed_columns(&self) -> Result<Vec<ResourceColumn>> {
        let layout = self.own.unwrap_or(self.capacities);
        let names: Vec<String> = layout.names().map(str::to_owned).collect();
        if !std::ptr::eq(layout, self.capacities)
            && (!names.is_empty() || self.capacities.0.len() != layout.0.len())
        {
            return Ok(Columns::find(&names, self.capacities.names(), &ReadOptions::default())?.resources);
        }
        let unit = |position: usize| Heading::parse(names.get(position).map_or("", String::as_str)).unit;
        Ok((0..layout.0.len()).map(|position| ResourceColumn { position, unit: unit(position) }).collect())
    }

    /// Refuses a wanted key that no record has, which is a slip and not a missing value.
    pub(super) fn check_keys(self) -> Result<()> {
        self.never_seen.into_iter().flatten().next().map_or(Ok(()), |(_, error)| Err(error))
    }
}
