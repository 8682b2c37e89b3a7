//! The plans for items and a table of bins, whose columns must first be paired.

use super::column::Column;
use super::heading::{listed_headings, no_such_column};
use super::notes;
use super::outline::{Origin, Outline};
use super::pairing::{Pair, Pairing};
use super::plan::{Leftover, Plan, PlannedResource, Role};
use super::question::Questions;
use super::roles::{self, BinRoles};
use super::sense::{Form, Sense};
use super::units::{Partners, Units};
use super::vocabulary::{Kind, Meaning};
use super::with_capacities::plan_of_items;
use crate::error::{Error, Result, bail, error};
use crate::formats::amounts::capacities::Capacity;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::options::{Annotation, Purpose};
use crate::formats::{BinTable, ReadOptions};
use crate::packing::problem::limits;
use crate::wording::{quoted, some_names};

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

    // The options have the first pick of the columns.
    let named = given.resources.iter().map(|pair| given_pair(pair, items, bins, &in_bins));
    let mut resources: Vec<Resource> = named.collect::<Result<_>>()?;
    let given_cost = given.cost_column.as_deref().filter(|it| !it.is_empty()).map(|it| bins.named(it));
    let given_cost = given_cost.transpose().map_err(in_bins)?;
    let mut taken: Vec<usize> = resources.iter().filter_map(|it| it.bins).chain(given_cost).collect();
    let mut roles = BinRoles::default();
    if bins.origin != Origin::Kubernetes {
        let labels: Vec<usize> =
            options.labels_of_bins().map(|it| bins.named(it)).collect::<Result<_>>().map_err(in_bins)?;
        roles = BinRoles::find(bins, &taken, &labels, given).map_err(in_bins)?;
        taken.extend(labels);
    }

    let mut is_paired = true;
    if resources.is_empty() {
        let [of_items, of_bins] = columns_with_other_roles(items, bins, &roles, table, options);
        let pairing = Pairing::find(items, bins, [&of_items, &of_bins]);
        limits::check_size(0, pairing.pairs.len().max(1) as u64).map_err(in_bins)?;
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
    plan.leftovers.extend(shared_conditions(items, bins, options).filter(|_| given.resources.is_empty()));
    let plan_of_bins = plan_of_bins(bins, of_bins, &roles, [options, &for_bins], &mut plan);
    Ok([plan, plan_of_bins])
}

/// Those of the items and of the bins. A column that chooses rows or states a rule may hold numbers in both files, as a
/// zone or a rack does.
fn columns_with_other_roles(
    items: &Outline,
    bins: &Outline,
    roles: &BinRoles,
    table: &BinTable,
    options: &ReadOptions,
) -> [Vec<usize>; 2] {
    let rules: Vec<String> = options
        .annotations()
        .into_iter()
        .map(|it| it.column)
        .chain(options.labels_of_bins().cloned())
        .collect();
    let of_items = [&options.file.name_column, &options.file.count_column].into_iter().flatten();
    let of_roles = [items.all_named(of_items), roles.name.into_iter().chain(roles.count).collect()];
    [(items, &of_roles[0]), (bins, &of_roles[1])].map(|(outline, of_roles)| {
        let labels = outline.labels_among(table.options.bins_where.iter().chain(&options.file.conditions));
        [&outline.all_named(&rules), &labels, of_roles].into_iter().flatten().copied().collect()
    })
}

/// A resource with the positions of its columns. A record or a node need not list what it has none of.
struct Resource {
    name: String,
    items: Option<usize>,
    bins: Option<usize>,
}

/// `cpu=vCPUs` names a column of the items and one of the bins. A bare name is that of both.
pub(super) fn names_of_pair<'a>(pair: &'a str, bins: &Outline) -> [&'a str; 2] {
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
    let [shown, counted_in] =
        [units.shown, units.counted_in].map(|it| it.as_meant(options.file.binary_units));
    let capacity = Capacity {
        name: Some(name.to_owned()),
        quantity: Quantity::new(shown.multiple().unwrap_or(1).min(1 << 40), 0),
        unit: shown,
        counted_in,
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
fn unlike_labels(items: &Outline, bins: &Outline, ignored: &[usize]) -> Vec<(String, Leftover)> {
    let may_be_resource = |item: &&Column| {
        item.sense == Sense::Identifier && !item.key.ends_with("id") && bins.larger_namesake(item).is_some()
    };
    let columns = ignored.iter().map(|&column| &items.columns[column]).filter(may_be_resource);
    columns.map(Leftover::entry).collect()
}

/// A column of an unknown name that chooses items was taken for a label, but the bins have numbers under it too.
fn shared_conditions<'a>(
    items: &'a Outline,
    bins: &'a Outline,
    options: &ReadOptions,
) -> impl Iterator<Item = (String, Leftover)> + 'a {
    let labels = items.labels_among(&options.file.conditions);
    let is_shared = |item: &&Column| {
        item.sense.may_be_resource()
            && bins.columns.iter().any(|bin| bin.key == item.key && bin.has_numbers())
    };
    let columns = labels.into_iter().map(|column| &items.columns[column]).filter(is_shared);
    columns.map(Leftover::entry)
}

/// A limit of the bins that nothing counts against is added to what is unchecked of the `items`. The options are those of the
/// items, and then those of the bins.
fn plan_of_bins(
    bins: &Outline,
    resources: Vec<PlannedResource>,
    roles: &BinRoles,
    [of_items, options]: [&ReadOptions; 2],
    items: &mut Plan,
) -> Plan {
    let heading = |column: Option<usize>| column.map(|column| bins.headings[column].clone());
    let own =
        [(roles.cost, Purpose::Costs), (roles.count, Purpose::Counts), (roles.closed, Purpose::Maintenance)];
    let own = own.into_iter().filter_map(|(column, purpose)| Some((heading(column)?, purpose)));
    let labels = of_items.labels_of_bins().cloned().zip((0..).map(Purpose::Match));
    let mut plan = Plan {
        resources,
        name: Role::Guessed(Vec::from_iter(heading(roles.name))),
        annotations: own.chain(labels).map(|(column, purpose)| Annotation { column, purpose }).collect(),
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
    let is_of_pods = |column: &&Column| {
        of_items.file.max_items_per_bin.is_none() && column.sense == Sense::Resource(Kind::Pods, Form::Plain)
    };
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
