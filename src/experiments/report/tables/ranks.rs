//! Mean ranks and Friedman's test, for comparing many algorithms at once.

use crate::Result;
use crate::experiments::analysis::statistics::ranks::Ranking;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::ranked::{RankedField, p_text};
use crate::experiments::report::exhibit::table::{Cell, Table};

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let selection = input.selection().with_total("All");
    let mut table = Table::over("Algorithm", &selection);
    let field = RankedField::new(input)?;
    let rankings: Vec<Ranking> = selection.columns.iter().map(|column| field.on(&column.instances)).collect();

    let decimals = input.decimals_to_tell_apart(2, rankings.iter().map(|ranking| ranking.mean_ranks.clone()));

    // The last column has all instances, and decides the order.
    for contender in rankings[rankings.len() - 1].order() {
        let cells = rankings.iter().map(|ranking| {
            let rank = ranking.mean_ranks[contender];
            let is_bold = ranking.statistic > 0.0 && ranking.mean_ranks.iter().all(|&other| rank <= other);
            Cell { is_bold, ..Cell::showing(format!("{rank:.decimals$}"), [("mean rank", rank)]) }
        });
        table.add_row(&field.contenders[contender].side.name, cells);
    }

    let counts = rankings.iter().map(|ranking| Cell::instances(ranking.instances as i64));
    table.add_row("Instances", counts).is_apart = true;
    let cell = |quantity: &str, value: f64| Cell::showing(format!("{value:.decimals$}"), [(quantity, value)]);
    table.add_row("Friedman's statistic", rankings.iter().map(|it| cell("statistic", it.statistic)));
    table.add_row(
        "p",
        rankings.iter().map(|ranking| Cell::showing(p_text(ranking.p, input), [("p", ranking.p)])),
    );
    table.add_row("Critical difference", rankings.iter().map(|it| cell("mean rank", it.critical_difference)));

    Ok(table.noting(format!(
        "Mean ranks. {} Bold: the best. If Friedman's p is below 0.05, two mean ranks differ significantly when they are \
         further apart than Nemenyi's critical difference. The p-value is approximate, and needs about 15 instances.",
        field.explanation
    )))
}
