//! Everything that one table or figure is made from.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::caveat::{Cause, Caveat};
use super::instance_patterns::InstanceNames;
use super::published::Published;
use crate::error::{Result, bail};
use crate::experiments::analysis::agreement::Logs;
use crate::experiments::analysis::{Analysis, Selection, Tuning};
use crate::experiments::manifest::{
    Budget, ConfigurationChoice, Defaults, Exhibit, Interval, Labels, Manifest, Results, Rivals, Split,
    Style, Subject,
};
use crate::experiments::outcomes::{
    BOUND, Facet, Group, GroupLabels, InstanceFacts, Judge, Label, Outcomes, Outdated, Protocol,
};
use crate::experiments::report::drawing::marks::{Mark, Marks};
use crate::experiments::runner::plan::data::Roots;
use crate::formats::syntax::yaml::Place;
use crate::wording::{counted, quoted, thousands};

/// What an experiment has to show.
pub(crate) struct ExperimentInput<'a> {
    pub(crate) manifest: &'a Manifest,
    pub(crate) names: InstanceNames<'a>,
    pub(crate) roots: &'a Roots,
    pub(crate) ours: Analyses<'a>,
    /// The tuning, with the analysis of the configurations that it chose.
    pub(crate) tuned: Option<(&'a Tuning, Analysis<'a>)>,
    pub(crate) logs: Option<(&'a Logs, Analyses<'a>)>,
    pub(crate) seconds: Option<&'a BTreeMap<String, f64>>,
    pub(crate) marks: &'a Marks,
}

/// The analysis of some outcomes with the manifest's additions, and without them if it has a core.
pub(crate) struct Analyses<'a> {
    pub(crate) whole: Analysis<'a>,
    core: Option<Analysis<'a>>,
}

pub(crate) struct ExhibitInput<'a> {
    pub(crate) manifest: &'a Manifest,
    pub(crate) roots: &'a Roots,
    pub(crate) analysis: &'a Analysis<'a>,
    pub(crate) logs: Option<&'a Logs>,
    pub(crate) seconds: Option<&'a BTreeMap<String, f64>>,
    pub(crate) tuning: Option<&'a Tuning>,
    /// Under tuning, this tells the reader which side of the split is shown.
    pub(crate) split_note: Option<String>,
    marks: &'a Marks,
    pub(crate) published: Option<Published>,
    /// Positions in the outcomes' instances.
    pub(crate) selected: Vec<usize>,
    /// The instances and algorithms that it asks for and lacks.
    pub(super) omissions: Vec<Caveat>,
    pub(super) rivals: Rivals,
    by: &'a [Facet],
    pub(crate) judge: Judge,
    pub(crate) configuration: ConfigurationChoice,
    pub(crate) interval: Interval,
    pub(crate) style: Style,
    /// Labels: those of each row, those to compare with, and the controls of FFD and of GH.
    pub(crate) rows: Vec<Vec<usize>>,
    pub(crate) against: Vec<usize>,
    pub(crate) controls: [Vec<usize>; 2],
}

impl<'a> Analyses<'a> {
    pub(crate) fn new(outcomes: &'a Outcomes, manifest: &'a Manifest) -> Self {
        let core = manifest.core.as_ref().map(|core| Analysis::new(outcomes, &core.protocol));
        Self { whole: Analysis::new(outcomes, &manifest.protocol), core }
    }

    fn of<Kind>(&self, exhibit: &Exhibit<Kind>) -> &Analysis<'a> {
        self.core.as_ref().filter(|_| !exhibit.has_additions()).unwrap_or(&self.whole)
    }
}

