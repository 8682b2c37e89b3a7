//! The paper's experiments and studies as one report, for `reproduce` and `report`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::compute::{Earlier, compute};
use super::destination::{lock, note_doubts, save_report};
use super::options::{Data, Overwriting, Renderer, Rendering};
use crate::SimdPath;
use crate::cli::terminal;
use crate::error::{Result, bail, error};
use crate::experiments::analysis::claims::{AllEvidence, Evidence};
use crate::experiments::files::output::{Files, Lock};
use crate::experiments::files::project::{PUBLISHED, Project, STUDY_OUTCOMES};
use crate::experiments::folder::{OutputFolder, Part, Permission};
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::{self, OUTCOMES_FILE};
use crate::experiments::report::{
    Article, ArticleData, LogSource, LogTables, Marks, Report, Section, rehearse,
};
use crate::experiments::runner::plan::data::Roots;
use crate::experiments::runner::plan::{Plan, all_inputs};
use crate::experiments::runner::stored::{self, Stored};
use crate::wording::quoted_for_shell;

const OUTCOMES: &str = "data/outcomes";

pub(super) struct Paper<'a> {
    project: &'a Project,
    /// The folder that gets `data/outcomes/` and `report/`.
    root: &'a Path,
    data: &'a Data,
    renderer: Renderer,
    /// Those that `reproduce` recomputes, and those whose committed outcomes it only reads.
    experiments: Vec<Manifest>,
    studies: Vec<Manifest>,
    marks: Marks,
}

/// An experiment's section with the outcomes behind it, which a study that is out of date lacks.
type Loaded = (Section, Option<Stored>);

impl<'a> Paper<'a> {
    pub(super) fn new(
        project: &'a Project,
        root: &'a Path,
        data: &'a Data,
        rendering: &Rendering,
    ) -> Result<Self> {
        terminal::tell(format!("Experiments, templates and data are from {}.", project.description()));
        let renderer = rendering.renderer(project)?;
        let (experiments, mut studies) = (Manifest::of_paper(project)?, Manifest::studies(project)?);
        let order = ArticleData::read(&renderer.templates)?.0.studies;
        studies.sort_by_key(|study| order.iter().position(|name| *name == study.name).unwrap_or(usize::MAX));
        let marks = Marks::new(experiments.iter().chain(&studies).map(|manifest| &manifest.protocol));
        Ok(Self { project, root, data, renderer, experiments, studies, marks })
    }

    /// Recomputes the experiments. A study that is out of date is shown as such, and holds nothing up.
    pub(super) fn reproduce(&self, simd: SimdPath, overwriting: &Overwriting) -> Result<()> {
        let (plans, roots) = self.plans()?;

        // Whatever can be known before computing is found now.
        let permission = self.permission(overwriting);
        let rehearsed = plans.par_iter().zip(&roots).map(|(plan, roots)| rehearse(plan, roots, &self.marks));
        let mut sections: Vec<Section> =
            rehearsed.collect::<Vec<Result<Section>>>().into_iter().collect::<Result<_>>()?;
        let (studies, stored_studies): (Vec<Section>, Vec<Option<Stored>>) =
            self.load_studies(false)?.into_iter().unzip();
        sections.extend(studies);
        let nothing = AllEvidence {
            experiments: &[],
            out_of_date: &[],
            printed_tables: &|name| self.printed_table(name),
        };
        let article = Article::write(self.project, &nothing, &sections, &self.renderer.templates)?;
        self.check(&self.renderer.files(&Report::of_paper(&article, &sections))?, &permission)?;

        let _lock = self.compute(&plans, simd, &permission)?;
        let studies = sections.split_off(plans.len()).into_iter().zip(stored_studies);
        self.write(self.load_experiments()?.into_iter().chain(studies).collect(), &permission)
    }

    /// Recomputes the experiments, and leaves the report and the studies alone.
    pub(super) fn reproduce_outcomes(&self, simd: SimdPath, overwriting: &Overwriting) -> Result<()> {
        self.compute(&self.plans()?.0, simd, &self.permission(overwriting))?;
        terminal::print(format!("Wrote {}", self.root.join(OUTCOMES).display()))
    }

    /// Rebuilds the report from stored outcomes, all of which must be current.
    pub(super) fn report(&self, overwriting: &Overwriting) -> Result<()> {
        let folder = self.root.join("report");
        let early_lock = folder.is_dir().then(|| lock(&folder)).transpose()?;
        let (experiments, studies) = rayon::join(|| self.load_experiments(), || self.load_studies(true));
        let loaded: Vec<Loaded> = experiments?.into_iter().chain(studies?).collect();
        let _lock = early_lock.map_or_else(|| lock(&folder), Ok)?;
        self.write(loaded, &self.permission(overwriting))
    }

