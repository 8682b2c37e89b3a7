//! What a plan tells the user: the columns that it uses, and those that it leaves.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::column::Column;
use super::header::resource_of;
use super::heading::{Heading, key};
use super::outline::Outline;
use super::plan::{Leftover, Plan};
use super::sense::{Form, Sense};
use super::vocabulary::{Convention, Meaning};
use crate::formats::ReadOptions;
use crate::formats::amounts::unit::Unit;
use crate::wording::{listed, quoted, some_names, thousands};

/// The positions of the columns that a plan has no use for.
pub(super) fn ignored(outline: &Outline, plan: &Plan, options: &ReadOptions) -> Vec<usize> {
    let roles = plan.name.headings().iter().take(1).chain(plan.count.headings());
    let rules = plan.annotations.iter().map(|it| &it.column);
    let used =
        [outline.all_named(roles.chain(rules)), outline.labels_among(&options.file.conditions)].concat();
    let resources: HashSet<String> = plan.resources.iter().map(|it| key(&it.heading)).collect();
    let is_ours = |column: &Column| {
        let has_resource = |name: &str| outline.columns.iter().any(|it| it.key == key(name));
        column.key.is_empty()
            || column.heading == "demands"
            || resource_of(&column.heading).is_some_and(has_resource)
    };
    let is_ignored = |position: &usize| {
        let column = &outline.columns[*position];
        !used.contains(position) && !resources.contains(&column.key) && !is_ours(column)
    };
    (0..outline.columns.len()).filter(is_ignored).collect()
}

/// The ignored columns of the items that may hold demands, those of known resources first.
pub(super) fn leftovers(items: &Outline, ignored: &[usize], plan: &Plan) -> IndexMap<String, Leftover> {
    let packed: Vec<Sense> = plan.resources.iter().map(|it| Column::new(&it.heading).sense).collect();
    let may_be_demand = |column: &&Column| match column.sense {
        Sense::Resource(_, Form::Plain) => true,
        Sense::Resource(kind, Form::Usage) if packed.iter().any(|it| it.kind() == Some(kind)) => false,
        Sense::Unknown | Sense::Resource(..) if column.has_sizes() => true,
        // Two headings of an aligned table may have run together, as in `BOOTDISK(GB) PID`.
        Sense::Identifier => column.has_sizes() && column.unit.is_some(),
        sense => sense.may_be_resource() && !column.is_text() && !Meaning::Copies.is_in(&column.key),
    };
    let mut columns: Vec<&Column> =
        ignored.iter().map(|&it| &items.columns[it]).filter(may_be_demand).collect();
    columns.sort_by_key(|column| (!column.sense.is_plain(), column.sense.kind().is_none()));
    columns.into_iter().map(Leftover::entry).collect()
}

/// One line for the roles, one for the resources whose columns have other names, and so on.
pub(super) fn on_columns(outline: &Outline, plan: &Plan, ignored: &[usize]) -> Vec<String> {
    const IGNORED_SHOWN: usize = 12;
    let from = |purpose: &str, name: &String| {
        let heading = outline.all_named([name]).first().map_or(name, |&column| &outline.headings[column]);
        format!("{purpose} from {}", quoted(heading))
    };
    let mut roles: Vec<String> = Vec::from_iter(plan.name.headings().first().map(|it| from("names", it)));
    roles.extend(plan.count.headings().first().map(|it| from("counts", it)));
    roles.extend(plan.annotations.iter().map(|it| from(it.purpose.noun(), &it.column)));
    if !ignored.is_empty() {
        let shown = listed(ignored.iter().take(IGNORED_SHOWN).map(|&it| quoted(&outline.headings[it])));
        let more = ignored.len().checked_sub(IGNORED_SHOWN).filter(|&more| more > 0);
        roles.push(format!(
            "ignoring {shown}{}",
            more.map(|it| format!(" and {} more", thousands(it))).unwrap_or_default()
        ));
    }

    let renamed = plan.resources.iter().filter_map(|resource| {
        let name = resource.capacity.name.as_deref().filter(|name| key(name) != key(&resource.heading))?;
        Some(format!("{} is the column {}", quoted(name), quoted(&resource.heading)))
    });
    let is_packed = |column: &&Column| plan.resources.iter().any(|it| it.heading == column.heading);
    let in_mebibytes =
        outline.columns.iter().filter(|it| it.convention == Some(Convention::Mebibytes) && !it.is_unit_given);
    let convention = in_mebibytes.filter(is_packed).zip(outline.program).map(|(column, program)| {
        format!("this is a table of {program}, so a bare number under {} is in MiB", quoted(&column.heading))
    });
    let ignored = || ignored.iter().map(|&it| &outline.columns[it]);
    let of_time = some_names(
        ignored()
            .filter(|it| Meaning::Trace.is_in(&key(&Heading::parse(&it.heading).stem)))
            .map(|it| it.heading.as_str()),
    );
    let of_time = (!of_time.is_empty()).then(|| {
        format!(
            "times are not modelled, such as those in {of_time}: all rows are packed at once and stay for ever, \
             and a row that records a departure counts as another item"
        )
    });
    [summed_up(roles), summed_up(renamed)].into_iter().flatten().chain(convention).chain(of_time).collect()
}

/// Says which bare capacities were taken to be in the unit of their column.
pub(super) fn on_borrowed_units(plan: &Plan) -> Option<String> {
    summed_up(plan.resources.iter().filter_map(|resource| {
        let capacity = &resource.capacity;
        let name = capacity.name.as_deref().filter(|name| Heading::parse(name).unit == Unit::NONE)?;
        let amount = if resource.columns.len() == 1 { capacity.quantity.to_string() } else { String::new() };
        (capacity.counted_in != Unit::NONE).then(|| {
            format!(
                "the capacity of {} is in its column's unit: {amount}{}",
                quoted(name),
                capacity.counted_in.symbol
            )
        })
    }))
}

/// Remarks of one kind as one note, or none if there are none.
pub(in crate::formats) fn summed_up(remarks: impl IntoIterator<Item = String>) -> Option<String> {
    const SHOWN: usize = 8;
    let mut remarks: Vec<String> = remarks.into_iter().collect();
    if let Some(more @ 1..) = remarks.len().checked_sub(SHOWN) {
        remarks.splice(SHOWN.., [format!("and {} more", thousands(more))]);
    }
    (!remarks.is_empty()).then(|| remarks.join("; "))
}
