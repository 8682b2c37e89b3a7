//! One experiment's part of a report.

use std::collections::{BTreeMap, HashSet};

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::Serialize;

use super::escape::safe_name;
use super::instances::{self, InstanceRow};
use super::protocol_text::{clock_warning, protocol};
use crate::Result;
use crate::experiments::analysis::agreement::{self, Logs};
use crate::experiments::analysis::{Analysis, Tuning};
use crate::experiments::manifest::{
    Exhibit, FigureKind, Manifest, Requirements, Results, Subject, TableKind,
};
use crate::experiments::outcomes::{Facet, Judge, Outcomes, Outdated, Record};
use crate::experiments::report::drawing::figure::{Drawing, Figure};
use crate::experiments::report::drawing::marks::Marks;
use crate::experiments::report::exhibit::caveat::Caveat;
use crate::experiments::report::exhibit::input::{Analyses, ExperimentInput};
use crate::experiments::report::exhibit::instance_patterns::InstanceNames;
use crate::experiments::report::exhibit::published::{PRINTED_TABLE, Published};
use crate::experiments::report::exhibit::table::Table;
use crate::experiments::report::logs::log_tables::LogTables;
use crate::experiments::report::{figures, tables};
use crate::experiments::runner::plan::data::Roots;
use crate::wording::{listed, printable};

#[derive(Clone, Serialize)]
pub(crate) struct Section {
    pub(crate) name: String,
    /// The name as it can stand in an anchor or a file's name.
    safe_name: String,
    pub(super) title: String,
    /// The anchor that GitHub gives the title.
    anchor: String,
    paragraphs: Vec<String>,
    /// The size of the experiment in words, such as `360 instances, 28 configurations, ...`.
    protocol: String,
    takes: Option<String>,
    pub(crate) is_study: bool,
    /// Whether it needs other people's logs, and so has a page of its own beside the paper's report.
    has_own_page: bool,
    pub(crate) is_out_of_date: bool,
    /// How the outcomes compare with the logs, why they are out of date, or that they are not reproducible.
    verdict: Option<String>,
    pub(crate) tables: Vec<Table>,
    pub(crate) figures: Vec<Figure>,
    /// The names of all that the manifest asks for.
    exhibits: Vec<String>,
    instances: Vec<InstanceRow>,
    /// What the user is told on the terminal.
    #[serde(skip)]
    pub(crate) notes: Vec<String>,
    /// The caveats of its exhibits that the user can do something about, each with the exhibits that have it.
    #[serde(skip)]
    warnings: IndexMap<String, Vec<String>>,
    /// Those of its tables that were made from logs.
    #[serde(skip)]
    pub(crate) log_tables: LogTables,
}

