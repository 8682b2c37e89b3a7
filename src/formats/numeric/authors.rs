//! Kolozsi and Balogh's instances: a count, the capacities, then a running number and the demands
//! of each item. Files with a known optimum also have lines of Hungarian prose.

use super::lines::{Line, Lines};
use crate::error::{Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::workload::builder::WorkloadBuilder;
use crate::wording::counted;

/// All lines of prose start with the definite article.
pub(crate) fn is_prose(first_word: &str) -> bool {
    ["a", "az"].iter().any(|article| article.eq_ignore_ascii_case(first_word))
}

pub(crate) fn read(mut lines: Lines<'_>) -> Result<Vec<WorkloadBuilder>> {
    let (count, header) = lines.declared("the number of dimensions")?;
    let mut capacities = lines.expect("the capacities")?;
    let has_prose = starts_with_prose(capacities);
    if has_prose {
        capacities = lines.expect("the capacities")?;
    }
    let mut builder = capacities.builder(capacities.fields())?;
    let dimensions = builder.dimensions();

    // Items are numbered from 1. A file with a planted optimum has sentences between them, and one at its end.
    let mut demands: Vec<Quantity> = Vec::new();
    while let Some(line) = lines.next() {
        if starts_with_prose(line) {
            // "Az 3. számú ládába ..." follows the items of the third planted bin.
            if line.fields().nth(1).is_some_and(|number| number.ends_with('.')) {
                continue;
            }
            builder.optimum = Some(closing_optimum(line, builder.items())?);
            lines.end(builder.items(), "item", line)?;
            break;
        }

        line.check_width(dimensions + 1, "the item's number, then a size per dimension")?;
        let mut fields = line.fields();
        let number = line.count(fields.next().unwrap_or(""), "the item's number")?;
        if number != builder.items() + 1 {
            bail!(at line.number, "expected item number {}, found {number}", builder.items() + 1);
        }
        line.sizes(fields, &mut demands)?;
        builder.add(line.number, None, &demands, 1)?;
    }

    if builder.items() == 0 || (has_prose && builder.optimum.is_none()) {
        let missing = if builder.items() == 0 { "its first item" } else { "its closing line" };
        bail!(at lines.number, "the file ends before {missing}");
    }
    // A few of the published files start with the number of items instead.
    if count != dimensions as u64 && count != builder.items() {
        let found = format!("{} and {}", counted(dimensions, "dimension"), counted(builder.items(), "item"));
        bail!(at header.number, "declares {count}, but the file has {found}");
    }
    Ok(vec![builder])
}

fn starts_with_prose(line: Line<'_>) -> bool {
    line.fields().next().is_some_and(is_prose)
}

/// The closing line states the number of items, in most published files one too many, and the optimum.
fn closing_optimum(line: Line<'_>, items: u64) -> Result<usize> {
    let numbers: Vec<u64> = line.fields().filter_map(|word| word.parse().ok()).collect();
    match numbers[..] {
        [stated, optimum] if (stated == items || stated == items + 1) && optimum <= items => {
            Ok(optimum as usize)
        }
        _ => {
            bail!(at line.number, "the closing line should state the {} above it and their optimum", counted(items, "item"))
        }
    }
}
