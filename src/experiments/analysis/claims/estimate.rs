//! A measured number, with one sample for each seed of its experiment.

use crate::error::{Result, bail};
use crate::experiments::analysis::statistics::{self, PREDICTION_LEVEL, mean};
use crate::wording::{counted, thousands};

#[derive(Debug, Clone)]
pub(crate) struct Estimate {
    /// One value for each seed. For a [`Unit::Count`] or a [`Unit::Share`], these are numbers of instances.
    samples: Vec<f64>,
    unit: Unit,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Unit {
    /// Instances out of so many.
    Count {
        of: usize,
    },
    /// The same, shown in per cent.
    Share {
        of: usize,
    },
    Plain,
    Percent,
    /// The difference of two percentages.
    Points,
    Ratio,
    Seconds,
    Probability,
}

impl Estimate {
    pub(super) fn new(samples: Vec<f64>, unit: Unit) -> Result<Self> {
        let is_of_nothing = matches!(unit, Unit::Count { of: 0 } | Unit::Share { of: 0 });
        if samples.is_empty() || is_of_nothing || samples.iter().any(|sample| !sample.is_finite()) {
            bail!("the outcomes have nothing to measure this on");
        }
        Ok(Self { samples, unit })
    }

    /// This less another, seed by seed.
    pub(super) fn less(&self, other: &Self) -> Result<Self> {
        let pairs = self.samples.iter().zip(&other.samples);
        let differences = pairs.map(|(&own, &theirs)| self.scaled(own) - other.scaled(theirs));
        let is_percent = matches!(self.unit, Unit::Share { .. } | Unit::Percent);
        Self::new(differences.collect(), if is_percent { Unit::Points } else { Unit::Plain })
    }

    fn scaled(&self, sample: f64) -> f64 {
        match self.unit {
            Unit::Share { of } => 100.0 * sample / of as f64,
            _ => sample,
        }
    }

    /// The mean over the seeds.
    fn value(&self) -> f64 {
        self.scaled(mean(&self.samples))
    }

    /// The highest value that at least a tenth of the seeds reach.
    pub(super) fn reached_by_a_tenth(&self) -> f64 {
        let mut samples = self.samples.clone();
        samples.sort_by(f64::total_cmp);
        self.scaled(samples[samples.len() - samples.len().div_ceil(10)])
    }

    /// Where the value under one further seed is expected. With a single seed, that seed's value.
    pub(super) fn interval(&self) -> [f64; 2] {
        let level = PREDICTION_LEVEL;
        let ends = match self.unit {
            Unit::Count { of } | Unit::Share { of } => {
                statistics::prediction_interval_of_count(&self.samples, of as f64, level)
            }
            Unit::Points => statistics::prediction_interval(&self.samples, level)
                .map(|ends| ends.map(|end| end.clamp(-100.0, 100.0))),
            _ => statistics::prediction_interval(&self.samples, level),
        };
        ends.map_or([self.value(); 2], |ends| ends.map(|end| self.scaled(end)))
    }

    /// The value as the article prints it, such as `99.8` or `27.7%`.
    pub(crate) fn value_text(&self) -> String {
        self.unit.text(self.value())
    }

    /// Counts the seeds whose values pass a test, as in `11 of 30 seeds`.
    pub(super) fn seeds_text(&self, passes: impl Fn(f64) -> bool) -> String {
        let passing = self.samples.iter().filter(|&&sample| passes(self.scaled(sample))).count();
        format!("{passing} of {}", counted(self.samples.len(), "seed"))
    }

    /// The value with all that a reader needs to weigh it, such as `99.8 of 360 (96 to 104)`.
    pub(crate) fn full_text(&self) -> String {
        let whole = match self.unit {
            Unit::Count { of } => format!(" of {}", thousands(of)),
            _ => String::new(),
        };
        let [low, high] = self.interval().map(|end| self.unit.text(end));
        let spread = match self.unit {
            _ if self.samples.len() == 1 => String::new(),
            _ if self.samples.iter().all(|&sample| sample == self.samples[0]) => {
                " under every seed".to_owned()
            }
            _ => format!(" ({} to {high})", low.trim_end_matches(" points")),
        };
        format!("{}{whole}{spread}", self.value_text())
    }
}

impl Unit {
    fn text(self, value: f64) -> String {
        let fixed = |decimals: usize| match value {
            _ if (value - value.round()).abs() < 1e-9 || value.abs() >= 1000.0 => {
                thousands(value.round() as i64)
            }
            _ => format!("{value:.decimals$}"),
        };
        let small_or_large = || fixed(if value.abs() < 10.0 { 2 } else { 1 });
        let text = match self {
            Self::Count { .. } => fixed(1),
            Self::Share { .. } => fixed(1) + "%",
            Self::Plain => small_or_large(),
            Self::Percent => small_or_large() + "%",
            Self::Points => fixed(1) + " points",
            Self::Ratio => two_digits(value),
            Self::Seconds if value < 0.001 => two_digits(value * 1e6) + "\u{a0}µs",
            Self::Seconds if value < 0.1 => two_digits(value * 1e3) + "\u{a0}ms",
            Self::Seconds => two_digits(value) + "\u{a0}s",
            Self::Probability if value < 0.001 => "<\u{a0}0.001".to_owned(),
            Self::Probability => format!("=\u{a0}{}", two_digits(value)),
        };
        text.replace('-', "−")
    }
}

/// Two significant digits, which is all that a measured time is good for.
fn two_digits(value: f64) -> String {
    let rounded: f64 = format!("{value:.1e}").parse().unwrap_or(value);
    match rounded {
        10.0.. => thousands(rounded as u64),
        1.0.. => format!("{rounded:.1}"),
        _ => rounded.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_read_as_a_sentence_needs_them() {
        for (samples, unit, text) in [
            (&[9.0, 10.0, 10.0, 11.0, 11.0][..], Unit::Count { of: 72 }, "10.2 of 72 (6 to 14)"),
            (&[9.0, 10.0, 10.0, 11.0, 11.0], Unit::Share { of: 12 }, "85% (50% to 100%)"),
            (&[8.0, 8.0], Unit::Count { of: 216 }, "8 of 216 under every seed"),
            (&[-0.361], Unit::Percent, "−0.36%"),
            (&[105_235.4], Unit::Plain, "105,235"),
            (&[374.6], Unit::Ratio, "370"),
            (&[0.0049], Unit::Seconds, "4.9\u{a0}ms"),
            (&[0.2678], Unit::Probability, "=\u{a0}0.27"),
        ] {
            assert_eq!(Estimate::new(samples.to_vec(), unit).unwrap().full_text(), text);
        }
    }
}
