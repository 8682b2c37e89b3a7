//! The capacities of a bin, as a user or a file gives them.

use std::str::FromStr;

use super::quantity::Quantity;
use super::unit::Unit;
use super::word::Word;
use super::written::Written;
use crate::error::{Error, Result, bail, error};
use crate::formats::meaning::same_heading;
use crate::packing::problem::limits;
use crate::wording::quoted;

/// A bin's capacity for each named resource, parsed from text.
///
/// ```
/// use vecpack::formats::Capacities;
///
/// assert!("cpu=64,memory=256Gi".parse::<Capacities>().is_ok());
/// assert!("cpu=64,cpu=32".parse::<Capacities>().is_err());
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Capacities(pub(in crate::formats) Vec<Capacity>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::formats) struct Capacity {
    pub(in crate::formats) name: Option<String>,
    pub(in crate::formats) quantity: Quantity,
    /// The unit that it was given in. The quantity is plain all the same.
    pub(in crate::formats) unit: Unit,
    /// For a bare number, the unit of its column's heading. The quantity and the demands count these.
    pub(in crate::formats) counted_in: Unit,
    /// The word, such as `mm`, that the quantity and the demands count.
    pub(in crate::formats) word: Option<Word>,
}

impl Capacity {
    pub(in crate::formats) fn new(name: Option<&str>, text: &str) -> Result<Self> {
        let (quantity, unit, word) =
            parse_amount(text).map_err(|cause| error!("{}: {cause}", subject(name)))?;
        if quantity.digits == 0 && name.is_none() {
            bail!("a capacity is zero; capacities must be positive");
        }
        Self { name: name.map(str::to_owned), quantity, unit, counted_in: Unit::NONE, word }
            .within_limit(text)
    }

    fn within_limit(self, text: &str) -> Result<Self> {
        if self.quantity.digits > u128::from(limits::MAX_QUANTITY) {
            let subject = subject(self.name.as_deref());
            bail!("{subject}, {}, is above the limit of {}", quoted(text), limits::MAX_QUANTITY);
        }
        Ok(self)
    }

    /// The capacity as the options want it to be read: with `binary_units`, `16G` is `16Gi`.
    pub(in crate::formats) fn as_meant(&self, binary_units: bool) -> Result<Self> {
        let unit = self.unit.as_meant(binary_units);
        let quantity = self.quantity.converted(unit, self.unit);
        let quantity =
            quantity.ok_or_else(|| error!("{} has too many digits", subject(self.name.as_deref())))?;
        let counted_in = self.counted_in.as_meant(binary_units);
        Self { quantity, unit, counted_in, ..self.clone() }.within_limit(&quantity.to_string())
    }

    /// The capacity as it was given.
    pub(in crate::formats) fn written(&self) -> String {
        let suffix = self.word.as_ref().map_or(self.unit.symbol, |word| &word.symbol);
        format!("{}{suffix}", self.quantity.converted(Unit::NONE, self.unit).unwrap_or(self.quantity))
    }

    /// The capacity in the word that its resource counts, if any. `bare` is the word of a number without one.
    pub(in crate::formats) fn counted_as(&self, counted: Option<&Word>, bare: Option<&Word>) -> Result<Self> {
        let Some(measured) = counted.filter(|word| !word.is_count()) else {
            return Ok(Self { word: counted.cloned(), ..self.clone() });
        };
        let (text, subject) = (self.written(), subject(self.name.as_deref()));
        let quantity = Written::parse(&text)?.counted_in(measured, bare.or(counted));
        let quantity = quantity
            .ok_or_else(|| error!("{subject} cannot be given exactly in {}", quoted(&measured.symbol)))?;
        Self { quantity, unit: Unit::NONE, word: counted.cloned(), ..self.clone() }.within_limit(&text)
    }
}

/// An amount in an option. Its word must be a known one, because no column shows that it is more than a slip.
pub(in crate::formats) fn parse_amount(text: &str) -> Result<(Quantity, Unit, Option<Word>)> {
    let written = Written::parse(text)?;
    match Word::unmistakable(written.suffix) {
        None if written.has_word() => bail!("{} is not a number", quoted(text)),
        word => Ok((written.plain, written.unit, word)),
    }
}

fn subject(name: Option<&str>) -> String {
    name.map_or_else(|| "a capacity".to_owned(), |name| format!("the capacity of {}", quoted(name)))
}

impl Capacities {
    pub(crate) fn from_pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let mut capacities: Vec<Capacity> = Vec::new();
        for (name, text) in pairs {
            let name = name.trim();
            if name.is_empty() {
                bail!("the capacity {} has no name", quoted(text));
            }
            if capacities
                .iter()
                .any(|other| other.name.as_deref().is_some_and(|other| same_heading(other, name)))
            {
                bail!("the capacity of {} is given twice", quoted(name));
            }
            capacities.push(Capacity::new(Some(name), text.trim())?);
            limits::check_size(0, capacities.len() as u64)?;
        }
        limits::check_size(0, capacities.len() as u64)?;
        if capacities.iter().all(|capacity| capacity.quantity.digits == 0) {
            bail!("{} is zero; at least one must be positive", subject(capacities[0].name.as_deref()));
        }
        Ok(Self(capacities))
    }

    pub(in crate::formats) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|capacity| capacity.name.as_deref())
    }
}

impl FromStr for Capacities {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let pairs = text.split(',').map(|pair| {
            let expected = "expected name=quantity, as in cpu=64,memory=256Gi";
            pair.rsplit_once('=').ok_or_else(|| error!("{expected}; found {}", quoted(pair)))
        });
        Self::from_pairs(pairs.collect::<Result<Vec<(&str, &str)>>>()?)
    }
}
