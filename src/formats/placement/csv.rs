//! A packing as a table of `name`, `bin` and `item`, one row to an item.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};
use std::io::{self, Write};

use indexmap::IndexMap;

use super::Placement;
use crate::Packing;
use crate::error::{Error, Result, bail, error};
use crate::formats::Workload;
use crate::formats::quantity::Quantity;
use crate::formats::table::{DELIMITERS, Sheet, guard, io_error, same_heading, unguard};
use crate::wording::quoted;

const HEADINGS: [&str; 3] = ["name", "bin", "item"];

/// An item without a name goes by its position.
fn name_of(workload: &Workload, item: usize) -> Cow<'_, str> {
    workload.item_name(item).map_or_else(|| item.to_string().into(), Cow::from)
}

pub(crate) fn write(workload: &Workload, packing: &Packing, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(HEADINGS).map_err(io_error)?;
    for item in 0..workload.instance().len() {
        writer.serialize((guard(&name_of(workload, item)), packing.bin_of(item), item)).map_err(io_error)?;
    }
    writer.flush()
}

/// Bins are numbers or names. Without an `item` column, equal names go to their items in order.
pub(super) fn parse(text: &str, workload: &Workload) -> Result<Placement> {
    let find = |cells: &[String], heading: &str| cells.iter().position(|cell| same_heading(cell, heading));
    let sheet = Sheet::find(text, DELIMITERS, |cells| {
        HEADINGS.iter().filter_map(|heading| find(cells, heading)).count()
    })?;
    let [name_column, bin_column, item_column] = HEADINGS.map(|heading| find(&sheet.headings, heading));
    let Some(bin_column) = bin_column.filter(|_| name_column.or(item_column).is_some()) else {
        bail!(at sheet.header_line, "expected a column `bin`, and a column `name` or `item`");
    };
    let items = workload.instance().len();
    let mut by_name: HashMap<String, VecDeque<usize>> = HashMap::new();
    for item in (0..items).filter(|_| item_column.is_none()) {
        by_name.entry(name_of(workload, item).trim().to_owned()).or_default().push_back(item);
    }
    let mut bins: IndexMap<String, Vec<usize>> = IndexMap::new();
    let mut are_numbers: Option<bool> = None;
    let mut rows = sheet.rows();
    while let Some(row) = rows.next_row()? {
        let wrong = |cause: String| Error::failed_check(cause).at_line(row.line);
        let name = name_column.map(|column| row.text(column));
        let item: usize = match (item_column.map(|column| row.value(column)), name) {
            (Some(item), _) => {
                Quantity::parse_count(item).map_err(|cause| error!(at row.line, "`item`: {cause}"))? as usize
            }
            (None, name) => {
                let name = name.unwrap_or_default();
                let key =
                    if by_name.contains_key(unguard(name).trim()) { unguard(name).trim() } else { name };
                let copies = by_name
                    .get_mut(key)
                    .ok_or_else(|| wrong(format!("there is no item {}", quoted(name))))?;
                copies
                    .pop_front()
                    .ok_or_else(|| wrong(format!("{} is packed more often than it exists", quoted(name))))?
            }
        };
        if let Some((name, known)) = name.zip(workload.item_name(item))
            && ![name, unguard(name).trim()].contains(&known.trim())
        {
            return Err(wrong(format!("item {item} is {}, not {}", quoted(known), quoted(name))));
        }
        match row.value(bin_column) {
            "" => return Err(wrong(format!("item {item} is in no bin"))),
            label => {
                let number = Quantity::parse_count(label).ok();
                // Among numbers, `n/a` is a slip and not another bin.
                if *are_numbers.get_or_insert(number.is_some()) != number.is_some() {
                    let first = bins.keys().next().map_or("", String::as_str);
                    bail!(at row.line, "of the bins {} and {}, only one is a number", quoted(first), quoted(label));
                }
                bins.entry(number.map_or_else(|| label.to_owned(), |number| number.to_string()))
                    .or_default()
                    .push(item);
            }
        }
    }
    bins.sort_by(|a, _, b, _| natord::compare(a, b));
    let labels: Vec<String> = bins.keys().cloned().collect();
    Ok(Placement { bins: bins.into_values().collect(), labels, ..Placement::default() })
}
