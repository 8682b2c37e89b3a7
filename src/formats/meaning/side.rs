//! What one column shows of its units, before it is compared with its partner.

use std::collections::HashMap;

use super::column::Column;
use super::sense::Sense;
use crate::formats::amounts::unit::Unit;
use crate::formats::amounts::word::Word;

#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) stated: Option<Unit>,
    /// The commonest unit that its cells have.
    pub(super) in_cells: Option<Unit>,
    pub(super) has_bare: bool,
}

impl Side {
    pub(super) fn of(column: &Column) -> Self {
        let has_bare = column.numbers.iter().any(|it| it.unit == Unit::NONE);
        Self { stated: stated_unit(column), in_cells: commonest_unit(column), has_bare }
    }

    pub(super) fn shown(self) -> Unit {
        self.in_cells.or(self.stated).unwrap_or(Unit::NONE)
    }
}

/// What the multiples of a column count, where its heading or its cells say so.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Base {
    Bits,
    Bytes,
}

impl Base {
    /// `Gb` alone is too often meant for bytes to count as bits.
    pub(super) fn of(column: &Column) -> Option<Self> {
        let of_text = |text: &str| match text {
            _ if ["bit", "Bit", "bps", "b/s"].iter().any(|it| text.contains(it)) => Some(Self::Bits),
            _ if ["byte", "Byte", "Bps", "B/s"].iter().any(|it| text.contains(it)) => Some(Self::Bytes),
            _ => None,
        };
        let stated = if column.is_unit_given { &column.word } else { &column.heading };
        column
            .unit
            .and(of_text(stated))
            .or_else(|| of_text(commonest(column.numbers.iter().map(|it| it.suffix.as_str()))?))
    }
}

/// The word that an option or the heading states, or else the one that most of the cells have.
pub(super) fn own_word(column: &Column) -> Option<Word> {
    let stated = match column.unit {
        Some(_) => Word::unmistakable(&column.word),
        None if column.sense == Sense::Duration => Word::SECOND.relative(&column.word),
        None => Word::find(&column.word),
    };
    let suffixes = || column.numbers.iter().filter(|it| !it.suffix.is_empty());
    let in_cells = || {
        let suffix = commonest(suffixes().filter(|it| it.unit == Unit::NONE).map(|it| it.suffix.as_str()))?;
        let word = Word::unmistakable(suffix).unwrap_or_else(|| Word::own(suffix));
        let sharing = suffixes().filter(|it| word.relative(&it.suffix).is_some()).count();
        (2 * sharing > column.numbers.len()
            || (column.sense.kind().is_some() && Word::unmistakable(suffix).is_some_and(|it| it.is_count())))
        .then_some(word)
    };
    stated.or_else(in_cells)
}

/// A unit that is spelt out in every cell, as in `1000 MHz`, is as good as one in the heading. Bytes are not, because
/// a bare amount of memory is often in bytes.
fn stated_unit(column: &Column) -> Option<Unit> {
    let is_spelt_out =
        |suffix: &str| Unit::parse(suffix).is_none() && !suffix.to_lowercase().contains("byte");
    let first = column.numbers.first().map(|it| it.unit).filter(|&unit| unit != Unit::NONE);
    column
        .unit
        .or(first.filter(|&unit| column.numbers.iter().all(|it| it.unit == unit && is_spelt_out(&it.suffix))))
}

fn commonest_unit(column: &Column) -> Option<Unit> {
    let symbols = column.numbers.iter().map(|number| number.unit.symbol).filter(|symbol| !symbol.is_empty());
    Unit::parse(commonest(symbols)?)
}

/// A tie is settled by the alphabet, so that the order of the rows does not matter.
fn commonest<'a>(texts: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    texts.for_each(|text| *counts.entry(text).or_default() += 1);
    counts.into_iter().max_by_key(|&(text, count)| (count, std::cmp::Reverse(text))).map(|(text, _)| text)
}
