//! Rating a row as a header, which tells the table from its titles, and one sheet from another.

use std::collections::HashSet;

use super::column::Column;
use super::heading::{CAPACITY_SUFFIX, Heading, key, same_heading};
use super::outline::Outline;
use super::sense::{Form, Sense};
use super::vocabulary::{Kind, Meaning};
use crate::formats::amounts::price::Price;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::written::Written;
use crate::formats::rows::{DELIMITERS, Fit};
use crate::formats::syntax::formula::unguard;

/// Rates rows as the header of a table with the wanted resources.
pub(in crate::formats) enum HeaderScore {
    /// The table carries its own capacities.
    OwnCapacities,
    /// It needs all of these. Each has the keys of its name and of its stem.
    Named(Vec<[String; 2]>),
    /// It needs some of the columns of a table of bins, or other names of their resources.
    Partners(Vec<Partner>),
}

pub(in crate::formats) struct Partner {
    keys: [String; 2],
    sense: Sense,
}

impl HeaderScore {
    pub(in crate::formats) fn of_names<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self::Named(names.map(|name| [key(name), key(&Heading::parse(name).stem)]).collect())
    }

    pub(super) fn of_partners(bins: &Outline) -> Self {
        let columns = bins.columns.iter().filter(|it| it.sense.may_be_resource() && !it.key.is_empty());
        Self::Partners(
            columns
                .map(|it| Partner { keys: [it.key.clone(), it.subject.clone()], sense: it.sense })
                .collect(),
        )
    }

    pub(in crate::formats) fn of(&self, cells: &[String]) -> Fit {
        match self {
            Self::OwnCapacities => cells.iter().filter(|cell| resource_of(cell).is_some()).count().into(),
            Self::Named(wanted) => {
                let keys = Keys::of(cells);
                Fit {
                    found: wanted.iter().filter(|it| keys.has(it)).count(),
                    exact: wanted.iter().filter(|[name, _]| keys.exact.contains(name)).count(),
                }
            }
            // A header of CSV that is cut at its spaces has some known words too.
            Self::Partners(..) if has_uncut_delimiters(cells) => 0.into(),
            Self::Partners(partners) => {
                let [by_name, by_kind] = partners_found(partners, cells);
                match by_name + by_kind {
                    // Without any known heading, the row that looks most like a header gives the most useful question.
                    0 => Fit { found: 0, exact: usize::from(rate_header_of_bins(cells).found > 0) },
                    found => Fit { found, exact: by_name },
                }
            }
        }
    }

    /// Whether a header makes its sheet the one that is meant.
    pub(in crate::formats) fn is_complete(&self, cells: &[String]) -> bool {
        match self {
            Self::OwnCapacities => self.of(cells).found > 0,
            Self::Named(wanted) => self.of(cells).found >= wanted.len(),
            Self::Partners(partners) => matches!(partners_found(partners, cells), [(1..), _] | [_, (2..)]),
        }
    }
}

fn texts(cells: &[String]) -> impl Iterator<Item = &String> {
    cells.iter().filter(|cell| cell.contains(char::is_alphabetic))
}

/// The keys of a row's cells, as they are and without their units.
struct Keys {
    exact: HashSet<String>,
    stems: HashSet<String>,
}

impl Keys {
    fn of(cells: &[String]) -> Self {
        let mut stems: HashSet<String> = HashSet::new();
        for heading in texts(cells).map(|cell| Heading::parse(cell)) {
            stems.insert(key(&heading.stem));
            stems.extend(heading.word(true).map(|(subject, _)| key(subject)));
        }
        Self { exact: cells.iter().map(|cell| key(cell)).collect(), stems }
    }

    fn has(&self, [name, stem]: &[String; 2]) -> bool {
        self.exact.contains(name) || (!stem.is_empty() && self.stems.contains(stem))
    }
}

/// How many of the partners a row has by name, and how many others by another name of their resource.
fn partners_found(partners: &[Partner], cells: &[String]) -> [usize; 2] {
    let keys = Keys::of(cells);
    let senses: Vec<Sense> =
        texts(cells).map(|cell| Column::new(cell).sense).filter(|it| it.is_plain()).collect();
    let (named, others): (Vec<&Partner>, Vec<&Partner>) = partners.iter().partition(|it| keys.has(&it.keys));
    let is_new = |sense: &&Sense| {
        others.iter().any(|it| it.sense == **sense) && named.iter().all(|it| it.sense != **sense)
    };
    let kinds = Kind::ALL.map(|kind| Sense::Resource(kind, Form::Plain));
    [named.len(), kinds.iter().filter(|it| senses.contains(it)).filter(is_new).count()]
}

fn has_uncut_delimiters(cells: &[String]) -> bool {
    cells.iter().flat_map(|cell| cell.bytes()).filter(|byte| DELIMITERS.contains(byte)).count() >= cells.len()
}

/// Rates a row as the header of a table of bins, whose resources are not known yet. A title has one cell and a bin has
/// numbers, so the header has several cells and no number. Among such rows, usual headings decide.
pub(in crate::formats) fn rate_header_of_bins(cells: &[String]) -> Fit {
    let is_number = |cell: &String| {
        let price = Price::split(cell);
        let is_amount = |it: Written<'_>| !it.has_word() || Column::new(it.suffix).sense.is_plain();
        Written::parse(cell).is_ok_and(is_amount)
            || (!price.currency.is_empty() && Quantity::parse(price.number).is_ok())
    };
    let is_usual = |cell: &&String| {
        let Column { key, sense, .. } = Column::new(cell);
        matches!(sense, Sense::Resource(..) | Sense::Price)
            || [Meaning::HostName, Meaning::TypeName, Meaning::Copies].iter().any(|it| it.is_in(&key))
    };
    match texts(cells).count() {
        words @ 2.. if !cells.iter().any(is_number) => {
            Fit { found: 1 + cells.iter().filter(is_usual).count(), exact: words }
        }
        _ => 0.into(),
    }
}

/// `cpu` for `cpu_capacity`.
pub(in crate::formats) fn resource_of(heading: &str) -> Option<&str> {
    let (resource, suffix) = heading.split_at_checked(heading.len().checked_sub(CAPACITY_SUFFIX.len())?)?;
    same_heading(suffix, CAPACITY_SUFFIX).then(|| unguard(resource))
}
