//! What the instances of each class really hold, as against what their definition allows.

use std::collections::{BTreeMap, HashMap};

use crate::error::{Result, error};
use crate::experiments::analysis::Selection;
use crate::experiments::outcomes::Facet;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::{Cell, Table};
use crate::experiments::runner::plan::Plan;
use crate::experiments::runner::plan::planned_instance::PlannedInstance;
use crate::wording::quoted;

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let plan = Plan::of_instances(input.manifest, input.roots)?;
    let planned: HashMap<&str, &PlannedInstance> =
        plan.instances.iter().map(|it| (it.name.trim(), it)).collect();

    let headings = ["Instances a dimension", "Optimum", "Capacity", "Smallest demand", "Largest demand"];
    let mut table = Table::new(&["Class"], &headings);
    for class in Selection::new(input.instances(), &input.selected, &[Facet::Class]).columns {
        let mut by_dimensions: BTreeMap<usize, u64> = BTreeMap::new();
        let (mut optima, mut capacities, mut demands): (Vec<u64>, Vec<u64>, Vec<u64>) = Default::default();
        for facts in class.instances.iter().map(|&at| &input.instances()[at]) {
            let found = planned.get(facts.name.trim());
            let instance =
                found.ok_or_else(|| error!("there is no instance {}", quoted(&facts.name)))?.load()?;
            *by_dimensions.entry(facts.dimensions).or_default() += 1;
            optima.extend(facts.optimum);
            capacities.extend(instance.capacities());
            demands
                .extend(instance.demands().iter().min().into_iter().chain(instance.demands().iter().max()));
        }
        let counts: Vec<u64> = by_dimensions.into_values().collect();
        let extremes = [demands.iter().min(), demands.iter().max()].map(|demand| span(demand.into_iter()));
        table.add_row(
            class.title(),
            [&counts, &optima, &capacities].map(|it| span(it.iter())).into_iter().chain(extremes),
        );
    }
    Ok(table.noting("Capacities and demands are those found in the instances, over all their dimensions."))
}

/// One number, or the range of several.
fn span<'a>(values: impl Iterator<Item = &'a u64> + Clone) -> Cell {
    match values.clone().min().zip(values.max()) {
        Some((&low, &high)) if low < high => {
            Cell::showing(format!("{low}–{high}"), [("from", low as f64), ("to", high as f64)])
        }
        Some((value, _)) => value.into(),
        None => "–".into(),
    }
}
