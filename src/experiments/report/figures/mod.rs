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

use super::drawing::canvas::{Image, Images, Legend};
use super::drawing::figure::Drawing;
use super::exhibit::input::ExhibitInput;
use super::exhibit::table::Table;
use crate::error::Result;
use crate::experiments::manifest::FigureKind;

pub(super) fn draw(kind: FigureKind, input: &ExhibitInput<'_>) -> Result<Drawing> {
    let blank = |note: &str| {
        let images =
            Images::new(input.style.width, |width| Image::new((width, 1), &Legend::default(), |_| Ok(())))?;
        Ok(Drawing::new(images, Table::new(&["algorithm"], &[]), note))
    };
    let drawing = input.make_or_blank(|| of_kind(kind, input), blank)?;
    Ok(drawing.noting(input.split_note.clone()).noting(input.note_on_budget()).with_caveats(input.caveats()))
}

fn of_kind(kind: FigureKind, input: &ExhibitInput<'_>) -> Result<Drawing> {
    match kind {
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
    }
}
