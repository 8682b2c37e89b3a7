//! The definitions of generated classes, like the paper's Tables 1 and 2.

use indexmap::{IndexMap, IndexSet};

use crate::error::{Result, bail};
use crate::experiments::manifest::Class;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::{Cell, Table};

pub(super) fn table(input: &ExhibitInput<'_>) -> Result<Table> {
    let mut classes: Vec<(&Class, IndexMap<&str, String>)> = Vec::new();
    for class in &input.manifest.classes {
        let instances =
            input.selected.iter().filter(|&&at| input.instances()[at].class == class.name).count();
        if instances > 0 {
            classes.push((
                class,
                class.facts()?.into_iter().chain([("Instances", instances.to_string())]).collect(),
            ));
        }
    }
    if classes.is_empty() {
        bail!("this kind describes generated classes, and none of its instances is generated");
    }
    let headings: IndexSet<&str> = classes.iter().flat_map(|(_, facts)| facts.keys().copied()).collect();
    let headings: Vec<&str> = headings.into_iter().collect();
    let mut table = Table::new(&["Class"], &headings);
    table.columns.iter_mut().for_each(|column| column.is_text |= column.title == Class::DEMANDS);
    for (class, facts) in &classes {
        let cell = |heading: &&str| {
            let numbers = class.range_facts(heading).into_iter().map(|(name, value)| (name, value as f64));
            Cell::showing(facts.get(heading).map_or("–", String::as_str), numbers)
        };
        table.add_row(&class.name, headings.iter().map(cell));
    }
    Ok(table)
}
