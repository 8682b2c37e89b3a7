//! Our results against what is known of the optimum: our own bounds, and published values.

use crate::error::{Result, bail};
use crate::experiments::outcomes::InstanceFacts;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::Table;
use crate::wording::{listed, thousands};

type Term = fn(&InstanceFacts, u64) -> u64;

const COUNT: (&str, Term) = ("Count", |_, _| 1);
const OPTIMUM_KNOWN: (&str, Term) = ("Optimum known", |facts, _| u64::from(facts.optimum.is_some()));
const WE_REACH_IT: (&str, Term) = ("We reach it", |facts, bins| u64::from(facts.optimum == Some(bins)));

/// A table with a row for each column of the selection, whose cells add `terms` up over the
/// instances. A term is given an instance and its best result under the table's labels.
fn sums<const N: usize>(input: &ExhibitInput<'_>, terms: [(&str, Term); N]) -> Result<Table> {
    let selection = input.selection().with_total("All");
    let labels = input.labels();
    let fewest = input.analysis.best.fewest_bins(&input.analysis.usable_specs(&labels));

    let mut table = Table::new(&["Instances"], &terms.map(|(heading, _)| heading));
    for (row, column) in selection.columns.iter().enumerate() {
        let packed =
            || column.instances.iter().filter_map(|at| Some((&input.instances()[*at], fewest[*at]?)));
        let cells =
            terms.map(|(_, term)| thousands(packed().map(|(facts, bins)| term(facts, bins)).sum::<u64>()));
        table.add_row(column.title(), cells).is_apart = row > 0 && row + 1 == selection.columns.len();
    }
    Ok(table.noting(format!(
        "Ours is the best packing of {}.",
        listed(labels.iter().map(|&label| input.label_name(label)))
    )))
}

pub(super) fn proved(input: &ExhibitInput<'_>) -> Result<Table> {
    let table = sums(
        input,
        [
            COUNT,
            ("Paper's bound", |facts, _| facts.lower_bound),
            ("Best bound", |facts, _| facts.proved_bound()),
            ("Our bins", |_, bins| bins),
            ("At paper's", |facts, bins| u64::from(bins == facts.lower_bound)),
            ("Proved optimal", |facts, bins| u64::from(bins == facts.proved_bound())),
        ],
    )?;
    Ok(table.noting(
        "Bounds and bins are added up. The best bound is the best that we prove ourselves; published optima play no \
         part. The last two columns count the instances on which our packing meets each bound.",
    ))
}

pub(super) fn against_published(input: &ExhibitInput<'_>) -> Result<Table> {
    let mut instances = input.selected.iter().map(|&at| &input.instances()[at]);
    if instances.clone().all(|facts| facts.best_known.is_none()) {
        if instances.all(|facts| facts.optimum.is_none()) {
            bail!(
                "none of the instances has a known optimum or best result; add `references`, or choose another kind"
            );
        }
        return sums(input, [COUNT, OPTIMUM_KNOWN, WE_REACH_IT]);
    }
    let table = sums(
        input,
        [
            COUNT,
            OPTIMUM_KNOWN,
            ("They reach it", |facts, _| {
                u64::from(facts.optimum.is_some() && facts.optimum == facts.best_known)
            }),
            WE_REACH_IT,
            ("Fewer", |facts, bins| u64::from(facts.best_known > Some(bins))),
            ("More", |facts, bins| u64::from(facts.best_known.is_some_and(|known| known < bins))),
        ],
    )?;
    Ok(table.noting("Fewer and more count the instances on which ours has fewer or more bins than the best published packing."))
}
