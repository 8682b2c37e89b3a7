//! Series of points against two axes, in one panel or several.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{Image, Images, Legend};
use super::direct_labels::{self, Frame, Pixel};
use super::marks::{self, Mark};
use super::palette::{Area, Drawn, GRID, INK};
use super::panels::range_of;
use super::text::{self, LINE_HEIGHT, Lines, anchored, font, text_width, tick};
use crate::Result;
use crate::experiments::manifest::Width;

/// The room of the upright title on the left, and that of the ticks and the title below a plot.
const Y_TITLE_WIDTH: u32 = 22;
const X_AXIS_HEIGHT: u32 = 48;
const NARROWEST_PLOT: u32 = 240;

pub(crate) struct Series {
    /// Made by [`text::name`].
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
pub(crate) enum Naming<'a> {
    /// Each has its name beside it. A single plot that has no room for that gets a legend.
    Direct,
    /// A legend names the series of the first plot.
    Legend,
    /// A legend explains the markers, and the series have no names.
    Key(&'a [(Mark, &'a str)]),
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

/// Plots that share the title of their vertical axes.
pub(crate) struct Chart<'a> {
    pub(crate) plots: Vec<Plot>,
    pub(crate) y_title: &'a str,
    pub(crate) joining: Joining,
    pub(crate) naming: Naming<'a>,
}

/// A plot's texts, broken for its width.
struct Texts {
    title: Lines,
    /// Empty unless the names stand after the curves.
    names: Vec<Lines>,
}

impl Chart<'_> {
    pub(crate) fn draw(mut self, asked: Option<Width>) -> Result<Images> {
        for plot in &mut self.plots {
            marks::tell_apart(plot.series.iter_mut().map(|series| &mut series.mark));
        }
        Images::new(asked, |width| match self.draw_at(width, &self.naming)? {
            (image, true) => Ok(image),
            (_, false) => Ok(self.draw_at(width, &Naming::Legend)?.0),
        })
    }

    /// Also says whether every name has found a place.
    fn draw_at(&self, width: u32, naming: &Naming<'_>) -> Result<(Image, bool)> {
        let Self { plots, y_title, joining, .. } = self;
        let entries: Vec<(Mark, &str)> = match naming {
            Naming::Direct => Vec::new(),
            Naming::Legend => {
                plots[0].series.iter().map(|series| (series.mark, series.name.as_str())).collect()
            }
            Naming::Key(entries) => entries.to_vec(),
        };
        let legend = Legend {
            entries: &entries,
            has_lines: matches!(naming, Naming::Legend) && *joining != Joining::Apart,
        };

        let names_follow = matches!(naming, Naming::Direct) && *joining != Joining::Apart;
        let narrowest = if names_follow { NARROWEST_PLOT * 3 / 2 } else { NARROWEST_PLOT };
        let most_across = if plots.len() <= 4 { plots.len().min(2) } else { 3 };
        let across = most_across.min(((width - Y_TITLE_WIDTH) / narrowest).max(1) as usize);
        let (down, plot_width) =
            (plots.len().div_ceil(across) as u32, (width - Y_TITLE_WIDTH) / across as u32);
        let texts = plots.iter().map(|plot| {
            let named = plot.series.iter().filter(|_| names_follow);
            Texts {
                title: Lines::within(plot_width - 8, &text::name(&plot.title)),
                names: named.map(|series| Lines::within(plot_width * 3 / 8, &series.name)).collect(),
            }
        });
        let texts: Vec<Texts> = texts.collect();

        // A plot grows until its names have room, and the figure until its upright title has.
        let usual_height = if down == 1 { (width * 2 / 3).clamp(200, 320) } else { 200 };
        let needed = texts.iter().map(|Texts { title, names }| {
            let names_height: u32 = names.iter().map(|name| name.height() + 1).sum();
            title.height() + names_height.max(110) + X_AXIS_HEIGHT + 16
        });
        let height = (down * needed.fold(usual_height, u32::max)).max(text_width(y_title) + 8);

        // Names of several lines are easier to tell apart in a legend, but each of several plots has its own names.
        let mut has_all_names =
            plots.len() > 1 || texts[0].names.iter().all(|name| name.height() <= LINE_HEIGHT);
        let image = Image::new((width, height), &legend, |figure| {
            let (margin, body) = figure.split_horizontally(Y_TITLE_WIDTH);
            let upright = anchored(HPos::Center).transform(FontTransform::Rotate270);
            let middle = (height / 2 - 15).max(text_width(y_title) / 2 + 2);
            margin.draw_text(y_title, &upright, (11, middle as i32))?;
            for ((area, plot), texts) in
                body.split_evenly((down as usize, across)).iter().zip(plots).zip(&texts)
            {
                has_all_names &= plot.draw(area, *joining, naming, texts)?;
            }
            Ok(())
        })?;
        Ok((image, has_all_names))
    }
}

