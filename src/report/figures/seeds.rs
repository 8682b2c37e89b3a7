//! Each cell of a table of categories as its range over the seeds, with the published value.

use std::ops::Range;

use plotters::prelude::Color;

use super::Drawing;
use super::canvas::{BLUE, Mark, SKY, VERMILION};
use super::panels::{Layout, range_of};
use crate::Result;
use crate::analysis::Category;
use crate::analysis::statistics::least_median_most;
use crate::report::material::Material;
use crate::report::table::Table;

const MEDIAN: Mark = Mark::Dot(BLUE);
const PRINTED: Mark = Mark::Diamond(VERMILION);

pub(super) fn draw(material: &Material<'_>) -> Result<Drawing> {
    // The panels follow the published table, which may have no totals.
    let has_total = material.published.as_ref().is_none_or(|published| {
        Category::ALL.iter().any(|category| published.number(category.title(), "Total").is_some())
    });
    let selection = if has_total { material.selection().with_total("Total") } else { material.selection() };
    let counts = material.analysis.category_counts_by_seed(material.categories(), &selection)?;
    let mut data = Table::new(&["column", "category"], &["least", "median", "most", "published"]);
    // By column and category: the least, the median and the most, and the published value.
    let mut cells: Vec<[([f64; 3], Option<f64>); 5]> = Vec::new();
    for (column, counts) in selection.columns.iter().zip(&counts) {
        cells.push(Category::ALL.map(|category| {
            let samples: Vec<f64> = counts[category as usize].iter().map(|&count| count as f64).collect();
            let range = least_median_most(samples).unwrap_or_default();
            let printed: Option<f64> =
                material.published.as_ref().and_then(|it| it.number(category.title(), &column.title()));
            let numbers = range
                .map(Some)
                .into_iter()
                .chain([printed])
                .map(|it| it.map_or_else(String::new, |it| it.to_string()));
            data.add_row(column.title(), [category.title().to_owned()].into_iter().chain(numbers));
            (range, printed)
        }));
    }
    let panels = selection.columns.iter().zip(&cells).map(|(column, cells)| {
        (
            column.title(),
            range_of(cells.iter().flat_map(|(range, printed)| range.iter().chain(printed)).copied(), 4.0),
        )
    });
    let legend = [(Mark::Square(SKY), "Range over the seeds"), (MEDIAN, "Median"), (PRINTED, "Published")];
    let layout = Layout {
        rows: &Category::ALL.map(|category| category.title().to_owned()),
        panels: &panels.collect::<Vec<(String, Range<f64>)>>(),
        axis_title: "Instances",
        whole_ticks: true,
        legend: &legend[..if material.published.is_some() { 3 } else { 2 }],
    };
    let svg = layout.draw(|panel| {
        for (row, &([least, median, most], printed)) in cells[panel.number].iter().enumerate() {
            panel.line(panel.at(least, row), panel.at(most, row), SKY.stroke_width(10))?;
            printed.map_or(Ok(()), |printed| PRINTED.draw(panel.area, panel.at(printed, row), 5))?;
            MEDIAN.draw(panel.area, panel.at(median, row), 3)?;
        }
        Ok(())
    })?;
    let mut explanation = "Each panel is a column of the table, and has its own scale.".to_owned();
    if material.published.is_some() {
        explanation += " Where there is no diamond, no value was published.";
    }
    Ok(Drawing::new(svg, data, &explanation))
}
