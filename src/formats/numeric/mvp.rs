//! VPSolver's `.mvp`, with any bin types and one form of each item.

use super::free_layout::{Relining, read_in_any_layout};
use super::lines::{Line, Lines};
use crate::error::{Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::fleet::{BinRow, BinRows};
use crate::formats::workload::builder::WorkloadBuilder;
use crate::packing::problem::limits;

pub(crate) fn read(lines: Lines<'_>) -> Result<Vec<WorkloadBuilder>> {
    read_in_any_layout(lines, layout, read_lines)
}

fn layout(numbers: &mut Relining<'_>) -> Option<()> {
    let dimensions = numbers.count(1)?;
    for _ in 0..numbers.count(1)? {
        numbers.line(dimensions + 2)?;
    }
    for _ in 0..numbers.count(1)? {
        let forms = numbers.count(2)?;
        (0..forms).try_for_each(|_| numbers.line(dimensions).map(drop))?;
    }
    Some(())
}

fn read_lines(mut lines: Lines<'_>) -> Result<WorkloadBuilder> {
    let dimensions = lines.dimensions()?;

    // The bin types come first.
    let (bin_types, line) = lines.declared("the number of bin types")?;
    limits::check_bin_types(bin_types.try_into().unwrap_or(usize::MAX))
        .map_err(|error| error.at_line(line.number))?;
    let bins: Vec<BinRow> = (0..bin_types)
        .map(|_| bin_type(lines.expect("the last bin type")?, dimensions))
        .collect::<Result<_>>()?;
    let largest =
        |at: usize| bins.iter().map(|bin| bin.capacities[at]).fold(Quantity::ZERO, Quantity::max).to_string();
    let largest: Vec<String> = (0..dimensions).map(largest).collect();
    let mut builder = Line { number: bins[0].line, text: "" }.builder(largest.iter().map(String::as_str))?;
    let table = BinRows::new(bins, true)?;
    match table.rows[..] {
        // These are identical bins, which every algorithm can pack. A cost of 0 or 1 says nothing about them.
        [BinRow { count: None, cost, .. }] => {
            builder.cost_of_each_bin = Some(cost).filter(|cost| cost.decimals > 0 || cost.digits > 1)
        }
        _ => builder.bin_rows = Some(table),
    }

    // Each item type has a line with its forms and copies, and then a line for each form.
    let (rows, header) = lines.declared("the number of item types")?;
    let mut demands: Vec<Quantity> = Vec::new();
    for _ in 0..rows {
        let item = lines.expect("the last item type")?;
        item.check_width(2, "the number of forms and the number of copies")?;
        let fields: Vec<&str> = item.fields().collect();
        if item.count(fields[0], "the number of forms")? != 1 {
            bail!(at item.number, "a choice between forms of an item is not supported");
        }
        let form = lines.expect("the item's sizes")?;
        form.check_width(dimensions, "a size per dimension")?;
        form.sizes(form.fields(), &mut demands)?;
        builder.add(form.number, None, &demands, item.count(fields[1], "the number of copies")?)?;
    }

    lines.skip_vpsolver_options()?;
    lines.end(rows, "item type", header)?;
    Ok(builder)
}

/// Any negative supply is unlimited.
fn bin_type(line: Line<'_>, dimensions: usize) -> Result<BinRow> {
    line.check_width(dimensions + 2, "a capacity per dimension, the cost and the supply")?;
    let fields: Vec<&str> = line.fields().collect();
    let number = |field: &str, what: &str| {
        Quantity::parse_plain(field).map_err(|error| error.about(what).at_line(line.number))
    };
    let supply = fields[dimensions + 1];
    let is_unlimited =
        supply.strip_prefix('-').is_some_and(|amount| matches!(Quantity::parse_count(amount), Ok(1..)));
    Ok(BinRow {
        line: line.number,
        name: String::new(),
        capacities: fields[..dimensions]
            .iter()
            .map(|field| number(field, "a capacity"))
            .collect::<Result<_>>()?,
        cost: number(fields[dimensions], "the cost")?,
        count: (!is_unlimited).then(|| line.count(supply, "the supply")).transpose()?,
        is_cordoned: false,
        labels: Vec::new(),
    })
}
