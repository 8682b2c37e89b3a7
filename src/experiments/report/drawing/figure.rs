//! A drawing is what each kind of figure produces. With a name and a caption, it becomes a figure of the report.

use serde::Serialize;

use super::canvas::Svgs;
use crate::error::{Result, error};
use crate::experiments::manifest::MATHEMATICS_MARK;
use crate::experiments::report::exhibit::caveat::Caveat;
use crate::experiments::report::exhibit::table::Table;

#[derive(Clone, Serialize)]
pub(crate) struct Figure {
    pub(crate) name: String,
    pub(super) caption: String,
    /// The caption with its mathematics as it was typed, for places that take no markup.
    plain_caption: String,
    pub(super) notes: Vec<String>,
    pub(crate) svg: String,
    /// The same, laid out for a phone.
    narrow_svg: String,
    #[serde(skip)]
    pub(crate) data: Table,
}

pub(crate) struct Drawing {
    svgs: Svgs,
    /// The numbers that it shows.
    data: Table,
    /// How to read it.
    notes: Vec<String>,
}

impl Drawing {
    pub(crate) fn new(svgs: Svgs, data: Table, explanation: &str) -> Self {
        Self { svgs, data, notes: vec![explanation.to_owned()] }
    }

    pub(crate) fn noting(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
    }

    pub(crate) fn with_caveats(mut self, caveats: Vec<Caveat>) -> Self {
        self.data.caveats = caveats;
        self
    }

    pub(crate) fn into_figure(
        self,
        name: &str,
        caption: String,
        notes: impl Iterator<Item = String>,
    ) -> Figure {
        let further_notes = self.data.caveats.iter().map(Caveat::in_full).chain(notes);
        Figure {
            name: name.to_owned(),
            plain_caption: caption.replace(MATHEMATICS_MARK, ""),
            caption,
            notes: self.notes.into_iter().chain(further_notes).collect(),
            svg: self.svgs.wide,
            narrow_svg: self.svgs.narrow,
            data: self.data,
        }
    }
}

impl Figure {
    /// The figure for LaTeX, set in a bundled font so that it needs none from the system.
    pub(crate) fn pdf(&self) -> Result<Vec<u8>> {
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
