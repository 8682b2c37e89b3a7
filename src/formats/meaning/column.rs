//! One column of an outline.

use super::heading::{Heading, key};
use super::sense::{Form, Sense, Term, terms};
use super::vocabulary::{Convention, Kind, Meaning, meaning_of};
use crate::error::Error;
use crate::formats::DecimalMark;
use crate::formats::amounts::capacities::Capacity;
use crate::formats::amounts::locale;
use crate::formats::amounts::price::Price;
use crate::formats::amounts::unit::Unit;
use crate::formats::amounts::written::Written;
use crate::formats::options::ColumnUnit;
use crate::formats::rows::has_no_value;
use crate::formats::syntax::dates::is_date_or_time;

pub(super) struct Column {
    pub(super) heading: String,
    pub(super) key: String,
    /// The key of the heading without its unit and its remarks.
    pub(super) subject: String,
    pub(super) sense: Sense,
    terms: Vec<Term>,
    pub(super) convention: Option<Convention>,
    /// The unit of its bare numbers, if anything states that.
    pub(super) unit: Option<Unit>,
    /// The same for a word such as `mm`. It is empty if none is stated.
    pub(super) word: String,
    /// Any other word in the brackets of the heading, which may be a unit that vecpack does not know.
    pub(super) remark: String,
    pub(super) is_unit_given: bool,
    /// The sampled cells that have a value, each with its row.
    pub(super) cells: Vec<(usize, String)>,
    /// Whether the sample is the whole column.
    pub(super) is_whole: bool,
    /// The sampled amounts above zero.
    pub(super) numbers: Vec<Number>,
    /// How many of the sampled cells are amounts.
    amounts: usize,
}

pub(super) struct Number {
    /// It is multiplied by its unit.
    pub(super) plain: f64,
    pub(super) unit: Unit,
    pub(super) suffix: String,
}

impl Column {
    pub(super) fn new(text: &str) -> Self {
        let heading = Heading::parse(text);
        let terms = terms(text, &heading);
        let sense = Sense::of(text, &heading, &terms);
        // `CPU(s)` is not in seconds, and `cpu_hours` are no CPUs.
        let word = heading.word(sense == Sense::Duration).filter(|_| sense.kind().is_none());
        let (subject, word) = word.unwrap_or((&heading.stem, ""));
        let is_unknown = |remark: &&String| meaning_of(&key(remark)).is_none() || *remark == "s";
        let remark =
            heading.remarks.iter().find(is_unknown).filter(|_| word.is_empty() && heading.unit == Unit::NONE);
        Self {
            remark: remark.filter(|_| sense.kind().is_none()).map(|it| it.to_lowercase()).unwrap_or_default(),
            heading: text.to_owned(),
            key: key(text),
            subject: if heading.is_share { String::new() } else { key(subject) },
            sense,
            terms,
            convention: None,
            unit: Some(heading.unit).filter(|&unit| unit != Unit::NONE),
            word: word.to_owned(),
            is_unit_given: false,
            cells: Vec::new(),
            is_whole: true,
            numbers: Vec::new(),
            amounts: 0,
        }
    }

    /// A capacity is like a table of bins with one row. A unit in its name only helps to find the column of the items.
    pub(super) fn of_capacity(capacity: &Capacity) -> Self {
        let mut column = Self {
            unit: None,
            word: String::new(),
            remark: String::new(),
            ..Self::new(capacity.name.as_deref().unwrap_or_default())
        };
        column.add(0, &capacity.written(), 1);
        column.read_numbers(Some(DecimalMark::Point));
        column
    }

    /// The sample keeps at most `most` cells.
    pub(super) fn add(&mut self, row: usize, cell: &str, most: usize) {
        const LONGEST: usize = 200;
        if self.cells.len() >= most {
            self.is_whole = false;
        } else if !has_no_value(cell) {
            self.cells.push((row, cell[..cell.floor_char_boundary(LONGEST)].to_owned()));
        }
    }

    pub(super) fn follow(&mut self, convention: Option<Convention>) {
        self.convention = convention;
        match convention {
            Some(Convention::Mebibytes) => {
                (self.sense, self.unit) = (Sense::Resource(Kind::Memory, Form::Plain), Some(Unit::MEBI))
            }
            Some(Convention::NoResource | Convention::Closed) => self.sense = Sense::NoResource,
            Some(Convention::NoPartner) | None => {}
        }
    }

    pub(super) fn give_unit(&mut self, given: &ColumnUnit) {
        (self.unit, self.word, self.is_unit_given) = (Some(given.unit), given.spelling.clone(), true);
        self.remark.clear();
    }

    /// For a resource of Kubernetes, whose name says nothing about its unit.
    pub(super) fn take_as_exact(&mut self) {
        (self.unit, self.word, self.subject) = (Some(Unit::NONE), String::new(), self.key.clone());
        if !self.sense.may_be_resource() {
            self.sense = Sense::Unknown;
        }
    }

