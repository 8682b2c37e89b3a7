//! Comparing many algorithms at once by their ranks, as in Demšar, "Statistical comparisons of classifiers over
//! multiple data sets", 2006: mean ranks, Friedman's test, and Nemenyi's critical difference.

use std::f64::consts::{SQRT_2, TAU};
use std::ops::RangeInclusive;

use statrs::function::gamma::gamma_ur;

pub(crate) const SIGNIFICANCE_LEVEL: f64 = 0.05;

#[derive(Debug)]
pub(crate) struct Ranking {
    pub(crate) instances: usize,
    /// On each instance, the fewest bins have rank 1, and equal results share the mean of their ranks.
    pub(crate) mean_ranks: Vec<f64>,
    /// Friedman's statistic with the correction for ties, and its p-value by the chi-squared distribution.
    pub(crate) statistic: f64,
    pub(crate) p: f64,
    /// Two mean ranks that are further apart than this differ significantly.
    pub(crate) critical_difference: f64,
}

impl Ranking {
    /// `results` has, for each of at least one instance, the result of each of at least two algorithms.
    pub(crate) fn of(results: &[Vec<i64>]) -> Self {
        // A shared rank is whole when doubled, so the sums are exact.
        let (mut doubled_sums, mut tie_term): (Vec<u64>, u64) = (vec![0; results[0].len()], 0);
        for on_instance in results {
            let mut sorted = on_instance.clone();
            sorted.sort_unstable();
            for (sum, result) in doubled_sums.iter_mut().zip(on_instance) {
                let (better, not_worse) =
                    (sorted.partition_point(|it| it < result), sorted.partition_point(|it| it <= result));
                *sum += (better + 1 + not_worse) as u64;
                // Over a group of t equal results, this adds up to t³ − t.
                tie_term += ((not_worse - better) as u64).pow(2) - 1;
            }
        }

        let (n, k) = (results.len() as f64, doubled_sums.len() as f64);
        let mean_ranks: Vec<f64> = doubled_sums.iter().map(|&sum| sum as f64 / 2.0 / n).collect();
        let spread: f64 = mean_ranks.iter().map(|rank| rank - (k + 1.0) / 2.0).map(|off| off * off).sum();
        let correction = 1.0 - tie_term as f64 / (n * k * (k * k - 1.0));
        let statistic = if spread == 0.0 { 0.0 } else { 12.0 * n / (k * (k + 1.0)) * spread / correction };
        let p = if statistic == 0.0 { 1.0 } else { gamma_ur((k - 1.0) / 2.0, statistic / 2.0) };
        Self {
            instances: results.len(),
            mean_ranks,
            statistic,
            // Rounded, so that the last bits of a platform's logarithm cannot reach a report.
            p: format!("{p:.6e}").parse().unwrap_or(p),
            critical_difference: critical_range(k) / SQRT_2 * (k * (k + 1.0) / (6.0 * n)).sqrt(),
        }
    }

    /// The algorithms from the best mean rank to the worst.
    pub(crate) fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.mean_ranks.len()).collect();
        order.sort_by(|&a, &b| self.mean_ranks[a].total_cmp(&self.mean_ranks[b]));
        order
    }

    /// The longest stretches of [`order`](Self::order) within which no two algorithms differ significantly. No pair is
    /// told apart unless Friedman's test finds some difference.
    pub(crate) fn groups(&self) -> Vec<RangeInclusive<usize>> {
        let ranks: Vec<f64> = self.order().into_iter().map(|at| self.mean_ranks[at]).collect();
        let reach = if self.p < SIGNIFICANCE_LEVEL { self.critical_difference } else { f64::INFINITY };
        let mut groups: Vec<RangeInclusive<usize>> = Vec::new();
        for (first, rank) in ranks.iter().enumerate() {
            let last = ranks.partition_point(|other| other - rank <= reach) - 1;
            if last > first && groups.last().is_none_or(|earlier| last > *earlier.end()) {
                groups.push(first..=last);
            }
        }
        groups
    }
}

