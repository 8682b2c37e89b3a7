//! Distance from the reference: the optimum where it is known, else the lower bound.

use std::collections::HashMap;

use polars::prelude::*;

use super::frames::{frame, rows};
use super::summary::JointResult;
use super::{Analysis, Selection};
use crate::Result;
use crate::experiments::outcomes::Judge;

/// The results of some configurations on the instances of a column. Bins are added up over the instances.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gap {
    pub(crate) instances: i64,
    /// How many of them the best run packs into as many bins as the reference.
    pub(crate) reached: i64,
    /// On how many of them some configuration does so in every run.
    pub(crate) always_reached: i64,
    pub(crate) reference: i64,
    /// The bins of the best run on each instance.
    pub(crate) best: i64,
    /// The lowest mean that any configuration has on each instance.
    pub(crate) mean: f64,
}

impl Gap {
    pub(crate) fn bins(self, judge: Judge) -> f64 {
        if judge == Judge::Best { self.best as f64 } else { self.mean }
    }

    /// Bins as a multiple of the reference, which is 0 only if no item has a demand.
    pub(crate) fn ratio(self, bins: f64) -> f64 {
        if self.reference == 0 { 1.0 } else { bins / self.reference as f64 }
    }

    pub(crate) fn percent_above(self, bins: f64) -> f64 {
        100.0 * (self.ratio(bins) - 1.0)
    }
}

impl Analysis<'_> {
    /// The gaps, by set of configurations and by column.
    pub(crate) fn gaps(
        &self,
        sets: &[&[usize]],
        selection: &Selection,
    ) -> Result<HashMap<(usize, usize), Gap>> {
        let summaries = selection.members().flat_map(|(column, instance)| {
            let reference = self.outcomes.instances[instance].reference();
            self.results_of(sets, instance).map(move |(set, JointResult { best, chosen })| {
                [set as u64, column as u64, reference, best, chosen.high, chosen.scaled_mean]
            })
        });
        let query = frame(["set", "column", "reference", "best", "high", "total"], summaries)?
            .with_column(col("best").lt_eq(col("reference")).cast(DataType::Int64).alias("reached"))
            .with_column(col("high").lt_eq(col("reference")).cast(DataType::Int64).alias("always"))
            .group_by([col("set"), col("column")])
            .agg([
                len().alias("instances"),
                col("reached").sum(),
                col("always").sum(),
                col("reference").sum(),
                col("best").sum(),
                col("total").sum(),
            ]);
        let found =
            rows(query, ["set", "column", "instances", "reached", "always", "reference", "best", "total"])?;
        let gaps = found.into_iter().map(
            |[set, column, instances, reached, always_reached, reference, best, total]| {
                let mean = total as f64 / self.denominator as f64;
                (
                    (set as usize, column as usize),
                    Gap { instances, reached, always_reached, reference, best, mean },
                )
            },
        );
        Ok(gaps.collect())
    }
}
