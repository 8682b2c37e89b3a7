//! Reading the demands and the count of one row.

use super::cells::Cells;
use super::columns::Columns;
use super::tally::Tally;
use super::totals::Stated;
use super::units::UnitConverter;
use crate::error::{Error, Result, bail, error};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::meaning::{Plan, summed_up};
use crate::formats::options::{ReadOption, Wording};
use crate::formats::rows::{Layout, Row, has_no_value};
use crate::formats::syntax::formula::unguard;
use crate::formats::{Missing, ReadOptions};
use crate::wording::{counted, quoted};

const NOT_A_NUMBER: &str = "is not a number";

/// The demands of the row that was read last. One that is missing or unreadable counts as zero.
pub(super) struct Demands<'a> {
    pub(super) exact: Vec<Quantity>,
    pub(super) approximate: Vec<f64>,
    /// The cells that the options want to be kept, such as those of rules.
    pub(super) annotations: Vec<String>,
    is_present: Vec<bool>,
    cells: Cells<'a>,
    scales: Vec<UnitConverter>,
    missing: Option<Missing>,
    wording: Wording,
    /// Whether a pending array of Slurm counts for all its tasks, and the rows that did.
    counts_arrays: bool,
    arrays: Tally,
}

/// What a row is if it is an item.
#[derive(Clone, Copy)]
pub(super) enum Reading {
    Whole { copies: u64 },
    Zeroed { copies: u64 },
    Skipped,
    NotChosen,
}

impl<'a> Demands<'a> {
    pub(super) fn new(plan: &Plan, options: &ReadOptions, cells: Cells<'a>) -> Self {
        let scale = |(dimension, resource)| UnitConverter::new(resource, dimension, options);
        let scales: Vec<UnitConverter> = plan.resources.iter().enumerate().map(scale).collect();
        let dimensions = scales.len();
        Self {
            exact: vec![Quantity::ZERO; dimensions],
            approximate: vec![0.0; dimensions],
            annotations: Vec::new(),
            is_present: vec![false; dimensions],
            cells,
            scales,
            missing: options.file.missing,
            wording: options.wording,
            counts_arrays: options.file.count_column.is_none(),
            arrays: Tally::default(),
        }
    }

    pub(super) fn has_any(&self) -> bool {
        self.is_present.contains(&true)
    }

    /// Reads every demand that can be read, also after one that cannot.
    pub(super) fn read(&mut self, row: &Row, columns: &Columns) -> Result<Reading> {
        // All cells are read even after an error, because the row may yet turn out to be a total or a remark.
        let (mut first_error, mut is_incomplete): (Option<Error>, bool) = (row.check().err(), false);
        for (dimension, (column, scale)) in columns.resources.iter().zip(&mut self.scales).enumerate() {
            // Most cells are plain whole numbers.
            if let Some(demand) = scale.read_whole(row.raw(column.position), column.unit) {
                (self.exact[dimension], self.approximate[dimension]) = (demand, demand.approximate());
                self.is_present[dimension] = true;
                continue;
            }

            // Any other cell is empty, or has one or more numbers that are added up.
            let mut sum: Option<Quantity> = None;
            if !has_no_value(row.value(column.position)) {
                let read = self.cells.numbers(row, column.position, |number| {
                    let demand = match columns.slurm.split_memory(number, row)? {
                        None => scale.read(number, column.unit)?,
                        Some((each, count)) => scale
                            .read(each, column.unit)?
                            .times(count)
                            .ok_or_else(|| error!("{} is too large", quoted(number)))?,
                    };
                    sum = Some(sum.map_or(Ok(demand), |sum| sum.plus(demand))?);
                    Ok(())
                });
                if let Err(error) = read {
                    sum = None;
                    first_error.get_or_insert(scale.blame(error));
                }
            } else if self.missing.is_none() {
                first_error.get_or_insert(scale.blame(no_value(
                    row.value(column.position),
                    NOT_A_NUMBER,
                    &[Missing::Zero, Missing::Skip],
                    self.wording,
                )));
            }

            is_incomplete |= sum.is_none();
            self.is_present[dimension] = sum.is_some();
            self.exact[dimension] = sum.unwrap_or(Quantity::ZERO);
            self.approximate[dimension] = self.exact[dimension].approximate();
        }
        first_error.map_or(Ok(()), Err)?;
        self.check_for_split_number(row, columns)?;

        if !columns.annotations.is_empty() {
            is_incomplete |= self.read_annotations(row, columns)?;
        }

        // Then read the number of copies.
        let lacks_count = columns.count.is_some_and(|column| has_no_value(row.value(column)));
        if self.missing == Some(Missing::Skip) && (is_incomplete || lacks_count) {
            return Ok(Reading::Skipped);
        }
        let copies = columns.count.map_or(Ok(1), |column| {
            let count = match lacks_count {
                true => Err(no_value(row.value(column), NOT_A_NUMBER, &[Missing::Skip], self.wording)),
                false => self.cells.number(row, column).and_then(|number| Quantity::parse_count(&number)),
            };
            count.map_err(|error| error.about(columns.heading(column)))
        })?;
        let jobs = if self.counts_arrays { columns.slurm.jobs(row)? } else { 1 };
        if jobs > 1 {
            self.arrays.add(row.line);
        }
        let copies = copies.saturating_mul(jobs);
        Ok(if is_incomplete { Reading::Zeroed { copies } } else { Reading::Whole { copies } })
    }

