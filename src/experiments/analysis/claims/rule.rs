//! What a measured number must be for a statement to stand.

use serde::Deserialize;

use super::estimate::Estimate;

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Rule {
    /// A printed number, which is one draw. It must lie in the prediction interval.
    Printed(f64),
    /// A printed count of successes. It may also lie below the interval: finding more of them does
    /// not contradict it.
    PrintedSuccesses(f64),
    /// A printed count of failures, which may also lie above the interval.
    PrintedFailures(f64),
    /// These four compare the mean over the seeds.
    Above(f64),
    Below(f64),
    AtLeast(f64),
    AtMost(f64),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ruling {
    Met,
    /// The printed number is outside the interval, and ours is the more favourable to the statement.
    Understated,
    Failed,
}

impl Rule {
    /// `level` is the coverage of the prediction interval.
    pub(super) fn apply(self, estimate: &Estimate, level: f64) -> Ruling {
        let met_if = |holds: bool| if holds { Ruling::Met } else { Ruling::Failed };
        let (printed, if_below, if_above) = match self {
            Self::Above(limit) => return met_if(estimate.value() > limit),
            Self::Below(limit) => return met_if(estimate.value() < limit),
            Self::AtLeast(limit) => return met_if(estimate.value() >= limit),
            Self::AtMost(limit) => return met_if(estimate.value() <= limit),
            Self::Printed(printed) => (printed, Ruling::Failed, Ruling::Failed),
            Self::PrintedSuccesses(printed) => (printed, Ruling::Understated, Ruling::Failed),
            Self::PrintedFailures(printed) => (printed, Ruling::Failed, Ruling::Understated),
        };

        // A share is printed rounded, so the interval is rounded in the same way.
        let steps_per_unit = if printed.fract() == 0.0 { 1.0 } else { 10.0 };
        let [low, high] = estimate.interval(level).map(|end| (end * steps_per_unit).round());
        match (printed * steps_per_unit).round() {
            steps if steps < low => if_below,
            steps if steps > high => if_above,
            _ => Ruling::Met,
        }
    }

    /// The end of a sentence that starts with what is measured. `unit` follows each number.
    pub(super) fn text(self, unit: &str) -> String {
        match self {
            Self::Printed(printed) => format!("must agree with the printed {printed}{unit}"),
            Self::PrintedSuccesses(printed) => format!("must not fall short of the printed {printed}{unit}"),
            Self::PrintedFailures(printed) => format!("must not exceed the printed {printed}{unit}"),
            Self::Above(limit) => format!("must be above {limit}{unit}"),
            Self::Below(limit) => format!("must be below {limit}{unit}"),
            Self::AtLeast(limit) => format!("must be at least {limit}{unit}"),
            Self::AtMost(limit) => format!("must be at most {limit}{unit}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::estimate::Unit;
    use super::Ruling::{Failed, Met, Understated};
    use super::*;

    #[test]
    fn a_printed_number_fails_only_outside_the_interval_and_on_the_side_that_harms_it() {
        // The 99% interval is 6 to 14, although no sample is outside 9 to 11.
        let counts = Estimate::new(vec![9.0, 10.0, 10.0, 11.0, 11.0], Unit::Count { of: 72 }).unwrap();
        let rulings = |rule: fn(f64) -> Rule| [5.0, 6.0, 14.0, 15.0].map(|it| rule(it).apply(&counts, 0.99));
        assert_eq!(rulings(Rule::Printed), [Failed, Met, Met, Failed]);
        assert_eq!(rulings(Rule::PrintedSuccesses), [Understated, Met, Met, Failed]);
        assert_eq!(rulings(Rule::PrintedFailures), [Failed, Met, Met, Understated]);
        assert_eq!(Rule::Printed(14.0).apply(&counts, 0.95), Failed);
        assert_eq!(rulings(Rule::Above), [Met, Met, Failed, Failed]);
    }

    #[test]
    fn a_share_is_compared_as_it_would_be_printed() {
        let share = Estimate::new(vec![59.0; 3], Unit::Share { of: 72 }).unwrap();
        let rulings = [82.0, 81.9, 81.0, 82.1].map(|printed| Rule::Printed(printed).apply(&share, 0.99));
        assert_eq!(rulings, [Met, Met, Failed, Failed]);
    }
}
