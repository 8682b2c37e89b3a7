//! The kinds of figure, drawn as SVG.

mod canvas;
mod categories;
mod curves;
mod effort;
mod gaps;
pub(crate) mod loads;
mod panels;
mod parameters;
mod profile;
mod seeds;
mod spread;

use serde::Serialize;

use super::material::Material;
use super::table::Table;
use crate::error::{Result, error};
use crate::experiment::manifest::FigureKind;

#[derive(Serialize)]
pub(crate) struct Figure {
    pub(super) name: String,
    pub(super) caption: String,
    pub(super) notes: Vec<String>,
    pub(super) svg: String,
    #[serde(skip)]
    pub(super) data: Table,
}

pub(super) struct Drawing {
    pub(super) svg: String,
    /// The numbers that it shows.
    pub(super) data: Table,
    /// How to read it.
    pub(super) explanation: String,
}

impl Drawing {
    fn new(svg: String, data: Table, explanation: &str) -> Self {
        Self { svg, data, explanation: explanation.to_owned() }
    }
}

pub(super) fn draw(kind: FigureKind, material: &Material<'_>) -> Result<Drawing> {
    match kind {
        FigureKind::Categories => categories::draw(material),
        FigureKind::Gaps => gaps::draw(material),
        FigureKind::Spread => spread::draw(material),
        FigureKind::Seeds => seeds::draw(material),
        FigureKind::BestOfK => effort::best_of_k(material),
        FigureKind::Time => effort::against_time(material),
        FigureKind::Profile => profile::draw(material),
        FigureKind::Parameters => parameters::draw(material),
    }
}

impl Figure {
    /// The figure for LaTeX, set in a bundled font so that it needs none from the system.
    pub(super) fn pdf(&self) -> Result<Vec<u8>> {
        let failed = |cause: &dyn std::fmt::Display| {
            error!("the figure `{}` cannot be made a PDF: {cause}", self.name)
        };
        let mut options = svg2pdf::usvg::Options::default();
        options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
        options.fontdb_mut().set_sans_serif_family("DejaVu Sans");
        let tree = svg2pdf::usvg::Tree::from_str(&self.svg, &options).map_err(|cause| failed(&cause))?;
        svg2pdf::to_pdf(&tree, Default::default(), Default::default()).map_err(|cause| failed(&cause))
    }
}
