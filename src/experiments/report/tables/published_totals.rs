//! Our total bins beside those that others have published for the same algorithms.

use crate::error::{Result, error};
use crate::experiments::analysis::Selection;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::{Cell, Table};
use crate::wording::{counted, quoted, thousands};

const COLUMN: &str = "Published";

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let published = input.published.as_ref().ok_or_else(|| {
        error!("this kind needs `published`: a CSV file with the labels in its first column, and a column `{COLUMN}`")
    })?;
    let sides = input.sides(&input.labels());
    let gaps = input.gaps(&sides, &Selection::new(input.instances(), &input.selected, &[]))?;

    let mut table = Table::new(&["Algorithm"], &["Ours", COLUMN, "Difference (%)"]);
    for (at, side) in sides.iter().enumerate() {
        let (name, ours) = (&side.name, gaps[&(at, 0)].mean);
        let theirs = published.number(name, COLUMN).filter(|&bins| bins > 0.0).ok_or_else(|| {
            error!(
                "the `published` file has no total for {} in a column `{COLUMN}`; add one, or choose `rows`",
                quoted(name)
            )
        })?;
        let difference = 100.0 * (ours / theirs - 1.0);
        let totals = [ours, theirs].map(|bins| Cell::showing(thousands(bins.round()), [("", bins)]));
        let signed = format!("{difference:+.0$}", input.decimals(2)).replace('-', "−");
        let text = if signed.contains(|digit| ('1'..='9').contains(&digit)) {
            &signed
        } else {
            signed.trim_start_matches(['+', '−'])
        };
        table.add_row(name, totals.into_iter().chain([Cell::showing(text, [("", difference)])]));
    }
    Ok(table.noting(format!(
        "Bins, added up over {}. A randomised algorithm counts with its mean.",
        counted(input.selected.len(), "instance")
    )))
}
