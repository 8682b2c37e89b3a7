//! Every run's result on a few instances, with a panel for each instance.

use std::ops::Range;

use plotters::prelude::Color;

use crate::Result;
use crate::experiments::analysis::Selection;
use crate::experiments::manifest::FigureKind;
use crate::experiments::outcomes::Histogram;
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::marks::Mark;
use crate::experiments::report::drawing::palette::{Drawn, GREY};
use crate::experiments::report::drawing::panels::{Layout, Panel, range_of};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::sides::Side;
use crate::experiments::report::exhibit::table::Table;

/// One row of the figure: a randomised configuration, or the best of a deterministic algorithm.
struct SpreadRow {
    name: String,
    label: usize,
    /// The results on each instance, in the order of the panels.
    histograms: Vec<Histogram>,
}

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let selection = input.single_instances(FigureKind::Spread.most_instances())?;
    let rows = rows(input, &selection);

    // Each panel spans the results on its own instance.
    let panels = selection.columns.iter().enumerate().map(|(panel, column)| {
        let results = rows.iter().flat_map(|row| row.histograms[panel].keys());
        (column.title(), range_of(results.map(|&bins| bins as f64), 3.0))
    });
    let layout = Layout {
        rows: &rows.iter().map(|row| row.name.clone()).collect::<Vec<String>>(),
        panels: &panels.collect::<Vec<(String, Range<f64>)>>(),
        axis_title: "Bins",
        whole_ticks: true,
        legend: &[],
    };
    let svg = layout.draw(input.style.width, |panel| {
        rows.iter().enumerate().try_for_each(|(at, row)| {
            draw_row(panel, at, &row.histograms[panel.number], input.mark(row.label))
        })
    })?;

    let mut data = Table::new(&["instance", "algorithm"], &["bins", "runs"]);
    for (panel, column) in selection.columns.iter().enumerate() {
        for row in &rows {
            for (bins, runs) in &row.histograms[panel] {
                data.add_row(column.title(), [row.name.clone(), bins.to_string(), runs.to_string()]);
            }
        }
    }
    Ok(Drawing::new(
        svg,
        data,
        "A marker's area shows the share of the runs that gave this many bins. A deterministic algorithm is shown \
         in its best configuration.",
    ))
}

fn rows(input: &ExhibitInput<'_>, selection: &Selection) -> Vec<SpreadRow> {
    let protocol = input.protocol();
    let summaries = input.analysis.summaries(selection);
    let row = |Side { name, label, configurations }: Side| {
        let spec = &protocol.configurations[configurations[0]].spec;
        let results = |at: usize| match protocol.is_randomised(label) {
            true => input
                .analysis
                .outcomes
                .histogram(&input.instances()[at].name, spec)
                .cloned()
                .unwrap_or_default(),
            false => Histogram::from([(summaries[&(at, label)].best as u64, 1)]),
        };
        SpreadRow { name, label, histograms: selection.instances().map(results).collect() }
    };
    input.sides_of_single_runs().into_iter().map(row).collect()
}

/// Draws a line from the fewest bins to the most, and a marker for each number of bins.
fn draw_row(panel: &Panel<'_, '_>, row: usize, results: &Histogram, mark: Mark) -> Drawn {
    let points: Vec<(i32, i32)> = results.keys().map(|&bins| panel.at(bins as f64, row)).collect();
    if let [first, .., last] = points[..] {
        panel.line(first, last, GREY.stroke_width(1))?;
    }

    // The radius is the root of the share, so that the area is proportional to it.
    for (point, &runs) in points.into_iter().zip(results.values()) {
        let share = runs as f64 / results.values().sum::<u64>() as f64;
        mark.draw(panel.area, point, (5.5 * share.sqrt()).ceil() as i32)?;
    }
    Ok(())
}
