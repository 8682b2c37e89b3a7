//! Choosing rows by the values in their columns.

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::error::{Error, Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::rows::Row;
use crate::formats::syntax::dates::same_moment;
use crate::wording::{printable, quoted};

/// `column=value` or `column!=value`.
#[derive(Debug, Clone)]
pub(crate) struct Condition {
    pub(in crate::formats) column: String,
    is_wanted: bool,
    value: String,
    number: Option<Quantity>,
}

/// Conditions, gathered by the position of their column.
#[derive(Default)]
pub(in crate::formats) struct Filter(Vec<(usize, Vec<Condition>)>);

impl Condition {
    pub(in crate::formats) fn new(column: &str, is_wanted: bool, value: &str) -> Self {
        let (column, value) = (column.trim().to_owned(), value.trim().to_owned());
        Self { column, is_wanted, number: Quantity::parse_plain(&value).ok(), value }
    }

    /// As in a spreadsheet's filter, letter case does not matter, `2` is `2.0`, and `14:30` is `14:30:00`.
    fn matches(&self, cell: &str) -> bool {
        let lower = |text| str::chars(text).flat_map(char::to_lowercase);
        lower(cell).eq(lower(&self.value))
            || same_moment(&self.value, cell)
            || (self.number.is_some() && self.number == Quantity::parse_plain(cell).ok())
    }
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((column, value)) =
            text.split_once('=').filter(|(column, _)| !["", "!"].contains(&column.trim()))
        else {
            bail!("expected COLUMN=VALUE or COLUMN!=VALUE; found {}", quoted(text));
        };
        Ok(match column.strip_suffix('!') {
            Some(column) => Self::new(column, false, value),
            // `==` is a habit from kubectl's selectors.
            None => Self::new(column, true, value.strip_prefix('=').unwrap_or(value)),
        })
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_wanted { "=" } else { "!=" };
        f.write_str(&printable(&format!("`{}{sign}{}`", self.column, self.value)))
    }
}

impl Filter {
    /// Leaves out the conditions for whose column `locate` gives None.
    pub(in crate::formats) fn new(
        conditions: &[Condition],
        mut locate: impl FnMut(&str) -> Result<Option<usize>>,
    ) -> Result<Self> {
        let mut filter = Self::default();
        for condition in conditions {
            let Some(column) = locate(&condition.column)? else { continue };
            match filter.0.iter_mut().find(|(known, _)| *known == column) {
                Some((_, others)) => others.push(condition.clone()),
                None => filter.0.push((column, vec![condition.clone()])),
            }
        }
        Ok(filter)
    }

    /// In each column, the row needs one of the wanted values and none of the unwanted ones.
    #[inline]
    pub(in crate::formats) fn keeps(&self, row: &Row) -> bool {
        self.0.iter().all(|(column, conditions)| {
            let matching = conditions.iter().filter(|condition| condition.matches(row.value(*column)));
            let is_wanted = matching.map(|condition| condition.is_wanted).min();
            is_wanted.unwrap_or_else(|| conditions.iter().all(|condition| !condition.is_wanted))
        })
    }

    /// Whether the row was judged by a cell with a spreadsheet's error that no condition names.
    #[inline]
    pub(in crate::formats) fn is_in_doubt(&self, row: &Row) -> bool {
        self.0.iter().any(|(column, conditions)| {
            row.has_error(*column)
                && !conditions.iter().any(|condition| condition.matches(row.value(*column)))
        })
    }

    /// The conditions whose value this row has.
    pub(in crate::formats) fn met_by<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a Condition> {
        let met = |(column, conditions): &'a (usize, Vec<Condition>)| {
            conditions.iter().filter(|condition| condition.matches(row.value(*column)))
        };
        self.0.iter().flat_map(met)
    }
}

impl PartialEq for Condition {
    fn eq(&self, other: &Self) -> bool {
        (&self.column, &self.value) == (&other.column, &other.value)
    }
}
