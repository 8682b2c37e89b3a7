//! The numbers in a cell: one, as its table's locale writes it, or a list such as `100m,200m`.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::error::{Result, bail};
use crate::formats::amounts::locale::{self, MarkEvidence};
use crate::formats::amounts::price::Price;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::options::{ReadOption, Wording};
use crate::formats::rows::{Layout, Row, Sheet};
use crate::formats::{DecimalMark, ReadOptions};
use crate::wording::quoted;

/// A line, and the cell on it.
type FirstCell = Option<(usize, String)>;

pub(in crate::formats) struct Cells<'a> {
    pub(super) layout: Layout,
    given_mark: Option<DecimalMark>,
    wording: Wording,
    /// The table whose other numbers may settle an ambiguous one, and the marks that they use.
    table: Option<(&'a Sheet<'a>, Vec<usize>)>,
    marks_in_use: OnceCell<Vec<DecimalMark>>,
    /// The first cell of each kind that the user should know about.
    list: FirstCell,
    comma_as_list: FirstCell,
    comma_as_decimal: FirstCell,
    point_as_decimal: FirstCell,
    /// Whether a cell such as `0,5` has shown that commas are decimal marks.
    has_decimal_commas: bool,
}

fn remember(example: &mut FirstCell, row: &Row, column: usize) {
    example.get_or_insert_with(|| (row.line, quoted(row.value(column))));
}

impl<'a> Cells<'a> {
    pub(in crate::formats) fn of_records() -> Self {
        Self {
            layout: Layout::Records,
            given_mark: None,
            wording: Wording::default(),
            table: None,
            marks_in_use: OnceCell::new(),
            list: None,
            comma_as_list: None,
            comma_as_decimal: None,
            point_as_decimal: None,
            has_decimal_commas: false,
        }
    }

    /// `columns` are those whose numbers may have decimals.
    pub(super) fn of_table(sheet: &'a Sheet<'a>, columns: Vec<usize>, options: &ReadOptions) -> Self {
        Self {
            layout: sheet.layout,
            given_mark: options.file.decimal_mark,
            wording: options.wording,
            table: Some((sheet, columns)),
            ..Self::of_records()
        }
    }

