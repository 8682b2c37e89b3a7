//! The rows of the HTML page's table of all instances.

use serde::Serialize;

use crate::error::Result;
use crate::experiments::analysis::{Analysis, Category, group_specs};

#[derive(Clone, Serialize)]
pub(super) struct InstanceRow {
    name: String,
    class: String,
    /// Dimensions, items, the paper's bound, the best bound, and the bins of FFD, GH, the new
    /// algorithms and any algorithm. Empty where there is none.
    numbers: [String; 8],
    /// Empty if the experiment has no `categories`.
    pub(super) category: &'static str,
}

pub(super) fn rows(analysis: &Analysis<'_>) -> Result<Vec<InstanceRow>> {
    let Analysis { outcomes, best, .. } = analysis;
    let groups = group_specs(&outcomes.groups);
    let categories = best.categories(&groups, |facts| facts.lower_bound)?;
    let [ffd, geometric, new] = groups.each_ref().map(|specs| best.fewest_bins(specs));
    let any = best.fewest_bins(&best.specs());

    let rows = outcomes.instances.iter().enumerate().map(|(at, facts)| {
        let (dimensions, items) = (Some(facts.dimensions as u64), Some(facts.items as u64));
        let (lower_bound, reference) = (Some(facts.lower_bound), Some(facts.reference()));
        let numbers = [dimensions, items, lower_bound, reference, ffd[at], geometric[at], new[at], any[at]];
        InstanceRow {
            name: facts.name.clone(),
            class: facts.class.clone(),
            numbers: numbers.map(|number| number.map_or_else(String::new, |number| number.to_string())),
            category: categories[at].map_or("", Category::title),
        }
    });
    let mut rows: Vec<InstanceRow> = rows.collect();
    rows.sort_by(|a, b| natord::compare(&a.name, &b.name));
    Ok(rows)
}
