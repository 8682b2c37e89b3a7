//! Small panels that share named rows, each with a horizontal axis of its own.

use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{Image, Images, Legend};
use super::marks::Mark;
use super::palette::{Area, Drawn, GRID, INK};
use super::text::{self, Lines, font, text_width, tick};
use crate::Result;
use crate::experiments::manifest::Width;

const ROW_HEIGHT: u32 = 17;
const AXIS_HEIGHT: u32 = 26;
const NARROWEST_PANEL: u32 = 120;

pub(crate) struct Layout<'a> {
    pub(crate) rows: &'a [String],
    /// The title and the horizontal range of each panel.
    pub(crate) panels: &'a [(String, Range<f64>)],
    pub(crate) axis_title: &'a str,
    /// Whether only whole numbers make sense on the axis.
    pub(crate) whole_ticks: bool,
    pub(crate) legend: &'a [(Mark, &'a str)],
}

/// One panel, to draw into by value and row.
pub(crate) struct Panel<'a, 'b> {
    pub(crate) number: usize,
    pub(crate) area: &'a Area<'b>,
    chart: ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>,
    /// The middle of each row, in pixels of `area` from its top.
    rows: &'a [u32],
}

impl Panel<'_, '_> {
    /// The pixel of `area` for a value in a row; the first row is at the top.
    pub(crate) fn at(&self, value: f64, row: usize) -> (i32, i32) {
        (self.chart.backend_coord(&(value, 0.0)).0 - self.area.get_base_pixel().0, self.rows[row] as i32)
    }

    pub(crate) fn line(&self, from: (i32, i32), to: (i32, i32), style: ShapeStyle) -> Drawn {
        self.area.draw(&PathElement::new([from, to], style))
    }
}

/// A range that shows all `values` with a margin, and is at least `narrowest` wide.
pub(crate) fn range_of(values: impl Iterator<Item = f64>, narrowest: f64) -> Range<f64> {
    let (low, high) = values
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
    let (middle, half) = ((low + high) / 2.0, (high - low).max(narrowest) * 0.6);
    middle - half..middle + half
}

impl Layout<'_> {
    pub(crate) fn draw(
        &self,
        asked: Option<Width>,
        fill: impl Fn(&Panel<'_, '_>) -> Drawn,
    ) -> Result<Images> {
        Images::new(asked, |width| self.draw_at(width, &fill))
    }

    fn draw_at(&self, width: u32, fill: &impl Fn(&Panel<'_, '_>) -> Drawn) -> Result<Image> {
        let names: Vec<Lines> =
            self.rows.iter().map(|row| Lines::within(width / 2 - 20, &text::name(row))).collect();
        let names_width = names.iter().map(Lines::width).max().unwrap_or(0) + 6;
        let room = width - names_width;

        // Put as many panels side by side as fit, and then even out the lines of panels.
        let titles = || self.panels.iter().map(|(title, _)| text::name(title));
        let panel_width = titles().map(|title| text_width(&title) + 8).fold(NARROWEST_PANEL, u32::max);
        let down = self.panels.len().div_ceil((room / panel_width).max(1) as usize);
        let across = self.panels.len().div_ceil(down);

        let titles: Vec<Lines> =
            titles().map(|title| Lines::within(room / across as u32 - 8, &title)).collect();
        let (title_height, row_height) = match titles.iter().map(Lines::height).max() {
            None | Some(0) => (4, ROW_HEIGHT + 5),
            Some(height) => (height + 13, ROW_HEIGHT),
        };
        let (mut middles, mut bottom): (Vec<u32>, u32) = (Vec::new(), title_height);
        for height in names.iter().map(|name| row_height.max(name.height() + name.height() / 6)) {
            middles.push(bottom + height / 2);
            bottom += height;
        }
        let height = down as u32 * (bottom + AXIS_HEIGHT);
        let axis_title = Lines::within(width - 8, self.axis_title);

        Image::new((width, height + axis_title.height() + 10), &Legend::of_markers(self.legend), |figure| {
            let centre = ((width + names_width) / 2).min(width - axis_title.width() / 2 - 4);
            axis_title.draw(
                figure,
                HPos::Center,
                (centre as i32, (height + axis_title.height() / 2 + 2) as i32),
            )?;

            let body = figure.split_vertically(height).0;
            let areas = body.split_horizontally(names_width).1.split_evenly((down, across));
            for (number, (area, (_, range))) in areas.iter().zip(self.panels).enumerate() {
                let panel = self.panel(number, area, range.clone(), title_height, &middles)?;
                let middle = (area.dim_in_pixel().0 as i32 / 2, title_height as i32 / 2 + 2);
                titles[number].draw(area, HPos::Center, middle)?;

                // Only the first panel of a line has the names of the rows.
                for (row, name) in names.iter().enumerate().filter(|_| number % across == 0) {
                    let y =
                        panel.at(range.start, row).1 + area.get_base_pixel().1 - figure.get_base_pixel().1;
                    name.draw(figure, HPos::Right, (names_width as i32, y))?;
                }
                fill(&panel)?;
            }
            Ok(())
        })
    }

    fn panel<'a, 'b>(
        &self,
        number: usize,
        area: &'a Area<'b>,
        range: Range<f64>,
        title_height: u32,
        rows: &'a [u32],
    ) -> Drawn<Panel<'a, 'b>> {
        let mut chart = ChartBuilder::on(area)
            .margin_top(title_height)
            .margin_left(10)
            .margin_right(14)
            .x_label_area_size(AXIS_HEIGHT)
            .build_cartesian_2d(range.clone(), 0.0..1.0)?;

        // Take as many ticks as have room for their numbers.
        let has_decimals = !self.whole_ticks && range.end - range.start < 6.0;
        let widest = text_width(&tick(range.end.round() + if has_decimals { 0.5 } else { 0.0 })).max(16);
        let ticks = (area.dim_in_pixel().0 / (widest + 16)).clamp(2, 11) as usize;
        let ticks = if self.whole_ticks { ticks.min((range.end - range.start) as usize + 1) } else { ticks };
        chart
            .configure_mesh()
            .disable_y_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .axis_style(INK)
            .label_style(font())
            .x_labels(ticks)
            .x_label_formatter(&|&value| {
                if self.whole_ticks && value.fract() != 0.0 { String::new() } else { tick(value) }
            })
            .draw()?;
        Ok(Panel { number, area, chart, rows })
    }
}
