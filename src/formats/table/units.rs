//! Puts one resource's demands into the unit of its capacity.

use crate::error::{Error, Result, error};
use crate::formats::ReadOptions;
use crate::formats::amounts::capacities::Capacity;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::amounts::word::Word;
use crate::formats::amounts::written::Written;
use crate::formats::meaning::{PlannedResource, ask_for_unit};
use crate::formats::options::Wording;
use crate::wording::quoted;

/// Below this share of a capacity with a unit, a number has lost its own: `16` against `256Gi` is 16 bytes,
/// and `512m` is half of one.
const SUSPECT_SHARE: f64 = 1e-6;

pub(super) struct UnitConverter {
    capacity: Capacity,
    heading: String,
    dimension: usize,
    /// The word of a bare number, if the resource is counted in a word.
    bare_word: Option<Word>,
    /// Whether a bare number in the unit of the capacity is its own amount.
    takes_bare_numbers: bool,
    /// A smaller demand gets a note, or a question if it is bare and the plan has seen no bare number.
    suspect_below: f64,
    is_untested: bool,
    first_suspect: Option<String>,
    binary_units: bool,
    /// Whether a number too fine to be held at all, such as 1e-40, is rounded up and not refused.
    rounds_up: bool,
    wording: Wording,
    /// The units of the capacity and of the demands above zero, each once.
    units: Vec<Unit>,
    /// That of the number that was read last.
    last_unit: Unit,
}

impl UnitConverter {
    pub(super) fn new(resource: &PlannedResource, dimension: usize, options: &ReadOptions) -> Self {
        let PlannedResource { capacity, notation, .. } = resource;
        let unit = if capacity.unit == Unit::NONE { capacity.counted_in } else { capacity.unit };
        Self {
            capacity: capacity.clone(),
            heading: resource.heading.clone(),
            dimension,
            bare_word: notation.word.clone(),
            takes_bare_numbers: capacity.unit == Unit::NONE && capacity.word == notation.word,
            suspect_below: if capacity.unit.is_multiple() {
                SUSPECT_SHARE * capacity.quantity.approximate()
            } else {
                0.0
            },
            is_untested: notation.is_untested,
            first_suspect: None,
            binary_units: options.file.binary_units,
            rounds_up: options.file.round_up,
            wording: options.wording,
            units: vec![unit],
            last_unit: unit,
        }
    }

    /// The commonest cell, quickly: a whole number in the unit of a bare capacity.
    #[inline]
    pub(super) fn read_whole(&mut self, cell: &str, heading: Unit) -> Option<Quantity> {
        if !self.takes_bare_numbers || self.capacity.counted_in != heading {
            return None;
        }
        let whole = cell.parse::<u32>().ok()?;
        self.last_unit = heading;
        Some(Quantity::new(whole.into(), 0))
    }

    /// Reads one number. `heading` is its unit if it has none itself.
    #[inline]
    pub(super) fn read(&mut self, text: &str, heading: Unit) -> Result<Quantity> {
        let parsed = if self.rounds_up { Quantity::parse_rounding_up(text) } else { Quantity::parse(text) };
        let (plain, own) = match parsed {
            Ok(parsed) if self.capacity.word.is_none() => parsed,
            parsed => self.read_with_word(text, parsed)?,
        };
        let written = if own == Unit::NONE { heading } else { own };
        let unit = written.as_meant(self.binary_units);
        let counted_in = self.capacity.counted_in;
        let demand = plain.converted(unit, own).and_then(|plain| plain.converted(Unit::NONE, counted_in));
        let demand =
            demand.ok_or_else(|| error!("{} has too many digits; give the capacity a unit", quoted(text)))?;
        self.last_unit = unit;

        if demand.digits > 0 && !self.units.contains(&unit) {
            self.units.push(unit);
        }
        let may_be_slip = unit == Unit::NONE || unit == Unit::MILLI;
        if self.suspect_below > 0.0
            && may_be_slip
            && self.first_suspect.is_none()
            && demand.digits > 0
            && demand.approximate() < self.suspect_below
        {
            self.doubt(text, demand)?;
        }
        Ok(demand)
    }

    #[cold]
    fn doubt(&mut self, text: &str, demand: Quantity) -> Result<()> {
        if self.is_untested && self.last_unit == Unit::NONE {
            return Err(ask_for_unit(&self.heading, text, self.capacity.unit, self.wording));
        }
        let (subject, unit) = (self.subject(), self.capacity.unit.symbol);
        let remark = format!(
            "{subject}: {} was read as plain {demand}, though the capacity is in {unit}",
            quoted(text)
        );
        self.first_suspect = Some(remark);
        Ok(())
    }

    /// `parsed` is what the text is as a number without words.
    #[cold]
    fn read_with_word(&self, text: &str, parsed: Result<(Quantity, Unit)>) -> Result<(Quantity, Unit)> {
        let written = match (Written::parse(text), &parsed) {
            (Err(_), &Ok((plain, unit))) => Written { plain, unit, suffix: "" },
            (written, _) => written?,
        };
        let counted = match &self.capacity.word {
            Some(word) if written.has_word() || !word.is_count() => word,
            _ if written.has_word() => return parsed,
            _ => return Ok((written.plain, written.unit)),
        };
        let amount = written.counted_in(counted, self.bare_word.as_ref());
        let amount = amount.ok_or_else(|| {
            error!(
                "{} cannot be given exactly in {}, like the other amounts",
                quoted(text),
                quoted(&counted.symbol)
            )
        })?;
        Ok((amount, Unit::NONE))
    }

    /// What the last digit of the demand that was just read is worth, which limits how much it was rounded.
    pub(super) fn step(&self, demand: Quantity) -> f64 {
        let as_written = demand.converted(self.capacity.counted_in, self.last_unit);
        as_written.map_or(0.0, |written| demand.approximate() / written.digits.max(1) as f64)
    }

    /// An error about this resource, by its name.
    pub(super) fn blame(&self, error: Error) -> Error {
        error.about(self.subject())
    }

    fn subject(&self) -> String {
        self.capacity.name.as_deref().map_or_else(|| format!("dimension {}", self.dimension + 1), quoted)
    }

    pub(super) fn suspect(&self) -> Option<String> {
        self.first_suspect.clone()
    }

    /// Among units that are all the same power of 1000, it does not matter whether that is one of 1024.
    pub(super) fn mix_of_units(&self) -> Option<String> {
        let decimal =
            self.units.iter().filter(|unit| unit.is_decimal_multiple()).max_by_key(|unit| unit.tens)?;
        // Beside bare numbers, `k` is no size of memory.
        let other = self
            .units
            .iter()
            .find(|&unit| unit != decimal && (unit.is_multiple() || *decimal != Unit::KILO))?;
        let other = if *other == Unit::NONE { "bare numbers" } else { other.symbol };
        Some(format!("{} mixes {} with {other}", self.subject(), decimal.symbol))
    }
}
