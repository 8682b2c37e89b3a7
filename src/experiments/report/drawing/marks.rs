//! Markers, and the one colour and marker that each algorithm has in all figures of a report.

use std::collections::HashMap;

use plotters::prelude::*;

use super::palette::{Area, BLUE, Drawn, INK, ORANGE, SKY, VERMILION};
use crate::experiments::outcomes::Protocol;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Mark {
    shape: Shape,
    pub(crate) colour: RGBColor,
    is_hollow: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Square,
    Circle,
    Triangle,
    Diamond,
    Wedge,
    Cross,
    Plus,
    Star,
    Leftward,
    Rightward,
    /// This comes last, as a small one looks much like a circle.
    Pentagon,
}

const SHAPES: [Shape; 11] = {
    use Shape::*;
    [Square, Circle, Triangle, Diamond, Wedge, Cross, Plus, Star, Leftward, Rightward, Pentagon]
};

/// The lengths of dashes and gaps. Each shape has one of these lines, so that lines differ without their colours.
const DASHES: [&str; 5] = ["none", "9 4", "2 3", "9 3 2 3", "5 3"];
/// Plotters has no attribute for dashes. So a line gets this width plus its place in [`DASHES`], for [`with_dashes`] to replace.
const WIDTH_FOR_DASHES: u32 = 100;

/// The geometric heuristics are blue, the paper's best three warm, and our own two green. The colours
/// are from the palettes of Okabe and Ito and of Tol, which stay distinct under colour blindness.
const USUAL: [(&str, Mark); 10] = [
    ("ffd", Mark::new(Shape::Square, INK)),
    ("dotp", Mark::new(Shape::Circle, BLUE)),
    ("l2", Mark::new(Shape::Triangle, SKY)),
    ("ffd-box", Mark::new(Shape::Diamond, VERMILION)),
    ("ffd-groups", Mark::new(Shape::Wedge, ORANGE)),
    ("ffd-bg", Mark::new(Shape::Pentagon, RGBColor(204, 121, 167))),
    ("ffd-ratio", Mark::new(Shape::Cross, RGBColor(136, 34, 85))),
    ("ffd-val", Mark::new(Shape::Plus, RGBColor(130, 130, 130))),
    ("quick", Mark::new(Shape::Rightward, RGBColor(153, 153, 51))),
    ("search", Mark::new(Shape::Star, RGBColor(0, 158, 115))),
];

/// The colours of algorithms that have none of their own.
const SPARE_COLOURS: [RGBColor; 4] =
    [RGBColor(68, 170, 153), RGBColor(170, 68, 153), RGBColor(204, 102, 119), RGBColor(51, 34, 136)];

/// The best result in the literature.
pub(crate) const PUBLISHED: Mark = Mark::new(Shape::Pentagon, RGBColor(120, 72, 28));

/// The marks of a report's labels, by [`key`].
#[derive(Default)]
pub(crate) struct Marks(HashMap<[String; 2], Mark>);

/// The algorithm of a label's first configuration, and the label's name.
fn key(protocol: &Protocol, label: usize) -> [String; 2] {
    let spec = protocol.specs_of(&[label]).next().unwrap_or_default();
    let spec = spec.split('@').next().unwrap_or(spec);
    let algorithm = match spec.split_once(':') {
        Some((name, _)) if name != "external" => name,
        _ => spec,
    };
    [algorithm.to_owned(), protocol.labels[label].name.clone()]
}

impl Marks {
    /// The first label of an algorithm has that algorithm's mark, and each further one a variant of it. A label
    /// without a usual mark takes a shape that no other of its experiment has, as long as there is one.
    pub(crate) fn new<'a>(protocols: impl IntoIterator<Item = &'a Protocol>) -> Self {
        let mut marks = Self::default();
        let usual =
            |algorithm: &str| USUAL.iter().find(|(name, _)| *name == algorithm).map(|&(_, mark)| mark);
        // For each algorithm, its mark and how many labels have it.
        let mut algorithms: HashMap<String, (Mark, usize)> =
            USUAL.iter().map(|&(name, mark)| (name.to_owned(), (mark, 0))).collect();
        for protocol in protocols {
            let labels =
                (0..protocol.labels.len()).filter(|&at| !protocol.labels[at].configurations.is_empty());
            let keys: Vec<[String; 2]> = labels.map(|label| key(protocol, label)).collect();
            let mut taken: Vec<Mark> =
                keys.iter().filter_map(|key| marks.0.get(key).copied().or_else(|| usual(&key[0]))).collect();
            for key in keys {
                let others = algorithms.len() - USUAL.len();
                let spare =
                    Mark::new(SHAPES[others % SHAPES.len()], SPARE_COLOURS[others % SPARE_COLOURS.len()]);
                let (mark, labels) = algorithms.entry(key[0].clone()).or_insert((spare, 0));
                let is_usual = *labels == 0 && usual(&key[0]).is_some();
                marks.0.entry(key).or_insert_with(|| {
                    *labels += 1;
                    let variant = mark.variant(*labels - 1);
                    let own = if is_usual { variant } else { variant.unlike(&taken).unwrap_or(variant) };
                    *taken.push_mut(own)
                });
            }
        }
        marks
    }

    pub(crate) fn of(&self, protocol: &Protocol, label: usize) -> Mark {
        self.0[&key(protocol, label)]
    }
}

