//! Each label's gap to the optimum or the lower bound, with a panel for each column.

use std::ops::Range;

use plotters::prelude::Color;

use super::Drawing;
use super::canvas::{BLUE, GREY, Mark, VERMILION};
use super::panels::{Layout, range_of};
use crate::Result;
use crate::report::material::Material;
use crate::report::table::Table;

const BEST: Mark = Mark::Dot(BLUE);
const MEAN: Mark = Mark::Ring(VERMILION);

pub(super) fn draw(material: &Material<'_>) -> Result<Drawing> {
    let (selection, labels) = (material.selection(), material.labels());
    let gaps = material.analysis.gaps(&selection)?;
    let percentages = |label: usize, column: usize| -> [f64; 2] {
        let gap = gaps[&(label, column)];
        [gap.best as f64, gap.mean].map(|bins| gap.percent_above(bins))
    };
    let panels = selection.columns.iter().enumerate().map(|(at, column)| {
        (column.title(), range_of(labels.iter().flat_map(|&label| percentages(label, at)), 1.0))
    });
    let differ = |[best, mean]: [f64; 2]| best != mean;
    let has_means =
        (0..selection.columns.len()).any(|at| labels.iter().any(|&label| differ(percentages(label, at))));
    let legend = [(BEST, "Best run"), (MEAN, "Mean of a randomised algorithm")];
    let layout = Layout {
        rows: &labels.iter().map(|&label| material.label_name(label).to_owned()).collect::<Vec<String>>(),
        panels: &panels.collect::<Vec<(String, Range<f64>)>>(),
        axis_title: &material.gap_title(),
        whole_ticks: false,
        legend: &legend[..if has_means { 2 } else { 1 }],
    };
    let svg = layout.draw(|panel| {
        for (row, &label) in labels.iter().enumerate() {
            let [best, mean] = percentages(label, panel.number).map(|percentage| panel.at(percentage, row));
            if mean != best {
                panel.line(best, mean, GREY.stroke_width(2))?;
                MEAN.draw(panel.area, mean, 4)?;
            }
            BEST.draw(panel.area, best, 4)?;
        }
        Ok(())
    })?;
    let explanation = "Bins are added up over a panel's instances, taking the best configuration on each. \
                       Each panel has its own scale.";
    let mut data =
        Table::new(&["column", "algorithm"], &["best run: per cent above", "mean: per cent above"]);
    for (at, column) in selection.columns.iter().enumerate() {
        for &label in &labels {
            let [best, mean] = percentages(label, at).map(|percentage| format!("{percentage:.4}"));
            data.add_row(column.title(), [material.label_name(label).to_owned(), best, mean]);
        }
    }
    Ok(Drawing::new(svg, data, explanation))
}
