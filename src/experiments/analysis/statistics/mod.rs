//! Medians, prediction intervals, and tests and effect sizes for paired samples. The files beside this one rank many
//! algorithms, fit their times, and estimate what fewer runs would give.

pub(crate) mod ranks;
mod resampling;
pub(super) mod scaling;

use statrs::distribution::{ContinuousCDF, StudentsT};

/// The coverage of prediction intervals. The report tests dozens of printed numbers, and at the
/// usual 95% one or two correct ones would fall outside by chance alone.
pub(crate) const PREDICTION_LEVEL: f64 = 0.99;

pub(crate) fn mean(samples: &[f64]) -> f64 {
    samples.iter().sum::<f64>() / samples.len() as f64
}

/// Where one further sample falls with probability `level`, if the samples are independent and
/// about normal: mean ± t · s · √(1 + 1/n), with Student's t. None with fewer than two samples.
pub(crate) fn prediction_interval(samples: &[f64], level: f64) -> Option<[f64; 2]> {
    let (count, mean) = (samples.len() as f64, mean(samples));
    let quantile = StudentsT::new(0.0, 1.0, count - 1.0).ok()?.inverse_cdf((1.0 + level) / 2.0);
    // Rounded, so that the last bits of a platform's logarithm cannot reach a report.
    let quantile = (quantile * 1e6).round() / 1e6;
    let variance =
        samples.iter().map(|sample| (sample - mean) * (sample - mean)).sum::<f64>() / (count - 1.0);
    let reach = quantile * (variance * (1.0 + 1.0 / count)).sqrt();
    Some([mean - reach, mean + reach])
}

/// The same for a count out of `most`. Its ends are rounded to the nearest possible counts, which is
/// the usual correction for treating a whole number as normal.
pub(crate) fn prediction_interval_of_count(counts: &[f64], most: f64, level: f64) -> Option<[f64; 2]> {
    prediction_interval(counts, level).map(|ends| ends.map(|end| end.round().clamp(0.0, most) + 0.0))
}

/// The least, the median and the most of the samples, or `None` if there are none.
pub(crate) fn least_median_most(mut samples: Vec<f64>) -> Option<[f64; 3]> {
    samples.sort_by(f64::total_cmp);
    let last = samples.len().checked_sub(1)?;
    Some([samples[0], (samples[last / 2] + samples[last.div_ceil(2)]) / 2.0, samples[last]])
}

/// Wilcoxon's signed-rank test, two-sided. Equal differences share the mean of their ranks.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SignedRanks {
    /// The pairs that differ. The others are dropped.
    pub(crate) pairs: usize,
    /// The sums of the ranks of the positive and of the negative differences.
    pub(crate) positive: f64,
    pub(crate) negative: f64,
    pub(crate) p: f64,
}

impl SignedRanks {
    /// Up to this many differing pairs, p is exact: it counts the ways to give signs to these very ranks, tied or not.
    /// Beyond, it comes from the normal approximation with the correction for ties, as in `scipy.stats.wilcoxon`.
    pub(crate) const MOST_EXACT_PAIRS: usize = 50;

    /// Equal differences must be equal to the last bit, or they would not tie. So each should be a whole number, or the
    /// result of a single division of whole numbers.
    pub(crate) fn of(differences: &[f64]) -> Self {
        let mut sorted: Vec<f64> =
            differences.iter().copied().filter(|&difference| difference != 0.0).collect();
        sorted.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        // Equal sizes share their mean rank, which is whole when doubled.
        let (mut doubled_ranks, mut doubled_positive, mut tie_term): (Vec<usize>, usize, f64) =
            Default::default();
        for tied in sorted.chunk_by(|a, b| a.abs() == b.abs()) {
            let rank = 2 * doubled_ranks.len() + tied.len() + 1;
            doubled_positive += rank * tied.iter().filter(|&&difference| difference > 0.0).count();
            doubled_ranks.extend(tied.iter().map(|_| rank));
            tie_term += (tied.len() as f64).powi(3) - tied.len() as f64;
        }
        let (pairs, n) = (sorted.len(), sorted.len() as f64);
        let doubled_smaller = doubled_positive.min(pairs * (pairs + 1) - doubled_positive);
        let p = if pairs <= Self::MOST_EXACT_PAIRS {
            2.0 * chance_of_at_most(doubled_smaller, &doubled_ranks)
        } else {
            let variance = (n * (n + 1.0) * (2.0 * n + 1.0) - tie_term / 2.0) / 24.0;
            libm::erfc((n * (n + 1.0) / 4.0 - doubled_smaller as f64 / 2.0) / (2.0 * variance).sqrt())
        };
        let positive = doubled_positive as f64 / 2.0;
        Self { pairs, positive, negative: n * (n + 1.0) / 2.0 - positive, p: p.min(1.0) }
    }

    pub(crate) fn statistic(self) -> f64 {
        self.positive.min(self.negative)
    }

    /// The matched-pairs rank-biserial correlation: 1 if all differences are positive, −1 if none is.
    pub(crate) fn rank_biserial(self) -> f64 {
        if self.pairs == 0 { 0.0 } else { (self.positive - self.negative) / (self.positive + self.negative) }
    }
}

