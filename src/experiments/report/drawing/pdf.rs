//! A figure as PDF, for LaTeX.

use crate::error::{Result, error};
use crate::experiments::files::fingerprint::fingerprint;

/// Sets the figure in a bundled font, so that it needs none from the system. `name` is for an error.
pub(crate) fn pdf_of(svg: &[u8], name: &str) -> Result<Vec<u8>> {
    let failed = |cause: &dyn std::fmt::Display| error!("the figure `{name}` cannot be made a PDF: {cause}");
    // At this resolution, a point of the SVG is a point of the PDF.
    let mut options = svg2pdf::usvg::Options { dpi: 72.0, ..Default::default() };
    options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
    options.fontdb_mut().set_sans_serif_family("DejaVu Sans");
    let tree = svg2pdf::usvg::Tree::from_data(svg, &options).map_err(|cause| failed(&cause))?;
    let mut pdf =
        svg2pdf::to_pdf(&tree, Default::default(), Default::default()).map_err(|cause| failed(&cause))?;

    // Here, after all objects, a comment shifts no offset.
    let end = last_position(b"startxref", &pdf).unwrap_or(pdf.len());
    pdf.splice(end..end, source_comment(svg).into_bytes());
    Ok(pdf)
}

/// Whether a PDF shows this very SVG, and so need not be made again.
pub(crate) fn is_pdf_of(svg: &[u8], pdf: &[u8]) -> bool {
    last_position(source_comment(svg).as_bytes(), pdf).is_some()
}

fn source_comment(svg: &[u8]) -> String {
    format!("% Made from the SVG {}\n", fingerprint([svg]))
}

fn last_position(wanted: &[u8], content: &[u8]) -> Option<usize> {
    content.windows(wanted.len()).rposition(|window| window == wanted)
}
