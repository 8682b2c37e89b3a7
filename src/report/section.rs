//! One experiment's part of a report.

use rayon::prelude::*;
use serde::Serialize;

use super::figures::{self, Figure};
use super::published::Published;
use super::table::Table;
use super::tables;
use crate::analysis::agreement::Logs;
use crate::analysis::{Analysis, Selection, select};
use crate::error::{Result, bail};
use crate::experiment::manifest::{
    Categories, Exhibit, Facet, FigureKind, Manifest, Place, Results, TableKind,
};
use crate::experiment::outcomes::{InstanceFacts, Outcomes};
use crate::wording::{counted, quoted};

#[derive(Serialize)]
pub(crate) struct Section {
    name: String,
    title: String,
    /// The anchor that GitHub gives the title.
    anchor: String,
    paragraphs: Vec<String>,
    /// Such as `360 instances, 28 configurations, ...`.
    protocol: String,
    /// How the outcomes compare with the logs, if there are any.
    verdict: Option<String>,
    pub(super) tables: Vec<Table>,
    pub(super) figures: Vec<Figure>,
}

/// Everything that one table or figure is made from.
pub(super) struct Material<'a> {
    pub(super) manifest: &'a Manifest,
    pub(super) analysis: &'a Analysis<'a>,
    pub(super) logs: Option<&'a Logs>,
    /// Positions in the outcomes' instances.
    pub(super) selected: Vec<usize>,
    pub(super) by: &'a [Facet],
    /// The labels of each row.
    pub(super) rows: Vec<Vec<usize>>,
}

struct Sources<'a> {
    manifest: &'a Manifest,
    ours: Analysis<'a>,
    logs: Option<(&'a Logs, Analysis<'a>)>,
}

impl Section {
    pub(crate) fn new(manifest: &Manifest, outcomes: &Outcomes, logs: Option<&Logs>) -> Result<Self> {
        let definition = &manifest.definition;
        let runs: u64 = definition.runs.get().into();
        let analyse = |outcomes| Analysis::new(outcomes, &manifest.grid, runs);
        let logged = logs.map(|logs| analyse(&logs.outcomes).map(|analysis| (logs, analysis))).transpose()?;
        let sources = Sources { manifest, ours: analyse(outcomes)?, logs: logged };

        // An experiment that asks for nothing still gets an overview.
        let overview = (
            format!("{}-totals", safe_name(&manifest.name)),
            Exhibit::of_everything(TableKind::Totals, "Total bins", Facet::Class),
        );
        let mut wanted: Vec<(&String, &Exhibit<TableKind>)> = definition.tables.iter().collect();
        if wanted.is_empty() && definition.figures.is_empty() {
            wanted.push((&overview.0, &overview.1));
        }
        let tables: Vec<Result<Table>> =
            wanted.into_par_iter().map(|(name, exhibit)| sources.table(name, exhibit)).collect();
        let figures = definition.figures.iter().map(|(name, exhibit)| sources.figure(name, exhibit));

        let configurations = &manifest.grid.configurations;
        let mut protocol = format!(
            "{}, {}",
            counted(outcomes.instances.len(), "instance"),
            counted(configurations.len(), "configuration")
        );
        if configurations.iter().any(crate::Algorithm::is_randomised) {
            protocol += &format!(", {} of each randomised one", counted(runs, "run"));
        }
        let kept_in_anchor = |mark: &char| mark.is_alphanumeric() || " -_".contains(*mark);
        Ok(Self {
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
            protocol: format!("{protocol}, seed {}", definition.seed),
            verdict: logs.map(Logs::verdict),
            tables: tables.into_iter().collect::<Result<_>>()?,
            figures: figures.collect::<Result<_>>()?,
        })
    }
}

fn safe_name(name: &str) -> String {
    name.replace(|mark: char| !mark.is_ascii_alphanumeric(), "-")
}

