//! Counting the instances of each category, and the wins and losses behind them.

use indexmap::IndexSet;
use polars::prelude::*;

use crate::error::Result;
use crate::experiments::analysis::frames::rows;
use crate::experiments::analysis::selection::Selection;
use crate::experiments::analysis::summary::Analysis;
use crate::experiments::outcomes::{Group, GroupLabels, Judge, seed_of};

/// The best run of the new algorithms against the best of FFD and the best of GH, on some instances.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct HeadToHead {
    /// The instances on which the new algorithms need fewer bins, as many, and more.
    pub(crate) against_ffd: [i64; 3],
    pub(crate) against_geometric: [i64; 3],
    pub(crate) new_bins: i64,
    pub(crate) geometric_bins: i64,
}

impl Analysis<'_> {
    /// For each column of the selection, its instances in each category.
    pub(crate) fn category_counts(
        &self,
        groups: &GroupLabels,
        judge: Judge,
        selection: &Selection,
    ) -> Result<Vec<[i64; 5]>> {
        let query = self
            .categorised(groups, judge, selection)?
            .group_by([col("column"), col("category")])
            .agg([len().alias("instances")]);

        let mut counts: Vec<[i64; 5]> = vec![[0; 5]; selection.columns.len()];
        for [column, category, instances] in rows(query, ["column", "category", "instances"])? {
            counts[column as usize][category as usize] = instances;
        }
        Ok(counts)
    }

    /// For each column and each category, its count under each seed, in ascending order.
    pub(crate) fn category_counts_by_seed(
        &self,
        groups: &GroupLabels,
        selection: &Selection,
    ) -> Result<Vec<[Vec<i64>; 5]>> {
        // One column of counts for each category, so that a category without instances counts as 0 for a seed.
        const NAMES: [&str; 6] = ["column", "0", "1", "2", "3", "4"];
        let counts = (0..)
            .zip(&NAMES[1..])
            .map(|(category, &name): (i64, _)| count(col("category").eq(category), name));
        let query = self
            .categorised(groups, Judge::Best, selection)?
            .group_by([col("column"), col("seed")])
            .agg(counts.collect::<Vec<Expr>>());

        let mut by_seed: Vec<[Vec<i64>; 5]> = vec![Default::default(); selection.columns.len()];
        for [column, counts @ ..] in rows(query, NAMES)? {
            by_seed[column as usize]
                .iter_mut()
                .zip(counts)
                .for_each(|(of_category, count)| of_category.push(count));
        }
        by_seed.iter_mut().flatten().for_each(|counts| counts.sort_unstable());
        Ok(by_seed)
    }

    /// For each column, how the best run of the new algorithms fares against the other two groups.
    pub(crate) fn head_to_head(
        &self,
        groups: &GroupLabels,
        selection: &Selection,
    ) -> Result<Vec<HeadToHead>> {
        let query = self.categorised(groups, Judge::Best, selection)?.group_by([col("column")]).agg([
            len().alias("instances"),
            count(col("new").lt(col("ffd")), "ffd_wins"),
            count(col("new").gt(col("ffd")), "ffd_losses"),
            count(col("new").lt(col("geometric")), "wins"),
            count(col("new").gt(col("geometric")), "losses"),
            col("new").cast(DataType::Int64).sum(),
            col("geometric").cast(DataType::Int64).sum(),
        ]);

        let names = ["column", "instances", "ffd_wins", "ffd_losses", "wins", "losses", "new", "geometric"];
        let mut columns: Vec<HeadToHead> = vec![HeadToHead::default(); selection.columns.len()];
        for [column, all, ffd_wins, ffd_losses, wins, losses, new_bins, geometric_bins] in rows(query, names)?
        {
            columns[column as usize] = HeadToHead {
                against_ffd: [ffd_wins, all - ffd_wins - ffd_losses, ffd_losses],
                against_geometric: [wins, all - wins - losses, losses],
                new_bins,
                geometric_bins,
            };
        }
        Ok(columns)
    }

    /// The selected instances with their `column`, their `seed`, the result of each group, and their `category`.
    fn categorised(&self, groups: &GroupLabels, judge: Judge, selection: &Selection) -> Result<LazyFrame> {
        let specs = Group::ALL.map(|group| self.usable_specs(groups.of(group)));
        let mut seeds: IndexSet<&str> = IndexSet::new();
        let rows = selection.members().map(|(column, instance)| {
            let facts = &self.outcomes.instances[instance];
            let (seed, _) = seeds.insert_full(seed_of(&facts.name));
            [instance as u64, column as u64, seed as u64, facts.lower_bound]
        });
        self.best.categorised(["instance", "column", "seed", "lower_bound"], rows, &specs, judge)
    }
}

/// The number of rows in a group that meet a condition.
fn count(condition: Expr, name: &str) -> Expr {
    condition.cast(DataType::Int64).sum().alias(name)
}