/// The chance that the ranks which a fair coin picks add up to at most `sum`.
fn chance_of_at_most(sum: usize, ranks: &[usize]) -> f64 {
    let mut chances: Vec<f64> = vec![0.0; sum + 1];
    chances[0] = 1.0;
    for &rank in ranks {
        for total in (0..=sum).rev() {
            chances[total] =
                (chances[total] + total.checked_sub(rank).map_or(0.0, |rest| chances[rest])) / 2.0;
        }
    }
    chances.iter().sum()
}

/// Holm's step-down correction for testing all these at once.
pub(crate) fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut corrected, mut highest): (Vec<f64>, f64) = (vec![0.0; p_values.len()], 0.0);
    for (done, at) in order.into_iter().enumerate() {
        highest = highest.max((p_values.len() - done) as f64 * p_values[at]);
        corrected[at] = highest.min(1.0);
    }
    corrected
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are those of `scipy.stats.wilcoxon` in SciPy 1.17.1.
    #[test]
    fn wilcoxon_agrees_with_scipy() {
        let cycle = |length: i32, modulus: i32, shift: i32| {
            (0..length).map(|at| f64::from(at * 7 % modulus - shift)).collect::<Vec<_>>()
        };
        let distinct = |length: i32| {
            (1..=length).map(|at| f64::from(if at % 3 == 0 { -at } else { at })).collect::<Vec<_>>()
        };
        for (differences, statistic, p) in [
            (distinct(9), 18.0, 0.65234375),
            (distinct(50), 408.0, 0.02616696817119646),
            (distinct(51), 459.0, 0.055852182035584695),
            (cycle(13, 5, 1), 10.5, 0.0458984375),
            (cycle(360, 9, 2), 6440.0, 1.7557137945967041e-31),
            (cycle(360, 9, 4), 25680.0, 1.0),
        ] {
            let test = SignedRanks::of(&differences);
            assert_eq!(test.statistic(), statistic, "{differences:?}");
            assert!((test.p / p - 1.0).abs() < 1e-9, "{differences:?}: {} is not {p}", test.p);
        }
    }

    #[test]
    fn few_differing_pairs_get_the_p_of_trying_every_choice_of_signs() {
        for (length, modulus, shift) in [(4, 1, -1), (14, 5, 1), (16, 11, 4), (15, 3, 1), (12, 2, 3)] {
            let mut differences: Vec<f64> =
                (0..length).map(|at| f64::from(at * 7 % modulus - shift)).collect();
            differences.retain(|&difference| difference != 0.0);
            let midrank = |own: &f64| {
                let smaller = differences.iter().filter(|other| other.abs() < own.abs()).count();
                let equal = differences.iter().filter(|other| other.abs() == own.abs()).count();
                smaller as f64 + (equal + 1) as f64 / 2.0
            };
            let ranks: Vec<f64> = differences.iter().map(midrank).collect();
            let observed: f64 = ranks.iter().zip(&differences).map(|(rank, own)| rank.copysign(*own)).sum();
            let signed_sum = |signs: u32| -> f64 {
                ranks.iter().zip(0..).map(|(&rank, at)| if signs >> at & 1 == 1 { rank } else { -rank }).sum()
            };
            let choices: u32 = 1 << ranks.len();
            let as_extreme = (0..choices).filter(|&signs| signed_sum(signs).abs() >= observed.abs()).count();

            // However many pairs are equal, they do not count.
            differences.extend([0.0; 100]);
            assert_eq!(
                SignedRanks::of(&differences).p,
                as_extreme as f64 / f64::from(choices),
                "{differences:?}"
            );
        }
    }

    /// The expected values are from `scipy.stats.t.ppf`.
    #[test]
    fn prediction_intervals_agree_with_scipy() {
        let thirty: Vec<f64> = (0..30).map(|at| f64::from(100 + at * 7 % 11)).collect();
        for (samples, level, expected) in [
            (&thirty[..], 0.99, [95.99676, 114.13657]),
            (&thirty[..], 0.95, [98.33683, 111.79651]),
            (&[1.0, 2.0, 4.0][..], 0.95, [-5.25583, 9.92250]),
        ] {
            let found = prediction_interval(samples, level).unwrap();
            assert!((0..2).all(|end| (found[end] - expected[end]).abs() < 1e-4), "{found:?}");
        }
        assert_eq!(prediction_interval(&[7.0], 0.99), None);
        assert_eq!(prediction_interval(&[7.0, 7.0], 0.99), Some([7.0, 7.0]));
        assert_eq!(prediction_interval_of_count(&[1.0, 2.0, 4.0], 9.0, 0.95), Some([0.0, 9.0]));
        assert_eq!(prediction_interval_of_count(&thirty, 360.0, 0.99), Some([96.0, 114.0]));
    }

    #[test]
    fn equal_samples_show_nothing() {
        let test = SignedRanks::of(&[0.0; 40]);
        assert_eq!((test.pairs, test.p, test.rank_biserial()), (0, 1.0, 0.0));
        assert_eq!(SignedRanks::of(&[3.0, -1.0, 2.0, 0.0]).rank_biserial(), (5.0 - 1.0) / 6.0);
    }

    #[test]
    fn holm_multiplies_stepwise_and_keeps_the_order() {
        assert_eq!(holm(&[0.125, 0.03125, 0.75, 0.140625]), [0.375, 0.125, 0.75, 0.375]);
        assert_eq!(holm(&[0.75, 0.625]), [1.0, 1.0]);
    }
}