/// The range that `k` standard normal values exceed with the chance of the significance level. This is a quantile of
/// the studentised range with infinite degrees of freedom.
fn critical_range(k: f64) -> f64 {
    const STEP: f64 = 1.0 / 32.0;
    let below = |z: f64| libm::erfc(-z / SQRT_2) / 2.0;

    // One of the k values is the largest, at z, and all others lie within the range below it. The integrand is smooth
    // and vanishes at both ends, so a plain sum is accurate to many digits.
    let chance_within = |range: f64| -> f64 {
        let density =
            |z: f64| libm::exp(-z * z / 2.0) / TAU.sqrt() * libm::pow(below(z) - below(z - range), k - 1.0);
        k * STEP * (-300..=300).map(|step| density(f64::from(step) * STEP)).sum::<f64>()
    };
    let (mut low, mut high): (f64, f64) = (0.0, 16.0);
    while high - low > 1e-10 {
        let middle = low.midpoint(high);
        *(if chance_within(middle) < 1.0 - SIGNIFICANCE_LEVEL { &mut low } else { &mut high }) = middle;
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;

    fn results(instances: i64, algorithms: i64, modulus: i64) -> Vec<Vec<i64>> {
        (0..instances)
            .map(|i| (0..algorithms).map(|a| (i * i + 3 * a * i + a * a) % modulus + a / 2).collect())
            .collect()
    }

    /// The expected values are those of `scipy.stats.friedmanchisquare` and `rankdata` in SciPy 1.17.1.
    #[test]
    fn friedman_agrees_with_scipy() {
        for (results, first_rank, statistic, p) in [
            (results(6, 3, 5), 1.75, 1.7272727272727222, 0.42162610548700463),
            (results(40, 5, 3), 1.0, 160.0, 1.4619296241547749e-33),
            (results(25, 12, 101), 5.72, 14.706756377908624, 0.19631918715735103),
            (results(60, 30, 17), 6.308333333333334, 862.8802019863233, 7.074199053579281e-163),
        ] {
            let ranking = Ranking::of(&results);
            assert!((ranking.mean_ranks[0] - first_rank).abs() < 1e-12, "{ranking:?}");
            assert!((ranking.statistic / statistic - 1.0).abs() < 1e-10, "{ranking:?}");
            assert!((ranking.p / p - 1.0).abs() < 1e-6, "{ranking:?}");
        }
    }

    /// The expected values are those of `scipy.stats.studentized_range.ppf(0.95, k, inf)`.
    #[test]
    fn the_critical_range_agrees_with_scipy() {
        for (k, expected) in [
            (2.0, 2.771807649),
            (3.0, 3.314493155),
            (10.0, 4.474124222),
            (50.0, 5.646026026),
            (351.0, 6.812902680),
        ] {
            assert!((critical_range(k) - expected).abs() < 1e-7, "{k}: {}", critical_range(k));
        }
    }

    #[test]
    fn algorithms_that_always_tie_form_one_group() {
        let ranking = Ranking::of(&vec![vec![7; 4]; 30]);
        assert_eq!((ranking.statistic, ranking.p, ranking.groups()), (0.0, 1.0, vec![0..=3]));
    }

    #[test]
    fn groups_are_the_longest_stretches_within_the_critical_difference() {
        let mean_ranks = vec![5.0, 1.0, 1.5, 2.2, 2.4];
        let ranking =
            Ranking { instances: 30, mean_ranks, statistic: 50.0, p: 0.0, critical_difference: 1.0 };
        assert_eq!((ranking.order(), ranking.groups()), (vec![1, 2, 3, 4, 0], vec![0..=1, 1..=3]));
        assert_eq!(Ranking { p: 0.06, ..ranking }.groups(), [0..=4]);
    }
}
