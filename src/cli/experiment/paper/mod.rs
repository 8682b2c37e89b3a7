//! The paper's experiments and studies as one report, for `reproduce` and `report`.

mod loading;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::compute::{Computed, Earlier, compute, outcomes_in};
use super::destination::{Destination, Rendered, lock, save_report, save_results};
use super::options::{Data, Overwriting, Renderer, Rendering};
use crate::cli::terminal::{self, Align};
use crate::error::{Result, bail};
use crate::experiments::analysis::claims::{AllEvidence, Evidence};
use crate::experiments::files::output::{Files, Lock};
use crate::experiments::files::project::{PUBLISHED, Project};
use crate::experiments::folder::{OutputFolder, Part, Permission};
use crate::experiments::manifest::Manifest;
use crate::experiments::report::{
    Article, ArticleData, Marks, Report, Section, TABLES_PAGE, Table, rehearse,
};
use crate::experiments::runner::plan::data::Roots;
use crate::experiments::runner::plan::{Plan, all_inputs};
use crate::experiments::runner::stored::{self, Stored};
use crate::wording::printable;
use crate::{ErrorKind, SimdPath};
pub(super) use loading::OUTCOMES;
use loading::{Loaded, Loader};

pub(super) struct Paper<'a> {
    loader: Loader<'a>,
    renderer: Renderer,
    /// Those that `reproduce` recomputes, and those whose committed outcomes it reads.
    experiments: Vec<Manifest>,
    studies: Vec<Manifest>,
    /// The names of those that the article lists. Any others are the user's.
    listed: Vec<String>,
}

/// How `reproduce` computes.
#[derive(Clone, Copy)]
pub(super) struct Computing {
    pub(super) simd: SimdPath,
    /// Whether stored rows are taken over where they would be the same.
    pub(super) reuses: bool,
}

impl<'a> Paper<'a> {
    /// `root` is the folder that gets `data/outcomes/` and `report/`.
    pub(super) fn new(
        project: &'a Project,
        root: &'a Path,
        data: &'a Data,
        rendering: &Rendering,
    ) -> Result<Self> {
        terminal::tell(format!("Experiments, templates and data are from {}.", project.description()));
        let renderer = rendering.renderer(project)?;
        let (mut experiments, mut studies) = (Manifest::of_paper(project)?, Manifest::studies(project)?);
        check_names(experiments.iter().chain(&studies))?;
        let (order, _) = ArticleData::read(&renderer.templates)?;
        let listed = [order.experiments, order.studies].concat();
        let rank =
            |manifest: &Manifest| listed.iter().position(|name| *name == manifest.name).unwrap_or(usize::MAX);
        experiments.sort_by_key(rank);
        studies.sort_by_key(rank);

        // Additions and the user's own manifests get their colours last, so that they shift none of the others.
        let mut all: Vec<&Manifest> = experiments.iter().chain(&studies).collect();
        all.sort_by_key(|manifest| rank(manifest));
        let cores = all.iter().map(|manifest| manifest.core_protocol());
        let marks = Marks::new(cores.chain(all.iter().map(|manifest| &manifest.protocol)));
        Ok(Self { loader: Loader { project, root, data, marks }, renderer, experiments, studies, listed })
    }

    /// Recomputes the experiments, and each study with logs whose data is at hand. Another study that is out of date is
    /// shown as such, and holds nothing up.
    pub(super) fn reproduce(&self, computing: Computing, overwriting: &Overwriting) -> Result<()> {
        let (plans, permission) = (self.plans(&self.experiments)?, self.permission(overwriting));
        let has_data =
            |study: &&Manifest| !study.written.logs.is_empty() && self.loader.data.has_sources_of(study);
        let (replications, others): (Vec<&Manifest>, Vec<&Manifest>) =
            self.studies.iter().partition(has_data);
        let replications = self.plans(replications)?;

        let mut studies = self.loader.studies(&others, false)?;
        self.rehearse(&plans, &replications, &studies, &permission)?;

        let _lock = self.compute(&plans, computing, &permission)?;
        for (plan, roots) in &replications {
            self.replicate(plan, roots, computing, &permission)?;
            studies.push(self.loader.recomputed_study(plan.manifest)?);
        }
        studies
            .sort_by_key(|loaded| self.studies.iter().position(|study| study.name == loaded.manifest.name));
        let mut loaded: Vec<Loaded<'_>> =
            self.loader.experiments(&self.experiments)?.into_iter().chain(studies).collect();
        self.loader.cross_check(&mut loaded, false)?;
        let article = self.write(loaded, &others, &permission)?;
        article.headline().map_or(Ok(()), print_table)?;
        terminal::print(format!(
            "\nAll of the paper's tables: {}",
            self.report_path().join(TABLES_PAGE).display()
        ))
    }

