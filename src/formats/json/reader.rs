//! Reading the capacities and the items of a JSON instance.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::collection::Collection;
use super::raw::{Entries, Limited, Members, RawItems, from_json, nested, scalar};
use super::records::Records;
use super::writer::VERSION;
use crate::error::{Result, bail};
use crate::formats::ReadOptions;
use crate::formats::amounts::capacities::{Capacities, Capacity};
use crate::formats::options::ReadOption;
use crate::formats::rows::HeaderRating;
use crate::formats::syntax::text::LineFinder;
use crate::formats::table::{Cells, HeaderScore, Items};
use crate::formats::workload::builder::WorkloadBuilder;
use crate::wording::{counted, nearest};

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
    items: RawItems<'a>,
}

/// The heading of the numbers in a map from names to numbers, unless a capacity names them.
const VALUE: &str = "value";

/// Splits a file into its items and what vecpack's own document says about them.
fn open<'a>(
    text: &'a str,
    options: &ReadOptions,
    score: HeaderRating<'_>,
    is_complete: &dyn Fn(&[String]) -> bool,
) -> Result<(Document<'a>, Collection<'a>)> {
    let empty =
        Document { version: None, name: None, resources: None, capacities: None, items: Limited(Vec::new()) };
    if options.file.sheet.is_none() {
        // A bare array is a list of items, without capacities.
        if text.trim_start().starts_with('[') {
            return Ok((empty, Collection::of_list(from_json::<RawItems<'_>>(text)?.0)));
        }
        match from_json::<Document<'_>>(text) {
            Ok(mut document) => {
                let items = Collection::of_list(std::mem::take(&mut document.items.0));
                return Ok((document, items));
            }
            Err(error) if is_meant_for_vecpack(text)? => return Err(error),
            Err(_) => {}
        }
    }
    Ok((empty, Collection::find(text, options, score, is_complete)?))
}

/// Whether a file has what only vecpack's own document has. It is then held to that document's keys, so that a slip in
/// one of them is never passed over.
fn is_meant_for_vecpack(text: &str) -> Result<bool> {
    let Entries(entries) = from_json(text)?;
    let has_items = entries.iter().any(|(key, value)| scalar(key) == "items" && value.get().starts_with('['));
    Ok(entries.iter().any(|(key, value)| {
        let value: &str = value.get();
        match nearest(&scalar(key), ["capacities", "capacity", "resources", "items", "version"]) {
            Some("capacities" | "capacity") => value.starts_with(['[', '{']),
            Some("resources" | "items") => value.starts_with('[') && !value.contains('{'),
            Some(_) => has_items && value.starts_with(|first: char| first.is_ascii_digit()),
            None => false,
        }
    }))
}

/// Gives `visit` each key of each record with its value, and returns the names that a document gives its resources.
pub(in crate::formats) fn for_each_cell(
    text: &str,
    options: &ReadOptions,
    score: HeaderRating<'_>,
    is_complete: &dyn Fn(&[String]) -> bool,
    mut visit: impl FnMut(&str, &str),
) -> Result<Vec<String>> {
    let (document, items) = open(text, options, score, is_complete)?;
    for position in 0..items.values.len() {
        // What is no record has no keys, and the real reading reports it.
        let Ok(Members(mut members)) = items.members(position, VALUE) else { continue };
        // This is the order of the resources, and so of the dimensions in stored certificates.
        members.sort_by(|(a, _), (b, _)| a.cmp(b));
        members.iter().for_each(|(key, value)| visit(key, &scalar(value)));
    }
    Ok(document.resources.map_or_else(Vec::new, |names| names.0))
}

pub(in crate::formats) fn read(text: &str, options: &ReadOptions) -> Result<WorkloadBuilder> {
    let score = HeaderScore::new(options);
    let (document, found) = open(text, options, &|keys| score.of(keys), &|keys| score.is_complete(keys))?;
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

    if found.is_of_amounts() && capacities.0.len() > 1 {
        bail!(
            "this is a map from names to numbers, which has one resource, but {} capacities are given",
            capacities.0.len()
        );
    }

    // Each item becomes a row, and is read by the rules for tables. The first one settles the columns.
    let is_unordered = document.capacities.is_some_and(|value| value.get().starts_with('{'));
    let mut records = Records::new(options, capacities, own.as_ref(), is_unordered);
    let mut items: Option<Items<'_>> = None;
    for (position, item) in found.values.iter().enumerate() {
        let line = lines.line_of(item.get());
        let (row, columns) = records.row(&found, position, line).map_err(|error| error.at_line(line))?;
        let items = match &mut items {
            Some(items) => items,
            None => {
                let first =
                    items.insert(Items::new(capacities, options, Cells::of_records(), Some((row, columns)))?);
                first.builder.notes = found.note(options).into_iter().chain(columns.notes()).collect();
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
