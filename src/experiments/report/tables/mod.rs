//! The kinds of table.

mod agreement;
mod bounds;
mod categories;
mod classes;
mod demands;
mod detail;
mod failures;
mod head_to_head;
mod pairs;
mod published_totals;
mod ranks;
mod sums;
mod times;
mod tuning;

pub(super) use failures::{no_failures, table as failures};

use super::exhibit::input::ExhibitInput;
use super::exhibit::table::Table;
use crate::Result;
use crate::experiments::manifest::TableKind;

pub(super) fn build(kind: TableKind, input: &ExhibitInput<'_>) -> Result<Table> {
    let blank = |note: &str| Ok(Table::new(&["Algorithm"], &[]).noting(note));
    let mut table = input.make_or_blank(|| of_kind(kind, input), blank)?;
    table.notes.extend(input.split_note.clone().into_iter().chain(input.note_on_budget()));
    table.caveats = input.caveats();
    Ok(table)
}

fn of_kind(kind: TableKind, input: &ExhibitInput<'_>) -> Result<Table> {
    match kind {
        TableKind::Classes => classes::table(input),
        TableKind::Demands => demands::table(input),
        TableKind::Categories => categories::table(input),
        TableKind::FairCategories => categories::under_fair_rules(input),
        TableKind::Seeds => categories::over_seeds(input),
        TableKind::HeadToHead => head_to_head::table(input),
        TableKind::Wins => pairs::wins(input),
        TableKind::Wilcoxon => pairs::wilcoxon(input),
        TableKind::Effects => pairs::effects(input),
        TableKind::Ranks => ranks::table(input),
        TableKind::Detail => detail::table(input),
        TableKind::DetailOverSeeds => Ok(detail::over_seeds(input)),
        TableKind::Gaps => sums::gaps(input),
        TableKind::Ratios => sums::ratios(input),
        TableKind::Excess => sums::excess(input),
        TableKind::Bounds => bounds::proved(input),
        TableKind::Published => bounds::against_published(input),
        TableKind::Totals => sums::totals(input),
        TableKind::PublishedTotals => published_totals::table(input),
        TableKind::Tuning => tuning::table(input),
        TableKind::Times => times::table(input),
        TableKind::Agreement => Ok(agreement::counts(input)),
        TableKind::Disagreements => Ok(agreement::exceptions(input)),
    }
}
