//! Series of points against two axes, in one panel or several.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{self, Svgs, anchored, font, label, tick};
use super::direct_labels::{self, Frame, Pixel};
use super::marks::Mark;
use super::palette::{Area, Drawn, GRID, INK};
use super::panels::range_of;
use crate::Result;

pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) mark: Mark,
    pub(crate) points: Vec<(f64, f64)>,
}

#[derive(Default)]
pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) x_title: String,
    /// Positions on the horizontal axis with their labels; empty for automatic ones.
    pub(crate) x_ticks: Vec<(f64, String)>,
    pub(crate) y_ticks: Vec<(f64, String)>,
    pub(crate) series: Vec<Series>,
    /// For [`Joining::Trends`], the ends of the line of each series.
    pub(crate) trends: Vec<[(f64, f64); 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Joining {
    Apart,
    Lines,
    /// Marked at only a few points, so that the steps can be seen.
    Steps,
    /// A straight line, which need not go through the points.
    Trends,
}

/// How the reader learns which series is which.
pub(crate) enum Naming {
    /// Each has its name beside it.
    Direct,
    Legend(Vec<(Mark, String)>),
}

/// The place of a positive number on a logarithmic axis.
pub(crate) fn logarithmic(value: f64) -> f64 {
    libm::log10(value)
}

/// A tick at each power of ten, around these places on a logarithmic axis of seconds.
pub(crate) fn time_ticks(places: impl Iterator<Item = f64>) -> Vec<(f64, String)> {
    let (low, high) = places.fold((3.0, -7.0), |(low, high): (f64, f64), x| (low.min(x), high.max(x)));
    let ticks = (low.floor() as i32..=high.ceil() as i32).map(|power| {
        let (unit, shift) = [("s", 0), ("ms", 3), ("µs", 6)]
            .into_iter()
            .find(|(_, shift)| power + shift >= 0)
            .unwrap_or(("ns", 9));
        (f64::from(power), format!("{} {unit}", 10_u64.pow((power + shift).clamp(0, 9) as u32)))
    });
    ticks.collect()
}

pub(crate) fn draw(plots: &[Plot], y_title: &str, joining: Joining, naming: &Naming) -> Result<Svgs> {
    let legend: Vec<(Mark, String)> = match naming {
        Naming::Legend(entries) => entries.iter().map(|(mark, name)| (*mark, label(name))).collect(),
        Naming::Direct => Vec::new(),
    };
    let legend: Vec<(Mark, &str)> = legend.iter().map(|(mark, name)| (*mark, name.as_str())).collect();

    Svgs::new(|width| {
        let across = match plots.len() {
            _ if width == canvas::NARROW => 1,
            count @ ..=4 => count.min(2),
            _ => 3,
        };
        let down = plots.len().div_ceil(across);
        let height = if down == 1 { 320 } else { down as u32 * 200 };
        canvas::svg((width, height), &legend, |figure| {
            let (margin, body) = figure.split_horizontally(22);
            let upright = anchored(HPos::Center).transform(FontTransform::Rotate270);
            margin.draw_text(y_title, &upright, (12, height as i32 / 2 - 15))?;
            let areas = body.split_evenly((down, across));
            areas.iter().zip(plots).try_for_each(|(area, plot)| plot.draw(area, joining, naming))
        })
    })
}

/// The frame within the axes, and where the points and the trend of each series fall.
struct Axes {
    frame: Frame,
    pixels: Vec<Vec<Pixel>>,
    trends: Vec<[Pixel; 2]>,
}

impl Plot {
    fn draw(&self, area: &Area<'_>, joining: Joining, naming: &Naming) -> Drawn {
        let names: Vec<String> = self.series.iter().map(|series| label(&series.name)).collect();
        let names_width = match naming {
            Naming::Direct if joining != Joining::Apart => {
                names.iter().map(|it| canvas::text_width(it)).max()
            }
            _ => None,
        };
        let Axes { frame, pixels, trends } =
            self.draw_axes(area, names_width.unwrap_or(0).min(area.dim_in_pixel().0 / 2))?;

        // The names come first, so that their leader lines end under the markers.
        let ends =
            pixels.iter().zip(&names).filter_map(|(pixels, name)| Some((*pixels.last()?, name.as_str())));
        let ends: Vec<(Pixel, &str)> = ends.collect();
        match (naming, joining) {
            (Naming::Direct, Joining::Apart) => direct_labels::beside_points(area, frame, &ends)?,
            (Naming::Direct, _) => direct_labels::after_curves(area, frame, &ends)?,
            (Naming::Legend(_), _) => {}
        }

        for (at, (series, pixels)) in self.series.iter().zip(&pixels).enumerate() {
            let mut path: Vec<Pixel> = match joining {
                Joining::Apart => Vec::new(),
                Joining::Lines => pixels.clone(),
                Joining::Trends => trends[at].into(),
                Joining::Steps => {
                    pixels.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]).collect()
                }
            };
            path.dedup();
            area.draw(&PathElement::new(path, series.mark.colour.stroke_width(2)))?;
            let mut next_mark = i32::MIN;
            for &point in pixels {
                if joining != Joining::Steps || point.0 >= next_mark {
                    series.mark.draw(area, point, if joining == Joining::Apart { 5 } else { 4 })?;
                    next_mark = point.0 + 70 + 9 * at as i32;
                }
            }
        }
        Ok(())
    }

    fn draw_axes(&self, area: &Area<'_>, room_on_the_right: u32) -> Drawn<Axes> {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let tight = |range: std::ops::Range<f64>| {
            range.start + (range.end - range.start) * 0.05..range.end - (range.end - range.start) * 0.05
        };
        let xs =
            tight(range_of(points().map(|point| point.0).chain(self.x_ticks.iter().map(|tick| tick.0)), 0.1));
        let ys =
            tight(range_of(points().map(|point| point.1).chain(self.y_ticks.iter().map(|tick| tick.0)), 0.5));
        let (width, height) = area.dim_in_pixel();
        let mut chart = ChartBuilder::on(area)
            .margin_top(if self.title.is_empty() { 8 } else { 28 })
            .margin_right(14 + room_on_the_right)
            .margin_bottom(24)
            .x_label_area_size(24)
            .y_label_area_size(
                self.y_ticks.iter().map(|tick| canvas::text_width(&tick.1) + 12).fold(38, u32::max),
            )
            .build_cartesian_2d(xs.clone(), ys.clone())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .axis_style(INK)
            .label_style(font())
            .x_labels(if self.x_ticks.is_empty() { width as usize / 60 } else { 0 })
            .y_labels(if self.y_ticks.is_empty() { height as usize / 40 } else { 0 })
            .x_label_formatter(&|&value| tick(value))
            .y_label_formatter(&|&value| tick(value))
            .draw()?;

        let (left, top) = area.get_base_pixel();
        let pixel =
            |point: &(f64, f64)| (chart.backend_coord(point).0 - left, chart.backend_coord(point).1 - top);
        let frame = Frame { top_left: pixel(&(xs.start, ys.end)), bottom_right: pixel(&(xs.end, ys.start)) };
        let centre = (frame.top_left.0 + frame.bottom_right.0) / 2;
        area.draw_text(&label(&self.title), &anchored(HPos::Center), (centre, 15))?;
        area.draw_text(&self.x_title, &anchored(HPos::Center), (centre, height as i32 - 14))?;

        for (position, text) in &self.y_ticks {
            let (x, y) = pixel(&(xs.start, *position));
            area.draw(&PathElement::new([(x, y), (frame.bottom_right.0, y)], GRID))?;
            area.draw(&PathElement::new([(x - 5, y), (x, y)], INK))?;
            area.draw_text(text, &anchored(HPos::Right), (x - 8, y))?;
        }

        // A tick whose label would touch the one before keeps only its grid line.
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
        Ok(Axes {
            frame,
            pixels: self.series.iter().map(|series| series.points.iter().map(pixel).collect()).collect(),
            trends: self.trends.iter().map(|ends| ends.each_ref().map(pixel)).collect(),
        })
    }
}