    /// Calls `add` with each number of the cell, spelt with a decimal point and no grouping.
    #[inline]
    pub(super) fn numbers(
        &mut self,
        row: &Row,
        column: usize,
        mut add: impl FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        let cell = row.value(column);
        if cell.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            add(cell)
        } else if cell.contains(',') && self.is_list(row, column) {
            cell.split(',').map(str::trim).filter(|part| *part != "<none>").try_for_each(add)
        } else {
            add(&self.number(row, column)?)
        }
    }

    /// A cell that holds one number.
    pub(super) fn number<'r>(&mut self, row: &'r Row, column: usize) -> Result<Cow<'r, str>> {
        self.spelt_plainly(row.value(column), row, column)
    }

    /// The same for a price, whose currency and period come after it. Any other text is left as it is.
    pub(super) fn amount(&mut self, row: &Row, column: usize) -> Result<String> {
        let Price { number, currency, period } = Price::split(row.value(column));
        if !number.contains(|mark: char| mark.is_ascii_digit()) || row.value(column).starts_with(['#', '[']) {
            return Ok(row.value(column).to_owned());
        }
        Ok(format!("{}{currency} {period}", self.spelt_plainly(number, row, column)?).trim_end().to_owned())
    }

    fn spelt_plainly<'r>(&mut self, cell: &'r str, row: &Row, column: usize) -> Result<Cow<'r, str>> {
        if self.layout == Layout::Records || row.is_number(column) {
            return Ok(cell.into());
        }
        locale::normalise(cell, |found| {
            if let Some(mark) = self.given_mark {
                return Ok(mark);
            }
            match self.marks_in_use.get_or_init(|| self.survey())[..] {
                [only] => Ok(only),
                // Semicolons are what spreadsheets write where the comma is the decimal mark.
                [] if found == '.' && self.layout != Layout::Delimited(b';') => {
                    remember(&mut self.point_as_decimal, row, column);
                    Ok(DecimalMark::Point)
                }
                _ => {
                    let [point, comma] = self.mark_options();
                    bail!(
                        "{} could be a decimal or have grouped thousands; say which with {point} or {comma}",
                        quoted(cell)
                    )
                }
            }
        })
    }

    /// The options that choose the point and the comma, as a message names them.
    fn mark_options(&self) -> [String; 2] {
        [DecimalMark::Point, DecimalMark::Comma].map(|mark| self.wording.name(ReadOption::DecimalMark(mark)))
    }

    /// `kubectl` joins the requests of a pod's containers with commas, so `1,2` may be 1.2 or 3.
    fn is_list(&mut self, row: &Row, column: usize) -> bool {
        let cell = row.value(column);
        if self.layout == Layout::Delimited(b';') && cell.bytes().all(|byte| b"0123456789,.".contains(&byte))
        {
            return false;
        }
        let parts = cell.split(',').map(str::trim).filter(|part| *part != "<none>");
        let Ok(units) = parts.map(|part| Ok(Quantity::parse(part)?.1)).collect::<Result<Vec<Unit>>>() else {
            return false;
        };
        let as_one_number =
            locale::normalise(cell, |_| Ok(DecimalMark::Point)).and_then(|it| Quantity::parse(&it));
        if as_one_number.is_err() {
            // `1,23,456` groups digits in the Indian way.
            let is_sure = units.iter().any(|&unit| unit != Unit::NONE) || self.expects_lists();
            if is_sure {
                remember(&mut self.list, row, column);
            }
            return is_sure;
        }

        // Bytes are never listed beside a multiple, and thousandths are never grouped.
        let could_be_list = match (locale::evidence(cell), units.last().copied().unwrap_or(Unit::NONE)) {
            (MarkEvidence::Shows(DecimalMark::Comma), _) if cell.starts_with("0,") || cell.contains('.') => {
                self.has_decimal_commas = true;
                false
            }
            (MarkEvidence::Shows(DecimalMark::Comma), unit) => !unit.is_multiple(),
            (MarkEvidence::Ambiguous(_), unit) => unit == Unit::MILLI,
            _ => false,
        };
        if !could_be_list
            || self.given_mark == Some(DecimalMark::Comma)
            || self.layout == Layout::Delimited(b';')
        {
            return false;
        }
        let is_list = self.expects_lists();
        remember(if is_list { &mut self.comma_as_list } else { &mut self.comma_as_decimal }, row, column);
        is_list
    }

    fn expects_lists(&self) -> bool {
        self.given_mark.map_or(self.layout == Layout::Aligned, |mark| mark == DecimalMark::Point)
    }

    /// The marks that the table's unambiguous numbers use.
    fn survey(&self) -> Vec<DecimalMark> {
        let mut marks: Vec<DecimalMark> = Vec::new();
        let Some((sheet, columns)) = &self.table else { return marks };
        let mut rows = sheet.rows();
        // A broken row ends the survey; the main pass reports it.
        while let Ok(Some(row)) = rows.next_even_if_flawed() {
            for column in columns.iter().copied().filter(|&it| !row.is_number(it)) {
                match locale::evidence(Price::split(row.value(column)).number) {
                    MarkEvidence::Shows(DecimalMark::Comma) if self.expects_lists() => {}
                    MarkEvidence::Shows(mark) if row.flaw.is_none() && !marks.contains(&mark) => {
                        marks.push(mark)
                    }
                    _ => {}
                }
            }
        }
        marks
    }

    /// Says what was assumed. It refuses a table whose commas must be both lists and decimal marks.
    pub(super) fn notes(self) -> Result<Vec<String>> {
        let [point, comma] = self.mark_options();

        // A comma cannot separate a list in one cell and mark decimals in another.
        let contradicted = match self.given_mark {
            Some(_) => None,
            None if self.has_decimal_commas && self.comma_as_list.is_some() => self.comma_as_list.as_ref(),
            None => self.list.as_ref().and(self.comma_as_decimal.as_ref()),
        };
        if let Some((line, cell)) = contradicted {
            let remedy = format!("{point} reads it as a list to add up, and {comma} as a decimal");
            bail!(at * line, "{cell} could be a list or a decimal, and other cells speak for each; {remedy}");
        }

        // Each guess gets a note with its first example, and with the option that overrules it.
        let notes = [
            (self.list, "lists several demands; such lists were added up".to_owned()),
            (
                self.comma_as_list.filter(|_| self.given_mark.is_none()),
                format!("was read as a list and added up; if it is a decimal, give {comma}"),
            ),
            (
                self.comma_as_decimal.filter(|_| !self.has_decimal_commas),
                format!("was read as a decimal; if it is a list of demands to add up, give {point}"),
            ),
            (
                self.point_as_decimal,
                format!("was read as a decimal, but may have grouped thousands; if so, give {comma}"),
            ),
        ];
        let said = |(example, what): (FirstCell, String)| {
            example.map(|(line, cell)| format!("line {line}: {cell} {what}"))
        };
        Ok(notes.into_iter().filter_map(said).collect())
    }
}
