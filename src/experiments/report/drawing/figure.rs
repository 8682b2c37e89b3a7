//! A drawing is what each kind of figure produces. With a name and a caption, it becomes a figure of the report.

use serde::Serialize;

use super::canvas::Images;
use crate::error::Result;
use crate::experiments::manifest::{MATHEMATICS_MARK, Width};
use crate::experiments::report::exhibit::caveat::Caveat;
use crate::experiments::report::exhibit::table::Table;

#[derive(Clone, Serialize)]
pub(crate) struct Figure {
    pub(crate) name: String,
    pub(super) caption: String,
    /// The caption with its mathematics as it was typed, for places that take no markup.
    plain_caption: String,
    pub(super) notes: Vec<String>,
    /// The same without the caveats, for places where the file shows those.
    notes_beside_file: Vec<String>,
    /// For the inside of a page, on a large screen and on a phone.
    svg: String,
    narrow_svg: String,
    /// The width of its file, in per cent of a page's.
    percent_of_page: u32,
    /// Its file, which has its caveats within it.
    #[serde(skip)]
    pub(crate) file: String,
    /// The same for one column of a paper, unless the manifest names a width.
    #[serde(skip)]
    pub(crate) column_file: Option<String>,
    has_column_file: bool,
    #[serde(skip)]
    pub(crate) data: Table,
}

pub(crate) struct Drawing {
    images: Images,
    /// The numbers that it shows.
    data: Table,
    /// How to read it.
    notes: Vec<String>,
}

impl Drawing {
    pub(crate) fn new(images: Images, data: Table, explanation: &str) -> Self {
        Self { images, data, notes: vec![explanation.to_owned()] }
    }

    pub(crate) fn noting(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
    }

    pub(crate) fn with_caveats(mut self, caveats: Vec<Caveat>) -> Self {
        self.data.caveats = caveats;
        self
    }

    /// `width` is the one that it was drawn for.
    pub(crate) fn into_figure(
        self,
        name: &str,
        caption: String,
        notes: impl Iterator<Item = String>,
        width: Option<Width>,
    ) -> Result<Figure> {
        let Self { images: Images { page, column, asked }, data, notes: own_notes } = self;
        let footnote = data.caveats.iter().map(Caveat::in_brief).collect::<Vec<String>>().join(" ");
        let (file, column_file) = match asked {
            Some(image) => (image.with_footnote(&footnote)?.svg_in_points(), None),
            None => {
                (page.with_footnote(&footnote)?.svg(), Some(column.with_footnote(&footnote)?.svg_in_points()))
            }
        };
        let (caveats, notes): (Vec<String>, Vec<String>) =
            (data.caveats.iter().map(Caveat::in_full).collect(), notes.collect());
        Ok(Figure {
            name: name.to_owned(),
            plain_caption: caption.replace(MATHEMATICS_MARK, ""),
            caption,
            notes: [&own_notes[..], &caveats, &notes].concat(),
            notes_beside_file: [own_notes, notes].concat(),
            svg: page.svg(),
            narrow_svg: column.svg(),
            percent_of_page: width
                .map_or(100, |width| (100.0 * width.points() / Width::Page.points()).min(100.0) as u32),
            file,
            has_column_file: column_file.is_some(),
            column_file,
            data,
        })
    }
}
