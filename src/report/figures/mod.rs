//! The kinds of figure, drawn as SVG.

mod canvas;
mod categories;
mod gaps;
pub(crate) mod loads;
mod panels;
mod spread;

use serde::Serialize;

use super::section::Material;
use crate::Result;
use crate::experiment::manifest::FigureKind;

#[derive(Serialize)]
pub(crate) struct Figure {
    pub(super) name: String,
    pub(super) caption: String,
    pub(super) notes: Vec<String>,
    #[serde(skip)]
    pub(super) svg: String,
}

/// The SVG, and a sentence on how to read it.
pub(super) fn draw(kind: FigureKind, material: &Material<'_>) -> Result<(String, String)> {
    match kind {
        FigureKind::Categories => categories::draw(material),
        FigureKind::Gaps => gaps::draw(material),
        FigureKind::Spread => spread::draw(material),
    }
}