/// Where the tables that need a manifest's logs come from.
#[derive(Clone, Copy)]
pub(crate) enum LogSource<'a> {
    /// The logs themselves, or `None` if the manifest names none.
    Read(Option<&'a Logs>),
    Stored(&'a LogTables),
}

impl Section {
    /// Marks the section of a study that lacks some of its results, or all. `why` says so, and what mends it.
    pub(crate) fn out_of_date(self, why: String) -> Self {
        Self { verdict: Some(why), is_out_of_date: true, ..self }
    }

    pub(crate) fn without_results(manifest: &Manifest) -> Self {
        let written = &manifest.written;
        let kept_in_anchor = |mark: &char| mark.is_alphanumeric() || " -_".contains(*mark);
        let anchor: String = manifest.title().to_lowercase().chars().filter(kept_in_anchor).collect();
        let paragraphs = written.description.lines().filter(|line| !line.trim().is_empty());
        Self {
            name: manifest.name.clone(),
            safe_name: safe_name(&manifest.name),
            title: manifest.title().to_owned(),
            anchor: anchor.replace(' ', "-"),
            paragraphs: paragraphs.map(str::to_owned).collect(),
            protocol: String::new(),
            takes: written.takes.clone(),
            is_study: manifest.is_study(),
            has_own_page: !written.logs.is_empty(),
            is_out_of_date: false,
            verdict: None,
            tables: Vec::new(),
            figures: Vec::new(),
            exhibits: written.tables.keys().chain(written.figures.keys()).cloned().collect(),
            instances: Vec::new(),
            notes: Vec::new(),
            warnings: IndexMap::new(),
            log_tables: LogTables::default(),
        }
    }

    pub(crate) fn new(
        manifest: &Manifest,
        roots: &Roots,
        outcomes: &Outcomes,
        seconds: Option<&BTreeMap<String, f64>>,
        log_source: LogSource<'_>,
        marks: &Marks,
    ) -> Result<Self> {
        let (written, warning) = (&manifest.written, clock_warning(manifest, outcomes));
        let mut section = Self {
            protocol: protocol(manifest, outcomes.instances.len()),
            verdict: warning
                .iter()
                .cloned()
                .chain(agreement::verdict(&outcomes.agreement))
                .reduce(|a, b| a + " " + &b),
            notes: warning.into_iter().collect(),
            ..Self::without_results(manifest)
        };
        section.has_own_page &= matches!(log_source, LogSource::Stored(_));

        // The authors' logs are analysed like our outcomes, so that any exhibit can show either.
        let analyse = |outcomes| Analyses::new(outcomes, manifest);
        let logs = match log_source {
            LogSource::Read(Some(logs)) => Some((logs, analyse(&logs.outcomes))),
            _ => None,
        };
        let ours = analyse(outcomes);
        let names = InstanceNames::new(outcomes.instances.iter().map(|facts| facts.name.as_str()).collect());
        let is_current = outcomes.outdated == Outdated::default();
        let tuning = if is_current { tune(manifest, &names, &ours.whole)? } else { None };
        let tuned = tuning.as_ref().map(|tuning| (tuning, Analysis::new(outcomes, &tuning.protocol)));
        let sources = ExperimentInput { manifest, roots, names, ours, tuned, logs, seconds, marks };

        if written.record == Record::All && is_current {
            section.instances = instances::rows(&sources.ours.whole)?;
        }
        let failures = tables::failures(&manifest.name, outcomes, &sources.ours.whole);
        section.tables.extend(failures.map(Table::with_tidy_csv).transpose()?);
        section.add_tables(&sources, log_source)?;
        section.add_figures(&sources)?;
        Ok(section)
    }

    fn add_tables(&mut self, sources: &ExperimentInput<'_>, log_source: LogSource<'_>) -> Result<()> {
        let manifest = sources.manifest;

        // A manifest that asks for no exhibit gets an overview.
        let (overview_name, overview) = overview(manifest);
        let mut wanted: Vec<(&String, &Exhibit<TableKind>)> = manifest.written.tables.iter().collect();
        if wanted.is_empty() && manifest.written.figures.is_empty() {
            wanted.push((&overview_name, &overview));
        }
        // The reader must always be able to see what tuning has chosen.
        let choices_name = format!("{}-tuning", safe_name(&manifest.name));
        let choices =
            Exhibit::of_everything(TableKind::Tuning, "The configurations that tuning chose", Facet::Class);
        if sources.tuned.is_some() && wanted.iter().all(|(_, table)| table.kind != TableKind::Tuning) {
            wanted.insert(0, (&choices_name, &choices));
        }

        // Compute the cells in parallel. Without the logs, a table of them is taken from the stored copy.
        let place = |name: &str| manifest.place.at("tables").at(name);
        let cells = wanted.par_iter().map(|&(name, exhibit)| match log_source {
            _ if sources.is_outdated(exhibit, &exhibit.kind.defaults(), &place(name))? => Ok(None),
            LogSource::Stored(stored) if manifest.stores(exhibit) => Ok(stored.get(exhibit, manifest)),
            _ => (sources.input_of(exhibit, &exhibit.kind.defaults(), &place(name))?)
                .map(|input| place(name).check(tables::build(exhibit.kind, &input)))
                .transpose(),
        });
        let cells: Vec<Result<Option<Table>>> = cells.collect();

        // Finish the tables in the manifest's order. The tidy file is made before a table is transposed.
        for ((name, exhibit), table) in wanted.into_iter().zip(cells) {
            let Some(mut table) = table? else { continue };
            if manifest.stores(exhibit) {
                self.log_tables.insert(exhibit, manifest, &table);
            }
            // One kind has the published values in a column of their own, and all others in brackets.
            let has_brackets = exhibit.kind != TableKind::PublishedTotals && !table.rows.is_empty();
            if let Some(file) = exhibit.published.as_ref().filter(|_| has_brackets) {
                let added = Published::of(file, manifest).and_then(|published| published.add_to(&mut table));
                place(name).at("published").check(added)?;
            }
            table = table.with_tidy_csv()?;
            if exhibit.transpose {
                table = table.transposed();
            }

            self.warn(&format!("table `{name}`"), &table.caveats, &exhibit.kind.requirements());
            table.name = self.file_name(name);
            table.room = exhibit.style(&manifest.written.style).width;
            table.caption = caption(name, exhibit, manifest);
            table.notes.extend(table.caveats.iter().map(Caveat::in_full).chain(own_notes(exhibit, manifest)));
            if !matches!(exhibit.kind.defaults().shows, Subject::Instances) {
                table.departure = departure(exhibit, manifest).cloned();
                table.notes.extend(table.departure.clone());
            }
            self.tables.push(table.laid_out());
        }
        Ok(())
    }

    fn add_figures(&mut self, sources: &ExperimentInput<'_>) -> Result<()> {
        let manifest = sources.manifest;
        let mut wanted: Vec<(&String, &Exhibit<FigureKind>)> = manifest.written.figures.iter().collect();
        wanted.retain(|(_, exhibit)| sources.logs.is_some() || exhibit.results != Some(Results::Logs));
        let drawings = wanted.par_iter().map(|&(name, exhibit)| {
            let place = manifest.place.at("figures").at(name);
            if sources.is_outdated(exhibit, &exhibit.kind.defaults(), &place)? {
                return Ok(None);
            }
            let input = sources.input_of(exhibit, &exhibit.kind.defaults(), &place)?;
            input.map(|input| place.check(figures::draw(exhibit.kind, &input))).transpose()
        });
        let drawings: Vec<Result<Option<Drawing>>> = drawings.collect();

        for ((name, exhibit), drawing) in wanted.into_iter().zip(drawings) {
            let Some(drawing) = drawing? else { continue };
            let figure = drawing.into_figure(
                &self.file_name(name),
                caption(name, exhibit, manifest),
                own_notes(exhibit, manifest).chain(departure(exhibit, manifest).cloned()),
                exhibit.style(&manifest.written.style).width,
            )?;
            self.warn(&format!("figure `{name}`"), &figure.data.caveats, &exhibit.kind.requirements());
            self.figures.push(figure);
        }
        Ok(())
    }

    fn warn(&mut self, exhibit: &str, caveats: &[Caveat], kind: &Requirements) {
        for caveat in caveats {
            let warning = match caveat {
                Caveat::Lopsided { .. } if !kind.takes("configuration") => continue,
                Caveat::Lopsided { .. } => {
                    caveat.in_brief() + " For a fair one, set “judge: mean” and “configuration: each”."
                }
                _ => caveat.in_full(),
            };
            self.warnings.entry(warning).or_default().push(exhibit.to_owned());
        }
    }

    /// What the terminal says about its exhibits.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings
            .iter()
            .map(|(warning, exhibits)| format!("{}: {}", listed(exhibits), printable(warning)))
    }

    /// An experiment with a page of its own may use names there that the paper's report uses too.
    fn file_name(&self, exhibit: &str) -> String {
        if self.has_own_page { format!("{}-{exhibit}", self.safe_name) } else { exhibit.to_owned() }
    }

    /// Puts the experiment's name before those of its exhibits that an earlier section has taken, and takes its own.
    pub(crate) fn avoid_names(&mut self, tables: &mut HashSet<String>, figures: &mut HashSet<String>) {
        let avoid = |name: &mut String, taken: &mut HashSet<String>| {
            if name.starts_with(PRINTED_TABLE) || !taken.insert(name.to_lowercase()) {
                *name = format!("{}-{name}", self.safe_name);
            }
        };
        self.tables.iter_mut().for_each(|table| avoid(&mut table.name, tables));
        self.figures.iter_mut().for_each(|figure| avoid(&mut figure.name, figures));
    }

    pub(super) fn has_categories(&self) -> bool {
        self.instances.iter().any(|row| !row.category.is_empty())
    }
}