    fn plans(&self) -> Result<(Vec<Plan<'_>>, Vec<Roots>)> {
        let roots: Vec<Roots> =
            self.experiments.iter().map(|manifest| self.data.roots(manifest)).collect::<Result<_>>()?;
        let plans = self.experiments.iter().zip(&roots).map(|(manifest, roots)| Plan::new(manifest, roots));
        let plans: Vec<Plan<'_>> = plans.collect::<Result<_>>()?;
        plans.iter().flat_map(|plan| &plan.notes).for_each(terminal::note);
        Ok((plans, roots))
    }

    /// Runs the plans and saves their outcomes. Returns the lock that it has taken for that.
    fn compute(&self, plans: &[Plan<'_>], simd: SimdPath, permission: &Permission) -> Result<Lock> {
        for manifest in &self.experiments {
            self.outcomes_folder(manifest, permission).check(stored::outcome_files_of(manifest))?;
        }
        let lock = lock(&self.root.join("report"))?;
        for plan in plans {
            // No journal: this command is the proof that everything can be recomputed.
            let files = compute(plan, None, Earlier::default(), simd)?;
            self.outcomes_folder(plan.manifest, permission).save(Part::Outcomes, &files)?;
        }
        Ok(lock)
    }

    fn printed_table(&self, name: &str) -> Result<String> {
        self.project.read_text(Path::new(PUBLISHED).join(name))
    }

    fn permission(&self, overwriting: &Overwriting) -> Permission {
        let inputs = self.experiments.iter().flat_map(|it| all_inputs(it, &Roots::new(it, &self.data.data)));
        overwriting.permission(inputs, &self.renderer)
    }

    fn outcomes_path(&self, manifest: &Manifest) -> PathBuf {
        self.root.join(if manifest.is_study() { STUDY_OUTCOMES } else { OUTCOMES }).join(&manifest.name)
    }

    fn outcomes_folder<'p>(&self, manifest: &Manifest, permission: &'p Permission) -> OutputFolder<'p> {
        OutputFolder::new(self.outcomes_path(manifest), permission)
    }

    fn load_experiments(&self) -> Result<Vec<Loaded>> {
        let loaded = self.experiments.par_iter().map(|manifest| {
            let roots = Roots::new(manifest, &self.data.data);
            let current = Stored::read(&self.outcomes_path(manifest))
                .and_then(|it| Ok((it.check(manifest, &roots)?, it)));
            let (doubts, stored) = current.map_err(|cause| {
                let out = quoted_for_shell(&self.root.to_string_lossy());
                error!(
                    "{cause}\nTo mend this, run `vecpack reproduce{}`.",
                    if out == "." { String::new() } else { format!(" --out {out}") }
                )
            })?;
            note_doubts(&doubts);
            self.loaded(manifest, stored, &LogTables::default())
        });
        loaded.collect::<Vec<Result<Loaded>>>().into_iter().collect()
    }

    fn loaded(&self, manifest: &Manifest, stored: Stored, log_tables: &LogTables) -> Result<Loaded> {
        Ok((
            Section::new(
                manifest,
                &Roots::new(manifest, &self.data.data),
                &stored.outcomes,
                stored.seconds(),
                LogSource::Stored(log_tables),
                &self.marks,
            )?,
            Some(stored),
        ))
    }

    fn load_studies(&self, must_be_current: bool) -> Result<Vec<Loaded>> {
        // The studies with the most seeds take the longest to read, so they start first.
        let mut queue: Vec<(usize, &Manifest)> = self.studies.iter().enumerate().collect();
        queue.sort_by_key(|(_, study)| Reverse(study.seeds().count()));
        let load = |study: &Manifest| {
            let command = match study.written.logs.is_empty() {
                true => format!("just studies {}", quoted_for_shell(&study.name)),
                false => "just replicate".to_owned(),
            };
            match self.read_study(study) {
                Ok((stored, log_tables)) => self.loaded(study, stored, &log_tables),
                Err(cause) if must_be_current => bail!(
                    "the study `{}` is out of date: {cause}\nTo mend this, run `{command}`.",
                    study.name
                ),
                Err(cause) => {
                    let mut section = Section::without_results(study).out_of_date(
                        format!(
                            "This study is out of date, so its results are not shown. “{command}” brings it up to date."
                        ),
                    );
                    section.notes.push(format!(
                        "the study `{}` is out of date: {cause}; `{command}` mends this",
                        study.name
                    ));
                    Ok((section, None))
                }
            }
        };
        let loaded = queue.into_iter().par_bridge().map(|(position, study)| (position, load(study)));
        loaded.collect::<BTreeMap<usize, Result<Loaded>>>().into_values().collect()
    }

    /// The project's outcomes of a study, if they are those that its manifest would give now.
    fn read_study(&self, study: &Manifest) -> Result<(Stored, LogTables)> {
        let (files, scratch);
        let folder = match self.project.on_disk(Path::new(STUDY_OUTCOMES).join(&study.name)) {
            Some(folder) => folder,
            None => {
                (files, scratch) =
                    (self.study_files(study)?, tempfile::tempdir().map_err(crate::Error::new)?);
                files
                    .iter()
                    .try_for_each(|(name, content)| std::fs::write(scratch.path().join(name), content))
                    .map_err(crate::Error::new)?;
                scratch.path().to_owned()
            }
        };
        if !folder.join(OUTCOMES_FILE).exists() {
            bail!("it has not been run");
        }
        let stored = Stored::read(&folder)?;
        if stored.fingerprint().is_none() {
            bail!("nothing in {} records where its outcomes came from", folder.display());
        }
        // Other people's data is pinned to a commit, so the report need not read it, and is the same without it.
        if let Some(cause) = stored.check(study, &Roots::beside(study))?.changed_algorithms {
            bail!("{cause}");
        }
        let log_tables = LogTables::read(&folder, study, &stored)?;
        Ok((stored, log_tables))
    }

    fn study_files(&self, study: &Manifest) -> Result<Files> {
        let mut files = Files::new();
        for name in outcomes::RUN_FILES.into_iter().chain(outcomes::COMPARISON_FILES) {
            let content = self.project.read(Path::new(STUDY_OUTCOMES).join(&study.name).join(name))?;
            files.extend(content.map(|content| (name.to_owned(), content.into_owned())));
        }
        Ok(files)
    }

    /// The studies whose outcomes are copied beside the report, so that its links have a target.
    fn copied_studies(&self) -> &[Manifest] {
        if self.project.is_checkout_at(self.root) { &[] } else { &self.studies }
    }

    fn check(&self, report: &Files, permission: &Permission) -> Result<()> {
        OutputFolder::new(self.root.join("report"), permission).check(report.keys())?;
        self.copied_studies().iter().try_for_each(|study| {
            self.outcomes_folder(study, permission).check(self.study_files(study)?.keys())
        })
    }

    /// `loaded` has the experiments and then the studies, in their order.
    fn write(&self, loaded: Vec<Loaded>, permission: &Permission) -> Result<()> {
        // The article takes its numbers from the experiments whose outcomes are up to date.
        let (sections, stored): (Vec<Section>, Vec<Option<Stored>>) = loaded.into_iter().unzip();
        let all: Vec<(&Manifest, &Option<Stored>)> =
            self.experiments.iter().chain(&self.studies).zip(&stored).collect();
        let experiments = all.par_iter().filter_map(|(manifest, stored)| {
            let stored = stored.as_ref()?;
            Some(Evidence::new(&manifest.name, &manifest.protocol, &stored.outcomes, stored.seconds()))
        });
        let experiments: Vec<Evidence<'_>> = experiments.collect();
        let out_of_date: Vec<&str> = all
            .iter()
            .filter(|(_, stored)| stored.is_none())
            .map(|(manifest, _)| manifest.name.as_str())
            .collect();
        let evidence = AllEvidence {
            experiments: &experiments,
            out_of_date: &out_of_date,
            printed_tables: &|name| self.printed_table(name),
        };
        let article = Article::write(self.project, &evidence, &sections, &self.renderer.templates)?;
        sections.iter().flat_map(|section| &section.notes).chain(&article.notes).for_each(terminal::note);
        // Freeing half a million rows takes a while, so another thread does it.
        rayon::spawn(move || drop(stored));

        // Nothing is written until every file is rendered and may be replaced.
        let report = Report::of_paper(&article, &sections);
        let files = self.renderer.files(&report)?;
        self.check(&files, permission)?;
        for study in self.copied_studies() {
            self.outcomes_folder(study, permission).save(Part::Outcomes, &self.study_files(study)?)?;
        }
        save_report(&OutputFolder::new(self.root.join("report"), permission), &files)?;
        report.update_readme(&self.root.join("README.md"), &self.renderer.templates)
    }
}
