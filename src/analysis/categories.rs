//! The paper's five categories (section 6.1).

use polars::prelude::*;

use super::frames::{frame, joined, rows};
use super::{Analysis, Selection};
use crate::Result;
use crate::experiment::manifest::Categories;

/// How the best run of the new algorithms compares with FFD and the geometric heuristics (GH).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Category {
    AchievedBest,
    AttainedOptimum,
    ImprovesBoth,
    ImprovesFfdOnly,
    Neither,
}

impl Category {
    /// In the order of the paper's Table 3.
    pub(crate) const ALL: [Self; 5] =
        [Self::AchievedBest, Self::AttainedOptimum, Self::ImprovesBoth, Self::ImprovesFfdOnly, Self::Neither];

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

impl Analysis<'_> {
    /// For each column, the instances in each of [`Category::ALL`]. An instance counts only if all
    /// three groups have a result for it.
    pub(crate) fn category_counts(
        &self,
        groups: &Categories,
        selection: &Selection,
    ) -> Result<Vec<[i64; 5]>> {
        let query = joined(self.categorised(groups)?, selection.frame()?, "instance")
            .group_by([col("column"), col("category")])
            .agg([len().alias("count")]);
        let mut counts: Vec<[i64; 5]> = vec![[0; 5]; selection.columns.len()];
        for [column, category, count] in rows(query, ["column", "category", "count"])? {
            counts[column as usize][category as usize] = count;
        }
        Ok(counts)
    }

    /// `instance` and `category`.
    fn categorised(&self, groups: &Categories) -> Result<LazyFrame> {
        let mut bests = self.instances.clone();
        for (name, labels) in [("ffd", &groups.ffd), ("geometric", &groups.geometric), ("new", &groups.new)] {
            let members = frame(["label"], labels.iter().map(|&label| [label as u64]))?;
            let best = joined(self.by_label.clone(), members, "label")
                .group_by([col("instance")])
                .agg([col("best").min().alias(name)]);
            bests = joined(bests, best, "instance");
        }
        let known = || when(col("ffd").lt(col("geometric"))).then(col("ffd")).otherwise(col("geometric"));
        let is = |category: Category| lit(category as i32);
        let category = when(col("new").lt(known()))
            .then(is(Category::ImprovesBoth))
            .when(col("new").eq(known()).and(col("new").eq(col("lower_bound"))))
            .then(is(Category::AttainedOptimum))
            .when(col("new").eq(known()))
            .then(is(Category::AchievedBest))
            .when(col("new").lt(col("ffd")))
            .then(is(Category::ImprovesFfdOnly))
            .otherwise(is(Category::Neither));
        Ok(bests.select([col("instance"), category.alias("category")]))
    }
}
