//! Dimension weights, which say how much each dimension counts when a vector is reduced to one number.

use crate::packing::heuristics::parameter::Choice;

pub(super) const WEIGHTS: Choice<Weighting> = Choice::new(
    "weights",
    &[
        ("unit", Weighting::Static(WeightRule::Unit)),
        ("avg", Weighting::Static(WeightRule::Average)),
        ("expo", Weighting::Static(WeightRule::Exponential)),
        ("reciprocal", Weighting::Static(WeightRule::Reciprocal)),
        ("avg-dyn", Weighting::Dynamic(WeightRule::Average)),
        ("expo-dyn", Weighting::Dynamic(WeightRule::Exponential)),
        ("reciprocal-dyn", Weighting::Dynamic(WeightRule::Reciprocal)),
        ("utilisation", Weighting::Dynamic(WeightRule::Utilisation)),
    ],
    "The weight of each dimension. Those with -dyn, and utilisation, follow the unpacked items",
);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weighting {
    /// The weights are computed once, from all items.
    Static(WeightRule),
    /// The weights are computed after each placement, from the unpacked items.
    Dynamic(WeightRule),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WeightRule {
    Unit,
    Average,
    Exponential,
    Reciprocal,
    Utilisation,
}

/// What the weight of one dimension depends on. All three are in the same unit.
pub(super) struct DimensionTotals {
    /// The sizes of the unpacked items together.
    pub(super) size: f64,
    /// The room of the open bins together.
    pub(super) room: f64,
    /// The size that the unpacked items would have together if each filled a bin.
    pub(super) largest_size: f64,
}

/// The factor in the exponent is that of Panigrahy, Talwar, Uyeda and Wieder.
const EXPONENT_FACTOR: f64 = 0.01;

impl Weighting {
    pub(super) fn is_dynamic(self) -> bool {
        matches!(self, Self::Dynamic(_))
    }

    pub(super) fn weight(self, totals: &DimensionTotals) -> f64 {
        let ratio =
            |numerator: f64, denominator: f64| if denominator == 0.0 { 0.0 } else { numerator / denominator };
        let (Self::Static(rule) | Self::Dynamic(rule)) = self;
        match rule {
            WeightRule::Unit => 1.0,
            // The total ranks as the average does, and it is a whole number.
            WeightRule::Average => totals.size,
            // The platform's own `exp` may differ in the last bit from one system to the next.
            WeightRule::Exponential => libm::exp(EXPONENT_FACTOR * ratio(totals.size, totals.largest_size)),
            WeightRule::Reciprocal => ratio(1.0, totals.size),
            WeightRule::Utilisation => ratio(totals.size, totals.room),
        }
    }
}
