//! What all figures share: their type, and a legend in a band of its own.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::UnicodeWidthStr;

use super::marks::Mark;
use super::palette::{Area, Drawn, INK};
use crate::error::{Result, error};

/// The width for a page or a large screen. On an A4 text block, the type is then about 8 points high.
pub(super) const WIDE: u32 = 760;
/// The width for a phone, which shows the figure at about its own size.
pub(super) const NARROW: u32 = 360;

/// One figure, laid out twice.
pub(crate) struct Svgs {
    pub(super) wide: String,
    pub(super) narrow: String,
}

impl Svgs {
    pub(crate) fn new(at_width: impl Fn(u32) -> Result<String>) -> Result<Self> {
        Ok(Self { wide: at_width(WIDE)?, narrow: at_width(NARROW)? })
    }
}

pub(crate) fn font() -> TextStyle<'static> {
    ("sans-serif", 16).into_font().color(&INK)
}

pub(crate) fn anchored(horizontal: HPos) -> TextStyle<'static> {
    font().pos(Pos::new(horizontal, VPos::Center))
}

/// A generous guess, since the viewer chooses the font.
pub(crate) fn text_width(text: &str) -> u32 {
    text.width() as u32 * 15 / 2
}

/// A user's text as a label: on one line, valid in XML, and not too long.
pub(crate) fn label(text: &str) -> String {
    shortened(text, 42)
}

/// The same with another limit on its characters.
pub(crate) fn shortened(text: &str, longest: usize) -> String {
    let is_invalid = |mark: char| mark.is_control() || matches!(mark, '\u{fffe}' | '\u{ffff}');
    let mut marks = text.chars().map(|mark| if is_invalid(mark) { ' ' } else { mark });
    let shown: String = marks.by_ref().take(longest).collect();
    if marks.next().is_some() { shown + "…" } else { shown }
}

/// An SVG with room of this size for `draw`, under a legend that therefore covers no data.
pub(crate) fn svg(
    (width, height): (u32, u32),
    legend: &[(Mark, &str)],
    draw: impl FnOnce(&Area<'_>) -> Drawn,
) -> Result<String> {
    const LINE: i32 = 22;

    // Lay the legend out from left to right, in as many lines as it needs.
    let mut positions: Vec<(i32, i32)> = Vec::new();
    let (mut x, mut y) = (20, 18);
    for (_, text) in legend {
        let needed = text_width(text) as i32 + 30;
        if x > 20 && x + needed > width as i32 {
            (x, y) = (20, y + LINE);
        }
        positions.push((x, y));
        x += needed;
    }
    let band = if legend.is_empty() { 6 } else { y as u32 + 14 };

    // The figure itself goes below the legend.
    let mut svg = String::new();
    let drawn = (|| -> Drawn {
        let root = SVGBackend::with_string(&mut svg, (width, height + band)).into_drawing_area();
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

/// A tick's number without needless decimals.
pub(crate) fn tick(value: f64) -> String {
    let text = format!("{:.3}", value + 0.0);
    text.trim_end_matches('0').trim_end_matches('.').replace('-', "−")
}