impl ExperimentInput<'_> {
    /// The positions of the instances that an exhibit asks for.
    fn select<Kind>(&self, exhibit: &Exhibit<Kind>, place: &Place) -> Result<Vec<usize>> {
        let mut selected = self.names.select(&exhibit.instances, &place.at("instances"))?;
        selected.retain(|&at| exhibit.has_additions() || self.manifest.is_in_core(self.names.all[at]));
        Ok(selected)
    }

    /// Whether an exhibit needs a result that is out of date.
    pub(crate) fn is_outdated<Kind>(
        &self,
        exhibit: &Exhibit<Kind>,
        defaults: &Defaults,
        place: &Place,
    ) -> Result<bool> {
        let Analysis { outcomes, protocol, .. } = *self.ours.of(exhibit);
        if outcomes.outdated == Outdated::default() || matches!(defaults.shows, Subject::Cells) {
            return Ok(false);
        }
        let is_from_logs = exhibit.results == Some(Results::Logs);
        let subject = if is_from_logs { Subject::Instances } else { defaults.shows };
        let used = shown_labels(&exhibit.labels(protocol, place)?, protocol, subject);
        let bound = matches!(subject, Subject::Labels).then_some(BOUND);
        // What tuning chooses rests on all results.
        Ok(self.manifest.written.tuning.is_some()
            || outcomes.lack_specs(protocol.specs_of(&used).chain(bound))
            || outcomes.lack_instances(&self.select(exhibit, place)?))
    }

    /// What an exhibit is made from, or `None` if it has no results although no program failed.
    pub(crate) fn input_of<'a, Kind>(
        &'a self,
        exhibit: &'a Exhibit<Kind>,
        defaults: &Defaults,
        place: &Place,
    ) -> Result<Option<ExhibitInput<'a>>> {
        let split = exhibit.split.unwrap_or(defaults.split);
        let analysis = match (&self.logs, &self.tuned) {
            (Some((_, logged)), _) if exhibit.results == Some(Results::Logs) => logged.of(exhibit),
            (_, Some((_, tuned))) if split == Split::HeldOut => tuned,
            _ => self.ours.of(exhibit),
        };
        let (manifest, protocol, tuning) =
            (self.manifest, analysis.protocol, self.tuned.as_ref().map(|it| it.0));

        // Keep the instances and the algorithms that the exhibit asks for and that have results.
        let mut selected = self.select(exhibit, place)?;
        let split_note = tuning.map(|it| place.check(keep_side(it, split, &mut selected))).transpose()?;
        // A kind that is about both sides needs no note to say so.
        let split_note = split_note.filter(|_| exhibit.split.is_some() || split != Split::All);
        let mut labels = exhibit.labels(protocol, place)?;
        let mut omissions: Vec<Caveat> = Vec::new();
        let has_no_choice = split == Split::HeldOut && tuning.is_some_and(|tuning| tuning.chosen_on == 0);
        let is_spoilt =
            |at: usize| has_no_choice || analysis.incomplete_instances.contains(self.names.all[at]);
        omissions.extend(drop_instances(&mut selected, Cause::FailedProgram, is_spoilt));
        let shown = shown_labels(&labels, protocol, defaults.shows);
        omissions.extend(left_out(protocol, &shown, Cause::FailedProgram, |spec| {
            analysis.failed_specs.contains(spec)
        }));
        let has_failures = !omissions.is_empty();

        let has_results = |&label: &usize| !analysis.usable_specs(&[label]).is_empty();
        labels.rows.iter_mut().for_each(|row| row.retain(has_results));
        if matches!(defaults.shows, Subject::Cells) {
            let outcomes = analysis.outcomes;
            omissions
                .extend(drop_instances(&mut selected, Cause::OutOfDate, |at| outcomes.lack_instances(&[at])));
            omissions
                .extend(left_out(protocol, &shown, Cause::OutOfDate, |spec| outcomes.lack_specs([spec])));
            let is_current = |&label: &usize| !outcomes.lack_specs(protocol.specs_of(&[label]));
            labels.rows.iter_mut().for_each(|row| row.retain(is_current));
        }
        labels.rows.retain(|row| !row.is_empty());

        let (judge, configuration) = match (defaults.is_even, manifest.budget, tuning) {
            (true, None, _) => (Judge::Mean, ConfigurationChoice::Each),
            // Under an equal budget, chances are equal if each label makes the most of all that it has spent.
            (true, Some(Budget::Time(_)), _) => (Judge::Mean, ConfigurationChoice::BestPerInstance),
            _ if matches!(defaults.rivals, Rivals::MeansOfRows | Rivals::SingleRuns) => {
                (Judge::Mean, ConfigurationChoice::BestPerInstance)
            }
            // The table of what tuning chose compares as tuning does.
            (.., Some(tuning)) if defaults.split == Split::All => (tuning.judge, ConfigurationChoice::Each),
            _ => (Judge::Best, ConfigurationChoice::BestPerInstance),
        };
        let published =
            exhibit.published.as_ref().map(|file| place.at("published").check(Published::of(file, manifest)));
        let input = ExhibitInput {
            manifest,
            roots: self.roots,
            analysis,
            logs: self.logs.as_ref().map(|(logs, _)| *logs),
            seconds: self.seconds,
            tuning,
            split_note,
            marks: self.marks,
            published: published.transpose()?,
            selected,
            omissions,
            rivals: defaults.rivals,
            by: &exhibit.by,
            judge: exhibit.judge.unwrap_or(judge),
            configuration: exhibit.configuration.unwrap_or(configuration),
            interval: exhibit.interval.unwrap_or(Interval::Range),
            style: exhibit.style(&manifest.written.style),
            rows: labels.rows,
            against: labels.against,
            controls: labels.controls,
        };

        Ok(Some(input).filter(|input| has_failures || !input.is_empty()))
    }
}

