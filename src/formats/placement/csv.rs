//! A packing as a table of `name`, `bin` and `item`, one row to an item. With a table of bins, `host` follows.

use std::collections::{HashMap, VecDeque};
use std::io::{self, Write};

use indexmap::IndexMap;

use super::unverified::Placement;
use crate::Packing;
use crate::error::{Error, Result, bail, error};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::meaning::{same_heading, usual_count, usual_name};
use crate::formats::options::Filter;
use crate::formats::rows::{Fit, Row, Sheet, has_no_value};
use crate::formats::syntax::formula::{guard, unguard};
use crate::formats::table::io_error;
use crate::formats::{ReadOptions, Workload};
use crate::packing::problem::UNPACKED;
use crate::packing::problem::limits::MAX_ITEMS;
use crate::wording::quoted;

const HEADINGS: [&str; 3] = ["name", "bin", "item"];
/// The headings that the column of bins may have, in order of preference.
pub(super) const BIN_HEADINGS: [&str; 5] = ["bin", "host", "node", "nodename", "hostname"];

pub(super) fn write(workload: &Workload, packing: &Packing, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let hosts = (!workload.bin_types().is_empty()).then(|| workload.bin_names(packing));
    writer.write_record(HEADINGS.into_iter().chain(hosts.as_ref().map(|_| "host"))).map_err(io_error)?;
    for (item, &bin) in packing.assignment().iter().enumerate() {
        let (name, bin) = (workload.name_or_position(item), Some(bin).filter(|&bin| bin != UNPACKED));
        match &hosts {
            Some(hosts) => {
                writer.serialize((guard(&name), bin, item, bin.map(|bin| guard(&hosts[bin as usize]))))
            }
            None => writer.serialize((guard(&name), bin, item)),
        }
        .map_err(io_error)?;
    }
    writer.flush()
}

struct PlacementColumns {
    name: Option<usize>,
    bin: Option<usize>,
    item: Option<usize>,
    count: Option<usize>,
}

fn position(headings: &[String], wanted: &str) -> Option<usize> {
    headings.iter().position(|heading| same_heading(heading, wanted))
}

impl PlacementColumns {
    /// The instance's own column options apply where the placement has such columns.
    fn find(headings: &[String], options: &ReadOptions) -> Self {
        let bin = BIN_HEADINGS.iter().find_map(|heading| position(headings, heading));
        let given = |flag: &Option<String>| position(headings, flag.as_deref().filter(|it| !it.is_empty())?);
        let is_free = |column: usize| Some(column) != bin;
        let item = position(headings, "item");
        let is_ours = item.is_some() || bin == position(headings, "bin");
        Self {
            name: given(&options.file.name_column)
                .filter(|_| item.is_none())
                .or_else(|| usual_name(headings, is_free)),
            bin,
            item,
            count: given(&options.file.count_column)
                .or_else(|| usual_count(headings, is_free).filter(|_| options.file.count_column.is_none()))
                .filter(|_| !is_ours),
        }
    }
}

pub(super) fn score(cells: &[String]) -> Fit {
    let PlacementColumns { name, bin, item, .. } = PlacementColumns::find(cells, &ReadOptions::default());
    (2 * usize::from(bin.is_some()) + usize::from(name.is_some()) + usize::from(item.is_some())).into()
}

pub(super) fn is_complete(headings: &[String]) -> bool {
    score(headings).found > 2
}

/// Finds the item that a row is about. Equal names go to their items in order.
struct ItemFinder<'a> {
    workload: &'a Workload,
    unplaced: HashMap<String, VecDeque<usize>>,
}

