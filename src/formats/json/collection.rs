//! Finding the records in JSON that another tool wrote: a list or a map of them, at the top or inside an object.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::raw::{Entries, Members, RawItems, from_json, nested, scalar};
use crate::error::{Result, bail, error};
use crate::formats::ReadOptions;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::options::ReadOption;
use crate::formats::rows::HeaderRating;
use crate::formats::rows::has_no_value;
use crate::packing::problem::limits::MAX_COLUMNS;
use crate::wording::{quoted, some_names, thousands};

/// How many objects deep records are looked for.
const MAX_DEPTH: usize = 6;
/// The keys of so many records stand for those of all.
const RECORDS_RATED: usize = 20;
/// The path of the whole file.
const TOP: &str = ".";

pub(super) struct Collection<'a> {
    /// The keys that lead to it, as in `data.vms`.
    path: String,
    /// The name of each value, or none at all for a list.
    names: Vec<&'a RawValue>,
    pub(super) values: Vec<&'a RawValue>,
}

/// Looks through an object for the collections whose records have the wanted keys.
struct Search<'a, 's> {
    score: HeaderRating<'s>,
    is_complete: &'s dyn Fn(&[String]) -> bool,
    complete: Vec<Collection<'a>>,
    /// The others, each with its keys.
    incomplete: Vec<(Collection<'a>, Vec<String>)>,
}

impl<'a> Collection<'a> {
    pub(super) fn of_list(values: Vec<&'a RawValue>) -> Self {
        Self { path: TOP.to_owned(), names: Vec::new(), values }
    }

    /// The collection that the options name as the sheet, or else the only one whose keys are complete.
    pub(super) fn find(
        text: &'a str,
        options: &ReadOptions,
        score: HeaderRating<'_>,
        is_complete: &dyn Fn(&[String]) -> bool,
    ) -> Result<Self> {
        let (top, option): (&RawValue, String) = (from_json(text)?, options.name(ReadOption::Key("sheet")));
        if let Some(path) = &options.file.sheet {
            let found =
                follow(top, path, MAX_DEPTH).map(|value| Self::at(value, path.clone())).transpose()?;
            return found.flatten().ok_or_else(|| {
                error!("the file has no list or map at {}, which {option} names", quoted(path))
            });
        }
        // Only at the top can a map of numbers be told from a record, or from metadata such as a page number.
        if let Some(whole) = Self::at(top, TOP.to_owned())?.filter(Self::is_of_amounts) {
            return Ok(whole);
        }

        let mut search = Search { score, is_complete, complete: Vec::new(), incomplete: Vec::new() };
        search.visit(top, TOP.to_owned(), MAX_DEPTH)?;
        if search.complete.len() > 1 {
            let paths = some_names(search.complete.iter().map(|found| found.path.as_str()));
            bail!("{paths} all have the wanted keys; pick one with {option}");
        }
        // Without a complete one, the nearest gives the most useful error.
        let rating = |(found, keys): &(Self, Vec<String>)| ((search.score)(keys), found.names.is_empty());
        let nearest = search.incomplete.into_iter().rev().max_by_key(rating).map(|(found, _)| found);
        search.complete.pop().or(nearest).ok_or_else(|| {
            error!("this JSON has no `items`, no other list of records, and is no map from names to numbers")
        })
    }

    /// None for a value that is neither a list nor an object.
    fn at(value: &'a RawValue, path: String) -> Result<Option<Self>> {
        let (names, values) = match value.get().as_bytes()[0] {
            b'[' => (Vec::new(), nested::<RawItems<'_>>(value)?.0),
            b'{' => nested::<Entries<'_>>(value)?.0.into_iter().unzip(),
            _ => return Ok(None),
        };
        Ok(Some(Self { path, names, values }))
    }

    /// Whether it is a map from names to numbers, of which some may be missing.
    pub(super) fn is_of_amounts(&self) -> bool {
        let is_amount = |value: &&RawValue| {
            value.get().starts_with(|first: char| first.is_ascii_digit() || first == '-')
                || has_no_value(&scalar(value))
                || (value.get().starts_with('"') && Quantity::parse(&scalar(value)).is_ok())
        };
        !self.names.is_empty() && self.values.iter().all(is_amount)
    }

    /// The keys and values of a record. The name that a map gives it is among them, and a bare number in a map has
    /// the key `resource`. An object inside it gives its own members, with keys such as `price.hourly`.
    pub(super) fn members(&self, position: usize, resource: &str) -> Result<Members<'a>> {
        let (value, name) = (self.values[position], self.names.get(position));
        let Members(mut members) = match name {
            Some(_) if !value.get().starts_with(['{', '[']) => {
                Members(vec![(resource.to_owned().into(), value)])
            }
            _ => nested(value)?,
        };
        if let Some(name) = name.filter(|_| members.iter().all(|(key, _)| !key.eq_ignore_ascii_case("name")))
        {
            members.insert(0, (Cow::Borrowed("name"), name));
        }
        if members.iter().any(|(_, value)| value.get().starts_with('{')) {
            members = flattened(members, MAX_DEPTH)?;
        }
        Ok(Members(members))
    }

