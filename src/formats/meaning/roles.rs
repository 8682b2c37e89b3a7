//! Which columns hold the names, the counts and the costs.

use std::collections::HashSet;

use super::column::Column;
use super::heading::{for_option, key, position};
use super::outline::{Origin, Outline};
use super::plan::Role;
use super::question::Question;
use super::sense::Sense;
use super::vocabulary::{Convention, Meaning};
use crate::error::Result;
use crate::formats::ReadOptions;
use crate::formats::fleet::is_unlimited;
use crate::formats::options::BinOptions;
use crate::wording::{quoted, some_names};

/// The columns that name the items. `taken` are those of resources and pins.
pub(super) fn names_of_items(items: &Outline, taken: &[usize], options: &ReadOptions) -> Result<Role> {
    let usual = || {
        let found = Meaning::ItemName.among(&items.keys(), |column| !taken.contains(&column));
        // Two columns that are both called `name` are a slip.
        if let Some(first) =
            found.first().map(|&it| &items.columns[it]).filter(|it| Meaning::HostName.is_in(&it.key))
        {
            position(&items.headings, &first.key)?;
        }
        Ok(if found.is_empty() { Vec::from_iter(distinctive(items, taken, options)) } else { found })
    };
    role(items, &options.file.name_column, usual)
}

/// The first column that tells the rows apart, and is called a name or else stands first.
fn distinctive(items: &Outline, taken: &[usize], options: &ReadOptions) -> Option<usize> {
    let of_rules = items.all_named(options.annotations().iter().map(|it| &it.column));
    let is_name = |(position, column): &(usize, &Column)| {
        let mut seen: HashSet<&str> = HashSet::new();
        let mut differ = || column.cells.len() > 1 && column.texts().all(|cell| seen.insert(cell));
        match (position, column.sense) {
            _ if taken.contains(position) || of_rules.contains(position) || column.key.is_empty() => false,
            (0, Sense::Name) => true,
            (_, Sense::Name) => differ(),
            (0, Sense::Identifier) => column.key.ends_with("id") && differ(),
            (0, Sense::Unknown) => items.origin == Origin::Table && column.is_text() && differ(),
            _ => false,
        }
    };
    items.columns.iter().enumerate().find(is_name).map(|(position, _)| position)
}

/// The columns that count the copies of an item. There are several only if no record has two of them.
pub(super) fn counts_of_items(items: &Outline, taken: &[usize], options: &ReadOptions) -> Result<Role> {
    let usual = || {
        let found = counts(items, Meaning::Guest, |column| !taken.contains(&column));
        let columns = || found.iter().map(|&column| &items.columns[column]);
        let mut rows: HashSet<usize> = HashSet::new();
        let overlap = !columns().flat_map(|it| &it.cells).all(|(row, _)| rows.insert(*row));
        if found.len() > 1 && (overlap || items.origin == Origin::Table) {
            let cause = format!(
                "{} could each count the copies",
                some_names(columns().map(|it| it.heading.as_str()))
            );
            let answers = columns().map(|it| options.setting("count_column", &[for_option(&it.heading)]));
            return Err(Question { cause, answers: answers.collect() }.into_error());
        }
        found.first().map(|&first| position(&items.headings, &items.headings[first])).transpose()?;
        Ok(found)
    };
    role(items, &options.file.count_column, usual)
}

fn role(items: &Outline, given: &Option<String>, usual: impl Fn() -> Result<Vec<usize>>) -> Result<Role> {
    Ok(match given.as_deref() {
        Some("") => Role::default(),
        Some(name) => Role::Given(name.to_owned()),
        None => Role::Guessed(usual()?.into_iter().map(|column| items.headings[column].clone()).collect()),
    })
}

/// The columns with a usual heading for counts, or else those that count this noun.
fn counts(outline: &Outline, noun: Meaning, is_free: impl Fn(usize) -> bool) -> Vec<usize> {
    let usual = Meaning::Copies.among(&outline.keys(), &is_free);
    let counts_rows = |&position: &usize| {
        let column = &outline.columns[position];
        [noun, Meaning::Machine].map(Sense::CountOf).contains(&column.sense)
            && column.has_numbers()
            && is_free(position)
    };
    if usual.is_empty() { (0..outline.columns.len()).filter(counts_rows).collect() } else { usual }
}

/// The column of names in a table that has nothing but its headings to go by.
pub(in crate::formats) fn usual_name(headings: &[String], is_free: impl Fn(usize) -> bool) -> Option<usize> {
    let first = || {
        Some(0).filter(|&it| {
            is_free(it) && headings.first().is_some_and(|it| Column::new(it).sense == Sense::Name)
        })
    };
    usual(headings, Meaning::ItemName, &is_free).or_else(first)
}

pub(in crate::formats) fn usual_count(headings: &[String], is_free: impl Fn(usize) -> bool) -> Option<usize> {
    usual(headings, Meaning::Copies, is_free)
}