/// Checks what can be known before a run, so that a slip in a table does not cost one.
pub(crate) fn check_exhibits(manifest: &Manifest, instance_names: &[&str]) -> Result<()> {
    for (name, table) in &manifest.definition.tables {
        let place = manifest.place.at("tables").at(name);
        select(table, instance_names, &place)?;
        if let Some(file) = &table.published {
            place.at("published").check(Published::read(file, manifest))?;
        }
    }
    for (name, figure) in &manifest.definition.figures {
        select(figure, instance_names, &manifest.place.at("figures").at(name))?;
    }
    Ok(())
}

impl Sources<'_> {
    fn table(&self, name: &str, exhibit: &Exhibit<TableKind>) -> Result<Table> {
        let place = self.manifest.place.at("tables").at(name);
        let mut table = place.check(tables::build(exhibit.kind, &self.material(exhibit, &place)?))?;
        if let Some(file) = &exhibit.published {
            place
                .at("published")
                .check(Published::read(file, self.manifest).and_then(|it| it.add_to(&mut table)))?;
        }
        table.name = name.to_owned();
        table.caption = exhibit.caption.clone().unwrap_or_else(|| name.to_owned());
        table.notes.extend(exhibit.note.clone());
        Ok(table.laid_out())
    }

    fn figure(&self, name: &str, exhibit: &Exhibit<FigureKind>) -> Result<Figure> {
        let place = self.manifest.place.at("figures").at(name);
        let (svg, explanation) =
            place.check(figures::draw(exhibit.kind, &self.material(exhibit, &place)?))?;
        let caption = exhibit.caption.clone().unwrap_or_else(|| name.to_owned());
        Ok(Figure {
            name: name.to_owned(),
            caption,
            notes: [explanation].into_iter().chain(exhibit.note.clone()).collect(),
            svg,
        })
    }

    fn material<'a, Kind>(&'a self, exhibit: &'a Exhibit<Kind>, place: &Place) -> Result<Material<'a>> {
        let analysis = match (&self.logs, exhibit.results) {
            (Some((_, logged)), Some(Results::Logs)) => logged,
            _ => &self.ours,
        };
        let names: Vec<&str> = analysis.outcomes.instances.iter().map(|facts| facts.name.as_str()).collect();
        Ok(Material {
            manifest: self.manifest,
            analysis,
            logs: self.logs.as_ref().map(|(logs, _)| *logs),
            selected: select(exhibit, &names, place)?,
            by: &exhibit.by,
            rows: exhibit.rows(&self.manifest.grid, place)?,
        })
    }
}

impl Material<'_> {
    pub(super) fn instances(&self) -> &[InstanceFacts] {
        &self.analysis.outcomes.instances
    }

    /// The selected instances in the exhibit's columns.
    pub(super) fn selection(&self) -> Selection {
        Selection::new(self.instances(), &self.selected, self.by)
    }

    /// The selected instances, one to a column.
    pub(super) fn single_instances(&self, limit: usize) -> Result<Selection> {
        if self.selected.len() > limit {
            let example = quoted(&self.instances()[self.selected[0]].name);
            bail!(
                "this kind shows at most {limit} instances, not {}; choose some, as in `instances: [{}]`",
                self.selected.len(),
                example.trim_matches('`')
            );
        }
        Ok(Selection::new(self.instances(), &self.selected, &[Facet::Instance]))
    }

    /// The labels of all rows, one after another.
    pub(super) fn labels(&self) -> Vec<usize> {
        self.rows.concat()
    }

    pub(super) fn label_name(&self, label: usize) -> &str {
        &self.manifest.grid.labels[label].name
    }

    pub(super) fn categories(&self) -> &Categories {
        self.manifest.categories.as_ref().expect("checked with the manifest")
    }

    /// What gaps are measured from.
    pub(super) fn reference_name(&self) -> &'static str {
        match self.selected.iter().filter(|&&at| self.instances()[at].optimum.is_some()).count() {
            0 => "the lower bound",
            known if known == self.selected.len() => "the optimum",
            _ => "the optimum or, where that is unknown, the lower bound",
        }
    }
}
