//! Workbooks of Excel and LibreOffice: choosing a sheet, and giving its cells as rows.

mod book;
mod damage;
mod filler;
mod limits;
mod merged;
mod shown;

use book::Book;
use damage::damaged;

use super::ReadOptions;
use super::options::ReadOption;
use super::rows::{Fit, HEADER_SEARCH_ROWS, HeaderRating, Sheet};
use crate::error::{Error, Result, bail, error};
use crate::wording::{listed, quoted};

/// One sheet's table.
pub(super) struct Worksheet {
    pub(super) name: String,
    pub(super) table: Sheet<'static>,
    pub(super) notes: Vec<String>,
}

/// Whether these bytes are a zip archive or the container of older Office files.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..])
}

/// Reads the sheet that the options name, or else the only visible one whose header `is_complete`. Among
/// several such, one that is called `usual` is taken.
pub(super) fn open(
    bytes: &[u8],
    options: &ReadOptions,
    score: HeaderRating<'_>,
    is_complete: &dyn Fn(&[String]) -> bool,
    usual: &str,
) -> Result<Worksheet> {
    let (wanted, sheet_option) = (options.file.sheet.as_deref(), options.name(ReadOption::Key("sheet")));
    let read = || {
        let mut book = Book::open(bytes)?;
        let names: Vec<String> = book.sheets().map(|(name, _)| name.to_owned()).collect();
        let name = match wanted {
            Some(wanted) => named(&names, wanted)?,
            None => choose(&mut book, score, is_complete, usual, &sheet_option)?,
        };
        let (grid, doubt) = book.grid(&name, usize::MAX)?;
        let table = grid.under_best_header(score).map_err(|error| in_sheet(error, &name))?;
        let choice = (wanted.is_none() && names.len() > 1)
            .then(|| format!("reading the sheet {}; {sheet_option} picks another", quoted(&name)));
        Ok(Worksheet { name, table, notes: choice.into_iter().chain(doubt).collect() })
    };
    // The parsers of these formats index into what a damaged file says.
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("it breaks off")))
}

pub(super) fn in_sheet(error: Error, name: &str) -> Error {
    // An error that has its file already is about the table of bins.
    if error.has_file() { error } else { error.about(format_args!("sheet {}", quoted(name))) }
}

fn named(names: &[String], wanted: &str) -> Result<String> {
    let found = names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let known = || listed(names.iter().take(40).map(|name| quoted(name)));
    found.cloned().ok_or_else(|| error!("there is no sheet {}; the sheets are {}", quoted(wanted), known()))
}

fn choose(
    book: &mut Book<'_>,
    score: HeaderRating<'_>,
    is_complete: &dyn Fn(&[String]) -> bool,
    usual: &str,
    sheet_option: &str,
) -> Result<String> {
    let visible: Vec<String> =
        book.sheets().filter(|&(_, is_visible)| is_visible).map(|it| it.0.to_owned()).collect();
    let (mut complete, mut best): (Vec<&String>, Option<(Fit, &String)>) = (Vec::new(), None);
    for name in &visible {
        let Ok(top) = book.grid(name, HEADER_SEARCH_ROWS)?.0.under_best_header(score) else { continue };
        complete.extend(is_complete(&top.headings).then_some(name));
        if best.is_none_or(|(known, _)| score(&top.headings) > known) {
            best = Some((score(&top.headings), name));
        }
    }
    if let Some(name) = complete
        .iter()
        .find(|name| name.eq_ignore_ascii_case(usual))
        .or(complete.first().filter(|_| complete.len() == 1))
    {
        return Ok((*name).clone());
    }
    if complete.len() > 1 {
        let names = listed(complete.iter().take(40).map(|name| quoted(name)));
        bail!("the sheets {names} all have the wanted columns; pick one with {sheet_option}");
    }
    // Without a complete one, the nearest gives the most useful error.
    best.map(|(_, name)| name.clone()).ok_or_else(|| error!("no visible sheet of the workbook has any cells"))
}
