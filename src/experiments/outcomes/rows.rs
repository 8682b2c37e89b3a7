//! The rows of any outcome file: CSV with the format's version in its last column.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result, bail, error};
use crate::formats::rows::{DELIMITERS, Sheet};
use crate::formats::syntax::text;
use crate::wording::quoted;

const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Version {
    format: u32,
}

/// Gives each row of a file to `accept`, and says whether the file exists.
pub(super) fn read_rows<T: DeserializeOwned>(
    path: &Path,
    accept: impl FnMut(T) -> Result<()>,
) -> Result<bool> {
    if path.exists() {
        parse_rows(&text::read_bytes(path)?, accept).map_err(|error| error.in_file(path.display()))?;
    }
    Ok(path.exists())
}

pub(super) fn rows_as_csv(header: &str, mut rows: impl Iterator<Item = impl Serialize>) -> Result<Vec<u8>> {
    let header_line = format!("{header},format\n").into_bytes();
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(header_line);
    rows.try_for_each(|row| writer.serialize((row, Version { format: FORMAT }))).map_err(Error::new)?;
    writer.into_inner().map_err(Error::new)
}

/// Whether the top of a file has the columns of `header`, also if a spreadsheet has saved it since.
pub(super) fn has_columns(content: &[u8], header: &str) -> bool {
    const TOP_BYTES: usize = 4096;
    // Dropping the zero bytes makes the ASCII of UTF-16 readable.
    let top: Vec<u8> = content.iter().take(TOP_BYTES).copied().filter(|&byte| byte != 0).collect();
    String::from_utf8_lossy(&top).to_lowercase().lines().any(|line| {
        let words: Vec<&str> =
            line.split(|mark: char| !mark.is_ascii_alphanumeric() && mark != '_').collect();
        header.split(',').chain(["format"]).all(|column| words.contains(&column))
    })
}

/// Reads through the table reader, so that a file which went through a spreadsheet still opens.
fn parse_rows<T: DeserializeOwned>(bytes: &[u8], mut accept: impl FnMut(T) -> Result<()>) -> Result<()> {
    let text = text::decode(bytes, None)?;

    // The file may have been through a spreadsheet, so its header is found as that of any table.
    let is = |cell: &String, heading: &str| cell.eq_ignore_ascii_case(heading);
    let known = |cells: &[String]| {
        cells
            .iter()
            .filter(|cell| is(cell, "instance") || is(cell, "algorithm") || is(cell, "logged"))
            .count()
    };
    let sheet = Sheet::find(&text.content, DELIMITERS, known)?;
    if known(&sheet.headings) == 0 {
        bail!("this is not an outcome file: it has no column `instance` or `algorithm`");
    }

    let headings: csv::StringRecord = sheet.headings.iter().map(|heading| heading.to_lowercase()).collect();
    let format_column = sheet.headings.iter().position(|heading| is(heading, "format"));
    let (mut rows, mut record) = (sheet.rows(), csv::StringRecord::new());
    while let Some(row) = rows.next_row()? {
        if let Some(format) =
            format_column.map(|column| row.value(column)).filter(|format| format.parse() != Ok(FORMAT))
        {
            bail!(at row.line, "format {} is unknown; this release reads format {FORMAT}", quoted(format));
        }
        record.clear();
        record.extend((0..headings.len()).map(|column| row.text(column)));
        let value =
            record.deserialize(Some(&headings)).map_err(|cause| explained(&cause, &headings, &record));
        value.and_then(&mut accept).map_err(|error| error.at_line(row.line))?;
    }
    Ok(())
}

fn explained(cause: &csv::Error, headings: &csv::StringRecord, record: &csv::StringRecord) -> Error {
    match cause.kind() {
        csv::ErrorKind::Deserialize { err, .. } => match err.field() {
            Some(column) => {
                error!("`{}` cannot be {}", &headings[column as usize], quoted(&record[column as usize]))
            }
            None => error!("{}", err.kind()),
        },
        _ => error!("{cause}"),
    }
}
