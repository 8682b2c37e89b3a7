//! One experiment's part of a report.

use rayon::prelude::*;
use serde::Serialize;

use super::figures::{self, Figure};
use super::instances::{self, InstanceRow};
use super::material::Sources;
use super::published::Published;
use super::table::Table;
use super::tables;
use crate::Result;
use crate::analysis::agreement::{self, Logs};
use crate::analysis::claims::Evidence;
use crate::analysis::{Analysis, check_patterns};
use crate::experiment::configuration::Configuration;
use crate::experiment::manifest::{Exhibit, Facet, FigureKind, Manifest, Record, TableKind};
use crate::wording::counted;

#[derive(Serialize)]
pub(crate) struct Section {
    name: String,
    pub(super) title: String,
    /// The anchor that GitHub gives the title.
    anchor: String,
    paragraphs: Vec<String>,
    /// Such as `360 instances, 28 configurations, ...`.
    protocol: String,
    takes: Option<String>,
    is_study: bool,
    /// Whether its exhibits need other people's logs, and so are not part of the paper's report.
    pub(super) has_own_page: bool,
    /// How the outcomes compare with the logs, if there are any.
    verdict: Option<String>,
    pub(super) tables: Vec<Table>,
    pub(super) figures: Vec<Figure>,
    /// The names of all that the manifest asks for.
    exhibits: Vec<String>,
    instances: Vec<InstanceRow>,
}

impl Section {
    /// Without the logs that its manifest names, a section has no exhibits.
    pub(crate) fn new(evidence: &Evidence<'_>, logs: Option<&Logs>) -> Result<Self> {
        let Evidence { manifest, outcomes, .. } = *evidence;
        let definition = &manifest.definition;
        let kept_in_anchor = |mark: &char| mark.is_alphanumeric() || " -_".contains(*mark);
        let mut section = Self {
            name: manifest.name.clone(),
            title: manifest.title().to_owned(),
            anchor: manifest
                .title()
                .to_lowercase()
                .chars()
                .filter(kept_in_anchor)
                .collect::<String>()
                .replace(' ', "-"),
            paragraphs: definition
                .description
                .lines()
                .filter(|line| !line.trim().is_empty())
                .map(str::to_owned)
                .collect(),
            protocol: protocol(manifest, outcomes.instances.len()),
            takes: definition.takes.clone(),
            is_study: manifest.is_study(),
            has_own_page: !definition.logs.is_empty() && logs.is_none(),
            verdict: agreement::verdict(&outcomes.agreement),
            tables: Vec::new(),
            figures: Vec::new(),
            exhibits: definition.tables.keys().chain(definition.figures.keys()).cloned().collect(),
            instances: Vec::new(),
        };
        if !section.has_own_page {
            (section.tables, section.figures) = exhibits(evidence, logs)?;
            section.instances =
                if definition.record == Record::All { instances::rows(outcomes) } else { Vec::new() };
        }
        Ok(section)
    }
}

fn protocol(manifest: &Manifest, instances: usize) -> String {
    let configurations = &manifest.grid.configurations;
    let mut text =
        format!("{}, {}", counted(instances, "instance"), counted(configurations.len(), "configuration"));
    if configurations.iter().any(Configuration::is_randomised) {
        text += &format!(", {} of each randomised one", counted(manifest.definition.runs, "run"));
    }
    let once = manifest
        .definition
        .run_once
        .iter()
        .map(|label| label.0.as_str())
        .collect::<Vec<&str>>()
        .join(" and ");
    if !once.is_empty() {
        text += &format!(" but one of {once}");
    }
    match manifest.seeds().into_inner() {
        (first, last) if first == last => format!("{text}, seed {first}"),
        (first, last) => format!("{text}, seeds {first} to {last}"),
    }
}

fn exhibits(evidence: &Evidence<'_>, logs: Option<&Logs>) -> Result<(Vec<Table>, Vec<Figure>)> {
    let Evidence { manifest, outcomes, seconds } = *evidence;
    let definition = &manifest.definition;
    let analyse = |outcomes| Analysis::new(outcomes, &manifest.grid, definition.runs.get().into());
    let logs = logs.map(|logs| analyse(&logs.outcomes).map(|analysis| (logs, analysis))).transpose()?;
    let sources = Sources { manifest, ours: analyse(outcomes)?, logs, seconds };

    // An experiment that asks for nothing still gets an overview.
    let (kind, caption) = if definition.record == Record::All {
        (TableKind::Totals, "Total bins")
    } else {
        (TableKind::Categories, "The five categories")
    };
    let overview = (
        format!("{}-overview", safe_name(&manifest.name)),
        Exhibit::of_everything(kind, caption, Facet::Class),
    );
    let mut wanted: Vec<(&String, &Exhibit<TableKind>)> = definition.tables.iter().collect();
    if wanted.is_empty() && definition.figures.is_empty() {
        wanted.push((&overview.0, &overview.1));
    }
    let tables: Vec<Result<Option<Table>>> =
        wanted.into_par_iter().map(|(name, exhibit)| table(&sources, name, exhibit)).collect();
    let figures: Vec<(&String, &Exhibit<FigureKind>)> = definition.figures.iter().collect();
    let figures: Vec<Result<Option<Figure>>> =
        figures.into_par_iter().map(|(name, exhibit)| figure(&sources, name, exhibit)).collect();
    let failures = Ok(tables::failures(&manifest.name, outcomes, &sources.ours));
    Ok((
        [failures].into_iter().chain(tables).filter_map(Result::transpose).collect::<Result<_>>()?,
        figures.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?,
    ))
}

fn table(sources: &Sources<'_>, name: &str, exhibit: &Exhibit<TableKind>) -> Result<Option<Table>> {
    let place = sources.manifest.place.at("tables").at(name);
    let Some(material) = sources.material(exhibit, &place)? else { return Ok(None) };
    let mut table = place.check(tables::build(exhibit.kind, &material))?;
    if let Some(published) = &material.published {
        place.at("published").check(published.add_to(&mut table))?;
    }
    if exhibit.transpose {
        table = table.transposed();
    }
    table.name = name.to_owned();
    table.caption = exhibit.caption.clone().unwrap_or_else(|| name.to_owned());
    table.notes.extend(exhibit.note.clone());
    Ok(Some(table.laid_out()))
}

fn figure(sources: &Sources<'_>, name: &str, exhibit: &Exhibit<FigureKind>) -> Result<Option<Figure>> {
    let place = sources.manifest.place.at("figures").at(name);
    let Some(material) = sources.material(exhibit, &place)? else { return Ok(None) };
    let figures::Drawing { svg, data, explanation } = place.check(figures::draw(exhibit.kind, &material))?;
    let caption = exhibit.caption.clone().unwrap_or_else(|| name.to_owned());
    Ok(Some(Figure {
        name: name.to_owned(),
        caption,
        notes: [explanation].into_iter().chain(exhibit.note.clone()).collect(),
        svg,
        data,
    }))
}

pub(super) fn safe_name(name: &str) -> String {
    name.replace(|mark: char| !mark.is_ascii_alphanumeric(), "-")
}

/// Checks what can be known before a run, so that a slip in a table does not cost one.
pub(crate) fn check_exhibits(manifest: &Manifest, instance_names: &[&str]) -> Result<()> {
    for (name, table) in &manifest.definition.tables {
        check_patterns(table, instance_names, &manifest.place.at("tables").at(name))?;
    }
    for (name, figure) in &manifest.definition.figures {
        check_patterns(figure, instance_names, &manifest.place.at("figures").at(name))?;
    }
    manifest.published.keys().try_for_each(|file| Published::of(file, manifest).map(drop))
}
