//! Published values for instances, read from CSV files.

use std::collections::HashMap;

use super::data::Roots;
use crate::error::{Result, bail, error};
use crate::experiments::files::glob::name_pattern;
use crate::experiments::manifest::{Manifest, Reference};
use crate::experiments::outcomes::short_name;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::meaning::same_heading;
use crate::formats::rows::{DELIMITERS, Sheet};
use crate::formats::syntax::text;
use crate::wording::{listed, quoted};

/// An instance's optimum and its best known result.
type PublishedValues = [Option<u64>; 2];

/// What a manifest's references say about each of some instances. A later one overrides an earlier one.
pub(crate) fn published<'a>(
    manifest: &Manifest,
    names: impl Iterator<Item = &'a str>,
    roots: &Roots,
) -> Result<Vec<PublishedValues>> {
    let mut instances: Vec<(&str, PublishedValues)> = names.map(|name| (name, [None; 2])).collect();
    for (position, reference) in manifest.written.references.iter().enumerate() {
        manifest.place.at("references").at(position).check(apply(reference, &mut instances, roots))?;
    }
    Ok(instances.into_iter().map(|(_, values)| values).collect())
}

/// Fills in the values of the instances that one reference is about.
fn apply(reference: &Reference, instances: &mut [(&str, PublishedValues)], roots: &Roots) -> Result<()> {
    let path = roots.file(&reference.path)?;
    let values =
        parse(reference, &text::read_bytes(&path)?).map_err(|error| error.in_file(path.display()))?;

    let pattern = reference.instances.as_deref().unwrap_or("*");
    let matcher = name_pattern(pattern)?;
    let mut matching = instances.iter_mut().filter(|(name, _)| matcher.is_match(name)).peekable();
    if matching.peek().is_none() {
        bail!("no instance matches {}", quoted(pattern));
    }

    for (name, known) in matching {
        let name = short_name(name);
        let [optimum, best_known] =
            *values.get(name).ok_or_else(|| error!("{} has no row for {}", path.display(), quoted(name)))?;
        *known = [optimum.or(known[0]), best_known.or(known[1])];
    }
    Ok(())
}

/// Reads the table of a reference, by the names of its instances.
fn parse(reference: &Reference, bytes: &[u8]) -> Result<HashMap<String, PublishedValues>> {
    let text = text::decode(bytes, None)?;
    let position =
        |cells: &[String], heading: &str| cells.iter().position(|cell| same_heading(cell, heading));
    let sheet = Sheet::find(&text.content, DELIMITERS, |cells| {
        usize::from(position(cells, &reference.name).is_some())
    })?;

    // Find the columns that the manifest names.
    let column = |heading: &String| {
        let known = listed(sheet.headings.iter().map(|heading| quoted(heading)));
        let missing = || error!("there is no column {}; the columns are {known}", quoted(heading));
        position(&sheet.headings, heading).ok_or_else(|| missing().at_line(sheet.header_line))
    };
    let (name, optimum, best_known) = (
        column(&reference.name)?,
        reference.optimum.as_ref().map(column).transpose()?,
        reference.best_known.as_ref().map(column).transpose()?,
    );

    // Published tables mark an unknown value with an empty cell, a dash or a negative number.
    let mut values: HashMap<String, PublishedValues> = HashMap::new();
    let mut rows = sheet.rows();
    while let Some(row) = rows.next_row()? {
        let value = |column: Option<usize>| {
            let known = column
                .map(|column| row.value(column))
                .filter(|cell| !cell.is_empty() && !cell.starts_with('-'));
            known.map(Quantity::parse_count).transpose().map_err(|error| error.at_line(row.line))
        };
        if values.insert(row.text(name).to_owned(), [value(optimum)?, value(best_known)?]).is_some() {
            bail!(at row.line, "{} is listed twice", quoted(row.text(name)));
        }
    }
    Ok(values)
}
