//! What all figures share: their widths, a legend in a band of its own, and the SVG around them.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::marks::{self, Mark};
use super::palette::{Area, Drawn};
use super::text::{LINE_HEIGHT, Lines};
use crate::error::{Result, error};
use crate::experiments::manifest::Width;

/// At this scale, the type is 7.7 points high. A column is then as many pixels wide as a phone.
const POINTS_OF_PIXEL: f64 = 0.6;

/// Something drawn, which is not yet an SVG file.
#[derive(Clone)]
pub(crate) struct Image {
    size: (u32, u32),
    elements: String,
}

/// One figure, laid out for each width.
pub(crate) struct Images {
    pub(super) page: Image,
    pub(super) column: Image,
    /// At the width that the manifest names.
    pub(super) asked: Option<Image>,
}

/// The entries of a legend, which can show a piece of each one's line.
#[derive(Default)]
pub(crate) struct Legend<'a> {
    pub(crate) entries: &'a [(Mark, &'a str)],
    pub(crate) has_lines: bool,
}

impl Images {
    /// `at_width` gets a number of pixels, and must not exceed it.
    pub(crate) fn new(asked: Option<Width>, at_width: impl Fn(u32) -> Result<Image>) -> Result<Self> {
        let at = |width: Width| at_width((width.points() / POINTS_OF_PIXEL).round() as u32);
        Ok(Self { page: at(Width::Page)?, column: at(Width::Column)?, asked: asked.map(at).transpose()? })
    }
}

impl<'a> Legend<'a> {
    pub(crate) fn of_markers(entries: &'a [(Mark, &'a str)]) -> Self {
        Self { entries, has_lines: false }
    }
}

impl Image {
    /// An image with room of this size for `draw`, under a legend that therefore covers no data.
    pub(crate) fn new(
        (width, height): (u32, u32),
        legend: &Legend<'_>,
        draw: impl FnOnce(&Area<'_>) -> Drawn,
    ) -> Result<Self> {
        const LEFT: u32 = 12;
        const GAP: u32 = 14;

        // Lay the legend out from left to right, in as many rows as it needs.
        let reach: u32 = if legend.has_lines { 17 } else { 7 };
        let mut placed: Vec<(Mark, Lines, (u32, u32))> = Vec::new();
        let (mut left, mut top, mut band): (u32, u32, u32) = (LEFT, 10, 6);
        for &(mark, text) in legend.entries {
            let lines = Lines::within(width - LEFT - 2 * reach - 8, text);
            let needed = 2 * reach + 4 + lines.width();
            if left > LEFT && left + needed + 4 > width {
                (left, top) = (LEFT, band);
            }
            band = band.max(top + lines.height().max(LINE_HEIGHT) + 5);
            placed.push((mark, lines, (left + reach, top)));
            left += needed + GAP;
        }

        // The figure itself goes below the legend.
        let (size, mut svg) = ((width, height + band), String::new());
        let drawn = (|| -> Drawn {
            let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            root.fill(&WHITE)?;
            for (mark, lines, (x, top)) in placed {
                let (x, y, reach) = (x as i32, (top + lines.height() / 2) as i32, reach as i32);
                if legend.has_lines {
                    mark.draw_line(&root, vec![(x - reach, y), (x + reach, y)])?;
                }
                mark.draw(&root, (x, y), if legend.has_lines { 4 } else { 5 })?;
                lines.draw(&root, HPos::Left, (x + reach + 4, y))?;
            }
            draw(&root.split_vertically(band).1)?;
            root.present()
        })();
        drawn.map_err(|cause| error!("the figure cannot be drawn: {cause}"))?;
        let elements =
            svg.split_once('\n').map_or("", |(_, rest)| rest).trim_end().trim_end_matches("</svg>");
        Ok(Self { size, elements: marks::with_dashes(elements) })
    }

    /// The same with some sentences below it.
    pub(super) fn with_footnote(&self, text: &str) -> Result<Self> {
        const MARGIN: u32 = 6;
        if text.is_empty() {
            return Ok(self.clone());
        }
        let (width, height) = self.size;
        let lines = Lines::within(width - 2 * MARGIN, text);
        let place = (MARGIN as i32, (height + lines.height() / 2 - MARGIN) as i32);
        let mut whole = Self::new((width, height + lines.height()), &Legend::default(), |area| {
            lines.draw(area, HPos::Left, place)
        })?;
        whole.elements += &self.elements;
        Ok(whole)
    }

    /// For a screen.
    pub(crate) fn svg(&self) -> String {
        self.svg_sized(|pixels| pixels.to_string())
    }

    /// With its size on paper.
    pub(super) fn svg_in_points(&self) -> String {
        self.svg_sized(|pixels| format!("{:.1}pt", f64::from(pixels) * POINTS_OF_PIXEL))
    }

    fn svg_sized(&self, length: impl Fn(u32) -> String) -> String {
        let (width, height) = self.size;
        format!(
            "<svg width=\"{}\" height=\"{}\" viewBox=\"0 0 {width} {height}\" xmlns=\"http://www.w3.org/2000/svg\">\n{}</svg>\n",
            length(width),
            length(height),
            self.elements
        )
    }
}
