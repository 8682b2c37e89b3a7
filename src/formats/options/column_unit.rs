//! The unit that an option gives to the bare numbers of a column.

use std::str::FromStr;

use crate::error::{Error, Result, bail};
use crate::formats::amounts::unit::Unit;
use crate::formats::amounts::word::Word;
use crate::wording::quoted;

/// `ram=Mi` or `length=mm`.
#[derive(Debug, Clone)]
pub(crate) struct ColumnUnit {
    pub(in crate::formats) column: String,
    pub(in crate::formats) unit: Unit,
    /// Whether `m` is a thousandth, a metre or a minute depends on the column.
    pub(in crate::formats) spelling: String,
}

impl ColumnUnit {
    pub(super) fn new(column: &str, spelling: &str) -> Result<Self> {
        let spelling = spelling.trim();
        let is_plain = spelling == "1" || Word::find(spelling).is_some();
        let unit =
            Unit::parse(spelling).or_else(|| Unit::spelt_out(spelling)).or(is_plain.then_some(Unit::NONE));
        let Some(unit) = unit.filter(|_| !spelling.is_empty()) else {
            bail!(
                "{} is no unit; expected one such as Mi, GB, m, mm or min, or 1 for plain numbers",
                quoted(spelling)
            );
        };
        Ok(Self { column: column.trim().to_owned(), unit, spelling: spelling.to_owned() })
    }
}

impl FromStr for ColumnUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.rsplit_once('=') {
            Some((column, unit)) if !column.trim().is_empty() => Self::new(column, unit),
            _ => bail!("expected COLUMN=UNIT, as in ram=Mi; found {}", quoted(text)),
        }
    }
}