    /// Returns whether one of them is missing. A rule that is unknown is that, and no name of a group or a host.
    fn read_annotations(&mut self, row: &Row, columns: &Columns) -> Result<bool> {
        let mut is_incomplete = false;
        self.annotations.clear();
        for &(column, is_number) in &columns.annotations {
            let cell = if is_number {
                self.cells.amount(row, column)
            } else if row.has_error(column) {
                is_incomplete = true;
                let remedies = [Missing::Zero, Missing::Skip];
                let refusal =
                    || no_value(row.value(column), "is an error of the spreadsheet", &remedies, self.wording);
                self.missing.map(|_| String::new()).ok_or_else(refusal)
            } else {
                Ok(unguard(row.value(column)).to_owned())
            };
            self.annotations.push(cell.map_err(|error| error.about(columns.heading(column)))?);
        }
        Ok(is_incomplete)
    }

    /// `16,384` without quotes is two cells. If the last column is empty, only a spare comma gives that away.
    fn check_for_split_number(&self, row: &Row, columns: &Columns) -> Result<()> {
        if row.width() <= columns.headings.len() || self.cells.layout != Layout::Delimited(b',') {
            return Ok(());
        }
        let last = columns.last_of_numbers();
        let digits = |column: usize| row.raw(column).bytes().take_while(u8::is_ascii_digit).count();
        let is_split = |left: usize| {
            let is_first_part = (1..=3).contains(&digits(left)) && digits(left) == row.raw(left).len();
            columns.holds_numbers(left) && is_first_part && (digits(left + 1) == 3 || row.raw(left) == "0")
        };
        match (0..=last).find(|&left| digits(last.saturating_add(1)) > 0 && is_split(left)) {
            Some(left) => bail!(
                "{} under a header of {}, so {} may be one number; put it in quotes, or remove the comma at the end",
                counted(row.width(), "cell"),
                counted(columns.headings.len(), "column"),
                quoted(&format!("{},{}", row.raw(left), row.raw(left + 1)))
            ),
            None => Ok(()),
        }
    }

    /// The demands as a total would state them.
    pub(super) fn stated(&self) -> Vec<Option<Stated>> {
        let stated =
            |at: usize| Stated { value: self.approximate[at], step: self.scales[at].step(self.exact[at]) };
        (0..self.scales.len()).map(|at| self.is_present[at].then(|| stated(at))).collect()
    }

    pub(super) fn notes(self) -> Result<Vec<String>> {
        let option = self.wording.name(ReadOption::Key("count_column"));
        let arrays = self.arrays.note(|rows| {
            format!("{rows} of pending arrays gave an item for each task; {option} with an empty name gives one for each row")
        });
        let mixes = summed_up(self.scales.iter().filter_map(UnitConverter::mix_of_units)).map(|mixes| {
            let option = self.wording.name(ReadOption::Switch("binary_units"));
            format!("{mixes}; units such as G were read as powers of 1000, and if they are of 1024, as in Slurm and VMware, give {option}")
        });
        let suspects = summed_up(self.scales.iter().filter_map(UnitConverter::suspect));
        Ok(self.cells.notes()?.into_iter().chain(arrays).chain(mixes).chain(suspects).collect())
    }
}

fn no_value(cell: &str, fault: &str, remedies: &[Missing], wording: Wording) -> Error {
    let cause =
        if cell.is_empty() { "the value is missing".to_owned() } else { format!("{} {fault}", quoted(cell)) };
    let remedies: Vec<String> =
        remedies.iter().map(|&meaning| wording.name(ReadOption::Missing(meaning))).collect();
    error!("{cause}; fill it in, or give {}", remedies.join(" or "))
}