/// The labels whose results an exhibit shows.
fn shown_labels(labels: &Labels, protocol: &Protocol, subject: Subject) -> Vec<usize> {
    let own: Vec<usize> = match (&protocol.groups, subject) {
        (_, Subject::Instances) => Vec::new(),
        (Some(groups), Subject::Groups) => Group::ALL.map(|group| groups.of(group)).concat(),
        _ => labels.rows.concat(),
    };
    [own, labels.against.clone(), labels.controls.concat()].concat()
}

fn drop_instances(
    selected: &mut Vec<usize>,
    cause: Cause,
    is_dropped: impl Fn(usize) -> bool,
) -> Option<Caveat> {
    let asked = selected.len();
    selected.retain(|&at| !is_dropped(at));
    (selected.len() < asked).then_some(Caveat::Dropped { covered: selected.len(), asked, cause })
}

/// Names the labels all of whose specs are missing, and the missing configurations of the others.
fn left_out(
    protocol: &Protocol,
    labels: &[usize],
    cause: Cause,
    is_missing: impl Fn(&str) -> bool,
) -> Option<Caveat> {
    let mut names: IndexSet<String> = IndexSet::new();
    for &label in labels {
        let Label { name, configurations } = &protocol.labels[label];
        let missing = configurations.iter().filter(|&&at| is_missing(&protocol.configurations[at].spec));
        let is_whole = missing.clone().count() == configurations.len();
        names.extend(missing.map(|&at| if is_whole { name.clone() } else { protocol.short_name(label, at) }));
    }
    (!names.is_empty()).then(|| Caveat::LeftOut { names: names.into_iter().collect(), cause })
}

/// Keeps the selected instances on one side of the split, and says so for the reader.
fn keep_side(tuning: &Tuning, split: Split, selected: &mut Vec<usize>) -> Result<String> {
    let training = counted(tuning.chosen_on, "training instance");
    let (side, name, note) = match split {
        Split::HeldOut => {
            let note = format!(
                "Only held-out instances count, and each label is the configuration chosen on the {training}."
            );
            (&tuning.held_out, "held-out", note)
        }
        Split::Training => (&tuning.training, "training", "Only training instances count.".to_owned()),
        Split::All => {
            return Ok("Both training and held-out instances count, with every configuration.".to_owned());
        }
    };
    selected.retain(|at| side.contains(at));
    if selected.is_empty() {
        bail!("there is no {name} instance among its `instances`; choose others, or set `split`");
    }
    Ok(note)
}

/// Refuses more instances than a kind that shows single ones has room for.
pub(crate) fn check_room(most: Option<usize>, selected: &[usize], names: &[&str]) -> Result<()> {
    if let Some(most) = most.filter(|&most| selected.len() > most) {
        bail!(
            "this kind shows at most {} instances, not {}; choose some under `instances`, by patterns or by names such as {}",
            thousands(most),
            thousands(selected.len()),
            quoted(names[selected[0]])
        );
    }
    Ok(())
}

