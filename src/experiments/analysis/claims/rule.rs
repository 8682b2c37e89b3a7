//! What a measured number must be for a statement to stand, and the one standard by which that is decided.
//!
//! A statement allows some values. It is contradicted if the prediction interval holds none of them. It is confirmed
//! if the interval holds no others or, since a printed number is itself one draw, if at least one seed in ten has
//! reached that number. In between, it is inconclusive.

use serde::{Deserialize, Serialize};

use super::estimate::Estimate;

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Rule {
    /// A printed count or share of successes. Finding more of them does not contradict it.
    Printed(f64),
    Above(f64),
    Below(f64),
    AtLeast(f64),
    AtMost(f64),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Confirmed,
    Inconclusive,
    Contradicted,
    #[serde(rename = "not checkable")]
    NotCheckable,
    /// There is none until the study is run again.
    #[serde(rename = "out of date")]
    OutOfDate,
}

impl Rule {
    pub(super) fn apply(self, estimate: &Estimate) -> Verdict {
        let [low, high] = estimate.interval();
        let deciding_values = match self {
            Self::Printed(_) => [estimate.reached_by_a_tenth(), high],
            _ => [low, high],
        };
        match deciding_values.map(|value| self.allows(value)) {
            [true, true] => Verdict::Confirmed,
            [false, false] => Verdict::Contradicted,
            _ => Verdict::Inconclusive,
        }
    }

    /// Whether a printed number lies below the whole interval.
    pub(super) fn is_understated(self, estimate: &Estimate) -> bool {
        matches!(self, Self::Printed(printed) if as_printed(estimate.interval()[0], printed) > printed)
    }

    pub(super) fn allows(self, value: f64) -> bool {
        match self {
            Self::Printed(printed) => as_printed(value, printed) >= printed,
            Self::Above(limit) => value > limit,
            Self::Below(limit) => value < limit,
            Self::AtLeast(limit) => value >= limit,
            Self::AtMost(limit) => value <= limit,
        }
    }

    /// The values that it allows, for a table. `unit` follows the number.
    pub(super) fn short_text(self, unit: &str) -> String {
        let (sign, _, number) = self.wording();
        format!("{sign}{number}{unit}")
    }

    /// The end of a sentence that starts with what is measured.
    pub(super) fn text(self, unit: &str) -> String {
        let (_, words, number) = self.wording();
        format!("must {words} {number}{unit}")
    }

    fn wording(self) -> (&'static str, &'static str, f64) {
        match self {
            Self::Printed(printed) => ("", "reach the printed", printed),
            Self::Above(limit) => ("> ", "be above", limit),
            Self::Below(limit) => ("< ", "be below", limit),
            Self::AtLeast(limit) => ("≥ ", "be at least", limit),
            Self::AtMost(limit) => ("≤ ", "be at most", limit),
        }
    }
}

/// Rounds a value to the decimals of a printed number, of which there is at most one.
fn as_printed(value: f64, printed: f64) -> f64 {
    let steps_per_unit = if printed.fract() == 0.0 { 1.0 } else { 10.0 };
    (value * steps_per_unit).round() / steps_per_unit
}

#[cfg(test)]
mod tests {
    use super::super::estimate::Unit;
    use super::Verdict::{Confirmed, Contradicted, Inconclusive};
    use super::*;

    #[test]
    fn words_and_numbers_are_contradicted_only_beyond_the_interval() {
        // The 99% interval is 6 to 14, although no sample is outside 9 to 11.
        let counts = Estimate::new(vec![9.0, 10.0, 10.0, 11.0, 11.0], Unit::Count { of: 72 }).unwrap();
        let limits = [6.0, 7.0, 11.0, 12.0, 14.0, 15.0];
        let verdicts = |rule: fn(f64) -> Rule| limits.map(|limit| rule(limit).apply(&counts));
        let (yes, open, no) = (Confirmed, Inconclusive, Contradicted);
        assert_eq!(verdicts(Rule::Printed), [yes, yes, yes, open, open, no]);
        // One seed in thirty confirms nothing.
        let rare =
            Estimate::new([vec![9.0; 14], vec![10.0; 15], vec![11.0]].concat(), Unit::Count { of: 72 })
                .unwrap();
        assert_eq!([10.0, 11.0].map(|printed| Rule::Printed(printed).apply(&rare)), [yes, open]);
        assert_eq!(verdicts(Rule::AtLeast), [yes, open, open, open, open, no]);
        assert_eq!(verdicts(Rule::Above), [open, open, open, open, no, no]);
        assert_eq!(verdicts(Rule::Below), [no, open, open, open, open, yes]);
        assert_eq!([5.0, 6.0].map(|printed| Rule::Printed(printed).is_understated(&counts)), [true, false]);
    }

    #[test]
    fn a_share_is_compared_as_it_would_be_printed() {
        let share = Estimate::new(vec![59.0; 3], Unit::Share { of: 72 }).unwrap();
        let verdicts = [82.0, 81.9, 82.1, 83.0].map(|printed| Rule::Printed(printed).apply(&share));
        assert_eq!(verdicts, [Confirmed, Confirmed, Contradicted, Contradicted]);
    }
}
