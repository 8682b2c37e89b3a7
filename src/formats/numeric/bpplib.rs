//! BPPLIB's two formats: the number of rows, the capacity, then sizes (BPP) or sizes with copies (CSP).

use super::{Copies, Draft, Lines};
use crate::Result;

pub(crate) fn read_bpp(lines: Lines<'_>) -> Result<Vec<Draft>> {
    read(lines, Copies::One)
}

pub(crate) fn read_csp(lines: Lines<'_>) -> Result<Vec<Draft>> {
    read(lines, Copies::LastColumn)
}

fn read(mut lines: Lines<'_>, copies: Copies) -> Result<Vec<Draft>> {
    let (rows, header) = lines.declared("the number of item rows")?;
    let mut draft = lines.capacities(1)?;
    lines.items(&mut draft, rows, header, copies)?;
    lines.end(rows, "item row", header)?;
    Ok(vec![draft])
}
