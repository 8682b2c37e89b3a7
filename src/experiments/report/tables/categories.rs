//! The five categories: like the paper's Tables 3 and 7, under fairer rules, and over several seeds.

use crate::Result;
use crate::experiments::analysis::{Category, Selection};
use crate::experiments::manifest::Interval;
use crate::experiments::outcomes::{Group, GroupLabels, Judge};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::seed_spread::{self, SeedSpread};
use crate::experiments::report::exhibit::table::{Cell, Table};

const CORNER: &str = "The new algorithms";

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let selection = input.selection().with_total("Total");
    let counts = input.analysis.category_counts(input.categories(), input.judge, &selection)?;
    let mut table = Table::over(&format!("{CORNER}' {}", input.judge.name()), &selection);
    for category in Category::ALL {
        table.add_row(
            category.title(),
            counts.iter().map(|column| Cell::instances(column[category as usize])),
        );
    }
    table.add_row("Instances", counts.iter().map(|column| Cell::instances(column.iter().sum()))).is_apart =
        true;
    Ok(table)
}

pub(super) fn under_fair_rules(input: &ExhibitInput<'_>) -> Result<Table> {
    let (groups, all) = (input.categories(), Selection::new(input.instances(), &input.selected, &[]));
    let with_controls = GroupLabels {
        ffd: [&groups.ffd[..], &input.controls[0]].concat(),
        geometric: [&groups.geometric[..], &input.controls[1]].concat(),
        new: groups.new.clone(),
    };
    let mut table = Table::new(&[CORNER], &[]);
    let mut columns: Vec<[Cell; 5]> = Vec::new();
    for judge in [Judge::Best, Judge::Mean] {
        table.add_column("By", judge.name());
        columns.push(input.analysis.category_counts(groups, judge, &all)?[0].map(Cell::from));
    }
    // Runs are equal only as far as every group has that many.
    let counts = Group::ALL.map(|group| input.run_counts(10, with_controls.of(group)));
    for runs in counts
        .into_iter()
        .filter(|own| own.len() > 1)
        .min_by_key(|own| own.last().copied())
        .unwrap_or(vec![1])
    {
        table.add_column("Runs each:", &runs.to_string());
        let expected = input.analysis.categories_at(runs, &with_controls, &input.selected)?;
        columns.push(expected.map(|count| Cell::rounded(count, input.decimals(1))));
    }
    for category in Category::ALL {
        table.add_row(category.title(), columns.iter().map(|column| column[category as usize].clone()));
    }
    Ok(table.noting(
        "By best run is the paper's rule, which is lopsided towards the group with the most runs. By mean, each \
         algorithm counts with the mean of its best configuration. With equal runs, each of the three groups has that \
         many runs of its best randomised configuration, controls included, and FFD and GH keep their deterministic \
         results; the counts are exact expectations over the runs made.",
    ))
}

pub(super) fn over_seeds(input: &ExhibitInput<'_>) -> Result<Table> {
    let selection = input.selection().with_total("Total");
    let counts = input.analysis.category_counts_by_seed(input.categories(), &selection)?;
    let mut table = Table::over(&format!("{CORNER}' best run"), &selection);

    // Each cell shows the ends of the interval. The tidy file also has its centre.
    let spreads: Vec<[SeedSpread; 5]> =
        counts.iter().map(|column| seed_spread::of_categories(column, input.interval)).collect();
    for category in Category::ALL {
        let names = if input.interval == Interval::Range {
            ["least", "median", "most"]
        } else {
            ["interval from", "mean", "interval to"]
        };
        let ranges = spreads.iter().map(|column| {
            let shown @ [low, _, high] = column[category as usize].shown;
            let text = if low < high { format!("{low}–{high}") } else { low.to_string() };
            Cell::showing(text, names.into_iter().zip(shown))
        });
        table.add_row(category.title(), ranges);
    }
    table.add_row("Instances", counts.iter().map(seed_spread::instances).map(Cell::instances)).is_apart =
        true;

    Ok(table.noting(match input.interval {
        Interval::Range => "The least and the most instances over the seeds.".to_owned(),
        Interval::Prediction => {
            format!(
                "The {} of the instances under one further seed.",
                seed_spread::interval_name(input.interval)
            )
        }
    }))
}
