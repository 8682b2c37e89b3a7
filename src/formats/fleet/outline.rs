//! The headings of a file and its first rows, which are enough to tell what its columns are.

use indexmap::IndexMap;

use crate::error::Result;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::rows::{DELIMITERS, HeaderRating, Sheet};
use crate::formats::syntax::dates::is_date_or_time;
use crate::formats::syntax::text;
use crate::formats::{ReadOptions, json, kubernetes, workbook};

const ROWS_SKIMMED: usize = 1_000;

pub(super) struct Outline {
    pub(super) headings: Vec<String>,
    pub(super) header_line: usize,
    /// The first cells of each column that start like a number.
    numbers: Vec<Vec<String>>,
}

fn starts_like_a_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '−', '+', '.', ',']).starts_with(|first: char| first.is_ascii_digit())
        && !is_date_or_time(cell)
}

impl Outline {
    /// `is_complete` says whether a header makes its sheet the one that is meant.
    pub(super) fn of(
        bytes: &[u8],
        options: &ReadOptions,
        score: HeaderRating<'_>,
        is_complete: &dyn Fn(&[String]) -> bool,
    ) -> Result<Self> {
        if workbook::is_workbook(bytes) {
            return Ok(Self::of_sheet(&workbook::open(bytes, options, score, is_complete)?.table));
        }
        let text: &str = &text::decode(bytes, options.file.encoding.as_deref())?.content;
        if kubernetes::looks_like_kubernetes(text) {
            Ok(Self::of_names(kubernetes::Cluster::read(text, options)?.resource_names()))
        } else if json::looks_like_json(text) {
            Self::of_json(text, options, score, is_complete)
        } else {
            // Any title looks like a header if it is cut at its spaces, so a delimited table with numbers comes first.
            let delimited = Self::of_sheet(&Sheet::find_delimited(text, DELIMITERS, score)?);
            let has_numbers = (0..delimited.headings.len()).any(|column| delimited.has_numbers(column));
            let is_plausible =
                has_numbers && delimited.headings.len() > 1 && score(&delimited.headings).found > 0;
            if is_plausible {
                Ok(delimited)
            } else {
                Sheet::find_any(text, score).map(|sheet| Self::of_sheet(&sheet))
            }
        }
    }

    /// Columns that all hold numbers.
    pub(super) fn of_names(headings: Vec<String>) -> Self {
        Self { numbers: vec![vec!["0".to_owned()]; headings.len()], headings, header_line: 1 }
    }

    fn of_sheet(sheet: &Sheet<'_>) -> Self {
        let (mut numbers, mut rows) = (vec![Vec::new(); sheet.headings.len()], sheet.rows());
        for _ in 0..ROWS_SKIMMED {
            // A broken row ends the skimming, and the real reading reports it.
            let Ok(Some(row)) = rows.next_even_if_flawed() else { break };
            for (column, found) in numbers.iter_mut().enumerate().take(row.width()) {
                found.extend(
                    Some(row.value(column)).filter(|cell| starts_like_a_number(cell)).map(str::to_owned),
                );
            }
        }
        Self { headings: sheet.headings.clone(), header_line: sheet.header_line, numbers }
    }

    fn of_json(
        text: &str,
        options: &ReadOptions,
        score: HeaderRating<'_>,
        is_complete: &dyn Fn(&[String]) -> bool,
    ) -> Result<Self> {
        let mut of_records: IndexMap<String, Vec<String>> = IndexMap::new();
        let listed = json::for_each_cell(text, options, score, is_complete, |key, cell| {
            let column = of_records
                .get_index_of(key)
                .unwrap_or_else(|| of_records.insert_full(key.to_owned(), Vec::new()).0);
            if of_records[column].len() < ROWS_SKIMMED && starts_like_a_number(cell) {
                of_records[column].push(cell.to_owned());
            }
        })?;

        // A document of ours may name its resources apart from its items.
        let mut columns: IndexMap<String, Vec<String>> =
            listed.into_iter().map(|name| (name, vec!["0".to_owned()])).collect();
        of_records.into_iter().for_each(|(key, cells)| columns.entry(key).or_default().extend(cells));
        let (headings, numbers) = columns.into_iter().unzip();
        Ok(Self { headings, header_line: 1, numbers })
    }

    pub(super) fn has_numbers(&self, column: usize) -> bool {
        !self.numbers[column].is_empty()
    }

    /// The first unit that a cell of a column has.
    pub(super) fn unit_of_cells(&self, column: usize) -> Option<Unit> {
        let suffix = |cell: &String| {
            let digits = cell.rfind(|mark: char| mark.is_ascii_digit())?;
            Quantity::parse(&cell[digits..]).ok().map(|(_, unit)| unit)
        };
        self.numbers[column].iter().filter_map(suffix).find(|&unit| unit != Unit::NONE)
    }
}
