//! Builds an experiment's section from stand-in results before anything is run, so that whatever would
//! stop the real report stops the command now. The stand-ins are never shown or saved.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use rayon::prelude::*;

use super::section::{LogSource, Section};
use crate::Result;
use crate::experiments::manifest::{Exhibit, FigureKind};
use crate::experiments::outcomes::{Histogram, InstanceFacts, Outcomes, Times};
use crate::experiments::report::drawing::marks::Marks;
use crate::experiments::report::exhibit::input::check_room;
use crate::experiments::report::exhibit::instance_patterns::{InstanceNames, check_patterns};
use crate::experiments::report::logs::compare_with_logs;
use crate::experiments::report::tables;
use crate::experiments::runner::plan::Plan;
use crate::experiments::runner::plan::data::Roots;
use crate::experiments::runner::plan::planned_instance::PlannedInstance;
use crate::formats::syntax::yaml::Place;

/// Without a published table to match, a few columns show as much as all would.
const MOST_COLUMNS: usize = 8;

pub(crate) fn rehearse(plan: &Plan<'_>, roots: &Roots, marks: &Marks) -> Result<Section> {
    let manifest = plan.manifest;
    if !manifest.written.references.is_empty() {
        let checked = plan.instances.par_iter().map(|planned| planned.facts()?.check_against(None));
        checked.find_first(Result::is_err).unwrap_or(Ok(()))?;
    }

    let outcomes = stand_ins(plan, &cast(plan)?)?;
    let seconds: BTreeMap<String, f64> =
        manifest.configurations.iter().map(|it| (it.spec().to_owned(), 1.0)).collect();
    let logs = compare_with_logs(manifest, roots, &outcomes)?;
    let mut section =
        Section::new(manifest, roots, &outcomes, Some(&seconds), LogSource::Read(logs.as_ref()), marks)?;
    // Whether this table is needed is not known yet, but its files must be free to write.
    section.tables.extend(manifest.programs().next().map(|_| tables::no_failures(&manifest.name)));
    Ok(section)
}

/// The positions of enough instances for every exhibit to meet whatever it would meet with all of them.
fn cast(plan: &Plan<'_>) -> Result<BTreeSet<usize>> {
    let (written, place) = (&plan.manifest.written, &plan.manifest.place);
    // No few instances can stand for all in a comparison with logs, in a split, or in a fit over the sizes.
    if !written.logs.is_empty()
        || written.tuning.is_some()
        || written.figures.values().any(|figure| figure.kind == FigureKind::Scaling)
    {
        return Ok((0..plan.instances.len()).collect());
    }

    let names = InstanceNames::new(plan.instances.iter().map(|planned| planned.name.as_str()).collect());
    let mut cast: BTreeSet<usize> = BTreeSet::from([0]);
    for (name, table) in &written.tables {
        cast.extend(cast_for(
            table,
            table.kind.most_instances(),
            plan,
            &names,
            &place.at("tables").at(name),
        )?);
    }
    for (name, figure) in &written.figures {
        cast.extend(cast_for(
            figure,
            figure.kind.most_instances(),
            plan,
            &names,
            &place.at("figures").at(name),
        )?);
    }
    Ok(cast)
}

/// `most` is the limit of a kind that shows single instances.
fn cast_for<Kind>(
    exhibit: &Exhibit<Kind>,
    most: Option<usize>,
    plan: &Plan<'_>,
    names: &InstanceNames<'_>,
    place: &Place,
) -> Result<Vec<usize>> {
    let (selected, names) = (names.select(&exhibit.instances, &place.at("instances"))?, &names.all);
    place.check(check_room(most, &selected, names))?;
    if exhibit.published.is_some() && (most.is_some() || exhibit.depends_on_single_instances()) {
        return Ok(selected);
    }

    // One of each class, folder and size; one for each pattern; and one with each kind of known value.
    let mut seen: HashSet<_> = HashSet::new();
    let mut is_new = |it: &'_ PlannedInstance| {
        seen.insert((it.class.clone(), it.name.split_once('/').map(|it| it.0.to_owned()), it.size_key()))
    };
    let distinct = selected.iter().copied().filter(|&at| is_new(&plan.instances[at]));
    let mut cast: Vec<usize> =
        distinct.take(if exhibit.published.is_some() { usize::MAX } else { MOST_COLUMNS }).collect();
    let patterns = check_patterns(&exhibit.instances, names, &place.at("instances"))?;
    cast.extend(patterns.iter().filter_map(|pattern| names.iter().position(|name| pattern.matches(name))));
    let is_generated =
        |it: &PlannedInstance| plan.manifest.classes.iter().any(|class| class.name == it.class);
    let kinds: [&dyn Fn(&PlannedInstance) -> bool; 3] =
        [&|it| it.optimum.is_some(), &|it| it.best_known.is_some(), &is_generated];
    cast.extend(
        kinds
            .iter()
            .filter_map(|is_of_kind| selected.iter().copied().find(|&at| is_of_kind(&plan.instances[at]))),
    );
    Ok(cast)
}

/// Outcomes in which every run meets the bound.
fn stand_ins(plan: &Plan<'_>, cast: &BTreeSet<usize>) -> Result<Outcomes> {
    let manifest = plan.manifest;
    let instances: Vec<InstanceFacts> =
        cast.par_iter().map(|&at| plan.instances[at].facts()).collect::<Result<_>>()?;
    let jobs = instances.iter().flat_map(|facts| manifest.configurations.iter().map(move |it| (facts, it)));
    let results = jobs.map(|(facts, configuration)| {
        let runs = Histogram::from([(facts.reference(), configuration.runs)]);
        ((facts.name.clone(), configuration.spec().to_owned()), runs)
    });
    let results: BTreeMap<(String, String), Histogram> = results.collect();
    let mut times = Times::default();
    results.keys().filter(|_| manifest.is_timed()).for_each(|key| times.add(key.clone(), 1, 0.0));
    Ok(Outcomes {
        results,
        times,
        instances,
        groups: manifest.protocol.group_members(),
        ..Outcomes::default()
    })
}
