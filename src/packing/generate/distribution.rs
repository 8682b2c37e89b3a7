//! The distributions from which a demand can be drawn.
//!
//! All transcendental functions come from `libm`, because the platform's own differ in their last bits.

use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

use super::ranges::{check_range, widened};
use crate::error::{Result, bail};
use crate::packing::random::Stream;
use crate::wording::thousands;

/// Zipf's law has no closed form, so each of its values takes a row in a table.
const MOST_ZIPF_VALUES: u64 = 1_000_000;
/// Each dimension has its own table, so with many dimensions the limit is lower.
const MOST_ZIPF_VALUES_IN_ALL: u64 = 16_000_000;
/// With less of a distribution within the range, rounding errors would decide the draws.
const LEAST_CHANCE_WITHIN_RANGE: f64 = 1e-6;

/// The distribution of the demands in one dimension. It is checked when a [`Generator`](super::Generator) is made.
///
/// A normal, exponential or Weibull value is rounded to a whole number. Values outside the range never come up, and the
/// others keep their proportions. The range is from 1 to the capacity, unless [`within`](Self::within) sets another.
#[derive(Debug, Clone)]
pub struct Distribution {
    pub(super) shape: Shape,
    pub(super) range: Option<RangeInclusive<u64>>,
}

#[derive(Debug, Clone)]
pub(super) enum Shape {
    Uniform,
    Continuous(Continuous),
    Zipf { exponent: f64 },
    Sizes(Vec<(u64, f64)>),
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Continuous {
    Normal { mean: f64, deviation: f64 },
    Exponential { mean: f64 },
    Weibull { shape: f64, scale: f64 },
}

/// A distribution that is ready to be drawn from.
pub(super) enum Sampler {
    Uniform(RangeInclusive<u64>),
    Rounded(Continuous, RangeInclusive<u64>),
    Table(WeightedChoice<u64>),
}

/// Values, each with the sum of the weights up to and including its own.
pub(super) struct WeightedChoice<Value>(Vec<(Value, f64)>);

impl Distribution {
    /// Every value of the range is equally likely.
    pub fn uniform(range: RangeInclusive<u64>) -> Self {
        Self { shape: Shape::Uniform, range: Some(range) }
    }

    /// A normal distribution with this mean and standard deviation.
    pub fn normal(mean: f64, deviation: f64) -> Self {
        Self { shape: Shape::Continuous(Continuous::Normal { mean, deviation }), range: None }
    }

    /// An exponential distribution with this mean.
    pub fn exponential(mean: f64) -> Self {
        Self { shape: Shape::Continuous(Continuous::Exponential { mean }), range: None }
    }

    /// A Weibull distribution. Studies of online packing use the shape 3 and the scale 45, in bins of 100.
    pub fn weibull(shape: f64, scale: f64) -> Self {
        Self { shape: Shape::Continuous(Continuous::Weibull { shape, scale }), range: None }
    }

    /// The k-th value of the range has a chance proportional to 1 ÷ k to this power.
    pub fn zipf(exponent: f64) -> Self {
        Self { shape: Shape::Zipf { exponent }, range: None }
    }

    /// Each size has a chance proportional to its weight.
    pub fn sizes(weighted: impl IntoIterator<Item = (u64, f64)>) -> Self {
        // A correlation pairs small values with small ones, so the sizes must be in order.
        let mut sizes: Vec<(u64, f64)> = weighted.into_iter().collect();
        sizes.sort_by_key(|&(size, _)| size);
        let range = sizes.first().zip(sizes.last()).map(|(first, last)| first.0..=last.0);
        Self { shape: Shape::Sizes(sizes), range }
    }

    /// The same distribution, but only with the values in this range.
    #[must_use]
    pub fn within(self, range: RangeInclusive<u64>) -> Self {
        Self { range: Some(range), ..self }
    }

    /// Checks the parameters against the capacity of a dimension.
    pub(super) fn sampler(&self, capacity: u64, dimensions: usize) -> Result<Sampler> {
        let range = self.range.clone().unwrap_or(1..=capacity);
        check_range("the demand", widened(&range), capacity)?;
        match self.shape {
            Shape::Uniform => Ok(Sampler::Uniform(range)),
            Shape::Continuous(continuous) => {
                continuous.check(&range).map(|()| Sampler::Rounded(continuous, range))
            }
            Shape::Zipf { exponent } => {
                check_positive("the exponent", exponent)?;
                let most = MOST_ZIPF_VALUES.min(MOST_ZIPF_VALUES_IN_ALL / dimensions as u64);
                if range.end() - range.start() >= most {
                    bail!("a Zipf distribution has at most {} values; give it a `range`", thousands(most));
                }
                let weighted =
                    range.zip(1_u32..).map(|(size, rank)| (size, libm::pow(rank.into(), -exponent)));
                WeightedChoice::new(weighted).map(Sampler::Table)
            }
            Shape::Sizes(ref sizes) => {
                WeightedChoice::new(sizes.iter().copied().filter(|(size, _)| range.contains(size)))
                    .map(Sampler::Table)
            }
        }
    }
}

impl std::fmt::Display for Distribution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.shape {
            Shape::Uniform => write!(f, "uniform"),
            Shape::Continuous(Continuous::Normal { mean, deviation }) => {
                write!(f, "normal {mean} ± {deviation}")
            }
            Shape::Continuous(Continuous::Exponential { mean }) => write!(f, "exponential with mean {mean}"),
            Shape::Continuous(Continuous::Weibull { shape, scale }) => {
                write!(f, "Weibull with shape {shape} and scale {scale}")
            }
            Shape::Zipf { exponent } => write!(f, "Zipf with exponent {exponent}"),
            Shape::Sizes(sizes) => write!(f, "{} weighted sizes", sizes.len()),
        }?;
        self.range.iter().try_for_each(|range| write!(f, " from {} to {}", range.start(), range.end()))
    }
}

