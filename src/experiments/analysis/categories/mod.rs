//! The paper's five categories (section 6.1). The rule is one polars expression, and nothing else states it.

mod counts;

use polars::prelude::*;

use super::best_results::BestResults;
use super::frames::{frame, rows, with_floats};
use crate::error::Result;
use crate::experiments::outcomes::{Group, InstanceFacts, Judge};

/// How the new algorithms compare on one instance with FFD and with the geometric heuristics (GH).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Category {
    AchievedBest,
    AttainedOptimum,
    ImprovesBoth,
    ImprovesFfdOnly,
    Neither,
}

/// The specs in each of [`Group::ALL`].
pub(crate) type GroupSpecs<'a> = [Vec<&'a str>; 3];

impl Category {
    /// The categories in the order of the paper's Table 3. In a data frame, a category is its position here.
    pub(crate) const ALL: [Self; 5] =
        [Self::AchievedBest, Self::AttainedOptimum, Self::ImprovesBoth, Self::ImprovesFfdOnly, Self::Neither];

    /// Makes the column `category` from `lower_bound` and from each group's result: `ffd`, `geometric` and `new`.
    pub(super) fn column() -> Expr {
        let is = |category: Self| lit(category as i64);
        let (ffd, geometric, new) = (|| col("ffd"), || col("geometric"), || col("new"));
        let equals_best_older = || new().lt_eq(ffd()).and(new().lt_eq(geometric()));

        when(new().lt(ffd()).and(new().lt(geometric())))
            .then(is(Self::ImprovesBoth))
            .when(equals_best_older().and(new().eq(col("lower_bound"))))
            .then(is(Self::AttainedOptimum))
            .when(equals_best_older())
            .then(is(Self::AchievedBest))
            .when(new().lt(ffd()))
            .then(is(Self::ImprovesFfdOnly))
            .otherwise(is(Self::Neither))
            .alias("category")
    }

    /// A title for places with little room.
    pub(crate) fn short_title(self) -> &'static str {
        match self {
            Self::AchievedBest => "Equals the best",
            Self::AttainedOptimum => "Attains the optimum",
            Self::ImprovesBoth => "Improves both",
            Self::ImprovesFfdOnly => "Improves FFD only",
            Self::Neither => "No progress",
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::AchievedBest => "Achieved the best result of FFD and GH",
            Self::AttainedOptimum => "Attained the optimum",
            Self::ImprovesBoth => "Improves both FFD and GH",
            Self::ImprovesFfdOnly => "Improves FFD, but not GH",
            Self::Neither => "Could not be attained or improved",
        }
    }
}

/// Sorts the rows of `groups.csv` into their groups.
pub(crate) fn group_specs(members: &[(String, Group)]) -> GroupSpecs<'_> {
    Group::ALL.map(|wanted| {
        members.iter().filter(|&&(_, group)| group == wanted).map(|(spec, _)| spec.as_str()).collect()
    })
}

impl BestResults<'_> {
    /// The category of each instance by the best runs, or `None` if some group has no result on it.
    pub(crate) fn categories(
        &self,
        groups: &GroupSpecs<'_>,
        lower_bound: impl Fn(&InstanceFacts) -> u64,
    ) -> Result<Vec<Option<Category>>> {
        let bounds = (0..).zip(self.instances).map(|(position, facts)| [position, lower_bound(facts)]);
        let query = self.categorised(["instance", "lower_bound"], bounds, groups, Judge::Best)?;

        let mut categories: Vec<Option<Category>> = vec![None; self.instances.len()];
        for [instance, category] in rows(query, ["instance", "category"])? {
            categories[instance as usize] = Some(Category::ALL[category as usize]);
        }
        Ok(categories)
    }

    /// A frame of these rows, with the further columns `ffd`, `geometric`, `new` and `category`. Each row starts with
    /// its instance and has a `lower_bound`. An instance on which some group has no result is dropped.
    pub(super) fn categorised<const N: usize>(
        &self,
        names: [&str; N],
        rows: impl Iterator<Item = [u64; N]>,
        groups: &GroupSpecs<'_>,
        judge: Judge,
    ) -> Result<LazyFrame> {
        let [ffd, geometric, new] = groups.each_ref().map(|specs| self.best_by_instance(specs, judge));
        let results_on = |instance: usize| Some([ffd[instance]?, geometric[instance]?, new[instance]?]);
        let (rows, results): (Vec<[u64; N]>, Vec<[f64; 3]>) =
            rows.filter_map(|row| Some((row, results_on(row[0] as usize)?))).unzip();
        let compared = with_floats(frame(names, rows)?, Group::ALL.map(Group::name), &results);
        Ok(compared.with_column(Category::column()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rule_is_that_of_the_paper_on_every_order_of_results() {
        let results = || 3..=6_u64;
        let cases: Vec<[u64; 4]> = results()
            .flat_map(|ffd| {
                results().flat_map(move |geometric| results().map(move |new| [ffd, geometric, new, 3]))
            })
            .collect();
        let query = frame(["ffd", "geometric", "new", "lower_bound"], cases.clone()).unwrap();
        let found = rows(query.with_column(Category::column()), ["category"]).unwrap();

        assert_eq!(found.len(), 64);
        for ([ffd, geometric, new, bound], [category]) in cases.into_iter().zip(found) {
            let best = ffd.min(geometric);
            let conditions = [
                new == best && best > bound,
                new == best && best == bound,
                new < best,
                best < new && new < ffd,
                best < new && new >= ffd,
            ];
            assert!(conditions[category as usize], "{ffd} {geometric} {new}: {category}");
        }
    }
}
