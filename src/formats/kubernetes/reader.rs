//! Reading the pods of a file as items.

use super::cluster::Cluster;
use super::documents::Part;
use super::node_rules::{NodeList, hosts_as_nodes};
use crate::error::{Result, bail};
use crate::formats::ReadOptions;
use crate::formats::amounts::unit::Unit;
use crate::formats::meaning::Planner;
use crate::formats::options::ReadOption;
use crate::formats::table::{Cells, Columns, Items};
use crate::formats::workload::builder::WorkloadBuilder;

pub(in crate::formats) fn read(
    files: &[Part<'_>],
    options: &ReadOptions,
    planner: &Planner<'_>,
) -> Result<WorkloadBuilder> {
    if planner.needs_own_capacities() {
        let example = options.name(ReadOption::CapacitiesLike { cpu: 16, memory: "64Gi" });
        bail!("Kubernetes objects need a node's capacities, as in {example}");
    }
    if options.file.name_column.is_some() || options.file.count_column.is_some() {
        let [names, counts] = [ReadOption::Key("name_column"), ReadOption::Key("count_column")]
            .map(|option| options.name(option));
        bail!("Kubernetes objects have their own names and replicas; leave out {names} and {counts}");
    }
    let mut cluster = Cluster::read(files, options)?;
    let mut plan = planner.plan(&cluster.outline(options)?, None)?;
    let capacities = plan.capacities();
    if let Some(bins) = plan.bins.as_ref().filter(|_| plan.nodes.is_empty()) {
        plan.nodes = hosts_as_nodes(&bins.rows, &cluster.pods);
    }
    let nodes =
        (!plan.nodes.is_empty() && !options.rules.ignore_pod_rules).then(|| NodeList::new(&plan.nodes));
    let rules = cluster.translate_rules(nodes.as_ref(), options);
    cluster.check_resources(&capacities, options)?;
    let overheads = cluster.daemon_sets.overheads(&capacities, nodes.as_ref(), &cluster.pods)?;
    cluster.notes.extend(cluster.daemon_sets.note(&capacities, &overheads));

    // The rows are chosen already, and Kubernetes leaves no doubt about its units.
    let (sheet, plain) = (cluster.sheet(capacities.names()), ReadOptions::default());
    let mut columns = Columns::find(&sheet.headings, &plan, &plain)?;
    (columns.name, columns.count) = (Some(0), Some(2));
    columns.resources.iter_mut().for_each(|column| column.unit = Unit::NONE);
    columns.annotations =
        (sheet.headings.len()..).zip(options.annotations()).map(|(column, _)| (column, false)).collect();
    let (mut items, mut rows) = (Items::new(&plan, &plain, Cells::of_records())?, sheet.rows());
    (items.builder.rules, items.builder.pod_rules) = (rules, cluster.checked);
    items.builder.row_owners = cluster.pods.iter().map(|pods| pods.top_owner[1..].join("/")).collect();
    items.builder.notes.splice(..0, cluster.notes);
    (items.builder.unchecked, items.builder.overheads) = (cluster.unchecked, overheads);
    while let Some(row) = rows.next_row()? {
        items.add(row, &columns, true)?;
    }
    items.finish()
}
