//! Keeps a small file from filling the memory, by compression or by cells that it says to repeat.

use std::io::{self, BufReader, Cursor, Read, Write};

use memchr::memmem;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::damage::damaged;
use crate::error::{Error, Result, error};
use crate::wording::thousands;

pub(super) const MAX_COLUMNS: u32 = 16_384;
/// Real workbooks unpack to some tens of times their size. Any file may take the first number of bytes.
const FREE_BYTES: u64 = 64 << 20;
const GROWTH: u64 = 100;
const MOST_BYTES: u64 = 1 << 30;
/// What calamine keeps for each cell of an `.xls` or `.ods` sheet's rectangle, filled or not.
const BYTES_PER_CELL: u64 = 56;
pub(super) const OPEN_DOCUMENT_CELLS: &str = "content.xml";
/// What the XML of Excel and of OpenDocument has wherever cells are merged.
const SIGNS_OF_MERGING: [&str; 2] = ["mergeCell", "s-spanned"];

/// The bytes that something of a given size on disk may grow to.
#[derive(Clone, Copy)]
pub(super) struct Allowance(u64);

#[derive(Clone, Copy)]
pub(super) struct Archive {
    pub(super) is_open_document: bool,
    pub(super) mentions_merged_cells: bool,
}

/// Throws away what is unpacked, after a look for the signs of merging.
#[derive(Default)]
struct Sink {
    /// The newest bytes, after enough of the earlier ones for a sign that lies across both.
    window: Vec<u8>,
    has_sign: bool,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.window.drain(..self.window.len().saturating_sub(SIGNS_OF_MERGING[0].len()));
        self.window.extend_from_slice(bytes);
        self.has_sign |=
            SIGNS_OF_MERGING.iter().any(|sign| memmem::find(&self.window, sign.as_bytes()).is_some());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Allowance {
    pub(super) fn for_file(bytes: &[u8]) -> Self {
        Self::for_size(bytes.len() as u64)
    }

    fn for_size(size: u64) -> Self {
        Self(size.saturating_mul(GROWTH).saturating_add(FREE_BYTES).min(MOST_BYTES))
    }

    pub(super) fn cells(self) -> usize {
        (self.0 / BYTES_PER_CELL) as usize
    }

    pub(super) fn check(self, bytes: u64) -> Result<()> {
        if bytes > self.0 { Err(self.exceeded()) } else { Ok(()) }
    }

    pub(super) fn exceeded(self) -> Error {
        let limit = thousands(self.0 >> 20);
        error!(
            "the workbook unpacks to more than the limit of {limit} MiB for a file of its size; save the sheet as CSV"
        )
    }
}

/// Unpacks everything into nothing, because the sizes that an archive declares may be false.
pub(super) fn check_archive(bytes: &[u8], whole: Allowance) -> Result<Archive> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut total, mut sink): (u64, Sink) = Default::default();
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        // A picture beside a part must not buy it a larger allowance.
        let own = Allowance::for_size(entry.compressed_size());
        own.check(entry.size())?;
        let size = io::copy(&mut entry.take(own.0.min(whole.0) + 1), &mut sink).map_err(damaged)?;
        total += size;
        own.check(size).and(whole.check(total))?;
    }
    let content = archive.by_name(OPEN_DOCUMENT_CELLS).ok();
    let is_open_document = content.is_some();
    whole.check(content.map_or(Ok(0), expanded_bytes)?)?;
    Ok(Archive { is_open_document, mentions_merged_cells: sink.has_sign })
}

/// The count in an attribute of OpenDocument, which is 1 unless it is given.
pub(super) fn times(element: &BytesStart<'_>, attribute: &str) -> f64 {
    let value = element.try_get_attribute(attribute).ok().flatten();
    value.and_then(|attribute| attribute.value.parse::<u64>().ok()).unwrap_or(1) as f64
}

/// What the sheets of an OpenDocument file take once their repeated rows, cells and spaces are written out.
fn expanded_bytes(content: impl Read) -> Result<u64> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    // The rows and columns so far, the repeats of the current ones, and the last that are filled.
    let [mut reached, mut repeats, mut filled]: [[f64; 2]; 3] = [[0.0; 2]; 3];
    let mut bytes: f64 = 0.0;

    loop {
        buffer.clear();
        let text_length = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok((bytes + filled[0] * filled[1] * BYTES_PER_CELL as f64) as u64),
            Event::Start(element) | Event::Empty(element) => match element.name().0 {
                // A sheet is held as a full rectangle, up to its last filled row and column.
                "table:table" => {
                    bytes += filled[0] * filled[1] * BYTES_PER_CELL as f64;
                    (reached, filled) = ([0.0; 2], [0.0; 2]);
                    continue;
                }
                "table:table-row" => {
                    repeats[0] = times(&element, "table:number-rows-repeated");
                    reached = [reached[0] + repeats[0], 0.0];
                    continue;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    repeats[1] = times(&element, "table:number-columns-repeated");
                    reached[1] += repeats[1];
                    let has_content =
                        ["value", "formula"].iter().any(|word| element.attributes_raw().contains(word));
                    if !has_content {
                        continue;
                    }
                    filled = [reached[0], filled[1].max(reached[1])];
                    let is_text = ["string-value", "formula"]
                        .iter()
                        .any(|word| element.attributes_raw().contains(word));
                    if is_text { element.len() as f64 } else { 0.0 }
                }

                // This element stands for a run of spaces.
                "text:s" => times(&element, "text:c"),
                _ => continue,
            },
            Event::Text(text) if !text.trim().is_empty() => text.len() as f64,
            Event::CData(text) => text.len() as f64,
            Event::GeneralRef(_) => 4.0,
            _ => continue,
        };

        // Text is stored once in the file, and once for each repeat in memory.
        bytes += text_length * repeats[0] * repeats[1];
    }
}
