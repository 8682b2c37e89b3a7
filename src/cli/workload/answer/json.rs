//! `pack --format json`. `docs/formats.md` lists the fields, which later releases must keep.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::RawValue;

use super::content::Answer;
use crate::formats::Resource;
use crate::formats::placement::json::PackingWriter;
use crate::packing::problem::{volume_bound, volume_bound_of_fleet};

#[derive(Serialize)]
struct ResourceSummary<'a> {
    name: &'a str,
    /// Exact decimals, which a float could not hold.
    capacity: Box<RawValue>,
    total: Box<RawValue>,
    utilisation: f64,
    binding: bool,
}

/// Where a resource was read from.
#[derive(Serialize)]
struct Columns<'a> {
    resource: &'a str,
    items: Option<Column<'a>>,
    bins: Option<Column<'a>>,
}

#[derive(Serialize)]
struct Column<'a> {
    heading: &'a str,
    unit: &'a str,
}

impl<'a> Columns<'a> {
    fn of(resource: &'a Resource) -> Self {
        let column = |file: usize| {
            resource.columns.get(file).map(|it| Column { heading: &it.heading, unit: &it.unit })
        };
        Self { resource: &resource.name, items: column(0), bins: column(1) }
    }
}

#[derive(Serialize)]
struct SingleTypeSummary<'a> {
    name: &'a str,
    bins: usize,
    cost: Box<RawValue>,
    cost_bound: Box<RawValue>,
}

pub(super) fn write(answer: &Answer<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (workload, instance) = (answer.workload, answer.workload.instance());

    // Decimals are written as text, so that no float rounds them.
    let mut resources: Vec<ResourceSummary<'_>> = Vec::new();
    for (resource, used) in workload.resources().iter().zip(answer.uses()) {
        resources.push(ResourceSummary {
            name: &resource.name,
            capacity: RawValue::from_string(resource.plain(used.capacity).to_string())?,
            total: RawValue::from_string(resource.plain(used.total).to_string())?,
            utilisation: used.share,
            binding: used.is_binding,
        });
    }

    // The answer is a packing file with further fields, so `verify` reads it.
    let mut writer = PackingWriter::start(workload, &answer.packing, out)?;
    writer.field("algorithm", answer.algorithm)?;
    writer.field("seed", &answer.seed)?;
    writer.field("run", &answer.run)?;
    if let Some(limit) = answer.time_limit {
        writer.field("time_limit", &limit.as_secs_f64())?;
    }
    writer.sizes()?;
    if let Some(facts) = &answer.fleet {
        writer.cost("cost_bound", answer.bound().cost)?;
        writer.field("unplaced_bound", &answer.bound().unplaced)?;
        writer.field("unused_hosts", &answer.unused_hosts())?;
        let single_type = facts.single_type.filter(|_| workload.has_costs()).map(
            |it| -> io::Result<SingleTypeSummary<'_>> {
                let [cost, cost_bound] =
                    [it.cost, it.cost_bound].map(|cost| RawValue::from_string(workload.cost_as_text(cost)));
                Ok(SingleTypeSummary {
                    name: workload.bin_types()[it.bin_type].name(),
                    bins: it.bins,
                    cost: cost?,
                    cost_bound: cost_bound?,
                })
            },
        );
        writer.field("single_type", &single_type.transpose()?)?;
    } else if workload.has_costs() {
        writer.cost("cost_bound", answer.bound().cost)?;
    }
    let unplaced = answer.packing.objective().unplaced;
    let by_volume = workload
        .fleet()
        .map_or_else(|| volume_bound(instance), |it| volume_bound_of_fleet(instance, it, unplaced));
    writer.field("lower_bound", &answer.lower_bound)?;
    writer.field("volume_bound", &by_volume)?;
    writer.field("gap", &answer.gap())?;
    writer.field("optimal", &(answer.packing.objective() == answer.bound()))?;
    writer.field("histogram", &answer.histogram)?;
    writer.field("resources", &resources)?;
    writer.field("columns", &workload.resources().iter().map(Columns::of).collect::<Vec<Columns<'_>>>())?;
    writer.field("unchecked", workload.unchecked())?;
    writer.field("notes", workload.notes())?;
    if let Some(limit) = answer.max_items_per_bin {
        writer.field("max_items_per_bin", &limit)?;
    }
    writer.finish()
}