impl ExhibitInput<'_> {
    fn is_empty(&self) -> bool {
        self.selected.is_empty() || self.rows.is_empty()
    }

    /// Makes the exhibit. If missing results make that impossible, its file must still be there and say why. It then
    /// is a `blank` with such a note.
    pub(crate) fn make_or_blank<T>(
        &self,
        make: impl FnOnce() -> Result<T>,
        blank: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        if self.is_empty() {
            return blank("No results are left to show.");
        }
        make().or_else(|error| {
            if self.omissions.is_empty() {
                return Err(error);
            }
            // What follows the semicolon is advice on the manifest.
            let message = error.to_string();
            blank(&format!("Too few results are left: {}.", message.split(';').next().unwrap_or_default()))
        })
    }

    /// Where the exhibit shows the result of tuning, each label has only its chosen configuration here.
    pub(crate) fn protocol(&self) -> &Protocol {
        self.analysis.protocol
    }

    pub(crate) fn instances(&self) -> &[InstanceFacts] {
        &self.analysis.outcomes.instances
    }

    /// The selected instances in the exhibit's columns.
    pub(crate) fn selection(&self) -> Selection {
        Selection::new(self.instances(), &self.selected, self.by)
    }

    /// The same, divided by a facet if the exhibit names none.
    pub(crate) fn selection_or(&self, facet: Facet) -> Selection {
        let default = [facet];
        Selection::new(self.instances(), &self.selected, if self.by.is_empty() { &default } else { self.by })
    }

    /// The selected instances, one to a column.
    pub(crate) fn single_instances(&self, most: Option<usize>) -> Result<Selection> {
        let names: Vec<&str> = self.instances().iter().map(|facts| facts.name.as_str()).collect();
        check_room(most, &self.selected, &names)?;
        Ok(Selection::new(self.instances(), &self.selected, &[Facet::Instance]))
    }

    /// The labels of all rows, one after another.
    pub(crate) fn labels(&self) -> Vec<usize> {
        self.rows.concat()
    }

    pub(crate) fn label_name(&self, label: usize) -> &str {
        &self.manifest.protocol.labels[label].name
    }

    pub(crate) fn mark(&self, label: usize) -> Mark {
        self.marks.of(&self.manifest.protocol, label)
    }

    pub(crate) fn categories(&self) -> &GroupLabels {
        self.manifest.protocol.groups.as_ref().expect("checked with the manifest")
    }

    /// 1, `factor`, `factor`², ... and the most runs that any of these labels has.
    pub(crate) fn run_counts(&self, factor: u64, labels: &[usize]) -> Vec<u64> {
        let all = self.protocol().configurations_of(labels).map(|it| it.runs).fold(1, u64::max);
        std::iter::successors(Some(1), |count| Some(count * factor))
            .take_while(|&count| count < all)
            .chain([all])
            .collect()
    }

    /// What gaps are measured from.
    pub(crate) fn reference_name(&self) -> &'static str {
        let known = self.selected.iter().filter(|&&at| self.instances()[at].optimum.is_some()).count();
        match (known, self.manifest.written.bound_effort) {
            _ if known == self.selected.len() => "the optimum",
            (0, 0) => "the lower bound",
            (0, _) => "the best lower bound",
            (_, 0) => "the optimum or, where that is unknown, the lower bound",
            (_, _) => "the optimum or, where that is unknown, the best lower bound",
        }
    }

    /// Short enough for an axis.
    pub(crate) fn gap_title(&self) -> String {
        let name = self.reference_name();
        format!("Bins above {} (%)", if name.contains(" or, ") { "the optimum or bound" } else { name })
    }

    /// How far a number of bins, added up over the selected instances, is above the reference.
    pub(crate) fn percent_above_reference(&self, bins: f64) -> f64 {
        self.percent_above_reference_on(&self.selected, bins)
    }

    pub(crate) fn percent_above_reference_on(&self, instances: &[usize], bins: f64) -> f64 {
        let reference: u64 = instances.iter().map(|&at| self.instances()[at].reference()).sum();
        if reference == 0 { 0.0 } else { 100.0 * (bins / reference as f64 - 1.0) }
    }
}
