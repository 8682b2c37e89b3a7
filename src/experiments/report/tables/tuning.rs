//! What tuning chose, and how well that carries over to the instances that it has not seen.

use crate::error::{Result, bail};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::{Cell, Table};
use crate::wording::counted;

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let tuning = input.tuning.expect("checked with the manifest");
    let sides: [Vec<usize>; 2] = [&tuning.training, &tuning.held_out]
        .map(|side| input.selected.iter().copied().filter(|at| side.contains(at)).collect());
    if sides.iter().any(Vec::is_empty) {
        bail!("this kind needs both training and held-out instances among its `instances`");
    }
    let [training, held_out] = &sides;
    let (on_training, on_held_out) = (
        input.analysis.judged_totals(training, tuning.judge),
        input.analysis.judged_totals(held_out, tuning.judge),
    );
    let gap = |total: Option<i64>, instances: &[usize]| {
        let bins = total.unwrap_or(0) as f64 / input.analysis.denominator as f64;
        input.percent_above_reference_on(instances, bins)
    };
    let chosen_of = |label: usize| tuning.protocol.labels[label].configurations[0];
    let gaps_of = |label: usize| {
        let tried = input.protocol().labels[label].configurations.iter();
        [
            gap(on_training[chosen_of(label)], training),
            gap(on_held_out[chosen_of(label)], held_out),
            gap(tried.filter_map(|&at| on_held_out[at]).min(), held_out),
        ]
    };
    let columns =
        [0, 1, 2].map(|column| input.labels().into_iter().map(|label| gaps_of(label)[column]).collect());
    let decimals = input.decimals_to_tell_apart(2, columns);

    let mut table = Table::new(&["Algorithm", "Chosen"], &["Tried", "Training", "Held out", "In hindsight"]);
    for label in input.labels() {
        let parts = input.protocol().distinguishing_parts(label, chosen_of(label));
        let chosen = Cell::from(if parts.is_empty() { "–".to_owned() } else { parts.join(", ") });
        let tried = Cell::from(input.protocol().labels[label].configurations.len());
        let gaps = gaps_of(label).map(|gap| Cell::rounded(gap, decimals));
        table.add_row(input.label_name(label), [chosen, tried].into_iter().chain(gaps));
    }
    Ok(table.noting(format!(
        "Per cent of bins above {}, by the {}, on {} and on {}. “In hindsight” is the best that any of the tried \
         configurations does on the held-out ones; it is not a fair result.",
        input.reference_name(),
        tuning.judge.name(),
        counted(training.len(), "training instance"),
        counted(held_out.len(), "held-out instance"),
    )))
}
