//! The five categories: like the paper's Tables 3 and 7, under fairer rules, and over several seeds.

use super::{Material, Table};
use crate::Result;
use crate::analysis::{Category, Selection};
use crate::experiment::manifest::{Categories, Judge};

const CORNER: &str = "The new algorithms";

pub(super) fn table(material: &Material<'_>) -> Result<Table> {
    let selection = material.selection().with_total("Total");
    let counts = material.analysis.category_counts(material.categories(), material.judge, &selection)?;
    let mut table = Table::over(&format!("{CORNER}' {}", material.judge.name()), &selection);
    for category in Category::ALL {
        table.add_row(category.title(), counts.iter().map(|column| column[category as usize]));
    }
    table.add_row("Instances", counts.iter().map(|column| column.iter().sum::<i64>())).is_apart = true;
    Ok(table)
}

pub(super) fn under_fair_rules(material: &Material<'_>) -> Result<Table> {
    let (groups, all) =
        (material.categories(), Selection::new(material.instances(), &material.selected, &[]));
    let with_controls = Categories {
        ffd: [&groups.ffd[..], &material.controls[0]].concat(),
        geometric: [&groups.geometric[..], &material.controls[1]].concat(),
        new: groups.new.clone(),
    };
    let mut table = Table::new(&[CORNER], &[]);
    let mut columns: Vec<[String; 5]> = Vec::new();
    for judge in [Judge::Best, Judge::Mean] {
        table.add_column("By", judge.name());
        columns
            .push(material.analysis.category_counts(groups, judge, &all)?[0].map(|count| count.to_string()));
    }
    for runs in material.run_counts(10) {
        table.add_column("Runs each:", &runs.to_string());
        let expected = material.analysis.categories_at(
            runs,
            &with_controls,
            &material.manifest.grid,
            &material.selected,
        );
        columns.push(expected.map(|count| format!("{count:.1}")));
    }
    for category in Category::ALL {
        table.add_row(category.title(), columns.iter().map(|column| &column[category as usize]));
    }
    Ok(table.noting(
        "By best run is the paper's rule. By mean, each algorithm counts with the mean of its best configuration. With \
         equal runs, each of the three groups has so many runs of its best randomised configuration, controls included, \
         and FFD and GH keep their deterministic results; the counts are exact expectations over the runs made.",
    ))
}

pub(super) fn over_seeds(material: &Material<'_>) -> Result<Table> {
    let selection = material.selection().with_total("Total");
    let counts = material.analysis.category_counts_by_seed(material.categories(), &selection)?;
    let mut table = Table::over(&format!("{CORNER}' best run"), &selection);
    for category in Category::ALL {
        let ranges = counts.iter().map(|column| match column[category as usize][..] {
            [low, .., high] if low < high => format!("{low}–{high}"),
            ref same => same.first().map_or_else(String::new, i64::to_string),
        });
        table.add_row(category.title(), ranges);
    }
    let per_seed =
        |column: &[Vec<i64>; 5]| column.iter().flatten().sum::<i64>() / column[0].len().max(1) as i64;
    table.add_row("Instances", counts.iter().map(per_seed)).is_apart = true;
    Ok(table.noting("The least and the most instances over the seeds."))
}
