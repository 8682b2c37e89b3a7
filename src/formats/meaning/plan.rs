//! What has been decided about the columns of one file.

use indexmap::IndexMap;

use super::column::{Column, starts_like_a_number};
use crate::formats::amounts::capacities::{Capacities, Capacity};
use crate::formats::amounts::unit::Unit;
use crate::formats::amounts::word::Word;
use crate::formats::fleet::BinRows;
use crate::formats::kubernetes::NodeTraits;
use crate::formats::options::Annotation;
use crate::formats::rows::has_no_value;
use crate::formats::workload::ColumnUse;

/// Columns are named by their headings, because each record of JSON may have them in another order.
#[derive(Clone, Default)]
pub(in crate::formats) struct Plan {
    pub(in crate::formats) resources: Vec<PlannedResource>,
    pub(in crate::formats) name: Role,
    pub(in crate::formats) count: Role,
    pub(in crate::formats) annotations: Vec<Annotation>,
    /// By the keys of their headings.
    pub(in crate::formats) leftovers: IndexMap<String, Leftover>,
    /// The notes that come before those on the rows, and those that come after them.
    pub(in crate::formats) notes: Vec<String>,
    pub(in crate::formats) closing_notes: Vec<String>,
    pub(in crate::formats) unchecked: Vec<String>,
    /// The rows of the table of bins, once they have been read.
    pub(in crate::formats) bins: Option<BinRows>,
    /// What else is known about those bins, if they are nodes of Kubernetes.
    pub(in crate::formats) nodes: Vec<NodeTraits>,
}

#[derive(Clone)]
pub(in crate::formats) enum Role {
    /// An option names the column, so it must be there.
    Given(String),
    /// The first of these that a table or a record has, if any.
    Guessed(Vec<String>),
}

#[derive(Clone)]
pub(in crate::formats) struct PlannedResource {
    /// With a table of bins, this is the largest.
    pub(in crate::formats) capacity: Capacity,
    /// The name that finds its column, and the heading that it found in the outline.
    pub(in crate::formats) wanted: String,
    pub(in crate::formats) heading: String,
    pub(in crate::formats) notation: Notation,
    /// The column of the items, and then that of the bins if they have a table.
    pub(in crate::formats) columns: Vec<ColumnUse>,
}

/// How the amounts of a column are written.
#[derive(Clone)]
pub(in crate::formats) struct Notation {
    /// The unit of a bare number.
    pub(in crate::formats) unit: Unit,
    /// The word of a bare number, if the resource is counted in a word and that of this column is known.
    pub(in crate::formats) word: Option<Word>,
    /// Whether nothing states that unit, and the sample had no bare number to judge it by.
    pub(in crate::formats) is_untested: bool,
}

/// A column that may hold demands, and has no capacity. It is unchecked as soon as an item asks for anything in it.
#[derive(Clone)]
pub(in crate::formats) struct Leftover {
    pub(in crate::formats) heading: String,
    /// Under a heading such as `gpu`, `A100` is a demand too.
    counts_text: bool,
}

impl Plan {
    pub(in crate::formats) fn capacities(&self) -> Capacities {
        Capacities(self.resources.iter().map(|resource| resource.capacity.clone()).collect())
    }
}

impl Default for Role {
    fn default() -> Self {
        Self::Guessed(Vec::new())
    }
}

impl Role {
    pub(super) fn headings(&self) -> &[String] {
        match self {
            Self::Given(heading) => std::slice::from_ref(heading),
            Self::Guessed(headings) => headings,
        }
    }
}

impl Notation {
    pub(super) const PLAIN: Self = Self { unit: Unit::NONE, word: None, is_untested: false };
}

impl Leftover {
    /// The entry for a column among the leftovers of a plan.
    pub(super) fn entry(column: &Column) -> (String, Self) {
        (column.key.clone(), Self { heading: column.heading.clone(), counts_text: column.sense.is_plain() })
    }

    pub(in crate::formats) fn is_demand(&self, cell: &str) -> bool {
        if cell == "0" || has_no_value(cell) {
            return false;
        }
        match starts_like_a_number(cell) {
            true => {
                let mut number = cell.chars().take_while(|mark| !mark.is_alphabetic());
                !cell.starts_with(['-', '−']) && number.any(|mark| ('1'..='9').contains(&mark))
            }
            false => {
                self.counts_text
                    && !["false", "no", "(null)"].iter().any(|word| word.eq_ignore_ascii_case(cell))
            }
        }
    }
}
