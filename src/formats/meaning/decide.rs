//! From the outlines of the files to their plans.

use super::column::Column;
use super::header::HeaderScore;
use super::heading::{listed_headings, no_such_column};
use super::notes;
use super::outline::{Origin, Outline};
use super::pairing::{Pair, Pairing};
use super::plan::{Leftover, Notation, Plan, PlannedResource, Role};
use super::question::Questions;
use super::roles::{self, BinRoles};
use super::sense::{Form, Sense};
use super::units::{Partners, Units};
use super::vocabulary::{Kind, Meaning, SHEET_OF_ITEMS};
use crate::error::{Error, Result, bail, error};
use crate::formats::amounts::capacities::Capacity;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::options::Annotation;
use crate::formats::{BinTable, Capacities, ReadOptions};
use crate::wording::{quoted, some_names};

/// Gives the plan for an outline, and for the capacities that its file may have.
type Decision<'a> = Box<dyn Fn(&Outline, Option<&Capacities>) -> Result<Plan> + 'a>;

/// What a reader needs beside its file: how to know the header, and whom to ask what the columns mean.
pub(in crate::formats) struct Planner<'a> {
    pub(in crate::formats) header: HeaderScore,
    decide: Decision<'a>,
}

impl<'a> Planner<'a> {
    /// For identical bins, whose capacities are among the options or else in the file.
    pub(in crate::formats) fn for_capacities(options: &'a ReadOptions) -> Self {
        let given = options.capacities.as_ref();
        let decide = move |items: &Outline, own: Option<&Capacities>| {
            let capacities = given.or(own).ok_or_else(|| error!("there are no capacities"))?;
            plan_for_capacities(items, capacities, given.is_none(), options)
        };
        Self {
            header: given.map_or(HeaderScore::OwnCapacities, |it| HeaderScore::of_names(it.names())),
            decide: Box::new(decide),
        }
    }

    /// For the items that go into a table of bins.
    pub(in crate::formats) fn for_table(
        bins: &Outline,
        table: &BinTable,
        decide: impl Fn(&Outline) -> Result<Plan> + 'a,
    ) -> Self {
        let header = match &table.options.resources[..] {
            [] => HeaderScore::of_partners(bins),
            given => HeaderScore::of_names(given.iter().map(|pair| names_of_pair(pair, bins)[0])),
        };
        Self { header, decide: Box::new(move |items, _| decide(items)) }
    }

    /// For a file whose plan has been made.
    pub(in crate::formats) fn following(plan: &'a Plan) -> Self {
        let header = HeaderScore::of_names(plan.resources.iter().map(|resource| resource.wanted.as_str()));
        Self { header, decide: Box::new(|_, _| Ok(plan.clone())) }
    }

    /// The sheet to read if several would do. A workbook that has the bins too is meant as a whole.
    pub(in crate::formats) fn usual_sheet(&self) -> &'static str {
        if matches!(self.header, HeaderScore::Partners(..)) { SHEET_OF_ITEMS } else { "" }
    }

    pub(in crate::formats) fn needs_own_capacities(&self) -> bool {
        matches!(self.header, HeaderScore::OwnCapacities)
    }

    pub(in crate::formats) fn plan(&self, items: &Outline, own: Option<&Capacities>) -> Result<Plan> {
        (self.decide)(items, own)
    }
}

