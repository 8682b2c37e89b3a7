//! Results on single instances, like the paper's Tables 4 to 6.

use indexmap::IndexMap;

use crate::Result;
use crate::experiments::analysis::{Selection, Summary};
use crate::experiments::manifest::TableKind;
use crate::experiments::outcomes::{Facet, short_name};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::seed_spread;
use crate::experiments::report::exhibit::table::{Cell, Datum, Heading, Table};
use crate::wording::listed;

const BINS: &str = "bins";
const MEAN: &str = "mean bins";

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    Ok(cells(input, &input.single_instances(TableKind::Detail.most_instances())?).noting(
        "Bins of the best configuration. For a randomised algorithm: mean (fewest–most) of the configuration with \
         the lowest mean.",
    ))
}

/// The same table, in which the copies of an instance under all seeds share a column, and each number is an interval.
pub(super) fn over_seeds(input: &ExhibitInput<'_>) -> Table {
    let each = cells(input, &Selection::new(input.instances(), &input.selected, &[Facet::Instance]));
    let mut copies: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for (column, &at) in (1..).zip(&input.selected) {
        copies.entry(input.manifest.without_seed(&input.instances()[at].name)).or_default().push(column);
    }

    let mut table = Table::new(&["Algorithm"], &[]);
    let headings = copies.keys().map(|name| Heading::of_facet("", short_name(name)));
    table.columns.extend(headings);
    for row in &each.rows {
        let spreads = copies.values().map(|columns| {
            spread(&columns.iter().map(|&column| &row.cells[column]).collect::<Vec<&Cell>>(), input)
        });
        table.add_row(&row.cells[0].text, spreads).is_apart = row.is_apart;
    }
    table.noting(format!(
        "{} of the bins. For a randomised algorithm it is that of the mean; the file of numbers also has those of the \
         fewest and the most bins.",
        seed_spread::interval_name(input.interval)
    ))
}

/// The ends of the interval of each number, from the same cell under each seed.
fn spread(cells: &[&Cell], input: &ExhibitInput<'_>) -> Cell {
    let (mut texts, mut data): (Vec<String>, Vec<Datum>) = Default::default();
    for (position, datum) in cells[0].data.iter().enumerate() {
        let samples = cells.iter().filter_map(|cell| Some(cell.data.get(position)?.value));
        let decimals = if datum.quantity == MEAN { input.decimals(2) } else { 0 };
        let [low, high] = seed_spread::ends(samples.collect(), input.interval, decimals as u32);
        if [BINS, MEAN].contains(&datum.quantity.as_str()) {
            let ends = [low, high].map(|end| format!("{end:.decimals$}"));
            texts.push(if low < high { ends.join("–") } else { ends[0].clone() });
        }
        data.extend([("from", low), ("to", high)].map(|(end, value)| Datum {
            row: datum.row.clone(),
            quantity: format!("{} {end}", datum.quantity),
            value,
        }));
    }
    Cell { data, ..listed(texts).into() }
}

fn cells(input: &ExhibitInput<'_>, selection: &Selection) -> Table {
    let (protocol, summaries) = (input.protocol(), input.analysis.summaries(selection));
    let mut table = Table::over("Algorithm", selection);
    let bounds = selection.instances().map(|at| input.instances()[at].lower_bound);
    table.add_row("Lower bound", bounds.map(|bins| Cell::showing(bins, [(BINS, bins as f64)])));

    // The result of one algorithm on one instance.
    let part = |instance: usize, label: usize| {
        let mut part = match summaries.get(&(instance, label)) {
            Some(summary) if !protocol.is_randomised(label) => {
                Cell::showing(summary.best, [(BINS, summary.best as f64)])
            }
            Some(&Summary { mean, low, high, .. }) => {
                let range = if low == high { low.to_string() } else { format!("{low}–{high}") };
                let data = [(MEAN, mean), ("fewest bins", low as f64), ("most bins", high as f64)];
                Cell::showing(format!("{mean:.0$} ({range})", input.decimals(2)), data)
            }
            None => "–".into(),
        };
        part.data.iter_mut().for_each(|datum| datum.row = Some(input.label_name(label).to_owned()));
        part
    };

    // A row may list several algorithms side by side.
    for labels in &input.rows {
        let cells = selection.instances().map(|instance| {
            let parts: Vec<Cell> = labels.iter().map(|&label| part(instance, label)).collect();
            let text = listed(parts.iter().map(|part| &part.text));
            Cell { data: parts.into_iter().flat_map(|part| part.data).collect(), ..text.into() }
        });
        table.add_row(listed(labels.iter().map(|&label| input.label_name(label))), cells);
    }

    table.rows[1].is_apart = true;
    table
}
