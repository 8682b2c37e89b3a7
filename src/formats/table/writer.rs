//! Writes a workload as a table that carries its own capacities.

use std::io::{self, Write};

use crate::formats::Workload;
use crate::formats::meaning::{CAPACITY_SUFFIX, same_heading};
use crate::formats::syntax::formula::guard;
use crate::formats::workload::{ItemRow, Resource};

pub(crate) fn write(workload: &Workload, delimiter: u8, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(out);
    let instance = workload.instance();
    let resources: Vec<String> = workload.resources.iter().map(Resource::heading).collect();
    // A resource may itself be called `name` or `count`.
    let unused = |headings: &[&str]| -> io::Result<String> {
        let free = headings.iter().find(|heading| !resources.iter().any(|name| same_heading(name, heading)));
        free.map(|&heading| heading.to_owned())
            .ok_or_else(|| io::Error::other("the resources' names leave no heading free"))
    };
    let mut header: Vec<String> = Vec::new();
    if workload.has_item_names() {
        header.push(unused(&["name", "id"])?);
    }
    header.extend(resources.iter().map(|name| guard(name).into_owned()));
    header.push(unused(&["count", "copies", "quantity", "replicas"])?);
    header.extend(resources.iter().map(|name| format!("{}{CAPACITY_SUFFIX}", guard(name))));
    writer.write_record(&header).map_err(io_error)?;

    let plain = |amounts: &[u64]| -> Vec<String> {
        workload
            .resources
            .iter()
            .zip(amounts)
            .map(|(resource, &amount)| resource.plain(amount).to_string())
            .collect()
    };
    let capacities = plain(instance.capacities());
    // With no items, a row of no copies still carries the capacities.
    let placeholder =
        instance.is_empty().then_some(ItemRow { name: None, demands: instance.capacities(), copies: 0 });
    for row in workload.rows().chain(placeholder) {
        let mut cells: Vec<String> = row.name.map(|name| guard(name).into_owned()).into_iter().collect();
        cells.extend(plain(row.demands));
        cells.push(row.copies.to_string());
        writer.write_record(cells.iter().chain(&capacities)).map_err(io_error)?;
    }
    writer.flush()
}

/// Keeps the kind of an I/O error, so that a closed pipe is still recognised.
pub(crate) fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
