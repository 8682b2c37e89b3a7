//! Reading the capacities and the items of a JSON instance.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::collection::Collection;
use super::raw::{Entries, Limited, Members, RawItems, from_json, nested, scalar};
use super::records::{File, named_cells};
use super::writer::VERSION;
use crate::error::{Result, bail};
use crate::formats::ReadOptions;
use crate::formats::amounts::capacities::{Capacities, Capacity};
use crate::formats::meaning::{Origin, Outline, Planner, ROWS_SAMPLED, Sample};
use crate::formats::options::ReadOption;
use crate::formats::rows::HeaderRating;
use crate::formats::syntax::text::LineFinder;
use crate::formats::workload::builder::WorkloadBuilder;
use crate::packing::problem::limits::MAX_BIN_TYPES;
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

/// The outline of a table of bins, which is looked at to its end.
pub(in crate::formats) fn outline_of_bins(
    text: &str,
    options: &ReadOptions,
    score: HeaderRating<'_>,
    is_complete: &dyn Fn(&[String]) -> bool,
) -> Result<Outline> {
    let (document, found) = open(text, options, score, is_complete)?;
    let mut sample = Sample::of_rows(MAX_BIN_TYPES);
    document.resources.iter().flat_map(|names| &names.0).for_each(|name| sample.add(name, 0, ""));
    for position in 0..found.values.len() {
        let mut cells =
            named_cells(&found, position, VALUE, document.resources.as_ref().map_or(&[], |names| &names.0));
        // This is the order of the resources, and so of the dimensions in stored certificates.
        cells.sort_by(|(a, _), (b, _)| a.cmp(b));
        cells.iter().for_each(|(key, value)| sample.add(key, position, &scalar(value)));
    }
    sample.outline(Origin::Records, true, options)
}

pub(in crate::formats) fn read(
    text: &str,
    options: &ReadOptions,
    planner: &Planner<'_>,
) -> Result<WorkloadBuilder> {
    let score = &planner.header;
    let (document, found) = open(text, options, &|keys| score.of(keys), &|keys| score.is_complete(keys))?;
    if let Some(version) = document.version.filter(|&version| version != VERSION) {
        bail!("format version {version} is unknown; this release reads version {VERSION}");
    }

    // Capacities among the options replace those of the file.
    let own = document.capacities.map(|value| {
        capacities(value, document.resources.as_ref().map(|names| &names.0[..]))
            .map_err(|error| error.at_line(LineFinder::new(text).line_of(value.get())))
    });
    let own: Option<Capacities> = own.transpose()?;
    if planner.needs_own_capacities() && own.is_none() {
        let example = options.name(ReadOption::CapacitiesLike { cpu: 64, memory: "256Gi" });
        bail!("the file has no `capacities`; give them by name, as in {example}");
    }
    let given = options.capacities.as_ref().or(own.as_ref());
    if let Some(capacities) = given.filter(|it| found.is_of_amounts() && it.0.len() > 1) {
        bail!(
            "this is a map from names to numbers, which has one resource, but {} capacities are given",
            capacities.0.len()
        );
    }

    let listed =
        [own.as_ref(), given].into_iter().flatten().map(|it| it.names().map(str::to_owned).collect());
    let listed =
        listed.chain(document.resources.map(|names| names.0)).find(|names: &Vec<String>| !names.is_empty());
    let file = File {
        text,
        found: &found,
        own: own.as_ref(),
        listed: listed.unwrap_or_default(),
        amount_key: given.and_then(|it| it.names().next()).unwrap_or(VALUE),
        is_unordered: document.capacities.is_some_and(|value| value.get().starts_with('{')),
    };

    // The first records nearly always have all keys. If a later one has another, the plan is made again from all.
    let attempt = |records: usize| file.read(records, options, planner);
    let all = found.values.len();
    let mut builder = attempt(ROWS_SAMPLED.min(all))
        .or_else(|error| if all > ROWS_SAMPLED { attempt(all) } else { Err(error) })?;
    builder.notes.splice(..0, found.note(options));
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