impl ItemFinder<'_> {
    fn item(&mut self, row: &Row, columns: &PlacementColumns) -> Result<usize> {
        let name = columns.name.map(|column| row.text(column));
        // A file that was written when the items had no names calls them by their positions.
        let as_position = name.and_then(|name| name.parse::<usize>().ok());

        // Without a column of positions, a name stands for its next copy that is not yet placed.
        let Some(column) = columns.item else {
            let name = name.unwrap_or_default();
            let key =
                if self.unplaced.contains_key(unguard(name).trim()) { unguard(name).trim() } else { name };
            return match self.unplaced.get_mut(key) {
                Some(copies) => copies.pop_front().ok_or_else(|| {
                    Error::failed_check(format!("{} is packed more often than it exists", quoted(name)))
                }),
                None => as_position
                    .filter(|_| columns.bin.is_some_and(|it| Quantity::parse_count(row.value(it)).is_ok()))
                    .ok_or_else(|| Error::failed_check(format!("there is no item {}", quoted(name)))),
            };
        };

        // With both columns, the name must be that of the item at the position.
        let item =
            Quantity::parse_count(row.value(column)).map_err(|cause| error!("`item`: {cause}"))? as usize;
        if let Some((name, known)) = name.zip(self.workload.item_name(item))
            && ![name, unguard(name).trim()].contains(&known.trim())
            && as_position != Some(item)
            && self.workload.owner_names(item).all(|owner| owner != name)
        {
            return Err(Error::failed_check(format!(
                "item {item} is {}, not {}",
                quoted(known),
                quoted(name)
            )));
        }
        Ok(item)
    }
}

/// Bins are numbers or names. The instance's own table will do, if it says where each item runs.
pub(super) fn parse(sheet: &Sheet<'_>, workload: &Workload, options: &ReadOptions) -> Result<Placement> {
    // With a table of bins, the name of a host says more than the number of a bin.
    let has_table = !workload.bin_types().is_empty();
    let host =
        BIN_HEADINGS[1..].iter().find_map(|heading| position(&sheet.headings, heading)).filter(|_| has_table);
    let columns = PlacementColumns::find(&sheet.headings, options);
    let Some(bin_column) = host.or(columns.bin).filter(|_| columns.name.or(columns.item).is_some()) else {
        bail!(at sheet.header_line, "expected a column `bin`, and a column `name` or `item`; `host` or `node` may stand for `bin`");
    };
    let filter = Filter::new(&options.file.conditions, |name| Ok(position(&sheet.headings, name)))?;

    // Items that share a name are handed out in their order.
    let mut finder = ItemFinder { workload, unplaced: HashMap::new() };
    for item in (0..workload.instance().len()).filter(|_| columns.item.is_none()) {
        finder.unplaced.entry(workload.name_or_position(item).trim().to_owned()).or_default().push_back(item);
        for owner in workload.owner_names(item) {
            finder.unplaced.entry(owner.to_owned()).or_default().push_back(item);
        }
    }

    let mut bins: IndexMap<String, Vec<usize>> = IndexMap::new();
    let mut are_numbers: Option<bool> = None;
    let mut rows = sheet.rows();
    while let Some(row) = rows.next_row()? {
        let label = row.value(bin_column);
        let is_item = |name: usize| finder.unplaced.contains_key(row.text(name)) || columns.item.is_some();
        // A total or a remark places nothing. If it is an item after all, the verifier reports it as unplaced.
        if !filter.keeps(row) || (has_no_value(label) && !columns.name.is_none_or(is_item)) {
            continue;
        }

        let copies = columns.count.map_or(Ok(1), |column| Quantity::parse_count(row.value(column)));
        for _ in 0..copies.map_err(|error| error.about("the count").at_line(row.line))?.min(MAX_ITEMS) {
            let item = finder.item(row, &columns).map_err(|error| error.at_line(row.line))?;
            if has_table {
                if !has_no_value(label) || workload.bin_types().iter().any(|it| it.name() == label) {
                    bins.entry(unguard(label).to_owned()).or_default().push(item);
                }
                continue;
            }
            let number = Quantity::parse_count(label).ok();
            if label.is_empty() || (has_no_value(label) && are_numbers != Some(true)) {
                let name =
                    workload.item_name(item).map_or_else(String::new, |name| format!(" ({})", quoted(name)));
                return Err(Error::failed_check(format!("item {item}{name} is in no bin")).at_line(row.line));
            }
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

    // Natural order puts `host2` before `host10`.
    bins.sort_by(|a, _, b, _| natord::compare(a, b));
    let labels: Vec<String> = bins.keys().cloned().collect();
    Ok(Placement { bins: bins.into_values().collect(), labels, ..Placement::default() })
}
