//! The placement rules that the columns of the items state.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::bin_names::BinNames;
use super::bin_rows::BinRow;
use super::row_rules::RowRules;
use crate::error::{Error, Result, bail};
use crate::formats::ReadOptions;
use crate::formats::options::{Annotation, Purpose, ReadOption};
use crate::wording::{listed, quoted};

/// What a rule's cell may hold when there is no rule. Words such as `NA` are not among them, since a group may be
/// called so.
const NO_RULE: [&str; 5] = ["", "<none>", "-", "–", "—"];

/// A row of the items, and its cell.
type Cell<'a> = (usize, &'a str);

pub(super) struct RuleColumns<'a> {
    /// For each row, its cell in each column that the options name.
    pub(super) cells: &'a [Vec<String>],
    pub(super) names: BinNames,
    pub(super) bins: &'a [BinRow],
    pub(super) options: &'a ReadOptions,
    pub(super) lines: &'a [usize],
}

impl RuleColumns<'_> {
    /// Returns notes on cells that may not mean what their author thinks.
    pub(super) fn add_to(&self, rules: &mut RowRules) -> Result<Vec<String>> {
        let mut notes: Vec<String> = Vec::new();
        for (position, Annotation { column, purpose }) in self.options.annotations().into_iter().enumerate() {
            let (cells, heading) = (self.cells_of(position), quoted(&column));
            match purpose {
                Purpose::Pins => {
                    for (row, cell) in cells {
                        rules
                            .pin(row, self.names.find(cell).map_err(|error| error.at_line(self.lines[row]))?);
                    }
                }
                Purpose::Apart => {
                    notes.extend(self.note_on_lists(position, &heading, "apart_column"));
                    for (value, rows) in rows_by_value(cells) {
                        rules.keep_apart(rows, format!("{} under {heading}", quoted(value)));
                    }
                }
                Purpose::Together => {
                    notes.extend(self.note_on_lists(position, &heading, "together_column"));
                    rows_by_value(cells).into_values().for_each(|rows| rules.keep_together(rows));
                }
                Purpose::AllowedTypes => {
                    self.limit(rules, cells, &heading, |name| Ok(vec![self.names.find(name)?]))?
                }
                Purpose::Match(label) => {
                    notes.extend(self.note_on_lists_of_bins(label, &heading));
                    let bins = self.bins_by_label(label);
                    let bins_with =
                        |value: &str| Ok(bins.get(&comparable(value)).cloned().unwrap_or_default());
                    self.limit(rules, cells, &heading, bins_with)?;
                }
                Purpose::Costs | Purpose::Counts | Purpose::Maintenance => {
                    unreachable!("only bins have these")
                }
            }
        }
        Ok(notes)
    }

    /// The bins by their values in the matching column with this position.
    fn bins_by_label(&self, label: usize) -> HashMap<String, Vec<u32>> {
        let mut bins: HashMap<String, Vec<u32>> = HashMap::new();
        for (bin, position) in self.bins.iter().zip(0..) {
            bins.entry(comparable(&bin.labels[label])).or_default().push(position);
        }
        bins
    }

    fn note_on_lists_of_bins(&self, label: usize, heading: &str) -> Option<String> {
        let list = self.bins.iter().map(|bin| &bin.labels[label]).find(|it| it.contains('|'))?;
        Some(format!("a bin has one value to match with {heading}, so {} matches no item", quoted(list)))
    }

    fn cells_of(&self, column: usize) -> impl Iterator<Item = Cell<'_>> {
        self.cells
            .iter()
            .map(move |row| row[column].as_str())
            .enumerate()
            .filter(|it| !NO_RULE.contains(&it.1))
    }

    /// Limits each row to the bin types that `bin_types_of` gives for any of the values in its cell.
    fn limit<'c>(
        &self,
        rules: &mut RowRules,
        cells: impl Iterator<Item = Cell<'c>>,
        heading: &str,
        bin_types_of: impl Fn(&str) -> Result<Vec<u32>>,
    ) -> Result<()> {
        for (cell, rows) in rows_by_value(cells) {
            let blame = |error: Error| error.at_line(self.lines[rows[0]]);
            let values = values_in(cell).map_err(blame)?;
            let found: Vec<Vec<u32>> =
                values.iter().map(|it| bin_types_of(it)).collect::<Result<_>>().map_err(blame)?;
            let which = if values.len() > 1 { "one of " } else { "" };
            let reason = format!(
                "it asks for {which}{} under {heading}",
                listed(values.iter().take(10).map(|it| quoted(it)))
            );
            let limit = rules.limit_to(found.concat(), reason);
            rows.into_iter().for_each(|row| rules.add_limit(row, limit));
        }
        Ok(())
    }

    /// Other columns take a list, so `db|zone` is likely to be meant as one here too.
    fn note_on_lists(&self, column: usize, heading: &str, option: &'static str) -> Option<String> {
        let is_list = |cell: &str| values_in(cell).is_ok_and(|values| values.len() > 1);
        let (_, cell) = self.cells_of(column).find(|(_, cell)| is_list(cell))?;
        Some(format!(
            "{} under {heading} is one value; to give an item two, put each into a column of its own, and give {} for both",
            quoted(cell),
            self.options.name(ReadOption::Key(option))
        ))
    }
}

fn rows_by_value<'c>(cells: impl Iterator<Item = Cell<'c>>) -> IndexMap<&'c str, Vec<usize>> {
    let mut rows: IndexMap<&str, Vec<usize>> = IndexMap::new();
    cells.for_each(|(row, cell)| rows.entry(cell).or_default().push(row));
    rows
}

/// The values are separated by bars, or are a list in JSON.
fn values_in(cell: &str) -> Result<Vec<String>> {
    let by_bars = || cell.split('|').map(str::trim).filter(|it| !it.is_empty()).map(str::to_owned).collect();
    let text = |value: serde_json::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let list = serde_json::from_str::<Vec<serde_json::Value>>(cell);
    let values: Vec<String> = list.map_or_else(|_| by_bars(), |list| list.into_iter().map(text).collect());
    if values.is_empty() {
        bail!("{} names no bin type; leave the cell empty to allow all", quoted(cell));
    }
    Ok(values)
}

/// Letter case does not matter. A data frame turns the zone `2` into `2.0`, but the version `1.30` is not `1.3`.
fn comparable(value: &str) -> String {
    let whole = value.trim().strip_suffix(".0").filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()));
    whole.unwrap_or(value.trim()).to_lowercase()
}