fn usual(headings: &[String], meaning: Meaning, is_free: impl Fn(usize) -> bool) -> Option<usize> {
    let keys: Vec<String> = headings.iter().map(|heading| key(heading)).collect();
    meaning.among(&keys.iter().map(String::as_str).collect::<Vec<&str>>(), is_free).first().copied()
}

/// Positions among the columns of a table of bins.
#[derive(Default)]
pub(super) struct BinRoles {
    pub(super) name: Option<usize>,
    pub(super) cost: Option<usize>,
    pub(super) count: Option<usize>,
    /// The column that says whether a host is in maintenance.
    pub(super) closed: Option<usize>,
}

impl BinRoles {
    /// All but the cost. `taken` are the columns that an option gives another role. Items must match the `labels`, which
    /// name the bins only if their cells differ.
    pub(super) fn find(
        bins: &Outline,
        taken: &[usize],
        labels: &[usize],
        given: &BinOptions,
    ) -> Result<Self> {
        let repeats = |column: usize| {
            let mut seen: HashSet<&str> = HashSet::new();
            !bins.columns[column].texts().all(|cell| seen.insert(cell))
        };
        let is_free =
            |column: usize| !(taken.contains(&column) || (labels.contains(&column) && repeats(column)));
        let keys = bins.keys();
        let usual = |meaning: Meaning| meaning.among(&keys, is_free).first().copied();
        let first_such = |is_wanted: &dyn Fn(usize, &Column) -> bool| {
            (0..keys.len())
                .find(|&position| is_free(position) && is_wanted(position, &bins.columns[position]))
        };
        // In a list of all kinds of things, the chosen rows may leave `name` empty.
        let may_name = |column: usize| {
            is_free(column)
                && (given.bins_where.is_empty() || !bins.chosen_rows(column, &given.bins_where).is_empty())
        };
        let name = match given.bins_name_column.as_deref() {
            Some("") => None,
            Some(name) => Some(bins.named(name)?),
            None => [Meaning::HostName, Meaning::ItemName, Meaning::TypeName]
                .into_iter()
                .find_map(|meaning| meaning.among(&keys, may_name).first().copied())
                .or_else(|| first_such(&|at, it| at == 0 && !it.has_numbers() && !it.has_currency()))
                .or_else(|| first_such(&|_, it| it.sense == Sense::Name)),
        };

        // `available` may as well hold `true`, or a list of regions.
        let holds_counts = |&position: &usize| {
            let column = &bins.columns[position];
            !column.is_text() || column.texts().any(is_unlimited)
        };
        let count = counts(bins, Meaning::Host, is_free).first().copied();
        let chosen_by = bins.all_named(given.bins_where.iter().map(|it| &it.column));
        Ok(Self {
            name,
            cost: None,
            count: count.or_else(|| usual(Meaning::Stock).filter(holds_counts)),
            closed: first_such(&|at, it| {
                it.convention == Some(Convention::Closed) && !chosen_by.contains(&at)
            }),
        })
    }
}

/// The column of costs, if no option names it. `taken` are the columns that have another role.
pub(super) fn cost(
    bins: &Outline,
    taken: &[usize],
    options: &ReadOptions,
) -> Result<Option<usize>, Question> {
    let those = |is_wanted: &dyn Fn(&Column) -> bool| -> Vec<usize> {
        (0..bins.columns.len()).filter(|at| !taken.contains(at) && is_wanted(&bins.columns[*at])).collect()
    };
    let mut sure = those(&|it| {
        let is_called_so = it.sense == Sense::Price || (it.has(Meaning::PerhapsPrice) && it.has_currency());
        is_called_so && it.has_prices() && !it.is_per_resource()
    });
    if let Some(&plain) = Meaning::Cost.among(&bins.keys(), |column| sure.contains(&column)).first() {
        return Ok(Some(plain));
    }
    let doubtful = those(&|it| match it.sense {
        Sense::Unknown if it.has(Meaning::PerhapsPrice) => it.has_prices(),
        sense => sure.is_empty() && (it.has_currency() || (sense == Sense::Price && it.has_prices())),
    });
    sure.dedup_by(|a, b| bins.columns[*a].equals(&bins.columns[*b]));
    // The price of the thing itself is less deep in a record than that of its backups.
    sure.sort_by_key(|&column| bins.headings[column].matches('.').count());
    let is_sure = !sure.is_empty();
    let found: Vec<usize> =
        sure.iter().chain(doubtful.iter().filter(|it| !sure.contains(it))).copied().collect();

    let headings = || found.iter().map(|&column| bins.headings[column].as_str());
    let cause = match found[..] {
        // The reader says that a column of prices has none, rather than take the table for a list of hosts.
        [] => return Ok(those(&|it| it.sense == Sense::Price).first().copied()),
        [only] if is_sure => return Ok(Some(only)),
        [only] => format!("{} may be the cost of a bin", quoted(&bins.headings[only])),
        _ => format!("{} could each be the cost", some_names(headings())),
    };
    let readings = headings().map(for_option).chain((!is_sure).then(String::new));
    Err(Question { cause, answers: readings.map(|it| options.setting("cost_column", &[it])).collect() })
}
