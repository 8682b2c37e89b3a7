//! VPSolver's `.vbp`: dimensions, capacities, the number of rows, then demands and copies.

use std::io::{self, Write};

use super::free_layout::{Relining, read_in_any_layout};
use super::lines::{Copies, Lines};
use crate::Result;
use crate::formats::Workload;
use crate::formats::workload::builder::WorkloadBuilder;

pub(crate) fn read(lines: Lines<'_>) -> Result<Vec<WorkloadBuilder>> {
    read_in_any_layout(lines, layout, read_lines)
}

fn layout(numbers: &mut Relining<'_>) -> Option<()> {
    let dimensions = numbers.count(1)?;
    numbers.line(dimensions)?;
    (0..numbers.count(1)?).try_for_each(|_| numbers.line(dimensions + 1).map(drop))
}

fn read_lines(mut lines: Lines<'_>) -> Result<WorkloadBuilder> {
    let dimensions = lines.dimensions()?;
    let mut builder = lines.capacities(dimensions)?;
    let (rows, header) = lines.declared("the number of item rows")?;
    lines.items(&mut builder, rows, header, Copies::LastColumn)?;
    lines.skip_vpsolver_options()?;
    lines.end(rows, "item row", header)?;
    Ok(builder)
}

/// Other programs read only whole numbers, so decimals are written scaled.
pub(crate) fn write(workload: &Workload, out: &mut dyn Write) -> io::Result<()> {
    let instance = workload.instance();
    let capacities: Vec<String> = instance.capacities().iter().map(u64::to_string).collect();
    writeln!(out, "{}\n{}\n{}", instance.dimensions(), capacities.join(" "), workload.rows().len())?;
    for row in workload.rows() {
        for demand in row.demands {
            write!(out, "{demand} ")?;
        }
        writeln!(out, "{}", row.copies)?;
    }
    Ok(())
}
