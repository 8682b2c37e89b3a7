//! The five categories, like the paper's Tables 3 and 7.

use super::{Material, Table};
use crate::Result;
use crate::analysis::Category;

pub(super) fn table(material: &Material<'_>) -> Result<Table> {
    let selection = material.selection().with_total("Total");
    let counts = material.analysis.category_counts(material.categories(), &selection)?;
    let mut table = Table::over("The new algorithms' best run", &selection);
    for category in Category::ALL {
        table.add_row(category.title(), counts.iter().map(|column| column[category as usize]));
    }
    table.add_row("Instances", counts.iter().map(|column| column.iter().sum::<i64>())).is_apart = true;
    Ok(table)
}
