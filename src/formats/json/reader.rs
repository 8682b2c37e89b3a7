//! Reading the capacities and the items of a JSON instance.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::raw::{Limited, Members, from_json, nested, scalar};
use super::records::Records;
use super::writer::VERSION;
use crate::error::{Result, bail};
use crate::formats::ReadOptions;
use crate::formats::amounts::capacities::{Capacities, Capacity};
use crate::formats::options::ReadOption;
use crate::formats::syntax::text::LineFinder;
use crate::formats::table::{Cells, Items};
use crate::formats::workload::builder::WorkloadBuilder;
use crate::packing::problem::limits::MAX_ITEMS;
use crate::wording::counted;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document<'a> {
    version: Option<u32>,
    name: Option<String>,
    /// Names for a list of capacities.
    resources: Option<Limited<String>>,
    #[serde(borrow, alias = "capacity")]
    capacities: Option<&'a RawValue>,
    #[serde(borrow)]
    items: Limited<&'a RawValue, { MAX_ITEMS as usize }>,
}

pub(in crate::formats) fn read(text: &str, options: &ReadOptions) -> Result<WorkloadBuilder> {
    // A bare array is a list of items, without capacities.
    let document: Document<'_> = match text.trim_start().starts_with('[') {
        true => {
            Document { version: None, name: None, resources: None, capacities: None, items: from_json(text)? }
        }
        false => from_json(text)?,
    };
    if let Some(version) = document.version.filter(|&version| version != VERSION) {
        bail!("format version {version} is unknown; this release reads version {VERSION}");
    }

    // Capacities among the options replace those of the file.
    let mut lines = LineFinder::new(text);
    let own = document.capacities.map(|value| {
        capacities(value, document.resources.as_ref().map(|names| &names.0[..]))
            .map_err(|error| error.at_line(lines.line_of(value.get())))
    });
    let own: Option<Capacities> = own.transpose()?;
    let Some(capacities) = options.capacities.as_ref().or(own.as_ref()) else {
        let example = options.name(ReadOption::CapacitiesLike { cpu: 64, memory: "256Gi" });
        bail!("the file has no `capacities`; give them by name, as in {example}");
    };

    // Each item becomes a row, and is read by the rules for tables. The first one settles the columns.
    let is_unordered = document.capacities.is_some_and(|value| value.get().starts_with('{'));
    let mut records = Records::new(options, capacities, own.as_ref(), is_unordered);
    let mut items: Option<Items<'_>> = None;
    for item in document.items.0 {
        let line = lines.line_of(item.get());
        let (row, columns) = records.row(item, line).map_err(|error| error.at_line(line))?;
        let items = match &mut items {
            Some(items) => items,
            None => {
                let first =
                    items.insert(Items::new(capacities, options, Cells::of_records(), Some((row, columns)))?);
                first.builder.notes = columns.notes();
                first
            }
        };
        // A document with its own capacities was written for vecpack, and holds no totals.
        items.add(row, columns, own.is_some())?;
    }

    records.check_keys()?;
    let items = items.map_or_else(|| Items::new(capacities, options, Cells::of_records(), None), Ok)?;
    let mut builder = items.finish()?;
    builder.name = document.name;
    Ok(builder)
}

fn capacities(value: &RawValue, names: Option<&[String]>) -> Result<Capacities> {
    if value.get().starts_with('{') {
        let Members(members) = nested(value)?;
        let texts: Vec<Cow<'_, str>> = members.iter().map(|(_, value)| scalar(value)).collect();
        return Capacities::from_pairs(
            members.iter().zip(&texts).map(|((name, _), text)| (name.as_ref(), text.as_ref())),
        );
    }
    let Limited(values): Limited<&RawValue> = nested(value)?;
    if let Some(names) = names {
        if names.len() != values.len() {
            bail!(
                "expected a capacity for each of the {}, found {}",
                counted(names.len(), "resource"),
                values.len()
            );
        }
        let texts: Vec<Cow<'_, str>> = values.into_iter().map(scalar).collect();
        return Capacities::from_pairs(names.iter().map(String::as_str).zip(texts.iter().map(Cow::as_ref)));
    }
    Ok(Capacities(
        values.into_iter().map(|value| Capacity::new(None, &scalar(value))).collect::<Result<_>>()?,
    ))
}
