//! The kinds of figure, drawn as SVG.

mod canvas;
mod categories;
mod critical_difference;
mod curves;
mod direct_labels;
mod drawing;
mod effort;
mod gaps;
pub(crate) mod hosts;
pub(crate) mod loads;
mod marks;
mod palette;
mod panels;
mod parameters;
mod profile;
mod scaling;
mod seeds;
mod spread;

pub(super) use drawing::Drawing;
pub(crate) use drawing::Figure;
pub(crate) use marks::{Mark, Marks};

use super::input::ExhibitInput;
use crate::error::Result;
use crate::experiments::manifest::FigureKind;

pub(super) fn draw(kind: FigureKind, input: &ExhibitInput<'_>) -> Result<Drawing> {
    let drawing = match kind {
        FigureKind::Categories => categories::draw(input),
        FigureKind::Gaps => gaps::draw(input),
        FigureKind::Spread => spread::draw(input),
        FigureKind::Seeds => seeds::draw(input),
        FigureKind::BestOfK => effort::best_of_k(input),
        FigureKind::Time => effort::against_time(input),
        FigureKind::Scaling => scaling::draw(input),
        FigureKind::CriticalDifference => critical_difference::draw(input),
        FigureKind::Profile => profile::draw(input),
        FigureKind::Parameters => parameters::draw(input),
    }?;
    Ok(drawing.noting(input.split_note.clone()))
}
