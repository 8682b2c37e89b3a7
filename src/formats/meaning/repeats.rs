//! The question for a table of bins that has a name twice, as a price list has with a row for each region.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::column::Column;
use super::heading::for_option;
use super::outline::Outline;
use super::plan::Plan;
use super::question::Question;
use super::sense::Sense;
use crate::error::Result;
use crate::formats::ReadOptions;
use crate::formats::fleet::BinRow;
use crate::formats::options::Filter;
use crate::formats::rows::Row;
use crate::wording::quoted;

/// Asks how to tell rows of one name apart. `options` are those for the table of bins.
pub(in crate::formats) fn check_names(
    rows: &[BinRow],
    bins: &Outline,
    plan: &Plan,
    options: &ReadOptions,
) -> Result<()> {
    let mut lines: HashMap<&str, usize> = HashMap::new();
    let mut named = rows.iter().filter(|row| !row.name.is_empty());
    let Some((first, row)) = named.find_map(|row| Some((lines.insert(&row.name, row.line)?, row))) else {
        return Ok(());
    };
    let Some(&names) = bins.all_named(plan.name.headings()).first() else { return Ok(()) };
    let (names, chosen) = (&bins.columns[names], chosen_rows(bins, names, options));

    // Offer the values of the label that leaves the fewest repeats, and any other column that has none.
    let distinct = |column: &Column, with: &Column| {
        chosen.iter().map(|&row| (column.text_in(row), with.text_in(row))).collect::<HashSet<_>>().len()
    };
    let labels = || {
        let is_label = |it: &&Column| matches!(it.sense, Sense::Identifier | Sense::Name) || it.is_text();
        bins.columns.iter().filter(is_label).filter(|it| it.sense != Sense::Price && !it.key.is_empty())
    };
    let is_unique = |column: &&Column| distinct(column, column) == chosen.len();
    let divides = |column: &&Column| {
        distinct(column, names) > distinct(names, names)
            && (column.sense == Sense::Identifier || !is_unique(column))
    };
    let merit = |column: &&Column| (distinct(column, names), std::cmp::Reverse(distinct(column, column)));

    let mut answers: Vec<String> = Vec::new();
    let mut cause = format!(
        "{} is also the name on line {first}, and each bin type or host needs its own",
        quoted(&row.name)
    );
    if let Some(label) = labels().rev().filter(divides).max_by_key(merit) {
        let values: IndexSet<&str> = chosen.iter().map(|&row| label.text_in(row)).collect();
        let condition =
            |value: &&str| options.setting("where", &[format!("{}={value}", for_option(&label.heading))]);
        answers.extend(values.iter().take(8).map(condition));
        cause += &format!("; {} has {} values", quoted(&label.heading), values.len());
    }
    let others =
        labels().filter(is_unique).filter(|it| it.sense != Sense::Identifier || it.key.ends_with("id"));
    let others = others.take(2).map(|column| for_option(&column.heading)).chain([String::new()]);
    answers.extend(others.map(|heading| options.setting("name_column", &[heading])));
    Err(Question { cause, answers }.into_error().at_line(row.line))
}

/// The rows of the sample that have a name and meet the conditions.
fn chosen_rows(bins: &Outline, names: usize, options: &ReadOptions) -> Vec<usize> {
    let mut columns: Vec<usize> = Vec::new();
    let position = |name: &str| {
        Ok(bins.find(name)?.map(|column| {
            columns.extend((!columns.contains(&column)).then_some(column));
            columns.iter().position(|&it| it == column).unwrap_or_default()
        }))
    };
    let filter = Filter::new(&options.file.conditions, position).unwrap_or_default();
    let is_chosen = |&position: &usize| {
        let mut row = Row::default();
        columns.iter().for_each(|&column| row.push(bins.columns[column].text_in(position)));
        filter.keeps(&row)
    };
    bins.columns[names].cells.iter().map(|&(row, _)| row).filter(is_chosen).collect()
}
