//! Each host of a placement on a line of its own: its name, how full it is, and the names of its items.
//!
//! The type has one size however many hosts there are, so the figure grows downwards. Hosts of one type with the same
//! items share a line.

use indexmap::IndexMap;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use crate::experiments::report::drawing::canvas::{Image, Legend};
use crate::experiments::report::drawing::marks::{Mark, Shape};
use crate::experiments::report::drawing::palette::{Area, BLUE, Drawn, GREY, GRID, SKY, VERMILION};
use crate::experiments::report::drawing::text::{anchored, font, label, text_width};
use crate::formats::Workload;
use crate::wording::{counted, thousands, with_decimals};
use crate::{Packing, Result};

const LINE: i32 = 22;
const MARGIN: i32 = 20;
const GAP: i32 = 16;
const BAR_WIDTH: i32 = 90;
const ITEMS_WIDTH: u32 = 560;
const MOST_RESOURCES: usize = 4;
/// Browsers draw no image that is much higher than these lines make it.
const MOST_LINES: usize = 5_000;
const MOST_LINES_PER_HOST: usize = 12;
/// The headings are repeated after this many lines, so that a screen always shows them.
const LINES_PER_HEADING: usize = 40;

struct Entry {
    host: String,
    /// The share of each shown resource that is used, or `None` if the host has none of it.
    loads: Vec<Option<f64>>,
    items: Vec<String>,
    is_unplaced: bool,
}

pub(crate) fn draw(workload: &Workload, packing: &Packing) -> Result<String> {
    let (shown, mut entries) = hosts(workload, packing);
    let unplaced = packing.unplaced();
    if !unplaced.is_empty() {
        let entry = Entry {
            host: "Unplaced".to_owned(),
            loads: Vec::new(),
            items: wrapped(workload, &unplaced),
            is_unplaced: true,
        };
        entries.insert(0, entry);
    }

    // Lay the entries out from the top, with `None` for a line of headings.
    let (mut layout, mut lines, mut next_heading): (Vec<(i32, Option<&Entry>)>, usize, usize) =
        (Vec::new(), 1, 0);
    let mut rest = entries.iter();
    while let Some(entry) = (lines < MOST_LINES).then(|| rest.next()).flatten() {
        if lines >= next_heading {
            layout.push((lines as i32 * LINE + LINE, None));
            (lines, next_heading) = (lines + 1, lines + LINES_PER_HEADING);
        }
        layout.push((lines as i32 * LINE + LINE, Some(entry)));
        lines += entry.items.len();
    }

    let names: Vec<String> = shown.iter().map(|&at| label(&workload.resources()[at].name)).collect();
    let host_width = entries.iter().map(|entry| text_width(&entry.host)).fold(40, u32::max) as i32;
    let widths = names.iter().map(|name| BAR_WIDTH.max(text_width(name) as i32));
    let mut starts: Vec<i32> = vec![MARGIN, MARGIN + host_width + GAP];
    widths.for_each(|width| starts.push(starts[starts.len() - 1] + width + GAP));
    let size = (
        starts[starts.len() - 1] as u32 + ITEMS_WIDTH + MARGIN as u32,
        (lines as i32 * LINE + 2 * LINE) as u32,
    );

    let legend = [(BLUE, "Fullest resource"), (SKY, "Other resources"), (GRID, "Free")];
    let legend = legend.map(|(colour, text)| (Mark::new(Shape::Square, colour), text));
    let image = Image::new(size, &Legend::of_markers(&legend), |figure| {
        figure.draw_text(
            &title(workload, packing, shown.len()),
            &anchored(HPos::Left),
            (MARGIN, LINE / 2),
        )?;
        for &(y, entry) in &layout {
            let rule = [(MARGIN, y - LINE / 2), (size.0 as i32 - MARGIN, y - LINE / 2)];
            figure.draw(&PathElement::new(rule, if entry.is_some() { GRID } else { GREY }))?;
            match entry {
                Some(entry) => draw_entry(figure, entry, &starts, y)?,
                None => draw_headings(figure, &names, &starts, y)?,
            }
        }
        match rest.len() {
            0 => Ok(()),
            more => {
                let remark =
                    format!("{} more are not shown; the placement as CSV has all", counted(more, "line"));
                figure.draw_text(&remark, &anchored(HPos::Left), (MARGIN, lines as i32 * LINE + LINE))
            }
        }
    })?;
    Ok(image.svg())
}

fn title(workload: &Workload, packing: &Packing, resources: usize) -> String {
    let instance = workload.instance();
    let placed = counted(instance.len() - packing.objective().unplaced, "item");
    let mut title = format!("{placed} on {}", counted(packing.bin_count(), "host"));
    if workload.has_costs() {
        title +=
            &format!(", at a cost of {}", with_decimals(packing.cost(), workload.unit_of_cost().decimals));
    }
    if resources < instance.dimensions() {
        title += &format!("; the {resources} most used of {}", counted(instance.dimensions(), "resource"));
    }
    title
}