fn check_positive(what: &str, value: f64) -> Result<()> {
    if !(value > 0.0 && value.is_finite()) {
        bail!("{what} is {value}; expected a positive number");
    }
    Ok(())
}

/// The chance that a standard normal value is below `z`.
pub(super) fn standard_normal_below(z: f64) -> f64 {
    libm::erfc(-z / SQRT_2) / 2.0
}

impl Continuous {
    fn check(self, range: &RangeInclusive<u64>) -> Result<()> {
        match self {
            Self::Normal { deviation, .. } => check_positive("the deviation", deviation)?,
            Self::Exponential { mean } => check_positive("the mean", mean)?,
            Self::Weibull { shape, scale } => {
                check_positive("the shape", shape).and(check_positive("the scale", scale))?
            }
        }
        let [below, up_to_end] = self.chances_at_ends(range);
        if below.is_nan() || up_to_end - below < LEAST_CHANCE_WITHIN_RANGE {
            bail!(
                "hardly any of the distribution lies between {} and {}; check its {}",
                range.start(),
                range.end(),
                if matches!(self, Self::Weibull { .. }) { "scale" } else { "mean" }
            );
        }
        Ok(())
    }

    fn chance_below(self, value: f64) -> f64 {
        match self {
            Self::Normal { mean, deviation } => standard_normal_below((value - mean) / deviation),
            Self::Exponential { mean } => -libm::expm1(-value.max(0.0) / mean),
            Self::Weibull { shape, scale } => -libm::expm1(-libm::pow(value.max(0.0) / scale, shape)),
        }
    }

    /// The chances of being rounded to less than the start of a range, and to at most its end.
    fn chances_at_ends(self, range: &RangeInclusive<u64>) -> [f64; 2] {
        [*range.start() as f64 - 0.5, *range.end() as f64 + 0.5].map(|value| self.chance_below(value))
    }
}

impl Sampler {
    /// An independent draw.
    pub(super) fn draw(&self, stream: &mut Stream) -> u64 {
        match self {
            Self::Uniform(range) => stream.between(*range.start(), *range.end()),
            _ => self.quantile(stream.fraction()),
        }
    }

    /// The smallest value that has more than this fraction of the distribution at or below it.
    pub(super) fn quantile(&self, fraction: f64) -> u64 {
        match self {
            Self::Uniform(range) => {
                let width = range.end() - range.start();
                range.start() + ((fraction * (width as f64 + 1.0)) as u64).min(width)
            }
            Self::Table(sizes) => *sizes.quantile(fraction),
            Self::Rounded(continuous, range) => {
                let [below, up_to_end] = continuous.chances_at_ends(range);
                let wanted = below + fraction * (up_to_end - below);
                let (mut low, mut high) = range.clone().into_inner();
                while low < high {
                    let middle = low.midpoint(high);
                    match continuous.chance_below(middle as f64 + 0.5) > wanted {
                        true => high = middle,
                        false => low = middle + 1,
                    }
                }
                low
            }
        }
    }
}

impl<Value> WeightedChoice<Value> {
    pub(super) fn new(weighted: impl Iterator<Item = (Value, f64)>) -> Result<Self> {
        let (mut sums, mut sum): (Vec<(Value, f64)>, f64) = Default::default();
        for (value, weight) in weighted.filter(|(_, weight)| *weight != 0.0) {
            check_positive("a weight", weight)?;
            sum += weight;
            sums.push((value, sum));
        }
        check_positive("the sum of the weights", sum).map(|()| Self(sums))
    }

    /// No random number is used up if there is no choice.
    pub(super) fn draw(&self, stream: &mut Stream) -> &Value {
        self.quantile(if self.0.len() > 1 { stream.fraction() } else { 0.0 })
    }

    fn quantile(&self, fraction: f64) -> &Value {
        let last = self.0.len() - 1;
        let wanted = fraction * self.0[last].1;
        &self.0[self.0.partition_point(|(_, sum)| *sum <= wanted).min(last)].0
    }
}
