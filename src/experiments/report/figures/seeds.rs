//! Each cell of a table of categories as its spread over the seeds, with the published value.

use std::ops::Range;

use plotters::prelude::Color;

use crate::Result;
use crate::experiments::analysis::{Category, Selection};
use crate::experiments::manifest::Interval;
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::marks::{self, Mark, Shape};
use crate::experiments::report::drawing::palette::{GREY, INK};
use crate::experiments::report::drawing::panels::{Layout, range_of};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::seed_spread::{self, SeedSpread};
use crate::experiments::report::exhibit::table::Table;

const CENTRE: Mark = Mark::new(Shape::Circle, INK);

struct Cell {
    spread: SeedSpread,
    published: Option<f64>,
}

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    // The panels follow the published table, which may have no totals.
    let has_total = input.published.as_ref().is_none_or(|published| {
        Category::ALL.iter().any(|category| published.number(category.title(), "Total").is_some())
    });
    let selection = if has_total { input.selection().with_total("Total") } else { input.selection() };
    let counts = input.analysis.category_counts_by_seed(input.categories(), &selection)?;
    let cells = selection.columns.iter().zip(&counts).map(|(column, counts)| -> Vec<Cell> {
        let published =
            |category: Category| input.published.as_ref()?.number(category.title(), &column.title());
        let spreads = seed_spread::of_categories(counts, input.interval).into_iter();
        spreads
            .zip(Category::ALL)
            .map(|(spread, category)| Cell { spread, published: published(category) })
            .collect()
    });
    let cells: Vec<Vec<Cell>> = cells.collect();

    let panels = selection.columns.iter().zip(&cells).map(|(column, cells)| {
        let values = cells.iter().flat_map(|cell| cell.spread.shown.into_iter().chain(cell.published));
        (column.title(), range_of(values, 4.0))
    });
    let interval_name = seed_spread::interval_name(input.interval);
    let legend = [
        (Mark::new(Shape::Square, GREY), interval_name.as_str()),
        (CENTRE, if input.interval == Interval::Range { "Median" } else { "Mean" }),
        (marks::PUBLISHED.hollow(), "Published"),
    ];
    let layout = Layout {
        rows: &Category::ALL.map(|category| category.short_title().to_owned()),
        panels: &panels.collect::<Vec<(String, Range<f64>)>>(),
        axis_title: "Instances",
        whole_ticks: true,
        legend: &legend[..if input.published.is_some() { 3 } else { 2 }],
    };
    let svgs = layout.draw(input.style.width, |panel| {
        for (row, Cell { spread, published }) in cells[panel.number].iter().enumerate() {
            let [low, centre, high] = spread.shown.map(|count| panel.at(count, row));
            panel.line(low, high, GREY.stroke_width(9))?;
            published.map_or(Ok(()), |count| {
                marks::PUBLISHED.hollow().draw(panel.area, panel.at(count, row), 5)
            })?;
            CENTRE.draw(panel.area, centre, 2)?;
        }
        Ok(())
    })?;

    let mut explanation = "Each panel is a column of the table, and has its own scale.".to_owned();
    if input.published.is_some() {
        explanation += " Where there is no pentagon, no value was published.";
    }
    Ok(Drawing::new(svgs, data(&selection, &cells, input.interval), &explanation))
}

fn data(selection: &Selection, cells: &[Vec<Cell>], interval: Interval) -> Table {
    let headings = ["least", "median", "most", "published", "interval from", "mean", "interval to"];
    let width = if interval == Interval::Range { 4 } else { headings.len() };
    let mut data = Table::new(&["column", "category"], &headings[..width]);
    for (column, cells) in selection.columns.iter().zip(cells) {
        for (category, Cell { spread, published }) in Category::ALL.into_iter().zip(cells) {
            let numbers =
                [&spread.least_median_most.map(Some)[..], &[*published], &spread.shown.map(Some)].concat();
            let texts = numbers[..width]
                .iter()
                .map(|it| it.map_or_else(String::new, |it| ((it * 100.0).round() / 100.0).to_string()));
            data.add_row(column.title(), [category.title().to_owned()].into_iter().chain(texts));
        }
    }
    data
}