fn caption<Kind>(name: &str, exhibit: &Exhibit<Kind>, manifest: &Manifest) -> String {
    exhibit.style(&manifest.written.style).text(exhibit.caption.as_deref().unwrap_or(name))
}

/// What the manifest says below an exhibit.
fn own_notes<Kind>(exhibit: &Exhibit<Kind>, manifest: &Manifest) -> impl Iterator<Item = String> + use<Kind> {
    let of_all = &manifest.written.style;
    let own = exhibit.note.as_ref().map(|note| exhibit.style(of_all).text(note));
    own.into_iter().chain(manifest.written.note.as_ref().map(|note| of_all.text(note)))
}

fn departure<'a, Kind>(exhibit: &Exhibit<Kind>, manifest: &'a Manifest) -> Option<&'a String> {
    manifest.core.as_ref().filter(|_| !exhibit.has_additions())?.departure.as_ref()
}

fn tune(manifest: &Manifest, names: &InstanceNames<'_>, analysis: &Analysis<'_>) -> Result<Option<Tuning>> {
    let Some(tuning) = &manifest.written.tuning else { return Ok(None) };
    let place = manifest.place.at("tuning").at("train");
    let training = names.select(&tuning.train, &place)?;
    place.check(analysis.tune(training, tuning.judge.unwrap_or(Judge::Mean))).map(Some)
}

/// The table that an experiment gets if it asks for nothing, and its name.
fn overview(manifest: &Manifest) -> (String, Exhibit<TableKind>) {
    let (kind, caption) = if manifest.written.record == Record::All {
        (TableKind::Totals, "Total bins")
    } else {
        (TableKind::Categories, "The five categories")
    };
    (format!("{}-overview", safe_name(&manifest.name)), Exhibit::of_everything(kind, caption, Facet::Class))
}
