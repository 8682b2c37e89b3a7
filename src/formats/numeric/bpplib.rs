//! BPPLIB's two formats: the number of rows, the capacity, then sizes (BPP) or sizes with copies (CSP).

use super::lines::{Copies, Lines};
use crate::Result;
use crate::formats::workload::builder::WorkloadBuilder;

pub(crate) fn read_bpp(lines: Lines<'_>) -> Result<Vec<WorkloadBuilder>> {
    read(lines, Copies::One)
}

pub(crate) fn read_csp(lines: Lines<'_>) -> Result<Vec<WorkloadBuilder>> {
    read(lines, Copies::LastColumn)
}

fn read(mut lines: Lines<'_>, copies: Copies) -> Result<Vec<WorkloadBuilder>> {
    let (rows, header) = lines.declared("the number of item rows")?;
    let mut builder = lines.capacities(1)?;
    lines.items(&mut builder, rows, header, copies)?;
    lines.end(rows, "item row", header)?;
    Ok(vec![builder])
}
