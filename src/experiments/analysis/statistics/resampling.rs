//! What fewer runs would have given, computed exactly from the runs that there are.

use crate::error::Result;
use crate::experiments::analysis::categories::Category;
use crate::experiments::analysis::frames::{frame, rows};
use crate::experiments::analysis::summary::Analysis;
use crate::experiments::outcomes::{Group, GroupLabels, Histogram};

/// Numbers of bins, ascending, with their chances.
type Distribution = Vec<(u64, f64)>;

/// The best of `k` of the runs, drawn without replacement, which makes it an unbiased estimate for
/// `k` fresh runs. With fewer runs than that, the best of all.
fn best_of(k: u64, histogram: &Histogram) -> Distribution {
    let total: u64 = histogram.values().sum();
    // The chance that all k draws are among so many particular runs.
    let all_among = |runs: u64| {
        (0..k.min(total))
            .map(|drawn| runs.saturating_sub(drawn) as f64 / (total - drawn) as f64)
            .product::<f64>()
    };

    // The best is a certain number of bins if all draws have at least that many, but not all have more.
    let mut no_better = total;
    let chances = histogram.iter().map(|(&bins, &runs)| {
        no_better -= runs;
        (bins, all_among(no_better + runs) - all_among(no_better))
    });
    chances.filter(|&(_, chance)| chance > 0.0).collect()
}

impl Analysis<'_> {
    /// Of some specs, the one whose best of `k` runs is expected to need the fewest bins on the
    /// instances together, and those bins.
    pub(crate) fn best_at<'s>(
        &self,
        k: u64,
        specs: impl Iterator<Item = &'s str>,
        instances: &[usize],
    ) -> Option<(&'s str, f64)> {
        let expected = |spec: &str| -> Option<f64> {
            let histograms =
                instances.iter().map(|&at| self.outcomes.histogram(&self.outcomes.instances[at].name, spec));
            histograms
                .map(|runs| {
                    Some(best_of(k, runs?).iter().map(|&(bins, chance)| bins as f64 * chance).sum::<f64>())
                })
                .sum()
        };
        let usable = specs.filter(|spec| !self.unusable_specs.contains(spec));
        usable.filter_map(|spec| Some((spec, expected(spec)?))).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The expected number of instances in each category if each group has its deterministic results, and `k`
    /// runs of the randomised configuration that is best with `k` runs.
    pub(crate) fn categories_at(
        &self,
        k: u64,
        groups: &GroupLabels,
        instances: &[usize],
    ) -> Result<[f64; 5]> {
        let [ffd, geometric, new] =
            Group::ALL.map(|group| self.distributions(k, groups.of(group), instances));

        // List every combination of the three groups' results on each instance. They are independent.
        let (mut combinations, mut chances): (Vec<[u64; 4]>, Vec<f64>) = Default::default();
        for (position, &instance) in instances.iter().enumerate() {
            let lower_bound = self.outcomes.instances[instance].lower_bound;
            for (f, g) in ffd[position].iter().flat_map(|f| geometric[position].iter().map(move |g| (f, g))) {
                for n in &new[position] {
                    combinations.push([f.0, g.0, n.0, lower_bound]);
                    chances.push(f.1 * g.1 * n.1);
                }
            }
        }

        // Polars classifies them. The chances are added here, because its sums of floats have no fixed order.
        let query =
            frame(["ffd", "geometric", "new", "lower_bound"], combinations)?.with_column(Category::column());
        let mut counts = [0.0; 5];
        for ([category], chance) in rows(query, ["category"])?.into_iter().zip(chances) {
            counts[category as usize] += chance;
        }
        Ok(counts)
    }

    /// For each of the instances, the distribution of the result that some labels have with `k` random runs.
    fn distributions(&self, k: u64, labels: &[usize], instances: &[usize]) -> Vec<Distribution> {
        let specs = |is_randomised: bool| {
            let configurations = self.protocol.configurations_of(labels);
            configurations.filter(move |it| it.is_randomised == is_randomised).map(|it| it.spec.as_str())
        };
        let deterministic = self.best.fewest_bins(&specs(false).collect::<Vec<&str>>());
        let randomised = self.best_at(k, specs(true), instances).map(|(spec, _)| spec);

        let on_instance = |&instance: &usize| -> Distribution {
            let (name, certain) = (&self.outcomes.instances[instance].name, deterministic[instance]);
            match randomised.and_then(|spec| self.outcomes.histogram(name, spec)) {
                Some(runs) => best_of(k, runs)
                    .into_iter()
                    .map(|(bins, chance)| (bins.min(certain.unwrap_or(bins)), chance))
                    .collect(),
                None => certain.map(|bins| (bins, 1.0)).into_iter().collect(),
            }
        };
        instances.iter().map(on_instance).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_of_two_is_counted_over_all_pairs() {
        // Of the 6 pairs of 10, 11, 11 and 12, three hold the 10 and none only the 12.
        let runs = Histogram::from([(10, 1), (11, 2), (12, 1)]);
        assert_eq!(best_of(2, &runs), [(10, 0.5), (11, 0.5)]);
        assert_eq!(best_of(1, &runs), [(10, 0.25), (11, 0.5), (12, 0.25)]);
        assert_eq!(best_of(9, &runs), [(10, 1.0)]);
    }
}