/// A file that carries its own capacities must always open, so a doubt about its units is only a note.
fn plan_for_capacities(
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
fn plan_of_items(items: &Outline, resources: Vec<PlannedResource>, options: &ReadOptions) -> Result<Plan> {
    let mut plan = Plan { resources, ..Plan::default() };
    if items.origin == Origin::Kubernetes {
        return Ok(plan);
    }
    // A column of hosts may have a heading that is also usual for names. A resource in a list takes no key.
    let resources = plan.resources.iter().filter(|_| items.origin != Origin::Lists);
    let taken = items.all_named(resources.map(|it| &it.heading).chain(&options.rules.pin_column));
    plan.name = roles::names_of_items(items, &taken, options).map_err(|error| items.blame(error))?;
    plan.count = roles::counts_of_items(items, &taken, options).map_err(|error| items.blame(error))?;
    plan.annotations = options.annotations().into_iter().filter(|_| options.has_annotations()).collect();

    let ignored = notes::ignored(items, &plan, options);
    plan.leftovers = notes::leftovers(items, &ignored, &plan);
    plan.notes = notes::on_columns(items, &plan, &ignored);
    plan.notes.extend(notes::on_borrowed_units(&plan));
    Ok(plan)
}

/// The plans of the items and of their table of bins. The capacities in both are mere placeholders in the right unit.
pub(in crate::formats) fn plan_both(
    items: &Outline,
    bins: &Outline,
    table: &BinTable,
    options: &ReadOptions,
) -> Result<[Plan; 2]> {
    let (given, for_bins) = (&table.options, options.for_bins(table));
    let in_bins = |error: Error| bins.blame(error).in_file(&table.source);
    let mut questions = Questions::default();

    // The options have the first pick of the columns. A column that chooses rows or states a rule may hold numbers in
    // both files, as a zone or a rack does.
    let named = given.resources.iter().map(|pair| given_pair(pair, items, bins, &in_bins));
    let mut resources: Vec<Resource> = named.collect::<Result<_>>()?;
    let given_cost = given.cost_column.as_deref().filter(|it| !it.is_empty()).map(|it| bins.named(it));
    let given_cost = given_cost.transpose().map_err(in_bins)?;
    let mut taken: Vec<usize> = resources.iter().filter_map(|it| it.bins).chain(given_cost).collect();
    let mut roles = BinRoles::default();
    if bins.origin != Origin::Kubernetes {
        roles = BinRoles::find(bins, &taken, given).map_err(in_bins)?;
    }
    let rules = options.annotations().map(|it| it.column);
    let conditions = given.bins_where.iter().chain(&options.file.conditions).map(|it| &it.column);
    let labels: Vec<&String> = conditions.chain(rules.iter().flatten()).collect();
    let of_roles = [&options.file.name_column, &options.file.count_column].into_iter().flatten();

    let mut is_paired = true;
    if resources.is_empty() {
        let taken_of_items = items.all_named(labels.iter().copied().chain(of_roles));
        let taken_of_bins =
            [bins.all_named(labels), roles.name.into_iter().chain(roles.count).collect()].concat();
        let pairing = Pairing::find(items, bins, [&taken_of_items, &taken_of_bins]);
        if let Some(question) = pairing.question(options) {
            questions.add(in_bins(question.into_error()));
            is_paired = false;
        } else if pairing.pairs.is_empty() {
            return Err(in_bins(no_partners(items, bins, options)));
        }
        let resource = |&pair: &Pair| Resource {
            name: pairing.name(pair),
            items: Some(pair.items),
            bins: Some(pair.bins),
        };
        resources = pairing.pairs.iter().map(resource).collect();
        resources.extend(absent_from_nodes(items, bins, &resources));
    }

    taken.extend(resources.iter().filter_map(|it| it.bins).chain(roles.name).chain(roles.count));
    roles.cost = given_cost;
    if given.cost_column.is_none() && bins.origin != Origin::Kubernetes {
        match roles::cost(bins, &taken, options) {
            Ok(cost) => roles.cost = cost,
            Err(question) => questions.add(in_bins(question.into_error())),
        }
    }

    // A question on units is of use only once it is known which columns are packed.
    let (mut of_items, mut of_bins): (Vec<PlannedResource>, Vec<PlannedResource>) = Default::default();
    let mut doubts: Vec<String> = Vec::new();
    for resource in resources.iter().filter(|_| is_paired) {
        let absent = Column::new(&resource.name);
        let columns = [(items, resource.items), (bins, resource.bins)];
        let columns = columns.map(|(outline, position)| position.map_or(&absent, |it| &outline.columns[it]));
        let mut units =
            Partners { columns, is_capacity: false, wording: options.wording }.units().map_err(in_bins)?;
        match units.doubt.take() {
            Some(doubt) if doubt.question.answers.is_empty() => doubts.push(doubt.note),
            Some(doubt) if doubt.is_about_bins => questions.add(in_bins(doubt.question.into_error())),
            Some(doubt) => questions.add(items.blame(doubt.question.into_error())),
            None => {}
        }
        let [for_items, for_bins] = planned(&resource.name, units, options);
        of_items.push(for_items);
        of_bins.push(for_bins);
    }
    questions.ask()?;

    let mut plan = plan_of_items(items, of_items, options)?;
    plan.closing_notes.extend(notes::summed_up(doubts));
    plan.leftovers.extend(unlike_labels(items, bins, &notes::ignored(items, &plan, options)));
    let plan_of_bins =
        plan_of_bins(bins, of_bins, &roles, &for_bins, options.file.max_items_per_bin.is_some(), &mut plan);
    Ok([plan, plan_of_bins])
}

/// A resource with the positions of its columns. A record or a node need not list what it has none of.
struct Resource {
    name: String,
    items: Option<usize>,
    bins: Option<usize>,
}

/// `cpu=vCPUs` names a column of the items and one of the bins. A bare name is that of both.
fn names_of_pair<'a>(pair: &'a str, bins: &Outline) -> [&'a str; 2] {
    let parts = pair.split_once('=').filter(|_| !bins.headings.iter().any(|heading| heading == pair));
    parts.map_or([pair; 2], |(of_items, of_bins)| [of_items.trim(), of_bins.trim()])
}

