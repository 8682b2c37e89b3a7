//! What all figures share: colours, type, and a legend in a band of its own.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::UnicodeWidthStr;

use crate::error::{Result, error};

pub(super) const WIDTH: u32 = 900;

// The palette of Okabe and Ito, which stays distinct under the common colour blindnesses.
pub(super) const BLUE: RGBColor = RGBColor(0, 114, 178);
pub(super) const SKY: RGBColor = RGBColor(86, 180, 233);
pub(super) const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub(super) const VERMILION: RGBColor = RGBColor(213, 94, 0);
const GREEN: RGBColor = RGBColor(0, 158, 115);
const PURPLE: RGBColor = RGBColor(204, 121, 167);
pub(super) const PALETTE: [RGBColor; 7] = [INK, BLUE, VERMILION, GREEN, ORANGE, SKY, PURPLE];
pub(super) const INK: RGBColor = RGBColor(34, 34, 34);
pub(super) const GREY: RGBColor = RGBColor(190, 190, 190);
pub(super) const GRID: RGBColor = RGBColor(230, 230, 230);

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn<T = ()> = std::result::Result<T, DrawingAreaErrorKind<std::io::Error>>;

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Square(RGBColor),
    Dot(RGBColor),
    Ring(RGBColor),
    Triangle(RGBColor),
    Diamond(RGBColor),
}

pub(super) fn font() -> TextStyle<'static> {
    ("sans-serif", 16).into_font().color(&INK)
}

pub(super) fn anchored(horizontal: HPos) -> TextStyle<'static> {
    font().pos(Pos::new(horizontal, VPos::Center))
}

/// A generous guess, since the viewer chooses the font.
pub(super) fn text_width(text: &str) -> u32 {
    text.width() as u32 * 15 / 2
}

/// A user's text as a label: on one line, valid in XML, and not too long.
pub(super) fn label(text: &str) -> String {
    const LONGEST: usize = 42;
    let is_invalid = |mark: char| mark.is_control() || matches!(mark, '\u{fffe}' | '\u{ffff}');
    let mut marks = text.chars().map(|mark| if is_invalid(mark) { ' ' } else { mark });
    let shown: String = marks.by_ref().take(LONGEST).collect();
    if marks.next().is_some() { shown + "…" } else { shown }
}

/// An SVG of `height` for `draw`, under a legend that therefore covers no data.
pub(super) fn svg(
    height: u32,
    legend: &[(Mark, &str)],
    draw: impl FnOnce(&Area<'_>) -> Drawn,
) -> Result<String> {
    const LINE: i32 = 22;
    let mut positions: Vec<(i32, i32)> = Vec::new();
    let (mut x, mut y) = (20, 18);
    for (_, text) in legend {
        let width = text_width(text) as i32 + 40;
        if x + width > WIDTH as i32 {
            (x, y) = (20, y + LINE);
        }
        positions.push((x, y));
        x += width;
    }
    let band = if legend.is_empty() { 6 } else { y as u32 + 14 };
    let mut svg = String::new();
    let drawn = (|| -> Drawn {
        let root = SVGBackend::with_string(&mut svg, (WIDTH, height + band)).into_drawing_area();
        root.fill(&WHITE)?;
        for (&(mark, text), (x, y)) in legend.iter().zip(positions) {
            mark.draw(&root, (x, y), 5)?;
            root.draw_text(text, &anchored(HPos::Left), (x + 12, y))?;
        }
        draw(&root.split_vertically(band).1)?;
        root.present()
    })();
    drawn.map_err(|cause| error!("the figure cannot be drawn: {cause}"))?;
    Ok(svg)
}

impl Mark {
    pub(super) fn colour(self) -> RGBColor {
        let (Self::Square(colour)
        | Self::Dot(colour)
        | Self::Ring(colour)
        | Self::Triangle(colour)
        | Self::Diamond(colour)) = self;
        colour
    }

    /// Draws at a pixel of `area`.
    pub(super) fn draw(self, area: &Area<'_>, (x, y): (i32, i32), radius: i32) -> Drawn {
        match self {
            Self::Square(colour) => area.draw(&Rectangle::new(
                [(x - radius - 1, y - radius - 1), (x + radius + 1, y + radius + 1)],
                colour.filled(),
            )),
            Self::Triangle(colour) => area.draw(&TriangleMarker::new((x, y), radius + 3, colour.filled())),
            Self::Diamond(colour) => {
                let reach = radius + 2;
                area.draw(&Polygon::new(
                    [(x - reach, y), (x, y - reach), (x + reach, y), (x, y + reach)],
                    colour.filled(),
                ))
            }
            Self::Dot(colour) => area.draw(&Circle::new((x, y), radius, colour.filled())),
            Self::Ring(colour) => area.draw(&Circle::new((x, y), radius, colour.stroke_width(2))),
        }
    }
}

/// A tick's number without needless decimals.
pub(super) fn tick(value: f64) -> String {
    let text = format!("{:.3}", value + 0.0);
    text.trim_end_matches('0').trim_end_matches('.').replace('-', "−")
}
