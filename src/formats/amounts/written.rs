//! A number with whatever people write after it: `2Gi`, `1000 MHz`, `500mm`, `4m10s` or `2 vCPUs`.

use super::quantity::Quantity;
use super::unit::Unit;
use super::word::Word;
use crate::error::Result;

pub(in crate::formats) struct Written<'a> {
    /// The number, multiplied by its unit.
    pub(in crate::formats) plain: Quantity,
    pub(in crate::formats) unit: Unit,
    /// The unit as it is spelt, or a [`Word`], or nothing.
    pub(in crate::formats) suffix: &'a str,
}

impl<'a> Written<'a> {
    /// A word that vecpack does not know needs a space before it, so that a slip such as `1O` is no number.
    pub(in crate::formats) fn parse(text: &'a str) -> Result<Self> {
        match Quantity::parse(text) {
            Ok((plain, unit)) => {
                let suffix = text.rsplit(is_numeric).next().unwrap_or_default().trim_start();
                Ok(Self { plain, unit, suffix })
            }
            Err(error) => Self::with_word(text).or_else(|| Self::duration(text)).ok_or(error),
        }
    }

    fn with_word(text: &'a str) -> Option<Self> {
        let (number, rest) = text.split_at(text.find(|mark| !is_numeric(mark))?);
        let (number, mut words) = (Quantity::parse_plain(number).ok()?, rest.split_whitespace());
        let (suffix, has_remark) = (words.next()?, words.next().is_some());
        if let Some(unit) = Unit::spelt_out(suffix).filter(|_| !has_remark) {
            return Some(Self { plain: number.converted(unit, Unit::NONE)?, unit, suffix });
        }
        let is_word = match Word::unmistakable(suffix) {
            // EC2 has `2 vCPUs for a 1h 12m burst`. After a unit, more text could be more of the amount.
            Some(word) => word.is_count() || !has_remark,
            None => {
                let is_spelt = suffix.chars().all(|mark| mark.is_alphabetic() || mark == '/');
                is_spelt && !has_remark && rest.starts_with(char::is_whitespace)
            }
        };
        is_word.then_some(Self { plain: number, unit: Unit::NONE, suffix })
    }

    /// A time in several parts, such as `4m10s`, `1h 30min` or Slurm's `2-01:30:00`, in seconds.
    fn duration(text: &str) -> Option<Self> {
        let mut parts: Vec<(&str, &str)> = Vec::new();
        let (days, clock) = text.split_once('-').unwrap_or(("0", text));
        if let [hours, minutes, seconds] = clock.split(':').collect::<Vec<&str>>()[..] {
            parts = vec![(days, "d"), (hours, "h"), (minutes, "min"), (seconds, "s")];
        } else {
            let mut rest = text;
            while !rest.is_empty() {
                let (number, tail) = rest.split_at(rest.find(|mark| !is_numeric(mark))?);
                let (word, tail) = tail.split_at(tail.find(is_numeric).unwrap_or(tail.len()));
                parts.push((number, word.trim()));
                rest = tail;
            }
        }

        let add = |sum: Quantity, &(number, word): &(&str, &str)| {
            let number = Quantity::parse_plain(number).ok()?;
            sum.plus(Word::SECOND.relative(word)?.convert(number, &Word::SECOND)?).ok()
        };
        let plain = parts.iter().try_fold(Quantity::ZERO, add).filter(|_| parts.len() > 1)?;
        Some(Self { plain, unit: Unit::NONE, suffix: "s" })
    }

    /// Whether its suffix is a word, without which it cannot be understood.
    pub(in crate::formats) fn has_word(&self) -> bool {
        self.unit == Unit::NONE && !self.suffix.is_empty()
    }

    /// The amount in the word `counted`. A number without a word of that measure is in the word `bare`.
    pub(in crate::formats) fn counted_in(&self, counted: &Word, bare: Option<&Word>) -> Option<Quantity> {
        match counted.relative(self.suffix) {
            Some(word) => word.convert(self.plain.converted(Unit::NONE, self.unit)?, counted),
            None => bare.filter(|_| !self.has_word())?.convert(self.plain, counted),
        }
    }
}

fn is_numeric(mark: char) -> bool {
    mark.is_ascii_digit() || mark == '.'
}
