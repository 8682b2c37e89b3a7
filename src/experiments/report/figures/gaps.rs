//! Each label's gap to the optimum or the lower bound, with a panel for each column.

use std::ops::Range;

use plotters::prelude::Color;

use crate::Result;
use crate::experiments::analysis::{Gap, Selection};
use crate::experiments::manifest::ConfigurationChoice;
use crate::experiments::outcomes::Judge;
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::marks::{self, Mark, Shape};
use crate::experiments::report::drawing::palette::{GREY, INK};
use crate::experiments::report::drawing::panels::{Layout, range_of};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::Table;

struct Row {
    name: String,
    mark: Mark,
    /// For each column, the per cent above the reference by the best run and by the mean.
    gaps: Vec<[f64; 2]>,
}

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let selection = input.selection();
    let rows = rows(input, &selection)?;
    // By the mean, that takes the place of the best run.
    let shown = |[best, mean]: [f64; 2]| if input.judge == Judge::Best { [best, mean] } else { [mean, mean] };

    // Every axis starts at the reference, so that distances within a panel can be compared.
    let panels = selection.columns.iter().enumerate().map(|(at, column)| {
        let gaps = rows.iter().flat_map(|row| shown(row.gaps[at]));
        (column.title(), range_of(gaps.chain([0.0, 1.0]), 1.0))
    });
    let has_means =
        rows.iter().flat_map(|row| &row.gaps).map(|&gaps| shown(gaps)).any(|[best, mean]| best != mean);
    let key = Mark::new(Shape::Circle, INK);
    let legend = [(key, "Filled: best run"), (key.hollow(), "Hollow: mean of the runs")];
    let layout = Layout {
        rows: &rows.iter().map(|row| row.name.clone()).collect::<Vec<String>>(),
        panels: &panels.collect::<Vec<(String, Range<f64>)>>(),
        axis_title: &input.gap_title(),
        whole_ticks: false,
        legend: if has_means { &legend } else { &[] },
    };
    let svgs = layout.draw(input.style.width, |panel| {
        for (at, row) in rows.iter().enumerate() {
            let [best, mean] = shown(row.gaps[panel.number]).map(|gap| panel.at(gap, at));
            if mean != best {
                panel.line(best, mean, GREY.stroke_width(2))?;
                row.mark.hollow().draw(panel.area, mean, 4)?;
            }
            row.mark.draw(panel.area, best, 4)?;
        }
        Ok(())
    })?;

    let mut data =
        Table::new(&["column", "algorithm"], &["best run: per cent above", "mean: per cent above"]);
    for (at, column) in selection.columns.iter().enumerate() {
        for row in &rows {
            let [best, mean] = row.gaps[at].map(|gap| format!("{gap:.4}"));
            data.add_row(column.title(), [row.name.clone(), best, mean]);
        }
    }
    let taken = match input.configuration {
        ConfigurationChoice::Each => "for each fixed configuration",
        ConfigurationChoice::BestOverall => "taking the configuration that is best overall",
        ConfigurationChoice::BestPerInstance => "taking the best configuration on each",
    };
    let explanation = format!(
        "{} are added up over a panel's instances, {taken}, and measured from {}. Each panel has its own scale.",
        if input.judge == Judge::Best { "Bins" } else { "The mean bins of the runs" },
        input.reference_name()
    );
    Ok(Drawing::new(svgs, data, &explanation))
}

/// A row for each side, and one for the best published packings if every instance has one.
fn rows(input: &ExhibitInput<'_>, selection: &Selection) -> Result<Vec<Row>> {
    let sides = input.sides(&input.labels());
    let gaps = input.gaps(&sides, selection)?;
    let percentages = |gap: Gap| [gap.best as f64, gap.mean].map(|bins| gap.percent_above(bins));
    let mut rows: Vec<Row> = Vec::new();
    for (position, side) in sides.iter().enumerate() {
        rows.push(Row {
            name: side.name.clone(),
            mark: input.mark(side.label),
            gaps: (0..selection.columns.len()).map(|at| percentages(gaps[&(position, at)])).collect(),
        });
    }

    let published = selection.columns.iter().enumerate().map(|(at, column)| {
        let bins: Option<u64> = column.instances.iter().map(|&it| input.instances()[it].best_known).sum();
        // Any side's gap knows the column's reference.
        Some([gaps[&(0, at)].percent_above(bins? as f64); 2])
    });
    if let Some(gaps) = published.collect() {
        rows.push(Row { name: "Best published".to_owned(), mark: marks::PUBLISHED, gaps });
    }
    Ok(rows)
}
