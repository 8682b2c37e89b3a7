//! OR-Library: the number of instances; then for each a name, a line with the capacity, the number
//! of items and the best known result, and the sizes.

use super::lines::{Copies, Lines};
use crate::error::{Result, bail};
use crate::formats::workload::builder::WorkloadBuilder;
use crate::wording::{counted, quoted};

pub(crate) fn read(mut lines: Lines<'_>) -> Result<Vec<WorkloadBuilder>> {
    let (instances, first_line) = lines.declared("the number of instances")?;
    if instances == 0 {
        bail!(at first_line.number, "the file declares no instance");
    }
    let mut builders: Vec<WorkloadBuilder> = Vec::new();
    for read in 0..instances {
        let Some(name) = lines.next() else {
            bail!(at first_line.number, "declares {}, but the file ends after {read}", counted(instances, "instance"));
        };
        name.check_room_after(&builders)?;
        if name.text.parse::<f64>().is_ok() {
            bail!(at name.number, "expected an instance's name, found {}; is the item count before it too low?", quoted(name.text));
        }
        let header = lines.expect("the instance's header")?;
        // The best known result is not always the optimum, so it is not used.
        header.check_width(3, "the capacity, the number of items and the best known result")?;
        let fields: Vec<&str> = header.fields().collect();
        let mut builder = header.builder(header.fields().take(1))?;
        builder.name = Some(name.text.to_owned());
        lines.items(&mut builder, header.count(fields[1], "the number of items")?, header, Copies::One)?;
        builders.push(builder);
    }
    lines.end(instances, "instance", first_line)?;
    Ok(builders)
}