fn given_pair(
    pair: &str,
    items: &Outline,
    bins: &Outline,
    in_bins: &dyn Fn(Error) -> Error,
) -> Result<Resource> {
    let [of_items, of_bins] = names_of_pair(pair, bins);
    let position = bins.find(of_bins).map_err(in_bins)?;
    if position.is_none() && !(bins.origin == Origin::Kubernetes && of_bins.contains('/')) {
        return Err(in_bins(no_such_column(&bins.headings, of_bins)));
    }
    let found = items.find(of_items).map_err(|error| items.blame(error))?;
    if found.is_none() && items.origin == Origin::Table {
        bail!(at items.header_line, "{}", no_such_column(&items.headings, of_items));
    }
    Ok(Resource { name: of_items.to_owned(), items: found, bins: position })
}

fn no_partners(items: &Outline, bins: &Outline, options: &ReadOptions) -> Error {
    let (ours, theirs) = (listed_headings(&bins.headings), listed_headings(&items.headings));
    let example = options.setting("resources", &["ITEMS_COLUMN=BINS_COLUMN".to_owned()]);
    error!(
        "no column of numbers has a partner among the items; this table has {ours}, and the items have {theirs}; pair them as in {example}"
    )
}

/// An extended resource of Kubernetes counts even if no node has any of it.
fn absent_from_nodes(items: &Outline, bins: &Outline, paired: &[Resource]) -> Vec<Resource> {
    let is_absent = |&column: &usize| {
        bins.origin == Origin::Kubernetes
            && items.headings[column].contains('/')
            && paired.iter().all(|it| it.items != Some(column))
    };
    let resource =
        |column: usize| Resource { name: items.headings[column].clone(), items: Some(column), bins: None };
    (0..items.columns.len()).filter(is_absent).map(resource).collect()
}

fn planned(name: &str, units: Units, options: &ReadOptions) -> [PlannedResource; 2] {
    let as_meant = |unit: Unit| if options.file.binary_units { unit.binary() } else { unit };
    let capacity = Capacity {
        name: Some(name.to_owned()),
        quantity: Quantity::new(as_meant(units.shown).multiple().unwrap_or(1).min(1 << 40), 0),
        unit: as_meant(units.shown),
        counted_in: as_meant(units.counted_in),
        word: units.word,
    };
    [0, 1].map(|side| PlannedResource {
        capacity: capacity.clone(),
        wanted: units.uses[side].heading.clone(),
        heading: units.uses[side].heading.clone(),
        notation: units.notations[side].clone(),
        columns: units.uses.to_vec(),
    })
}

/// A column such as `rack` is no resource by its name. It may still be one if the bins have more of it than any item.
fn unlike_labels(items: &Outline, bins: &Outline, ignored: &[usize]) -> Vec<Leftover> {
    let may_be_resource = |item: &&Column| {
        item.sense == Sense::Identifier && !item.key.ends_with("id") && bins.larger_namesake(item).is_some()
    };
    let columns = ignored.iter().map(|&column| &items.columns[column]).filter(may_be_resource);
    columns.map(|column| Leftover { heading: column.heading.clone(), counts_text: false }).collect()
}

/// A limit of the bins that nothing counts against is added to what is unchecked of the `items`. `is_limited` says that an
/// option limits the items in a bin.
fn plan_of_bins(
    bins: &Outline,
    resources: Vec<PlannedResource>,
    roles: &BinRoles,
    options: &ReadOptions,
    is_limited: bool,
    items: &mut Plan,
) -> Plan {
    let heading = |column: Option<usize>| column.map(|column| bins.headings[column].clone());
    let annotations =
        [(roles.cost, "costs", true), (roles.count, "counts", true), (roles.closed, "maintenance", false)];
    let mut plan = Plan {
        resources,
        name: Role::Guessed(Vec::from_iter(heading(roles.name))),
        annotations: annotations
            .map(|(column, purpose, is_number)| Annotation { column: heading(column), purpose, is_number })
            .into(),
        ..Plan::default()
    };

    let ignored = notes::ignored(bins, &plan, options);
    let limits = || {
        ignored
            .iter()
            .map(|&it| &bins.columns[it])
            .filter(|it| it.sense.may_be_resource() && it.has_numbers())
            .filter(|it| it.convention.is_none() && !it.has(Meaning::Usage))
    };
    let is_of_pods =
        |column: &&Column| !is_limited && column.sense == Sense::Resource(Kind::Pods, Form::Plain);
    items.unchecked.extend(
        limits().find(is_of_pods).map(|it| format!("the limit on pods under {}", quoted(&it.heading))),
    );
    // A node lists many resources that nothing asks for.
    if bins.origin != Origin::Kubernetes {
        plan.notes = notes::on_columns(bins, &plan, &ignored);
        let names = some_names(limits().map(|it| it.heading.as_str()));
        plan.notes.extend(
            (!names.is_empty())
                .then(|| format!("the items have no column for {names}, so that limits nothing")),
        );
    }
    plan
}