    /// Says where the records were found, if that was a choice.
    pub(super) fn note(&self, options: &ReadOptions) -> Option<String> {
        (self.path != TOP && options.file.sheet.is_none()).then(|| {
            let option = options.name(ReadOption::Key("sheet"));
            format!(
                "reading the records under {}, and nothing else in the file; {option} picks others",
                quoted(&self.path)
            )
        })
    }

    /// The keys of the first records, or None if it is no collection of records.
    fn keys(&self) -> Result<Option<Vec<String>>> {
        // A list stays one of records if it has other values too, so that those are refused and not the list passed over.
        let mut records = self.values.iter().filter(|value| value.get().starts_with('{')).peekable();
        if records.peek().is_none() || records.clone().count() < self.names.len() {
            return Ok(None);
        }
        let mut keys: Vec<String> = Vec::new();
        for &record in records.take(RECORDS_RATED) {
            // A key whose value has parts names no column of numbers, but perhaps the way to other records.
            let plain = nested::<Entries<'_>>(record)?
                .0
                .into_iter()
                .filter(|(_, value)| !value.get().starts_with(['{', '[']));
            keys.extend(plain.map(|(key, _)| scalar(key).into_owned()));
        }
        keys.sort_unstable();
        keys.dedup();
        Ok(Some(keys))
    }
}

impl<'a> Search<'a, '_> {
    fn visit(&mut self, value: &'a RawValue, path: String, depth: usize) -> Result<()> {
        // A list without any object holds no records, and splitting a long one would take much memory.
        if depth == 0 || !value.get().starts_with(['{', '[']) || !value.get().contains('{') {
            return Ok(());
        }
        let Some(found) = Collection::at(value, path)? else { return Ok(()) };
        let keys = found.keys()?;
        let is_complete = keys.as_ref().is_some_and(|keys| (self.is_complete)(keys));

        // An object of objects may be a mere wrapper. With one entry that has records inside, it is taken for one.
        let known = self.complete.len();
        let looked_at = if is_complete { RECORDS_RATED } else { usize::MAX };
        for (name, value) in found.names.iter().zip(&found.values).take(looked_at) {
            let path = if found.path == TOP {
                scalar(name).into_owned()
            } else {
                format!("{}.{}", found.path, scalar(name))
            };
            self.visit(value, path, depth - 1)?;
        }
        match keys {
            Some(_) if is_complete && (found.values.len() > 1 || self.complete.len() == known) => {
                self.complete.push(found)
            }
            Some(keys) if !is_complete => self.incomplete.push((found, keys)),
            _ => {}
        }
        Ok(())
    }
}

type Member<'a> = (Cow<'a, str>, &'a RawValue);

fn flattened<'a>(members: Vec<Member<'a>>, depth: usize) -> Result<Vec<Member<'a>>> {
    let mut flat: Vec<Member<'a>> = Vec::new();
    for (key, value) in members {
        if depth > 1 && value.get().starts_with('{') {
            let inner = flattened(nested::<Members<'_>>(value)?.0, depth - 1)?;
            flat.extend(inner.into_iter().map(|(name, value)| (format!("{key}.{name}").into(), value)));
        } else {
            flat.push((key, value));
        }
        if flat.len() > MAX_COLUMNS {
            bail!("a record has more than the limit of {} values", thousands(MAX_COLUMNS));
        }
    }
    Ok(flat)
}

/// The value at a path. A key may itself hold a point.
fn follow<'a>(value: &'a RawValue, path: &str, depth: usize) -> Option<&'a RawValue> {
    if path == TOP {
        return Some(value);
    }
    let Entries(entries) = nested(value).ok().filter(|_| depth > 0)?;
    entries.into_iter().find_map(|(key, value)| match path.strip_prefix(scalar(key).as_ref())? {
        "" => Some(value),
        rest => follow(value, rest.strip_prefix('.')?, depth - 1),
    })
}
