//! How full each bin of a packing is, with a panel for each resource.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use crate::experiments::report::drawing::canvas::{Image, Legend};
use crate::experiments::report::drawing::marks::{Mark, Shape};
use crate::experiments::report::drawing::palette::{self, Area, Drawn, GRID, INK};
use crate::experiments::report::drawing::text::{anchored, font, label, tick};
use crate::formats::Workload;
use crate::wording::{counted, thousands};
use crate::{Packing, Result};

/// With more bins than this, a bar stands for several neighbours.
const MAX_BARS: usize = 200;
const MAX_RESOURCES: usize = 12;
const WIDTH: u32 = 900;
const PANEL_HEIGHT: u32 = 150;
const FOOT_HEIGHT: u32 = 28;
/// Drawn over one another, so the emptiest bin comes last.
const LAYERS: [(RGBColor, &str); 3] = [
    (palette::GREY, "Fullest bin of the bar"),
    (palette::SKY, "Mean"),
    (palette::BLUE, "Emptiest bin of the bar"),
];

pub(crate) fn draw(workload: &Workload, packing: &Packing) -> Result<String> {
    let (instance, bins) = (workload.instance(), packing.bin_count());
    let totals = instance.totals();
    let needed = |dimension: usize| totals[dimension] as f64 / instance.capacities()[dimension] as f64;

    // Show the resources that need the most bins, in their own order.
    let mut shown: Vec<usize> = (0..instance.dimensions()).collect();
    shown.sort_by(|&a, &b| needed(b).total_cmp(&needed(a)));
    shown.truncate(MAX_RESOURCES);
    shown.sort_unstable();

    // When there are too many bins for a bar each, neighbours share one.
    let per_bar = bins.div_ceil(MAX_BARS).max(1);
    let mut foot =
        if per_bar > 1 { format!("Bin ({} to a bar)", thousands(per_bar)) } else { "Bin".to_owned() };
    if shown.len() < instance.dimensions() {
        foot += &format!("; the {} most used of {}", shown.len(), counted(instance.dimensions(), "resource"));
    }
    let legend = LAYERS.map(|(colour, text)| (Mark::new(Shape::Square, colour), text));
    let height = PANEL_HEIGHT * shown.len() as u32;

    // Draw one panel for each resource.
    let legend = Legend::of_markers(if per_bar > 1 { &legend } else { &[] });
    let image = Image::new((WIDTH, height + FOOT_HEIGHT), &legend, |figure| {
        figure.draw_text(&foot, &anchored(HPos::Center), (WIDTH as i32 / 2 + 25, height as i32 + 10))?;
        for (area, &dimension) in
            figure.split_vertically(height).0.split_evenly((shown.len(), 1)).iter().zip(&shown)
        {
            let (resource, capacity) = (&workload.resources()[dimension], instance.capacities()[dimension]);
            let mut percentages: Vec<f64> = vec![0.0; bins];
            for (item, demands) in instance.items().enumerate() {
                percentages[packing.bin_of(item)] += 100.0 * demands[dimension] as f64 / capacity as f64;
            }
            let used = 100.0 * needed(dimension) / bins.max(1) as f64;
            let title = format!(
                "{}: capacity {}, {used:.1}% used",
                label(&resource.name),
                resource.in_unit(capacity)
            );
            panel(area, &title, &percentages, per_bar)?;
        }
        Ok(())
    })?;
    Ok(image.svg())
}

fn panel(area: &Area<'_>, title: &str, percentages: &[f64], per_bar: usize) -> Drawn {
    area.draw_text(title, &anchored(HPos::Left), (70, 14))?;
    let bins = percentages.len().max(1);
    let mut chart = ChartBuilder::on(area)
        .margin_top(28)
        .margin_left(10)
        .margin_right(30)
        .x_label_area_size(24)
        .y_label_area_size(60)
        .build_cartesian_2d(-0.5..bins as f64 - 0.5, 0.0..100.0)?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .bold_line_style(GRID)
        .axis_style(INK)
        .label_style(font())
        .x_labels((bins + 1).min(12))
        .y_labels(3)
        .y_desc("Load (%)")
        .x_label_formatter(&|&bin| if bin.fract() == 0.0 { thousands(bin as usize) } else { String::new() })
        .y_label_formatter(&|&percentage| tick(percentage))
        .draw()?;

    // A bar of several bins has three layers: their highest, mean and lowest load.
    let gap = if bins <= MAX_BARS / 2 { 0.1 } else { 0.0 };
    for (bar, loads) in percentages.chunks(per_bar).enumerate() {
        let left = (bar * per_bar) as f64 - 0.5;
        let heights = [
            loads.iter().copied().fold(0.0, f64::max),
            loads.iter().sum::<f64>() / loads.len() as f64,
            loads.iter().copied().fold(100.0, f64::min),
        ];
        let layers = heights.into_iter().zip(LAYERS).skip(if per_bar > 1 { 0 } else { 2 });
        chart.draw_series(layers.map(|(height, (colour, _))| {
            Rectangle::new([(left + gap, 0.0), (left + loads.len() as f64 - gap, height)], colour.filled())
        }))?;
    }
    Ok(())
}