/// Changes those marks of one plot that would look like an earlier one in greyscale. When all shapes are taken, they
/// come once more as hollow ones.
pub(super) fn tell_apart<'a>(marks: impl Iterator<Item = &'a mut Mark>) {
    let mut taken: Vec<Mark> = Vec::new();
    for mark in marks {
        let Some(unlike) = mark.unlike(&taken).or_else(|| mark.hollow().unlike(&taken)) else { return };
        *mark = *taken.push_mut(unlike);
    }
}

/// Gives the lines of [`Mark::draw_line`] their real width and their dashes.
pub(super) fn with_dashes(svg: &str) -> String {
    DASHES.iter().zip(WIDTH_FOR_DASHES..).fold(svg.to_owned(), |svg, (dashes, width)| {
        svg.replace(
            &format!("stroke-width=\"{width}\""),
            &format!("stroke-width=\"2\" stroke-dasharray=\"{dashes}\""),
        )
    })
}

impl Mark {
    pub(crate) const fn new(shape: Shape, colour: RGBColor) -> Self {
        Self { shape, colour, is_hollow: false }
    }

    pub(crate) const fn hollow(self) -> Self {
        Self { is_hollow: true, ..self }
    }

    /// Another shape and another shade of the colour. Five shades and eleven shapes make 55 that differ.
    pub(crate) fn variant(self, number: usize) -> Self {
        let (towards, percent): (i32, i32) = [(0, 0), (255, 35), (0, 40), (255, 55), (0, 65)][number % 5];
        // Black has no darker shade.
        let towards = if self.colour == INK { 255 } else { towards };
        let shade = |channel: u8| (i32::from(channel) + (towards - i32::from(channel)) * percent / 100) as u8;
        let RGBColor(red, green, blue) = self.colour;
        let shape = SHAPES[(self.shape as usize + 2 * number) % SHAPES.len()];
        Self::new(shape, RGBColor(shade(red), shade(green), shade(blue)))
    }

    /// This mark, or the same in the first shape that none of the others has.
    fn unlike(self, others: &[Self]) -> Option<Self> {
        let is_free = |&shape: &Shape| {
            !others.iter().any(|other| (other.shape, other.is_hollow) == (shape, self.is_hollow))
        };
        [self.shape].into_iter().chain(SHAPES).find(is_free).map(|shape| Self { shape, ..self })
    }

    /// The line that joins the markers of a series.
    pub(super) fn draw_line(self, area: &Area<'_>, path: Vec<(i32, i32)>) -> Drawn {
        let width = WIDTH_FOR_DASHES + (self.shape as usize % DASHES.len()) as u32;
        area.draw(&PathElement::new(path, self.colour.stroke_width(width)))
    }

    /// Draws at a pixel of `area`, about as large as a circle of that radius.
    pub(crate) fn draw(self, area: &Area<'_>, (x, y): (i32, i32), radius: i32) -> Drawn {
        let scale = |tenths: i32| (f64::from(tenths * radius) / 10.0).round() as i32;
        let mut corners: Vec<(i32, i32)> =
            self.shape.corners().iter().map(|&(right, down)| (x + scale(right), y + scale(down))).collect();
        let fill = if self.is_hollow { WHITE.filled() } else { self.colour.filled() };
        let outline = self.colour.stroke_width(1);

        if corners.is_empty() {
            area.draw(&Circle::new((x, y), radius, fill))?;
            return area.draw(&Circle::new((x, y), radius, outline));
        }
        area.draw(&Polygon::new(corners.clone(), fill))?;
        corners.push(corners[0]);
        area.draw(&PathElement::new(corners, outline))
    }
}

impl Shape {
    /// To the right and down from the centre, in tenths of the radius. A circle has none.
    #[rustfmt::skip]
    fn corners(self) -> &'static [(i32, i32)] {
        match self {
            Self::Circle => &[],
            Self::Square => &[(-8, -8), (8, -8), (8, 8), (-8, 8)],
            Self::Triangle => &[(0, -12), (12, 9), (-12, 9)],
            Self::Wedge => &[(0, 12), (12, -9), (-12, -9)],
            Self::Leftward => &[(-12, 0), (9, -12), (9, 12)],
            Self::Rightward => &[(12, 0), (-9, -12), (-9, 12)],
            Self::Diamond => &[(0, -13), (13, 0), (0, 13), (-13, 0)],
            Self::Pentagon => &[(0, -12), (12, -3), (7, 10), (-7, 10), (-12, -3)],
            Self::Plus => &[
                (-3, -12), (3, -12), (3, -3), (12, -3), (12, 3), (3, 3),
                (3, 12), (-3, 12), (-3, 3), (-12, 3), (-12, -3), (-3, -3),
            ],
            Self::Cross => &[
                (0, -5), (6, -11), (11, -6), (5, 0), (11, 6), (6, 11),
                (0, 5), (-6, 11), (-11, 6), (-5, 0), (-11, -6), (-6, -11),
            ],
            Self::Star => &[
                (0, -15), (4, -5), (14, -5), (6, 2), (9, 12), (0, 7), (-9, 12), (-6, 2), (-14, -5), (-4, -5),
            ],
        }
    }
}
