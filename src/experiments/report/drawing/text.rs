//! The type of all figures: its font, how wide a text is, and how it is broken into lines.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::UnicodeWidthChar;

use super::palette::{Area, Drawn, INK};

pub(crate) const LINE_HEIGHT: u32 = 15;
/// The characters of a name that an exhibit shows. It is broken into lines, so it can be longer than a [`label`].
const LONGEST_NAME: usize = 120;

/// The widths of the printable ASCII characters in tenths of a pixel. They are those of DejaVu Sans, in which PDF
/// figures are set, and which is wider than the other fonts that a viewer may choose.
const ASCII_WIDTHS: [u8; 95] = [
    41, 52, 59, 108, 82, 123, 101, 35, 50, 50, 65, 108, 41, 47, 41, 43, 82, 82, 82, 82, 82, 82, 82, 82, 82,
    82, 43, 43, 108, 108, 108, 68, 129, 88, 89, 90, 99, 82, 74, 100, 97, 38, 38, 85, 72, 111, 97, 102, 78,
    102, 90, 82, 79, 94, 88, 128, 88, 79, 88, 50, 43, 50, 108, 65, 65, 79, 82, 71, 82, 79, 45, 82, 82, 36,
    36, 75, 36, 126, 82, 79, 82, 82, 53, 67, 51, 82, 76, 106, 76, 76, 68, 82, 43, 82, 108,
];
const OTHER_WIDTH: u32 = 110;

pub(crate) fn font() -> TextStyle<'static> {
    ("sans-serif", 16).into_font().color(&INK)
}

pub(crate) fn anchored(horizontal: HPos) -> TextStyle<'static> {
    font().pos(Pos::new(horizontal, VPos::Center))
}

pub(crate) fn text_width(text: &str) -> u32 {
    let tenths = |mark: char| match ASCII_WIDTHS.get((mark as usize).wrapping_sub(' ' as usize)) {
        Some(&width) => u32::from(width),
        None => OTHER_WIDTH * mark.width().unwrap_or(0) as u32,
    };
    text.chars().map(tenths).sum::<u32>().div_ceil(10)
}

/// A user's text as a label: on one line, valid in XML, and not too long.
pub(crate) fn label(text: &str) -> String {
    shortened(text, 42)
}

/// A user's name for an algorithm or for some instances, to be broken into [`Lines`].
pub(crate) fn name(text: &str) -> String {
    shortened(text, LONGEST_NAME)
}

fn shortened(text: &str, longest: usize) -> String {
    let mut marks = text.chars();
    let shown: String = marks.by_ref().take(longest).map(valid_in_xml).collect();
    if marks.next().is_some() { shown + "…" } else { shown }
}

fn valid_in_xml(mark: char) -> char {
    if mark.is_control() || matches!(mark, '\u{fffe}' | '\u{ffff}') { ' ' } else { mark }
}

/// A tick's number without needless decimals.
pub(crate) fn tick(value: f64) -> String {
    let text = format!("{:.3}", value + 0.0);
    text.trim_end_matches('0').trim_end_matches('.').replace('-', "−")
}

/// A text that has been broken to fit a width.
#[derive(Clone)]
pub(crate) struct Lines(Vec<String>);

impl Lines {
    /// Breaks at spaces. A word that is too wide breaks after its punctuation, and failing that anywhere.
    pub(crate) fn within(width: u32, text: &str) -> Self {
        let text: String = text.chars().map(valid_in_xml).collect();
        let mut pieces: Vec<&str> = vec![&text];
        let breaks: [fn(char) -> bool; 3] = [|mark| mark == ' ', |mark| ",:_-+*/=".contains(mark), |_| true];
        for may_break_after in breaks {
            let split = pieces.into_iter().flat_map(|piece| {
                let is_too_wide = text_width(piece.trim_end()) > width;
                piece.split_inclusive(move |mark| is_too_wide && may_break_after(mark))
            });
            pieces = split.collect();
        }

        let mut lines: Vec<String> = Vec::new();
        for piece in pieces {
            match lines.last_mut() {
                Some(line) if text_width(format!("{line}{piece}").trim_end()) <= width => {
                    line.push_str(piece)
                }
                _ => lines.push(piece.to_owned()),
            }
        }
        Self(lines.iter().map(|line| line.trim().to_owned()).collect())
    }

    pub(crate) fn joined(&self) -> String {
        self.0.join("\n")
    }

    pub(crate) fn width(&self) -> u32 {
        self.0.iter().map(|line| text_width(line)).max().unwrap_or(0)
    }

    /// An empty text has none.
    pub(crate) fn height(&self) -> u32 {
        LINE_HEIGHT * self.0.len() as u32
    }

    /// The middle of all lines is at `y`.
    pub(crate) fn draw(&self, area: &Area<'_>, side: HPos, (x, y): (i32, i32)) -> Drawn {
        let first = y - (self.height().saturating_sub(LINE_HEIGHT) / 2) as i32;
        let heights = (first..).step_by(LINE_HEIGHT as usize);
        self.0.iter().zip(heights).try_for_each(|(line, y)| area.draw_text(line, &anchored(side), (x, y)))
    }
}
