//! Ranges in a manifest, such as `2..8`. Both ends belong to a range.

use std::fmt;
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::{Deref, RangeInclusive};
use std::str::FromStr;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, SeqAccess, Visitor};

use crate::error::{Result, bail, error};
use crate::formats::List;
use crate::wording::{quoted, thousands};

const MOST_VALUES: usize = 10_000;
/// Ranges are counted in billionths, because steps of 0.1 in floating point would miss their end.
const DECIMALS: usize = 9;
const ONE: i128 = 10_i128.pow(DECIMALS as u32);

/// The values of `2..8`, `0..1 step 0.25` or `1000..64000 factor 2`. Returns `None` for a text that is no range.
pub(crate) fn values_of(text: &str) -> Result<Option<Vec<String>>> {
    let is_formula_or_path = text.contains(['(', '*', '^', '/']);
    let Some((first, rest)) = text.split_once("..").filter(|_| !is_formula_or_path) else { return Ok(None) };
    let malformed = || {
        error!(
            "{} is not a range; expected one such as 2..8, 100..500 step 100 or 100..6400 factor 2",
            quoted(text)
        )
    };
    let number = |word: &str| in_billionths(word.trim()).ok_or_else(malformed);
    let (last, step, factor): (&str, i128, u64) = match rest.split_whitespace().collect::<Vec<&str>>()[..] {
        [last] => (last, ONE, 1),
        [last, "step", step] => (last, number(step)?, 1),
        [last, "factor", factor] => (last, 0, factor.parse().map_err(|_| malformed())?),
        _ => return Err(malformed()),
    };

    let (first, last) = (number(first)?, number(last)?);
    let next = |value: &i128| value.checked_mul(factor.into())?.checked_add(step);
    if first > last || next(&first).is_some_and(|second| second <= first) {
        bail!("the range {} does not ascend", quoted(text));
    }
    let values = std::iter::successors(Some(first), next).take_while(|&value| value <= last);
    let values: Vec<String> = values.take(MOST_VALUES + 1).map(as_decimal).collect();
    if values.len() > MOST_VALUES {
        bail!("the range {} has more than the limit of {} values", quoted(text), thousands(MOST_VALUES));
    }
    Ok(Some(values))
}

fn in_billionths(decimal: &str) -> Option<i128> {
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    let has_digits = whole.ends_with(|last: char| last.is_ascii_digit()) && fraction.len() <= DECIMALS;
    format!("{whole}{fraction:0<DECIMALS$}").parse().ok().filter(|_| has_digits)
}

fn as_decimal(billionths: i128) -> String {
    let (sign, size, one) = (if billionths < 0 { "-" } else { "" }, billionths.unsigned_abs(), ONE as u128);
    let written = format!("{sign}{}.{:0DECIMALS$}", size / one, size % one);
    written.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// Whole numbers, written as a number, a range, or a list of those.
#[derive(Debug, Clone, Default)]
pub(crate) struct Numbers(Vec<usize>);

impl Deref for Numbers {
    type Target = [usize];

    fn deref(&self) -> &[usize] {
        &self.0
    }
}

struct NumberOrRange(Vec<u64>);

struct NumberOrRangeVisitor;

impl Visitor<'_> for NumberOrRangeVisitor {
    type Value = NumberOrRange;

    // This is serde's name for the type, which the messages of all readers put into the same plain words.
    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("usize")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<NumberOrRange, E> {
        Ok(NumberOrRange(vec![number]))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<NumberOrRange, E> {
        let values = values_of(text).map_err(E::custom)?;
        let whole = values.and_then(|values| values.iter().map(|value| value.parse().ok()).collect());
        whole.map(NumberOrRange).ok_or_else(|| E::invalid_type(de::Unexpected::Str(text), &self))
    }
}

impl<'de> Deserialize<'de> for NumberOrRange {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberOrRangeVisitor)
    }
}

impl<'de> Deserialize<'de> for Numbers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let List(parts) = List::<NumberOrRange>::deserialize(deserializer)?;
        let numbers = parts.into_iter().flat_map(|part| part.0);
        Ok(Self(numbers.map(|number| number.try_into().unwrap_or(usize::MAX)).collect()))
    }
}

/// The two ends of a range, written as `[1, 50]` or `1..50`.
///
/// A lone number is usually refused, because it could be meant as the only value or as the largest.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ends<T, const TAKES_ONE_NUMBER: bool = false>(pub(crate) [T; 2]);

pub(crate) type NumberOrEnds = Ends<u64, true>;

impl<T: Copy, const TAKES_ONE_NUMBER: bool> Ends<T, TAKES_ONE_NUMBER> {
    pub(crate) fn range(self) -> RangeInclusive<T> {
        self.0[0]..=self.0[1]
    }
}

struct EndsVisitor<T> {
    takes_one_number: bool,
    number: PhantomData<T>,
}

impl<'de, T: Deserialize<'de> + Copy + FromStr> Visitor<'de> for EndsVisitor<T> {
    type Value = [T; 2];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of two values, such as [1, 9]")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<[T; 2], E> {
        match self.takes_one_number {
            true => T::deserialize(number.into_deserializer()).map(|number| [number; 2]),
            false => Err(E::invalid_type(de::Unexpected::Unsigned(number), &self)),
        }
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<[T; 2], E> {
        let ends = text
            .split_once("..")
            .and_then(|(low, high)| Some([low.trim().parse().ok()?, high.trim().parse().ok()?]));
        ends.ok_or_else(|| E::invalid_type(de::Unexpected::Str(text), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<[T; 2], A::Error> {
        let values: Vec<T> = Deserialize::deserialize(SeqAccessDeserializer::new(list))?;
        values[..].try_into().map_err(|_| de::Error::invalid_length(values.len(), &self))
    }
}

impl<'de, T: Deserialize<'de> + Copy + FromStr, const TAKES_ONE_NUMBER: bool> Deserialize<'de>
    for Ends<T, TAKES_ONE_NUMBER>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer
            .deserialize_any(EndsVisitor { takes_one_number: TAKES_ONE_NUMBER, number: PhantomData })
            .map(Self)
    }
}

/// The default of a count.
pub(crate) fn one() -> NonZeroU32 {
    NonZeroU32::MIN
}
