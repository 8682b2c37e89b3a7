//! Reads demands with units, and notices those whose unit was probably left out.

use crate::error::{Result, error};
use crate::formats::Capacities;
use crate::formats::quantity::Quantity;
use crate::wording::quoted;

/// A demand with no multiplying unit is suspect below this share of a capacity that has one:
/// `16` against `256Gi` is 16 bytes, and `512m` is half of one.
const SUSPECT_SHARE: f64 = 1e-6;

pub(crate) struct UnitCheck<'a> {
    capacities: &'a Capacities,
    /// At most one for each dimension.
    warnings: Vec<Option<String>>,
}

impl<'a> UnitCheck<'a> {
    pub(crate) fn new(capacities: &'a Capacities) -> Self {
        Self { capacities, warnings: vec![None; capacities.0.len()] }
    }

    pub(crate) fn parse(&mut self, dimension: usize, text: &str, line: usize) -> Result<Quantity> {
        let (demand, unit) =
            Quantity::parse(text).map_err(|cause| self.blame(dimension, &cause).at_line(line))?;
        let capacity = &self.capacities.0[dimension];
        if self.warnings[dimension].is_none()
            && capacity.unit.multiple().is_some()
            && unit.multiple().is_none()
            && demand.digits > 0
            && demand.approximate() < SUSPECT_SHARE * capacity.quantity.approximate()
        {
            let warning = format!(
                "{} was read as plain {demand}, though the capacity is in {}; if the column is in that unit too, \
                 give the capacity without it",
                quoted(text),
                capacity.unit.symbol
            );
            self.warnings[dimension] = Some(self.blame(dimension, &warning).at_line(line).to_string());
        }
        Ok(demand)
    }

    /// An error about one dimension, by its name.
    pub(crate) fn blame(&self, dimension: usize, cause: &dyn std::fmt::Display) -> crate::Error {
        match &self.capacities.0[dimension].name {
            Some(name) => error!("{}: {cause}", quoted(name)),
            None => error!("dimension {}: {cause}", dimension + 1),
        }
    }

    pub(crate) fn notes(self) -> impl Iterator<Item = String> {
        self.warnings.into_iter().flatten()
    }
}
