//! The questions for a table of bins that is several in one, as a price list is with a row for each region.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::column::Column;
use super::heading::for_option;
use super::outline::Outline;
use super::plan::Plan;
use super::question::Question;
use super::sense::Sense;
use super::vocabulary::Meaning;
use crate::error::Result;
use crate::formats::ReadOptions;
use crate::formats::fleet::BinRow;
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
    let (names, chosen) = (&bins.columns[names], bins.chosen_rows(names, &options.file.conditions));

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
        let (conditions, values) = conditions_on(label, &chosen, options);
        answers = conditions;
        cause += &format!("; {} has {values} values", quoted(&label.heading));
    }
    let others =
        labels().filter(is_unique).filter(|it| it.sense != Sense::Identifier || it.key.ends_with("id"));
    let others = others.take(2).map(|column| for_option(&column.heading)).chain([String::new()]);
    answers.extend(others.map(|heading| options.setting("name_column", &[heading])));
    Err(Question { cause, answers }.into_error().at_line(row.line))
}

/// Asks for one currency, if a column names several.
pub(in crate::formats) fn check_currency(bins: &Outline, options: &ReadOptions) -> Result<()> {
    let Some(&column) = Meaning::Currency.among(&bins.keys(), |_| true).first() else { return Ok(()) };
    let (rows, column) = (bins.chosen_rows(column, &options.file.conditions), &bins.columns[column]);
    match conditions_on(column, &rows, options) {
        (answers, 2..) => {
            let cause = format!(
                "the costs cannot be compared, because {} has several values",
                quoted(&column.heading)
            );
            Err(bins.blame(Question { cause, answers }.into_error()))
        }
        _ => Ok(()),
    }
}

/// The options that choose the first of the values that a column has in these rows, and how many values there are.
fn conditions_on(column: &Column, rows: &[usize], options: &ReadOptions) -> (Vec<String>, usize) {
    const SHOWN: usize = 8;
    let values: IndexSet<&str> = rows.iter().map(|&row| column.text_in(row)).collect();
    let condition =
        |value: &&str| options.setting("where", &[format!("{}={value}", for_option(&column.heading))]);
    (values.iter().take(SHOWN).map(condition).collect(), values.len())
}
