//! Names beside their markers, placed so that they cover neither a marker nor each other.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::palette::{Area, Drawn};
use super::text::{self, Lines, anchored, text_width};

pub(super) type Pixel = (i32, i32);

const LINE_HEIGHT: i32 = text::LINE_HEIGHT as i32;
/// The distance from a marker's centre to the nearest text.
const CLEARANCE: i32 = 9;
const LEADER: RGBColor = RGBColor(150, 150, 150);

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) top_left: Pixel,
    pub(super) bottom_right: Pixel,
}

impl Frame {
    fn around((x, y): Pixel, (half_width, half_height): Pixel) -> Self {
        Self { top_left: (x - half_width, y - half_height), bottom_right: (x + half_width, y + half_height) }
    }

    fn overlaps(self, other: Self) -> bool {
        let apart = |a: Self, b: Self| a.bottom_right.0 <= b.top_left.0 || a.bottom_right.1 <= b.top_left.1;
        !apart(self, other) && !apart(other, self)
    }

    fn contains(self, other: Self) -> bool {
        let is_before = |a: Pixel, b: Pixel| a.0 <= b.0 && a.1 <= b.1;
        is_before(self.top_left, other.top_left) && is_before(other.bottom_right, self.bottom_right)
    }
}

/// Names single points. Each name takes the nearest free place to the right or the left of its point.
/// Says whether all have found one.
pub(super) fn beside_points(area: &Area<'_>, within: Frame, points: &[(Pixel, &str)]) -> Drawn<bool> {
    let mut taken: Vec<Frame> = points.iter().map(|&(point, _)| Frame::around(point, (7, 7))).collect();
    for &((x, y), name) in points {
        let half_width = text_width(name) as i32 / 2;
        let frame = |&(side, lines): &(i32, i32)| {
            let distance = CLEARANCE + if lines == 0 { 0 } else { 8 };
            Frame::around(
                (x + side * (distance + half_width), y + lines * LINE_HEIGHT),
                (half_width, LINE_HEIGHT / 2),
            )
        };
        let places = (0..12).flat_map(|lines| [(1, -lines), (-1, -lines), (1, lines), (-1, lines)]);
        let is_free =
            |frame: Frame| within.contains(frame) && !taken.iter().any(|&other| frame.overlaps(other));
        let Some(place @ (side, lines)) = places.into_iter().find(|place| is_free(frame(place))) else {
            return Ok(false);
        };

        let frame = frame(&place);
        let start = (if side > 0 { frame.top_left.0 } else { frame.bottom_right.0 }, y + lines * LINE_HEIGHT);
        if lines != 0 {
            area.draw(&PathElement::new([(x, y), (start.0 - 2 * side, start.1)], LEADER))?;
        }
        area.draw_text(name, &anchored(if side > 0 { HPos::Left } else { HPos::Right }), start)?;
        taken.push(frame);
    }
    Ok(true)
}

/// Names curves in a column to the right of the frame, in the order of their last points.
pub(super) fn after_curves(area: &Area<'_>, plot: Frame, mut ends: Vec<(Pixel, &Lines)>) -> Drawn {
    ends.sort_by_key(|&((_, y), _)| y);

    // Names that crowd are pushed down, and then up again as far as the frame's bottom requires.
    let half = |at: usize| ends[at].1.height().div_ceil(2) as i32;
    let mut heights: Vec<i32> = ends.iter().map(|&((_, y), _)| y).collect();
    let mut highest = plot.top_left.1 - LINE_HEIGHT / 2;
    for (at, height) in heights.iter_mut().enumerate() {
        *height = (highest + half(at)).max(*height);
        highest = *height + half(at);
    }
    let mut lowest = plot.bottom_right.1 + LINE_HEIGHT / 2;
    for (at, height) in heights.iter_mut().enumerate().rev() {
        *height = (lowest - half(at)).min(*height);
        lowest = *height - half(at);
    }

    for ((end, name), height) in ends.into_iter().zip(heights) {
        area.draw(&PathElement::new([end, (plot.bottom_right.0 + 3, height)], LEADER))?;
        name.draw(area, HPos::Left, (plot.bottom_right.0 + 6, height))?;
    }
    Ok(())
}
