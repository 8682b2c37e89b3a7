//! Kubernetes objects as rows: one for each pod, or for each object that makes pods. Nodes are read as hosts.

mod cluster;
mod documents;
mod helm;
mod inventory;
mod nodes;
mod objects;
mod ownership;
mod requests;
mod scheduling;
mod values;

pub(super) use cluster::Cluster;
pub(super) use documents::looks_like_kubernetes;
pub(super) use nodes::Nodes;

use super::amounts::unit::Unit;
use super::meaning::Planner;
use super::options::ReadOption;
use super::table::{Cells, Columns, Items};
use super::workload::builder::WorkloadBuilder;
use super::{Capacities, ReadOptions};
use crate::error::{Result, bail};

pub(super) fn read(text: &str, options: &ReadOptions, planner: &Planner<'_>) -> Result<WorkloadBuilder> {
    if planner.needs_own_capacities() {
        let example = options.name(ReadOption::CapacitiesLike { cpu: 16, memory: "64Gi" });
        bail!("Kubernetes objects need a node's capacities, as in {example}");
    }
    if options.file.name_column.is_some() || options.file.count_column.is_some() {
        let [names, counts] = [ReadOption::Key("name_column"), ReadOption::Key("count_column")]
            .map(|option| options.name(option));
        bail!("Kubernetes objects have their own names and replicas; leave out {names} and {counts}");
    }
    let mut cluster = Cluster::read(text, options)?;
    let plan = planner.plan(&cluster.outline(options)?, None)?;
    let capacities = Capacities(plan.resources.iter().map(|it| it.capacity.clone()).collect());
    cluster.check_resources(&capacities, options)?;
    let overheads = cluster.taken_by_daemon_sets(&capacities)?;

    // The rows are chosen already, and Kubernetes leaves no doubt about its units.
    let (sheet, plain) = (cluster.sheet(capacities.names()), ReadOptions::default());
    let mut columns = Columns::find(&sheet.headings, &plan, &plain)?;
    (columns.name, columns.count) = (Some(0), Some(2));
    columns.resources.iter_mut().for_each(|column| column.unit = Unit::NONE);
    if options.has_annotations() {
        let first = sheet.headings.len();
        columns.annotations =
            (first..first + options.annotations().len()).map(|column| (column, false)).collect();
    }
    let (mut items, mut rows) = (Items::new(&plan, &plain, Cells::of_records())?, sheet.rows());
    items.builder.notes.splice(..0, cluster.notes);
    (items.builder.unchecked, items.builder.overheads) = (cluster.unchecked, overheads);
    while let Some(row) = rows.next_row()? {
        items.add(row, &columns, true)?;
    }
    items.finish()
}
