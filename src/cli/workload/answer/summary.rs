//! `pack`'s output for people.

use std::io::{self, Write};

use super::content::Answer;
use super::measure::Measure;
use super::unplaced;
use crate::cli::terminal::Align::{self, Left, Right};
use crate::cli::terminal::write_columns;
use crate::formats::meaning::same_heading;
use crate::formats::{ColumnUse, Workload};
use crate::wording::{counted, listed, printable, thousands};

const MAX_BINS_LISTED: usize = 30;
const MAX_NAMES_LISTED: usize = 12;
const MAX_UNUSED_LISTED: usize = 10;
const MAX_UNCHECKED_LISTED: usize = 8;

pub(super) fn write(answer: &Answer<'_>, out: &mut dyn Write) -> io::Result<()> {
    let facts: Vec<Vec<String>> =
        facts(answer).into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect();
    write_columns(out, &[Left, Left], &facts)?;
    write_mix(answer, out)?;
    write_resources(answer, out)?;
    write_unplaced(answer, out)
}

/// How good the packing is, and how it was found.
fn facts(answer: &Answer<'_>) -> Vec<(&'static str, String)> {
    let (workload, measure) = (answer.workload, Measure::of(answer.workload));
    let (reached, bound) = (answer.packing.objective(), answer.bound());
    let stock: Option<u128> = workload.bin_types().iter().map(|it| it.count().map(u128::from)).sum();
    let of_stock = stock.filter(|_| answer.fleet.is_some()).map(|stock| format!(" of {}", thousands(stock)));
    let bins = thousands(answer.packing.bin_count()) + &of_stock.unwrap_or_default();

    let mut facts: Vec<(&str, String)> = vec![
        match workload.has_costs() {
            true => ("Cost", format!("{}, verified", measure.number(reached.cost))),
            false => ("Bins", format!("{bins}, verified")),
        },
        ("Lower bound", measure.number(bound.cost)),
        match reached.unplaced {
            0 => ("Gap", measure.gap(reached.cost, bound.cost)),
            _ => (
                "Gap",
                format!(
                    "{}, among the packings that place as many items",
                    measure.number(reached.cost - bound.cost)
                ),
            ),
        },
    ];
    let unchecked = unchecked_lines(workload).enumerate();
    facts.splice(1..1, unchecked.map(|(line, text)| (if line == 0 { "Not checked" } else { "" }, text)));
    if workload.has_costs() {
        facts.extend(saving(answer).map(|saving| ("Saving", saving)));
        facts.push(("Bins", bins));
    }
    let mut unused: Vec<String> = answer.unused_hosts().into_iter().map(printable).collect();
    if let Some(more @ 1..) = unused.len().checked_sub(MAX_UNUSED_LISTED) {
        unused.splice(
            MAX_UNUSED_LISTED..,
            [format!("and {} more, which --format json lists", thousands(more))],
        );
    }
    facts.extend((!unused.is_empty()).then(|| ("Unused", listed(unused))));
    facts.push(("Items", thousands(workload.instance().len())));
    if reached.unplaced > 0 {
        facts
            .push(("Unplaced", format!("{}; {}", thousands(reached.unplaced), answer.verdict_on_unplaced())));
    }

    let seed = if answer.is_randomised { format!(", seed {}", answer.seed) } else { String::new() };
    facts.push(("Algorithm", format!("{}{seed}", answer.algorithm)));
    facts
        .extend(answer.time_limit.map(|limit| ("Time limit", humantime::format_duration(limit).to_string())));
    if answer.histogram.values().sum::<u64>() > 1 {
        facts.push((
            "Runs",
            listed(answer.histogram.iter().map(|(bins, runs)| format!("{runs} × {}", counted(bins, "bin")))),
        ));
    }
    facts
}

/// The first of what the answer does not cover, and how much more there is.
pub(in crate::cli) fn unchecked_lines(workload: &Workload) -> impl Iterator<Item = String> {
    let more = workload.unchecked().len().saturating_sub(MAX_UNCHECKED_LISTED);
    let more = (more > 0).then(|| format!("and {} more, which --format json lists", thousands(more)));
    workload.unchecked().iter().take(MAX_UNCHECKED_LISTED).cloned().chain(more)
}

/// The saving against the best single type. If that might be cheaper than was found, the saving that is certain
/// follows.
fn saving(answer: &Answer<'_>) -> Option<String> {
    let (single, cost, measure) =
        (answer.fleet.as_ref()?.single_type?, answer.packing.cost(), Measure::of(answer.workload));
    let name = printable(answer.workload.bin_types()[single.bin_type].name());
    let fleet = format!("{} × {name} for {}", thousands(single.bins), measure.number(single.cost));
    let saved = single.cost.checked_sub(cost)?;
    let amount =
        format!("{} ({:.1}%)", measure.number(saved), 100.0 * saved as f64 / single.cost.max(1) as f64);
    Some(match (saved, single.cost_bound == single.cost) {
        (0, true) => format!("none against the best single type, {fleet}"),
        (0, false) => format!("none against the best single type found, {fleet}"),
        (_, true) => format!("{amount} against the best single type, {fleet}"),
        (_, false) => {
            let certain = measure.number(single.cost_bound.saturating_sub(cost));
            format!("{amount} against the best single type found, {fleet}; at least {certain} against any")
        }
    })
}

