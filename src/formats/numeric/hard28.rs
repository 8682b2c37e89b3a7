//! Schoenfield's Hard28: instances in the CSP format, each after a name in single quotes.

use super::lines::{Copies, Lines};
use crate::error::{Result, bail};
use crate::formats::workload::builder::WorkloadBuilder;
use crate::wording::quoted;

pub(crate) fn read(mut lines: Lines<'_>) -> Result<Vec<WorkloadBuilder>> {
    let mut builders: Vec<WorkloadBuilder> = Vec::new();
    let mut next = Some(lines.expect("the first instance")?);
    while let Some(line) = next {
        let Some(name) = line.text.strip_prefix('\'').and_then(|name| name.strip_suffix('\'')) else {
            bail!(at line.number, "expected an instance's name in single quotes, found {}", quoted(line.text));
        };
        line.check_room_after(&builders)?;
        let (rows, header) = lines.declared("the number of item rows")?;
        let mut builder = lines.capacities(1)?;
        builder.name = Some(name.split_whitespace().collect::<Vec<&str>>().join("_"));
        lines.items(&mut builder, rows, header, Copies::LastColumn)?;
        builders.push(builder);
        next = lines.next();
    }
    Ok(builders)
}
