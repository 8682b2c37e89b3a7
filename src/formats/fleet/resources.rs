//! Which columns of a table of bins hold its names, costs, counts and resources.

use super::outline::Outline;
use crate::error::{Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::options::ReadOption;
use crate::formats::rows::Fit;
use crate::formats::table::{
    COUNT_HEADINGS, Heading, NAME_HEADINGS, locate, no_such_column, same_heading, usual_column,
};
use crate::formats::{BinTable, ReadOptions};
use crate::wording::quoted;

/// The name of a host is preferred to that of its type, which several rows may share.
const HOST_HEADINGS: [&[&str]; 2] = [&["name"], &["host", "hostname", "node", "nodename"]];
const TYPE_HEADINGS: [&[&str]; 2] =
    [&[], &["instancetype", "type", "bintype", "sku", "flavor", "flavour", "bin"]];
const STOCK_HEADINGS: [&[&str]; 2] = [&[], &["stock", "available", "supply", "maxcount"]];
const RESOURCE_WORDS: [&str; 6] = ["cpu", "core", "mem", "ram", "disk", "gpu"];
const COST_WORDS: [&str; 9] = ["cost", "price", "preis", "kosten", "prix", "usd", "$", "€", "hourly"];

/// Rates a row as the header of a table of bins, whose resources are not known yet. A title has one cell and a bin has
/// numbers, so the header has several cells without a number. Among such rows, usual headings decide.
pub(super) fn header_score(cells: &[String]) -> Fit {
    let words = cells.iter().filter(|cell| cell.contains(char::is_alphabetic)).count();
    let is_usual = |cell: &&String| {
        let has_role = |usual| usual_column(std::slice::from_ref(cell), usual, |_| true).is_some();
        [HOST_HEADINGS, TYPE_HEADINGS, COUNT_HEADINGS].into_iter().any(has_role)
            || COST_WORDS.iter().chain(&RESOURCE_WORDS).any(|word| cell.to_lowercase().contains(word))
    };
    match words > 1 && cells.iter().all(|cell| Quantity::parse(cell).is_err()) {
        true => Fit { found: 1 + cells.iter().filter(is_usual).count(), exact: words },
        false => 0.into(),
    }
}

/// Positions among the headings of a table of bins.
pub(super) struct Roles {
    pub(super) name: Option<usize>,
    pub(super) cost: Option<usize>,
    pub(super) count: Option<usize>,
}

impl Roles {
    pub(super) fn find(outline: &Outline, table: &BinTable, options: &ReadOptions) -> Result<Self> {
        let headings = &outline.headings;
        let is_free = |column: &usize| {
            !table.options.resources.iter().any(|name| same_heading(name, &headings[*column]))
        };
        let usual = |usual| usual_column(headings, usual, is_free);
        let cost = match table.options.cost_column.as_deref() {
            Some("") => None,
            Some(name) => Some(locate(headings, name)?.ok_or_else(|| no_such_column(headings, name))?),
            None => cost_column(headings, options)?,
        };
        let first_text = Some(0)
            .filter(|&first| !headings.is_empty() && !outline.has_numbers(first) && cost != Some(first));
        Ok(Self {
            name: [HOST_HEADINGS, NAME_HEADINGS, TYPE_HEADINGS].into_iter().find_map(usual).or(first_text),
            cost,
            count: usual(COUNT_HEADINGS).or_else(|| usual(STOCK_HEADINGS)),
        })
    }

    /// The columns that could be resources.
    pub(super) fn others(&self, outline: &Outline, table: &BinTable, options: &ReadOptions) -> Vec<usize> {
        // A column that chooses rows or states a rule may hold numbers in both files, as a zone or a rack does.
        let conditions =
            table.options.bins_where.iter().chain(&options.file.conditions).map(|it| it.column.clone());
        let taken: Vec<String> =
            conditions.chain(options.annotations().into_iter().filter_map(|it| it.column)).collect();
        let is_other = |&column: &usize| {
            let heading = &outline.headings[column];
            ![self.name, self.cost, self.count].contains(&Some(column))
                && !heading.is_empty()
                && !is_about_cost(heading)
                && usual_column(std::slice::from_ref(heading), NAME_HEADINGS, |_| true).is_none()
                && !taken.iter().any(|name| same_heading(name, heading))
        };
        (0..outline.headings.len()).filter(is_other).collect()
    }
}

fn is_about_cost(heading: &str) -> bool {
    COST_WORDS.iter().any(|word| heading.to_lowercase().contains(word))
}

fn cost_column(headings: &[String], options: &ReadOptions) -> Result<Option<usize>> {
    if let Some(column) = headings.iter().position(|heading| same_heading(heading, "cost")) {
        return Ok(Some(column));
    }
    match (0..headings.len()).filter(|&column| is_about_cost(&headings[column])).collect::<Vec<usize>>()[..] {
        [first, second, ..] => {
            let (first, second) = (quoted(&headings[first]), quoted(&headings[second]));
            bail!(
                "both {first} and {second} could be the cost; say which with {}",
                options.name(ReadOption::Key("cost_column"))
            )
        }
        ref found => Ok(found.first().copied()),
    }
}

/// The name by which a column of the bins is found in both files, if the items have such a column too.
pub(super) fn shared_name(bins: &[String], column: usize, items: &[String]) -> Option<String> {
    // A name that could be two columns of the items is left to their reader, which says so.
    let is_shared = |name: &String| locate(bins, name) == Ok(Some(column)) && locate(items, name) != Ok(None);
    let Heading { stem, unit, .. } = Heading::parse(&bins[column]);
    let names = if unit == Unit::NONE { [bins[column].clone(), stem] } else { [stem, bins[column].clone()] };
    let name = names.into_iter().find(is_shared)?;

    // The items' own spelling is preferred, because Kubernetes minds the marks between words.
    Some(items.iter().find(|it| same_heading(it, &name)).cloned().unwrap_or(name))
}
