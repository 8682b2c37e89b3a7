//! Puts one resource's demands into the unit of its capacity, and notices units that look like slips.

use super::headings::Heading;
use crate::error::{Error, Result, error};
use crate::formats::ReadOptions;
use crate::formats::amounts::capacities::Capacity;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::options::{ReadOption, Wording};
use crate::wording::quoted;

/// A demand with no multiplying unit is suspect below this share of a capacity that has one:
/// `16` against `256Gi` is 16 bytes, and `512m` is half of one.
const SUSPECT_SHARE: f64 = 1e-6;
/// So is a whole column of bare numbers below this share, which is where a column in KiB would lie.
const SUSPECT_SHARE_OF_COLUMN: f64 = 1e-3;
/// Beside demands in thousandths, a bare capacity of this many cores was probably meant in thousandths.
const SUSPECT_CORES: f64 = 500.0;

/// A number as the file has it, for a note.
struct Example {
    line: usize,
    text: String,
    demand: Quantity,
}

pub(super) struct UnitConverter {
    pub(super) capacity: Capacity,
    dimension: usize,
    binary_units: bool,
    /// Whether a number too fine to be held at all, such as 1e-40, is rounded up and not refused.
    rounds_up: bool,
    /// The units of the capacity and of the demands above zero, each once.
    units: Vec<Unit>,
    /// That of the number that was read last.
    last_unit: Unit,
    tiny_below: f64,
    first: Option<Example>,
    first_tiny: Option<Example>,
    first_in_thousandths: Option<Example>,
    largest: f64,
}

impl UnitConverter {
    /// `heading` is the unit of the column, and `first_cell` its first value.
    pub(super) fn new(
        capacity: &Capacity,
        dimension: usize,
        heading: Unit,
        first_cell: &str,
        options: &ReadOptions,
    ) -> Result<Self> {
        let binary_units = options.file.binary_units;
        let mut capacity = capacity.as_meant(binary_units)?;

        // A bare capacity is in the heading's unit, unless the cells have their own units and fit it as it is.
        let fits_plain = Quantity::parse(first_cell).is_ok_and(|(demand, unit)| {
            unit != Unit::NONE && demand.digits > 0 && capacity.quantity.minus(demand).is_some()
        });
        // `cpu=4` means cores whatever the column counts, as its name asks for no unit.
        let name = capacity.name.as_deref().unwrap_or("");
        let means_cores = heading == Unit::MILLI
            && counts_cores(name)
            && Heading::parse(name).unit == Unit::NONE
            && capacity.quantity.approximate() < SUSPECT_CORES;
        if capacity.unit == Unit::NONE && heading != Unit::BYTE && !fits_plain && !means_cores {
            capacity.counted_in = if binary_units { heading.binary() } else { heading };
        }

        let unit = if capacity.unit == Unit::NONE { capacity.counted_in } else { capacity.unit };
        Ok(Self {
            tiny_below: SUSPECT_SHARE * capacity.quantity.approximate(),
            capacity,
            dimension,
            binary_units,
            rounds_up: options.file.round_up,
            units: vec![unit],
            last_unit: unit,
            first: None,
            first_tiny: None,
            first_in_thousandths: None,
            largest: 0.0,
        })
    }

    /// The commonest cell, quickly: a whole number in the unit of a bare capacity, which needs no note.
    #[inline]
    pub(super) fn read_whole(&mut self, cell: &str, heading: Unit) -> Option<Quantity> {
        if self.capacity.unit != Unit::NONE || self.capacity.counted_in != heading {
            return None;
        }
        let whole = cell.parse::<u32>().ok().filter(|&whole| f64::from(whole) >= self.tiny_below)?;
        self.last_unit = heading;
        Some(Quantity::new(whole.into(), 0))
    }