fn write_block(out: &mut dyn Write, columns: &[(&str, Align)], rows: Vec<Vec<String>>) -> io::Result<()> {
    let (headings, alignments): (Vec<String>, Vec<Align>) =
        columns.iter().map(|&(it, align)| (it.to_owned(), align)).unzip();
    writeln!(out)?;
    write_columns(out, &alignments, &[vec![headings], rows].concat())
}

/// How many bins of each type are used. A list of single hosts has nothing to say here.
fn write_mix(answer: &Answer<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (table, measure) = (answer.workload.bin_types(), Measure::of(answer.workload));
    if table.iter().all(|it| it.count().is_some_and(|count| count <= 1)) || answer.packing.bin_count() == 0 {
        return Ok(());
    }
    let mut bin_types = answer.packing.bin_types();
    bin_types.sort_unstable();
    let row = |same: &[usize]| {
        let bin_type = &table[same[0]];
        let of_stock = bin_type.count().map(|count| format!(" of {}", thousands(count))).unwrap_or_default();
        let costs = [1, same.len() as u128].map(|bins| measure.number(bins * u128::from(bin_type.cost())));
        [[printable(bin_type.name()), thousands(same.len()) + &of_stock], costs].concat()
    };
    let columns = [("Type", Left), ("Bins", Right), ("Each", Right), ("Cost", Right)];
    write_block(
        out,
        &columns[..if answer.workload.has_costs() { 4 } else { 2 }],
        bin_types.chunk_by(usize::eq).map(row).collect(),
    )
}

/// Which columns each resource was read from, and which resource is the bottleneck.
fn write_resources(answer: &Answer<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut columns = vec![
        ("Resource", Left),
        ("Capacity", Right),
        ("Demand", Right),
        ("Bins needed", Right),
        ("Used", Right),
        ("", Left),
    ];
    let mut rows: Vec<Vec<String>> = Vec::new();
    for (resource, used) in answer.workload.resources().iter().zip(answer.uses()) {
        rows.push(vec![
            printable(&resource.name),
            if answer.fleet.is_some() {
                resource.roughly(used.capacity)
            } else {
                resource.in_unit(used.capacity)
            },
            resource.roughly(used.total),
            format!("{:.2}", used.bins_needed),
            format!("{:.1}%", 100.0 * used.share),
            if used.is_binding { "bottleneck".to_owned() } else { String::new() },
        ]);
    }

    // The columns are shown unless each is plainly the name of its capacity.
    let resources = answer.workload.resources();
    let is_plain = |name: &str, it: &ColumnUse| same_heading(name, &it.heading) && !it.is_inferred;
    let files = resources.iter().filter(|it| !matches!(&it.columns[..], [only] if is_plain(&it.name, only)));
    for file in 0..files.map(|it| it.columns.len()).max().unwrap_or(0) {
        let position = columns.len() - 1;
        columns.insert(position, (["Items' column", "Bins' column"][file], Left));
        for (row, resource) in rows.iter_mut().zip(resources) {
            let shown = |it: &ColumnUse| {
                printable(&it.heading) + if it.unit.is_empty() { "" } else { " in " } + &it.unit
            };
            row.insert(position, resource.columns.get(file).map(shown).unwrap_or_default());
        }
    }

    // Unequal bins have no common size to count in.
    if answer.fleet.is_some() {
        columns.remove(3);
        rows.iter_mut().for_each(|row| _ = row.remove(3));
    }
    write_block(out, &columns, rows)
}

fn write_unplaced(answer: &Answer<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (left_out, others) = unplaced::explain(answer.workload, &answer.packing);
    let mut rows: Vec<Vec<String>> = left_out.into_iter().map(|it| vec![it.label, it.reason]).collect();
    rows.extend((others > 0).then(|| vec![format!("and {} more", thousands(others))]));
    if rows.is_empty() { Ok(()) } else { write_block(out, &[("Unplaced", Left), ("Reason", Left)], rows) }
}

/// The bins themselves, if they are few enough to read.
pub(super) fn write_bins(answer: &Answer<'_>, out: &mut dyn Write) -> io::Result<()> {
    match answer.packing.bin_count() {
        0 => return Ok(()),
        1..=MAX_BINS_LISTED => {}
        _ => return writeln!(out, "\nFor each item's bin, add --format csv or --format json."),
    }
    let name = |item: &usize| answer.workload.item_name(*item).map_or_else(|| item.to_string(), printable);
    let mut rows: Vec<Vec<String>> = Vec::new();
    for (bin, items) in answer.workload.bin_names(&answer.packing).iter().zip(answer.packing.bins()) {
        let groups = items.chunk_by(|a, b| name(a) == name(b)).take(MAX_NAMES_LISTED);
        let hidden = items.len() - groups.clone().map(<[usize]>::len).sum::<usize>();
        let names = groups.map(|copies| match copies {
            [only] => name(only),
            _ => format!("{} × {}", copies.len(), name(&copies[0])),
        });
        let more = if hidden > 0 { format!(" and {} more", thousands(hidden)) } else { String::new() };
        rows.push(vec![printable(bin), listed(names) + &more]);
    }
    write_block(
        out,
        &[if answer.fleet.is_some() { ("Host", Left) } else { ("Bin", Right) }, ("Items", Left)],
        rows,
    )
}