/// The frame within the axes, and where the points and the trend of each series fall.
struct Axes {
    frame: Frame,
    pixels: Vec<Vec<Pixel>>,
    trends: Vec<[Pixel; 2]>,
}

impl Plot {
    /// Says whether every name has found a place.
    fn draw(&self, area: &Area<'_>, joining: Joining, naming: &Naming<'_>, texts: &Texts) -> Drawn<bool> {
        let Axes { frame, pixels, trends } = self.draw_axes(area, texts)?;

        // The names come first, so that their leader lines end under the markers.
        let ends = || pixels.iter().map(|pixels| pixels.last().copied());
        let named_ends = ends().zip(&texts.names).filter_map(|(end, name)| Some((end?, name)));
        direct_labels::after_curves(area, frame, named_ends.collect())?;
        if matches!(naming, Naming::Direct) && joining == Joining::Apart {
            let points =
                ends().zip(&self.series).filter_map(|(end, series)| Some((end?, series.name.as_str())));
            if !direct_labels::beside_points(area, frame, &points.collect::<Vec<(Pixel, &str)>>())? {
                return Ok(false);
            }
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
            series.mark.draw_line(area, path)?;
            let mut next_mark = i32::MIN;
            for &point in pixels {
                if joining != Joining::Steps || point.0 >= next_mark {
                    series.mark.draw(area, point, if joining == Joining::Apart { 5 } else { 4 })?;
                    next_mark = point.0 + 70 + 9 * at as i32;
                }
            }
        }
        Ok(true)
    }

    fn draw_axes(&self, area: &Area<'_>, texts: &Texts) -> Drawn<Axes> {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let tight = |range: std::ops::Range<f64>| {
            range.start + (range.end - range.start) * 0.05..range.end - (range.end - range.start) * 0.05
        };
        let xs =
            tight(range_of(points().map(|point| point.0).chain(self.x_ticks.iter().map(|tick| tick.0)), 0.1));
        let ys =
            tight(range_of(points().map(|point| point.1).chain(self.y_ticks.iter().map(|tick| tick.0)), 0.5));
        let (width, height) = area.dim_in_pixel();
        let names_width = texts.names.iter().map(Lines::width).max();
        let last_tick_width = self.x_ticks.last().map_or(0, |(_, text)| text_width(text));
        // Automatic ticks have a decimal for each power of ten by which their range is short.
        let fraction = if ys.end - ys.start < 1.0 { 0.25 } else { 0.5 };
        let widest_number =
            text_width(&tick(ys.end.round() + if ys.end - ys.start < 8.0 { fraction } else { 0.0 }));
        let y_ticks_width =
            self.y_ticks.iter().map(|(_, text)| text_width(text)).max().unwrap_or(widest_number);
        let mut chart = ChartBuilder::on(area)
            .margin_top(texts.title.height() + 10)
            .margin_right(names_width.map_or(14, |width| width + 10).max(last_tick_width / 2))
            .margin_bottom(X_AXIS_HEIGHT / 2)
            .x_label_area_size(X_AXIS_HEIGHT / 2)
            .y_label_area_size(y_ticks_width.max(20) + 13)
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
        // A title is centred on the frame, as far as the plot's edges allow.
        let centre = |text_width: u32| {
            let half = text_width.div_ceil(2) as i32 + 2;
            ((frame.top_left.0 + frame.bottom_right.0) / 2).max(half).min(width as i32 - half)
        };
        texts.title.draw(
            area,
            HPos::Center,
            (centre(texts.title.width()), texts.title.height() as i32 / 2 + 6),
        )?;
        let x_title = text::label(&self.x_title);
        area.draw_text(
            &x_title,
            &anchored(HPos::Center),
            (centre(text_width(&x_title)), height as i32 - 12),
        )?;

        for (position, text) in &self.y_ticks {
            let (x, y) = pixel(&(xs.start, *position));
            area.draw(&PathElement::new([(x, y), (frame.bottom_right.0, y)], GRID))?;
            area.draw(&PathElement::new([(x - 5, y), (x, y)], INK))?;
            area.draw_text(text, &anchored(HPos::Right), (x - 8, y))?;
        }

        // A tick whose label would touch the one before, or stick out, keeps only its grid line.
        let mut free_from: i32 = -3;
        for (position, text) in &self.x_ticks {
            let ((x, bottom), half) = (pixel(&(*position, ys.start)), text_width(text) as i32 / 2 + 3);
            area.draw(&PathElement::new([pixel(&(*position, ys.end)), (x, bottom)], GRID))?;
            if x - half >= free_from && x + half <= width as i32 + 3 {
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
