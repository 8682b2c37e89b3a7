//! The kinds of figure, drawn as SVG.

mod categories;
mod critical_difference;
mod effort;
mod gaps;
pub(crate) mod hosts;
pub(crate) mod loads;
mod parameters;
mod profile;
mod scaling;
mod seeds;
mod spread;

use super::drawing::figure::Drawing;

use super::exhibit::input::ExhibitInput;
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
