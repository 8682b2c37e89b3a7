//! Which columns hold the resources, the names and the counts.

use super::formula::unguard;
use crate::error::{Result, bail, error};
use crate::formats::ReadOptions;
use crate::wording::{listed, quoted};

/// In order of preference.
const NAME_HEADINGS: [&str; 2] = ["name", "id"];
const COUNT_HEADINGS: [&str; 4] = ["count", "quantity", "copies", "replicas"];

pub(crate) struct Columns {
    pub(crate) resources: Vec<usize>,
    pub(crate) name: Option<usize>,
    pub(crate) count: Option<usize>,
}

/// Whether two headings differ at most in letter case and in what separates their words.
pub(crate) fn same_heading(a: &str, b: &str) -> bool {
    fn letters(heading: &str) -> impl Iterator<Item = char> {
        let is_separator = |mark: char| mark.is_whitespace() || mark == '_' || mark == '-';
        unguard(heading).chars().filter(move |&mark| !is_separator(mark)).flat_map(char::to_lowercase)
    }
    letters(a).eq(letters(b))
}

impl Columns {
    pub(crate) fn find<'a>(
        headings: &[String],
        resources: impl Iterator<Item = &'a str>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let required = |wanted: &str| -> Result<usize> {
            position(headings, wanted)?.ok_or_else(|| {
                let known = listed(
                    headings.iter().filter(|heading| !heading.is_empty()).take(40).map(|it| quoted(it)),
                );
                error!("there is no column {}; the columns are {known}", quoted(wanted))
            })
        };
        let resources: Vec<usize> = resources.map(required).collect::<Result<_>>()?;
        // The columns that a flag names, or else those with a usual heading.
        let candidates = |flag: &Option<String>, usual: &[&str]| -> Result<Vec<usize>> {
            let found: Vec<Option<usize>> = match flag.as_deref() {
                Some("") => Vec::new(),
                Some(wanted) => return Ok(vec![required(wanted)?]),
                None => usual.iter().map(|wanted| position(headings, wanted)).collect::<Result<_>>()?,
            };
            Ok(found.into_iter().flatten().filter(|column| !resources.contains(column)).collect())
        };
        let name = candidates(&options.name_column, &NAME_HEADINGS)?.first().copied();
        let counts = candidates(&options.count_column, &COUNT_HEADINGS)?;
        if let [first, second, ..] = counts[..] {
            let (first, second) = (quoted(&headings[first]), quoted(&headings[second]));
            bail!("both {first} and {second} could count the copies; say which with --count-column");
        }
        Ok(Self { resources, name, count: counts.first().copied() })
    }

    /// Says which columns were taken for names and counts, and which were not used.
    pub(crate) fn note(&self, headings: &[String]) -> Option<String> {
        let is_used = |column: usize| {
            self.resources.contains(&column) || [self.name, self.count].contains(&Some(column))
        };
        let is_ours = |heading: &str| {
            heading.is_empty() || heading == "demands" || heading.ends_with(super::CAPACITY_SUFFIX)
        };
        let ignored =
            headings.iter().enumerate().filter(|&(column, heading)| !is_used(column) && !is_ours(heading));
        let ignored: Vec<String> = ignored.take(40).map(|(_, heading)| quoted(heading)).collect();
        let parts = [
            self.name.map(|column| format!("names from {}", quoted(&headings[column]))),
            self.count.map(|column| format!("counts from {}", quoted(&headings[column]))),
            (!ignored.is_empty()).then(|| format!("ignoring {}", listed(&ignored))),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        (!parts.is_empty()).then(|| parts.join("; "))
    }
}

pub(super) fn position(headings: &[String], wanted: &str) -> Result<Option<usize>> {
    let mut matches = (0..headings.len())
        .filter(|&column| !headings[column].is_empty() && same_heading(&headings[column], wanted));
    match (matches.next(), matches.next()) {
        (Some(first), Some(second)) => {
            bail!("columns {} and {} are both called {}; rename one", first + 1, second + 1, quoted(wanted))
        }
        (found, _) => Ok(found),
    }
}
