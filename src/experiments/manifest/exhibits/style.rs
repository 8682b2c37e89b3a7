//! How an exhibit is set: its decimals, its width, and whether its texts hold mathematics.

use schemars::JsonSchema;
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer};

use super::mathematics;
use crate::error::{Result, bail, error};
use crate::formats::syntax::yaml::Place;
use crate::wording::quoted;

const MOST_DECIMALS: usize = 9;
const POINTS_PER_UNIT: [(&str, f64); 4] =
    [("cm", 72.0 / 2.54), ("mm", 7.2 / 2.54), ("in", 72.0), ("pt", 1.0)];
/// In centimetres. Below the first, no figure has room for legible type.
const WIDTH_LIMITS: [f64; 2] = [5.0, 50.0];

/// What holds for each table and figure that does not say otherwise.
#[derive(Debug, Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Style {
    /// The decimals of the numbers in tables that are not whole.
    pub(crate) decimals: Option<Decimals>,
    /// `column`, `page`, or a length such as `8.5cm` or `3.3in`.
    pub(crate) width: Option<Width>,
    /// Whether `$…$` in captions and notes is mathematics.
    pub(super) math: Option<bool>,
}

#[derive(Debug, Clone, Copy, JsonSchema)]
#[schemars(inline)]
pub(crate) struct Decimals(#[schemars(range(max = MOST_DECIMALS))] pub(crate) usize);

#[derive(Debug, Clone, Copy, PartialEq, JsonSchema)]
#[schemars(inline, with = "String", extend("examples" = ["column", "page", "8.5cm"]))]
pub(crate) enum Width {
    /// One column of a paper with two.
    Column,
    Page,
    Points(f64),
}

impl Decimals {
    fn parse(text: &str) -> Result<Self> {
        text.parse().ok().filter(|&count| count <= MOST_DECIMALS).map(Self).ok_or_else(|| {
            error!(
                "{} is no number of `decimals`; expected a whole number from 0 to {MOST_DECIMALS}",
                quoted(text)
            )
        })
    }
}

impl Width {
    fn parse(text: &str) -> Result<Self> {
        let in_unit = |&(unit, points): &(&str, f64)| {
            Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points)
        };
        let [least, most] = WIDTH_LIMITS;
        match (text, POINTS_PER_UNIT.iter().find_map(in_unit)) {
            ("column", _) => Ok(Self::Column),
            ("page", _) => Ok(Self::Page),
            // Rounding lets the limits themselves pass in any unit.
            (_, Some(points)) if (least..=most).contains(&((points * 254.0 / 72.0).round() / 100.0)) => {
                Ok(Self::Points(points))
            }
            (_, Some(_)) => bail!("the `width` {} is not between {least}cm and {most}cm", quoted(text)),
            (_, None) => bail!(
                "{} is no `width`; expected column, page, or a length in cm, mm, in or pt, such as 8.5cm",
                quoted(text)
            ),
        }
    }

    /// In points of 1/72 inch. The named widths are as narrow as those of any common layout, so that stretching a
    /// figure to the real width only enlarges its type.
    pub(crate) fn points(self) -> f64 {
        match self {
            Self::Column => 216.0,
            Self::Page => 456.0,
            Self::Points(points) => points,
        }
    }
}

/// Parses a value while it is read, so that an error has the value's own line.
struct Parser<T>(fn(&str) -> Result<T>);

impl<T> Visitor<'_> for Parser<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("a word or a number")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.0(text).map_err(E::custom)
    }
}

impl<'de> Deserialize<'de> for Decimals {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Parser(Self::parse))
    }
}

impl<'de> Deserialize<'de> for Width {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Parser(Self::parse))
    }
}

impl Style {
    /// A caption or a note as the pages take it.
    pub(crate) fn text(&self, written: &str) -> String {
        let marked = self
            .math
            .unwrap_or(false)
            .then(|| mathematics::marked(written).expect("checked with the manifest"));
        marked.unwrap_or_else(|| written.to_owned())
    }

    pub(crate) fn check_text(&self, written: Option<&str>, place: &Place) -> Result<()> {
        let with_mathematics = written.filter(|_| self.math == Some(true));
        with_mathematics.map_or(Ok(()), |text| place.check(mathematics::marked(text)).map(drop))
    }
}