    pub(super) fn read_numbers(&mut self, mark: Option<DecimalMark>) {
        // `14:30:00` is a time of day, unless the heading says that it is a duration.
        let is_clock = |cell: &str| self.sense == Sense::Duration && cell.contains(':');
        for (_, cell) in self.cells.iter().filter(|(_, cell)| starts_like_a_number(cell) || is_clock(cell)) {
            // The size of `1,024` is not known yet, and neither is the sum of a list.
            let spelt = locale::normalise(cell, |_| mark.ok_or_else(|| Error::new("")));
            match spelt.as_deref().map(Written::parse) {
                Ok(Ok(Written { plain, unit, suffix })) => {
                    self.amounts += 1;
                    if plain.digits > 0 {
                        self.numbers.push(Number {
                            plain: plain.approximate(),
                            unit,
                            suffix: suffix.to_owned(),
                        });
                    }
                }
                _ if is_amount_of_unknown_size(cell) => {
                    self.amounts += 1;
                    self.is_whole = false;
                }
                _ => {}
            }
        }
    }

    /// Whether at least half of its values are amounts.
    pub(super) fn has_numbers(&self) -> bool {
        self.amounts > 0 && 2 * self.amounts >= self.cells.len()
    }

    pub(super) fn has_only_numbers(&self) -> bool {
        self.amounts > 0 && self.amounts == self.cells.len()
    }

    pub(super) fn is_text(&self) -> bool {
        !self.has_numbers() && !self.cells.is_empty()
    }

    /// Whether it seems to hold sizes, even if they cannot be read, as with `100G ssd`.
    pub(super) fn has_sizes(&self) -> bool {
        let is_size = |cell: &str| {
            let mut starts = cell.match_indices(' ').take(2).map(|(end, _)| &cell[..end]);
            starts.any(|start| {
                Written::parse(start).is_ok_and(|it| it.unit.is_multiple() || self.unit.is_some())
            })
        };
        2 * self.texts().filter(|cell| is_size(cell)).count() > self.cells.len()
    }

    /// The word that the heading or an option has for its unit, known or not.
    pub(super) fn spelling(&self) -> &str {
        if self.word.is_empty() { &self.remark } else { &self.word }
    }

    /// Whether it is certain that every cell is empty or 0.
    pub(super) fn is_all_zero(&self) -> bool {
        self.is_whole && self.numbers.is_empty() && self.amounts == self.cells.len()
    }

    fn prices(&self) -> impl Iterator<Item = Price<'_>> {
        self.texts().map(Price::split).filter(|price| starts_like_a_number(price.number))
    }

    /// Whether any cell could be a price.
    pub(super) fn has_prices(&self) -> bool {
        self.prices().next().is_some()
    }

    pub(super) fn has_currency(&self) -> bool {
        self.prices().any(|price| !price.currency.is_empty())
    }

    pub(super) fn has(&self, meaning: Meaning) -> bool {
        meaning.is_in(&self.key) || self.terms.iter().any(|term| term.1 == Some(meaning))
    }

    pub(super) fn ends_in(&self, meaning: Meaning) -> bool {
        self.terms.last().is_some_and(|term| term.1 == Some(meaning))
    }

    /// Whether the heading is of a price for each unit of a resource, as in `price per core`.
    pub(super) fn is_per_resource(&self) -> bool {
        let mut after_per = self.terms.iter().skip_while(|term| term.1 != Some(Meaning::Per));
        after_per
            .any(|term| matches!(term.1, Some(Meaning::Resource(_))) || Unit::spelt_out(&term.0).is_some())
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|(_, cell)| cell.as_str())
    }

    pub(super) fn text_in(&self, row: usize) -> &str {
        self.cells.binary_search_by_key(&row, |cell| cell.0).map_or("", |at| &self.cells[at].1)
    }

    /// Whether it makes no difference which of the two is taken.
    pub(super) fn equals(&self, other: &Self) -> bool {
        self.is_whole
            && other.is_whole
            && (self.unit, &self.word, &self.cells) == (other.unit, &other.word, &other.cells)
    }

    /// The sampled amounts in rising order, if a bare number is in this unit.
    pub(super) fn amounts_with(&self, bare: Unit) -> Vec<f64> {
        let plain =
            |it: &Number| if it.unit == Unit::NONE { it.plain * bare.approximate() } else { it.plain };
        let mut amounts: Vec<f64> = self.numbers.iter().map(plain).collect();
        amounts.sort_by(f64::total_cmp);
        amounts
    }
}

pub(super) fn starts_like_a_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '−', '+', '.', ',']).starts_with(|first: char| first.is_ascii_digit())
        && !is_date_or_time(cell)
}

/// Such as `1,024`, `100m,200m`, `20%`, `-1` or Slurm's `4000Mc`, but no address or version such as `10.0.0.1`.
fn is_amount_of_unknown_size(cell: &str) -> bool {
    let cell = cell.trim_start_matches(['-', '−']).trim_end_matches(['%', 'c', 'n', ' ']);
    cell.split(',').all(|part| Written::parse(part.trim()).is_ok())
}
