//! The plan for items and identical bins, whose capacities name the columns.

use super::column::Column;
use super::notes;
use super::outline::{Origin, Outline};
use super::plan::{Notation, Plan, PlannedResource};
use super::question::Questions;
use super::roles;
use super::units::Partners;
use crate::error::{Error, Result};
use crate::formats::amounts::capacities::Capacity;
use crate::formats::{Capacities, ReadOptions};

/// A file that carries its own capacities must always open, so a doubt about its units is only a note.
pub(super) fn plan_for_capacities(
    items: &Outline,
    capacities: &Capacities,
    are_own: bool,
    options: &ReadOptions,
) -> Result<Plan> {
    let at_header = |error: Error| items.blame(error);
    let (mut resources, mut questions, mut doubts): (Vec<PlannedResource>, Questions, Vec<String>) =
        Default::default();
    for capacity in &capacities.0 {
        let name = capacity.name.clone().unwrap_or_default();
        let position = match items.origin {
            Origin::Table => Some(items.named(&name).map_err(at_header)?),
            // Records may each have the column under another heading, or lack it.
            _ => items.find(&name).unwrap_or_else(|_| items.first_with_stem(&name)),
        };
        let absent = Column::new(&name);
        let columns = [position.map_or(&absent, |it| &items.columns[it]), &Column::of_capacity(capacity)];
        let partners = Partners { columns, is_capacity: true, wording: options.wording };
        let mut units = partners.units().map_err(at_header)?;
        let may_ask = !are_own && items.origin != Origin::Kubernetes;
        match units.doubt.take() {
            Some(doubt) if may_ask && !doubt.question.answers.is_empty() => {
                questions.add(at_header(doubt.question.into_error()))
            }
            doubt => doubts.extend(doubt.map(|it| it.note)),
        }

        let capacity = capacity.counted_as(units.word.as_ref(), units.notations[1].word.as_ref())?;
        let capacity =
            Capacity { counted_in: units.counted_in, ..capacity }.as_meant(options.file.binary_units)?;
        let ([notation, _], [column, _]) = (units.notations, units.uses);
        let notation = Notation { is_untested: notation.is_untested && !are_own, ..notation };
        resources.push(PlannedResource {
            capacity,
            wanted: name,
            heading: column.heading.clone(),
            notation,
            columns: vec![column],
        });
    }
    questions.ask()?;

    let mut plan = plan_of_items(items, resources, options)?;
    plan.closing_notes.extend(notes::summed_up(doubts));
    Ok(plan)
}

/// Adds the roles of the other columns to the resources.
pub(super) fn plan_of_items(
    items: &Outline,
    resources: Vec<PlannedResource>,
    options: &ReadOptions,
) -> Result<Plan> {
    let mut plan = Plan { resources, ..Plan::default() };
    if items.origin == Origin::Kubernetes {
        return Ok(plan);
    }
    // A column of hosts may have a heading that is also usual for names. A resource in a list takes no key.
    let resources = plan.resources.iter().filter(|_| items.origin != Origin::Lists);
    let taken = items.all_named(resources.map(|it| &it.heading).chain(&options.rules.pin_column));
    plan.name = roles::names_of_items(items, &taken, options).map_err(|error| items.blame(error))?;
    plan.count = roles::counts_of_items(items, &taken, options).map_err(|error| items.blame(error))?;
    plan.annotations = options.annotations();

    let ignored = notes::ignored(items, &plan, options);
    plan.leftovers = notes::leftovers(items, &ignored, &plan);
    plan.notes = notes::on_columns(items, &plan, &ignored);
    plan.notes.extend(notes::on_borrowed_units(&plan));
    Ok(plan)
}
