//! Quantities as `f32` coordinates, on which every capacity has the same length.

use crate::Instance;
use crate::packing::heuristics::engine::score::CommonDenominator;

/// An `f32` holds every whole number up to this.
pub(super) const LARGEST_WHOLE: f64 = (1 << f32::MANTISSA_DIGITS) as f64;

pub(crate) struct Coordinates {
    /// The coordinate of a full bin.
    pub(super) side: f64,
    factors: Vec<f64>,
    exact: bool,
}

impl Coordinates {
    pub(crate) fn new(instance: &Instance, denominator: &CommonDenominator) -> Self {
        let whole_side =
            u32::try_from(&denominator.value).ok().map(f64::from).filter(|&side| side <= LARGEST_WHOLE);
        let side = whole_side.unwrap_or(LARGEST_WHOLE);
        let factors = instance.capacities().iter().map(|&capacity| side / capacity as f64).collect();
        Self { side, factors, exact: whole_side.is_some() }
    }

    /// Whether coordinates are whole numbers that needed no rounding. If they are not, an item that fits
    /// also fits by its coordinates, because rounding is monotone. The reverse does not hold.
    #[inline]
    pub(crate) fn are_exact(&self) -> bool {
        self.exact
    }

    /// Writes the coordinates of an item's demands, or of a bin's room, into `point`.
    #[inline]
    pub(crate) fn place(&self, quantities: &[u64], point: &mut [f32]) {
        for ((coordinate, &quantity), factor) in point.iter_mut().zip(quantities).zip(&self.factors) {
            // Quantities are below 2^63, and the signed conversion is a single instruction.
            *coordinate = (quantity as i64 as f64 * factor) as f32;
        }
    }
}
