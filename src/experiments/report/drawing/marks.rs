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
    Pentagon,
    Cross,
    Plus,
    Star,
}

const SHAPES: [Shape; 9] = {
    use Shape::*;
    [Square, Circle, Triangle, Diamond, Wedge, Pentagon, Cross, Plus, Star]
};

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
    ("quick", Mark::new(Shape::Square, RGBColor(153, 153, 51))),
    ("search", Mark::new(Shape::Star, RGBColor(0, 158, 115))),
];

/// The colours of algorithms that have none of their own.
const SPARE_COLOURS: [RGBColor; 4] =
    [RGBColor(51, 34, 136), RGBColor(68, 170, 153), RGBColor(170, 68, 153), RGBColor(204, 102, 119)];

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
    /// The first label of an algorithm has that algorithm's mark, and each further one a variant of it.
    pub(crate) fn new<'a>(protocols: impl IntoIterator<Item = &'a Protocol>) -> Self {
        let mut marks = Self::default();
        // For each algorithm, its mark and how many labels have it.
        let mut algorithms: HashMap<String, (Mark, usize)> =
            USUAL.iter().map(|&(name, mark)| (name.to_owned(), (mark, 0))).collect();
        let keys = protocols.into_iter().flat_map(|protocol| {
            let labels =
                (0..protocol.labels.len()).filter(|&at| !protocol.labels[at].configurations.is_empty());
            labels.map(|label| key(protocol, label))
        });
        for key in keys {
            let others = algorithms.len() - USUAL.len();
            let spare = Mark::new(SHAPES[others % SHAPES.len()], SPARE_COLOURS[others % SPARE_COLOURS.len()]);
            let (mark, labels) = algorithms.entry(key[0].clone()).or_insert((spare, 0));
            marks.0.entry(key).or_insert_with(|| {
                *labels += 1;
                mark.variant(*labels - 1)
            });
        }
        marks
    }

    pub(crate) fn of(&self, protocol: &Protocol, label: usize) -> Mark {
        self.0[&key(protocol, label)]
    }
}

impl Mark {
    pub(crate) const fn new(shape: Shape, colour: RGBColor) -> Self {
        Self { shape, colour, is_hollow: false }
    }

    pub(crate) const fn hollow(self) -> Self {
        Self { is_hollow: true, ..self }
    }

    /// Another shape and another shade of the colour. Five shades and nine shapes make 45 that differ.
    pub(crate) fn variant(self, number: usize) -> Self {
        let (towards, percent): (i32, i32) = [(0, 0), (255, 35), (0, 40), (255, 55), (0, 65)][number % 5];
        // Black has no darker shade.
        let towards = if self.colour == INK { 255 } else { towards };
        let shade = |channel: u8| (i32::from(channel) + (towards - i32::from(channel)) * percent / 100) as u8;
        let RGBColor(red, green, blue) = self.colour;
        let shape = SHAPES[(self.shape as usize + 2 * number) % SHAPES.len()];
        Self::new(shape, RGBColor(shade(red), shade(green), shade(blue)))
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