    /// Reads one number. `heading` is its unit if it has none itself.
    #[inline]
    pub(super) fn read(&mut self, text: &str, heading: Unit, line: usize) -> Result<Quantity> {
        let (plain, own) =
            if self.rounds_up { Quantity::parse_rounding_up(text) } else { Quantity::parse(text) }?;
        let written = if own == Unit::NONE { heading } else { own };
        let unit = if self.binary_units { written.binary() } else { written };
        let counted_in = self.capacity.counted_in;
        let demand = plain.converted(unit, own).and_then(|plain| plain.converted(Unit::NONE, counted_in));
        let demand =
            demand.ok_or_else(|| error!("{} has too many digits; give the capacity a unit", quoted(text)))?;
        self.last_unit = unit;
        if demand.digits == 0 {
            return Ok(demand);
        }

        if !self.units.contains(&unit) {
            self.units.push(unit);
        }
        let example = || Example { line, text: quoted(text), demand };
        if own == Unit::MILLI {
            self.first_in_thousandths.get_or_insert_with(example);
        }
        // A smaller capacity is no multiple of a unit.
        if !unit.is_multiple() && self.capacity.quantity.digits >= 1000 {
            self.first.get_or_insert_with(example);
            self.largest = self.largest.max(demand.approximate());
            if demand.approximate() < self.tiny_below {
                self.first_tiny.get_or_insert_with(example);
            }
        }
        Ok(demand)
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

    pub(super) fn notes(&self, wording: Wording) -> impl Iterator<Item = String> {
        let at = |(example, remark): (&Example, String)| {
            format!("line {}: {}: {} {remark}", example.line, self.subject(), example.text)
        };
        let unit_left_out = self.note_on_bare_numbers().map(at);
        let mix = self.note_on_mix(wording).filter(|_| unit_left_out.is_none());
        [self.note_on_bare_capacity(), unit_left_out, self.note_on_thousandths().map(at), mix]
            .into_iter()
            .flatten()
    }

    fn note_on_bare_capacity(&self) -> Option<String> {
        let Capacity { name, quantity, counted_in, .. } = &self.capacity;
        let is_inferred = *counted_in != Unit::NONE && Heading::parse(name.as_deref()?).unit == Unit::NONE;
        is_inferred.then(|| {
            format!(
                "the capacity of {} is in its column's unit: {quantity}{}",
                self.subject(),
                counted_in.symbol
            )
        })
    }

    fn note_on_bare_numbers(&self) -> Option<(&Example, String)> {
        let multiple = self.units.iter().find(|unit| unit.is_multiple())?;
        let is_column_tiny = self.units[1..] == [Unit::NONE]
            && self.largest <= SUSPECT_SHARE_OF_COLUMN * self.capacity.quantity.approximate();
        let example = self.first_tiny.as_ref().or(self.first.as_ref().filter(|_| is_column_tiny))?;
        let remark = format!(
            "was read as plain {}, though {} in {}; if the column has a unit, add it to the heading, or \
             give the capacity in that unit as a bare number",
            example.demand,
            if self.units[0].is_multiple() { "the capacity is" } else { "other values are" },
            multiple.symbol
        );
        Some((example, remark))
    }

    fn note_on_thousandths(&self) -> Option<(&Example, String)> {
        let (example, capacity) = (self.first_in_thousandths.as_ref()?, self.capacity.quantity);
        let remark = if !counts_cores(self.capacity.name.as_deref()?) {
            let is_doubtful = self.units != [Unit::MILLI] && self.note_on_bare_numbers().is_none();
            is_doubtful.then(|| {
                format!(
                    "was read as {}, because `m` is a thousandth, not metres or a million",
                    example.demand
                )
            })
        } else {
            (self.units[0] == Unit::NONE && capacity.approximate() >= SUSPECT_CORES).then(|| {
                format!("is in thousandths, but the capacity {capacity} means whole cores; for millicores, give {capacity}m")
            })
        };
        Some((example, remark?))
    }

    /// Among units that are all the same power of 1000, it does not matter whether that is one of 1024.
    fn note_on_mix(&self, wording: Wording) -> Option<String> {
        let decimal =
            self.units.iter().filter(|unit| unit.is_decimal_multiple()).max_by_key(|unit| unit.tens)?;
        // Beside bare numbers, `k` is no size of memory.
        let other = self
            .units
            .iter()
            .find(|&unit| unit != decimal && (unit.is_multiple() || *decimal != Unit::KILO))?;
        let other = if *other == Unit::NONE { "bare numbers" } else { other.symbol };
        Some(format!(
            "{} mixes {} with {other}, and {1} was read as a power of 1000; if it is one of 1024, as in Slurm and \
             VMware, give {}",
            self.subject(),
            decimal.symbol,
            wording.name(ReadOption::Switch("binary_units"))
        ))
    }
}

fn counts_cores(name: &str) -> bool {
    ["cpu", "core", "gpu"].iter().any(|word| name.to_lowercase().contains(word))
}