/// The resources that are shown, and an entry for each distinct host.
fn hosts(workload: &Workload, packing: &Packing) -> (Vec<usize>, Vec<Entry>) {
    let (instance, bins, bin_types) = (workload.instance(), packing.bins(), packing.bin_types());
    let capacities = |bin: usize| {
        workload.bin_types().get(bin_types[bin]).map_or(instance.capacities(), |it| it.capacities())
    };
    let load = |bin: usize, at: usize| {
        let total: f64 = bins[bin].iter().map(|&item| instance.item(item)[at] as f64).sum();
        (capacities(bin)[at] > 0).then(|| total / capacities(bin)[at] as f64)
    };

    let usage: Vec<f64> =
        (0..instance.dimensions()).map(|at| (0..bins.len()).filter_map(|bin| load(bin, at)).sum()).collect();
    let mut shown: Vec<usize> = (0..usage.len()).collect();
    shown.sort_by(|&a, &b| usage[b].total_cmp(&usage[a]));
    shown.truncate(MOST_RESOURCES);
    shown.sort_unstable();

    type Content<'a> = Vec<(&'a [u64], Result<&'a str, usize>)>;
    let mut alike: IndexMap<(usize, Content<'_>), Vec<usize>> = IndexMap::new();
    for (bin, items) in bins.iter().enumerate() {
        let content = items.iter().map(|&item| (instance.item(item), workload.item_name(item).ok_or(item)));
        alike.entry((bin_types[bin], content.collect())).or_default().push(bin);
    }
    let names = workload.bin_names(packing);
    let entries = alike.into_values().map(|same| Entry {
        host: match same[..] {
            [only] => label(&names[only]),
            _ => format!("{} and {} alike", label(&names[same[0]]), thousands(same.len() - 1)),
        },
        loads: shown.iter().map(|&at| load(same[0], at)).collect(),
        items: wrapped(workload, &bins[same[0]]),
        is_unplaced: false,
    });
    let entries: Vec<Entry> = entries.collect();
    (shown, entries)
}

/// The names of some items, in lines that fit their column.
fn wrapped(workload: &Workload, items: &[usize]) -> Vec<String> {
    let name = |item: &usize| workload.item_name(*item).map_or_else(|| item.to_string(), label);
    let (mut lines, mut line, mut named): (Vec<String>, String, usize) = Default::default();
    for copies in items.chunk_by(|a, b| name(a) == name(b)) {
        let text = if copies.len() == 1 {
            name(&copies[0])
        } else {
            format!("{} × {}", thousands(copies.len()), name(&copies[0]))
        };
        if !line.is_empty() && text_width(&line) + text_width(&text) > ITEMS_WIDTH {
            lines.push(std::mem::take(&mut line).trim_end().to_owned());
        }
        if lines.len() == MOST_LINES_PER_HOST {
            line = format!("and {} more", thousands(items.len() - named));
            break;
        }
        named += copies.len();
        line += &if named < items.len() { text + ", " } else { text };
    }
    lines.push(line);
    lines
}

fn draw_headings(figure: &Area<'_>, resources: &[String], starts: &[i32], y: i32) -> Drawn {
    let bold = TextStyle { font: font().font.style(FontStyle::Bold), ..anchored(HPos::Left) };
    let headings = ["Host"].into_iter().chain(resources.iter().map(String::as_str)).chain(["Items"]);
    headings.zip(starts).try_for_each(|(heading, &x)| figure.draw_text(heading, &bold, (x, y)))
}

fn draw_entry(figure: &Area<'_>, entry: &Entry, starts: &[i32], y: i32) -> Drawn {
    let style = if entry.is_unplaced { anchored(HPos::Left).color(&VERMILION) } else { anchored(HPos::Left) };
    figure.draw_text(&entry.host, &style, (starts[0], y))?;

    let fullest = entry.loads.iter().flatten().copied().fold(0.0, f64::max);
    for (load, &x) in entry.loads.iter().zip(&starts[1..]) {
        let Some(load) = *load else { continue };
        let colour = if load == fullest { BLUE } else { SKY };
        for (width, colour) in [(BAR_WIDTH, GRID), ((load * f64::from(BAR_WIDTH)).round() as i32, colour)] {
            figure.draw(&Rectangle::new([(x, y - 6), (x + width, y + 6)], colour.filled()))?;
        }
    }
    (0..).zip(&entry.items).try_for_each(|(line, text)| {
        figure.draw_text(text, &style, (starts[starts.len() - 1], y + line * LINE))
    })
}