    /// Recomputes the experiments, and leaves the report and the studies alone.
    pub(super) fn reproduce_outcomes(&self, computing: Computing, overwriting: &Overwriting) -> Result<()> {
        self.compute(&self.plans(&self.experiments)?, computing, &self.permission(overwriting))?;
        terminal::print(format!("Wrote {}", self.loader.root.join(OUTCOMES).display()))
    }

    /// Rebuilds the report from stored outcomes, all of which must be current.
    pub(super) fn report(&self, overwriting: &Overwriting) -> Result<()> {
        let (folder, studies): (PathBuf, Vec<&Manifest>) =
            (self.report_path(), self.studies.iter().collect());
        let early_lock = folder.is_dir().then(|| lock(&folder)).transpose()?;
        let (experiments, loaded_studies) = rayon::join(
            || self.loader.experiments(&self.experiments),
            || self.loader.studies(&studies, true),
        );
        let mut loaded: Vec<Loaded<'_>> = experiments?.into_iter().chain(loaded_studies?).collect();
        self.loader.cross_check(&mut loaded, true)?;
        let _lock = early_lock.map_or_else(|| lock(&folder), Ok)?;
        self.write(loaded, &studies, &self.permission(overwriting)).map(drop)
    }

    fn plans<'m>(&self, manifests: impl IntoIterator<Item = &'m Manifest>) -> Result<Vec<(Plan<'m>, Roots)>> {
        let plans = manifests.into_iter().map(|manifest| {
            let roots = self.loader.data.roots(manifest)?;
            let plan = Plan::new(manifest, &roots)?;
            plan.notes.iter().for_each(terminal::note);
            Ok((plan, roots))
        });
        plans.collect()
    }

    /// Finds whatever would stop the report, before anything is computed.
    fn rehearse(
        &self,
        plans: &[(Plan<'_>, Roots)],
        replications: &[(Plan<'_>, Roots)],
        studies: &[Loaded<'_>],
        permission: &Permission,
    ) -> Result<()> {
        for (plan, roots) in replications {
            let section = rehearse(plan, roots, &Marks::new([&plan.manifest.protocol]))?;
            let page = self.renderer.files(&Report::of_experiment(&section))?;
            self.page_of(plan.manifest, permission).check(plan.manifest, &page)?;
        }

        let rehearsed = plans.par_iter().map(|(plan, roots)| rehearse(plan, roots, &self.loader.marks));
        let mut sections: Vec<Section> =
            rehearsed.collect::<Vec<Result<Section>>>().into_iter().collect::<Result<_>>()?;
        sections.extend(studies.iter().map(|study| study.section.clone()));
        let nothing = AllEvidence {
            experiments: &[],
            out_of_date: &[],
            printed_tables: &|name| self.printed_table(name),
        };
        let (_, files) = self.article(&nothing, &mut sections)?;
        self.check(
            &files,
            &studies.iter().map(|study| study.manifest).collect::<Vec<&Manifest>>(),
            permission,
        )
    }

    /// Runs the plans and saves their outcomes. Returns the lock that it has taken for that.
    fn compute(
        &self,
        plans: &[(Plan<'_>, Roots)],
        computing: Computing,
        permission: &Permission,
    ) -> Result<Lock> {
        for manifest in &self.experiments {
            self.outcomes_folder(manifest, permission).check(stored::outcome_files_of(manifest))?;
        }
        let lock = lock(&self.report_path())?;
        for (plan, _) in plans {
            let (manifest, folder) = (plan.manifest, self.outcomes_folder(plan.manifest, permission));
            let Computed { outcomes, files } = self.outcomes_of(plan, computing)?;
            folder.save(Part::Outcomes, &files)?;
            save_results(&folder, &outcomes.results_file(&manifest.protocol, manifest.seeds())?)?;
        }
        Ok(lock)
    }

    fn outcomes_of(&self, plan: &Plan<'_>, computing: Computing) -> Result<Computed> {
        // A folder that has no outcomes yet can still take over those of the checkout.
        let in_checkout = || outcomes_in(&self.loader.project.on_disk(loading::folder_of(plan.manifest))?);
        let stored = || outcomes_in(&self.loader.outcomes_path(plan.manifest)).or_else(in_checkout);
        let earlier = Earlier { outcomes: computing.reuses.then(stored).flatten(), ..Earlier::default() };
        compute(plan, None, earlier, computing.simd)
    }

    /// Recomputes a study, compares it with its logs, and writes its own page.
    fn replicate(
        &self,
        plan: &Plan<'_>,
        roots: &Roots,
        computing: Computing,
        permission: &Permission,
    ) -> Result<()> {
        let destination = self.page_of(plan.manifest, permission);
        let _locks = destination.lock()?;
        destination.outcomes.save(Part::Outcomes, &self.outcomes_of(plan, computing)?.files)?;
        let mut stored = Stored::read(&destination.outcomes.path)?;
        match destination.save(&Rendered::new(plan.manifest, roots, &mut stored, &self.renderer)?, &stored) {
            // The report goes on, and withholds what it would have concluded from the logs.
            Err(disagreement) if disagreement.kind() == ErrorKind::FailedCheck => {
                terminal::note(disagreement);
                Ok(())
            }
            saved => saved,
        }
    }

    fn page_of<'p>(&self, study: &Manifest, permission: &'p Permission) -> Destination<'p> {
        Destination::new(
            &self.report_path().join(&study.name),
            Some(&self.loader.outcomes_path(study)),
            permission,
        )
    }

    fn report_path(&self) -> PathBuf {
        self.loader.root.join("report")
    }

    fn printed_table(&self, name: &str) -> Result<String> {
        self.loader.project.read_text(Path::new(PUBLISHED).join(name))
    }

    fn permission(&self, overwriting: &Overwriting) -> Permission {
        let inputs = self.experiments.iter().flat_map(|it| all_inputs(it, &self.loader.roots(it)));
        overwriting.permission(inputs, &self.renderer)
    }

    fn outcomes_folder<'p>(&self, manifest: &Manifest, permission: &'p Permission) -> OutputFolder<'p> {
        OutputFolder::new(self.loader.outcomes_path(manifest), permission)
    }

    /// Of the studies that were only read, those whose outcomes are copied beside the report, so that its links have a target.
    fn copied<'m>(&self, read_studies: &'m [&'m Manifest]) -> &'m [&'m Manifest] {
        if self.loader.project.is_checkout_at(self.loader.root) { &[] } else { read_studies }
    }

    fn check(&self, report: &Files, read_studies: &[&Manifest], permission: &Permission) -> Result<()> {
        OutputFolder::new(self.report_path(), permission).check(report.keys())?;
        self.copied(read_studies).iter().try_for_each(|study| {
            self.outcomes_folder(study, permission).check(self.loader.study_files(study)?.keys())
        })
    }

    /// The article, and all files of the report.
    fn article(&self, evidence: &AllEvidence<'_>, sections: &mut [Section]) -> Result<(Article, Files)> {
        // A user's manifest, which may have begun as a copy of one of the paper's, yields the names that both use.
        let (mut tables, mut figures): (HashSet<String>, HashSet<String>) = Default::default();
        for is_listed in [true, false] {
            let own = sections.iter_mut().filter(|section| self.listed.contains(&section.name) == is_listed);
            own.for_each(|section| section.avoid_names(&mut tables, &mut figures));
        }
        let article = Article::write(self.loader.project, evidence, sections, &self.renderer.templates)?;
        let files = self.renderer.files(&Report::of_paper(&article, sections))?;
        Ok((article, files))
    }

    /// `loaded` has the experiments and then the studies, in their order.
    fn write(
        &self,
        loaded: Vec<Loaded<'_>>,
        read_studies: &[&Manifest],
        permission: &Permission,
    ) -> Result<Article> {
        loading::tell_of_edited_code(&loaded);
        let (mut sections, stored): (Vec<Section>, Vec<(&Manifest, Option<Stored>)>) =
            loaded.into_iter().map(|loaded| (loaded.section, (loaded.manifest, loaded.stored))).unzip();

        // The article takes its numbers from the results that are up to date, without any additions.
        let experiments = stored.par_iter().filter_map(|(manifest, stored)| {
            let (stored, is_counted) = (stored.as_ref()?, |name: &str| manifest.is_in_core(name));
            Some(Evidence::new(
                &manifest.name,
                manifest.core_protocol(),
                &stored.outcomes,
                stored.seconds(),
                is_counted,
            ))
        });
        let experiments: Vec<Evidence<'_>> = experiments.collect();
        let outdated = stored.iter().zip(&sections).filter(|(_, section)| section.is_out_of_date);
        let out_of_date: Vec<&str> = outdated.map(|((manifest, _), _)| manifest.name.as_str()).collect();
        let evidence = AllEvidence {
            experiments: &experiments,
            out_of_date: &out_of_date,
            printed_tables: &|name| self.printed_table(name),
        };
        let (article, files) = self.article(&evidence, &mut sections)?;
        sections.iter().flat_map(|section| &section.notes).chain(&article.notes).for_each(terminal::note);
        // The paper's own exhibits follow its protocol, lopsided or not, and say so themselves.
        let of_user = sections.iter().filter(|section| !self.listed.contains(&section.name));
        of_user.flat_map(Section::warnings).for_each(terminal::note);
        // Freeing half a million rows takes a while, so another thread does it.
        let stored: Vec<Option<Stored>> = stored.into_iter().map(|(_, stored)| stored).collect();
        rayon::spawn(move || drop(stored));

        // Nothing is written until every file is rendered and may be replaced.
        self.check(&files, read_studies, permission)?;
        for study in self.copied(read_studies) {
            self.outcomes_folder(study, permission).save(Part::Outcomes, &self.loader.study_files(study)?)?;
        }
        save_report(&OutputFolder::new(self.report_path(), permission), &files)?;
        let readme = self.loader.root.join("README.md");
        Report::of_paper(&article, &sections).update_readme(&readme, &self.renderer.templates)?;
        Ok(article)
    }
}

/// The article finds an experiment by its name, so a second one of that name would take its place.
fn check_names<'m>(manifests: impl Iterator<Item = &'m Manifest>) -> Result<()> {
    let mut seen: HashMap<String, &Manifest> = HashMap::new();
    for manifest in manifests {
        if let Some(other) = seen.insert(manifest.name.to_lowercase(), manifest) {
            let [one, other] = [other, manifest].map(|it| it.bundle.root.display());
            bail!(
                "{one} and {other} have the same name, which the report could not tell apart; rename the one that you added"
            );
        }
    }
    Ok(())
}

fn print_table(table: &Table) -> Result<()> {
    let sides: Vec<Align> =
        table.columns.iter().map(|column| if column.is_text { Align::Left } else { Align::Right }).collect();
    let mut rows: Vec<Vec<String>> =
        vec![table.columns.iter().map(|column| printable(&column.title)).collect()];
    rows.extend(table.rows.iter().map(|row| row.cells.iter().map(|cell| printable(&cell.text)).collect()));
    terminal::emit(None, |out| {
        writeln!(out, "\n{}\n", printable(&table.caption))?;
        terminal::write_columns(out, &sides, &rows)?;
        writeln!(out)?;
        table.notes.iter().try_for_each(|note| writeln!(out, "{}", printable(note)))
    })
}
