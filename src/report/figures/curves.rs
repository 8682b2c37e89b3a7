//! Series of points against two axes, in one panel or several.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{self, Area, Drawn, GRID, INK, Mark, anchored, font, label, tick};
use super::panels::range_of;
use crate::Result;

pub(super) struct Series {
    pub(super) name: String,
    pub(super) points: Vec<(f64, f64)>,
}

pub(super) struct Plot {
    pub(super) title: String,
    pub(super) x_title: String,
    /// Positions on the horizontal axis with their labels; empty for automatic ones.
    pub(super) x_ticks: Vec<(f64, String)>,
    /// In the same order in every plot of a figure.
    pub(super) series: Vec<Series>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Joining {
    Apart,
    Lines,
    /// Marked at only a few points, so that the steps can be seen.
    Steps,
}

/// The place of a positive number on a logarithmic axis.
pub(super) fn logarithmic(value: f64) -> f64 {
    libm::log10(value)
}

/// Colours repeat after seven series and shapes after five, so the first 35 all differ.
fn mark(series: usize) -> Mark {
    let colour = canvas::PALETTE[series % canvas::PALETTE.len()];
    [Mark::Dot, Mark::Square, Mark::Triangle, Mark::Ring, Mark::Diamond][series % 5](colour)
}

pub(super) fn draw(plots: &[Plot], y_title: &str, joining: Joining) -> Result<String> {
    let across = if plots.len() > 4 { 3 } else { plots.len().min(2) };
    let (down, height) = (plots.len().div_ceil(across), if plots.len() == 1 { 400 } else { 230 });
    let names: Vec<String> = plots[0].series.iter().map(|series| label(&series.name)).collect();
    let legend: Vec<(Mark, &str)> =
        names.iter().enumerate().map(|(at, name)| (mark(at), name.as_str())).collect();
    canvas::svg(down as u32 * height, &legend, |figure| {
        let (margin, body) = figure.split_horizontally(26);
        let upright = anchored(HPos::Center).transform(FontTransform::Rotate270);
        margin.draw_text(y_title, &upright, (14, (down as u32 * height) as i32 / 2 - 15))?;
        body.split_evenly((down, across))
            .iter()
            .zip(plots)
            .try_for_each(|(area, plot)| plot.draw(area, joining))
    })
}

impl Plot {
    fn draw(&self, area: &Area<'_>, joining: Joining) -> Drawn {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let tight = |range: std::ops::Range<f64>| {
            range.start + (range.end - range.start) * 0.05..range.end - (range.end - range.start) * 0.05
        };
        let xs =
            tight(range_of(points().map(|point| point.0).chain(self.x_ticks.iter().map(|tick| tick.0)), 0.1));
        let ys = tight(range_of(points().map(|point| point.1), 0.5));
        let (width, height) = area.dim_in_pixel();
        let mut chart = ChartBuilder::on(area)
            .margin_top(if self.title.is_empty() { 8 } else { 28 })
            .margin_right(18)
            .margin_bottom(24)
            .x_label_area_size(24)
            .y_label_area_size(44)
            .build_cartesian_2d(xs, ys.clone())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .axis_style(INK)
            .label_style(font())
            .x_labels(if self.x_ticks.is_empty() { 10 } else { 0 })
            .y_labels(height as usize / 40)
            .x_label_formatter(&|&value| tick(value))
            .y_label_formatter(&|&value| tick(value))
            .draw()?;
        let (left, top) = area.get_base_pixel();
        let pixel =
            |point: &(f64, f64)| (chart.backend_coord(point).0 - left, chart.backend_coord(point).1 - top);
        area.draw_text(&label(&self.title), &anchored(HPos::Center), (width as i32 / 2 + 13, 15))?;
        area.draw_text(&self.x_title, &anchored(HPos::Center), (width as i32 / 2 + 13, height as i32 - 14))?;
        let mut free_from = i32::MIN;
        for (position, text) in &self.x_ticks {
            let ((x, bottom), half) =
                (pixel(&(*position, ys.start)), canvas::text_width(text) as i32 / 2 + 3);
            area.draw(&PathElement::new([pixel(&(*position, ys.end)), (x, bottom)], GRID))?;
            if x - half >= free_from {
                area.draw(&PathElement::new([(x, bottom), (x, bottom + 5)], INK))?;
                area.draw_text(text, &anchored(HPos::Center), (x, bottom + 15))?;
                free_from = x + half;
            }
        }
        for (at, series) in self.series.iter().enumerate() {
            let pixels: Vec<(i32, i32)> = series.points.iter().map(pixel).collect();
            let mut path: Vec<(i32, i32)> = match joining {
                Joining::Apart => Vec::new(),
                Joining::Lines => pixels.clone(),
                Joining::Steps => {
                    pixels.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]).collect()
                }
            };
            path.dedup();
            area.draw(&PathElement::new(path, mark(at).colour().stroke_width(2)))?;
            let mut next_mark = i32::MIN;
            for &point in &pixels {
                if joining != Joining::Steps || point.0 >= next_mark {
                    mark(at).draw(area, point, if joining == Joining::Apart { 5 } else { 3 })?;
                    next_mark = point.0 + 70 + 9 * at as i32;
                }
            }
        }
        Ok(())
    }
}
