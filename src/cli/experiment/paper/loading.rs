//! Reading the outcomes of the paper's experiments and studies, and making their sections of the report.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::cli::experiment::destination::note_doubts;
use crate::cli::experiment::options::Data;
use crate::cli::terminal;
use crate::error::{Error, Result, bail, error};
use crate::experiments::files::output::Files;
use crate::experiments::files::project::{Project, STUDY_OUTCOMES};
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::{self, OUTCOMES_FILE};
use crate::experiments::report::{LogSource, LogTables, Marks, Section};
use crate::experiments::runner::plan::data::Roots;
use crate::experiments::runner::stored::Stored;
use crate::experiments::runner::stored::refutation::Refuted;
use crate::wording::quoted_for_shell;

pub(in crate::cli) const OUTCOMES: &str = "data/outcomes";

pub(super) struct Loader<'a> {
    pub(super) project: &'a Project,
    /// The folder that gets `data/outcomes/` and `report/`.
    pub(super) root: &'a Path,
    pub(super) data: &'a Data,
    pub(super) marks: Marks,
}

pub(super) struct Loaded<'m> {
    pub(super) manifest: &'m Manifest,
    pub(super) section: Section,
    /// A study that is out of date has only those outcomes that are still current, if any.
    pub(super) stored: Option<Stored>,
    has_other_code: bool,
}

/// What has been read of a study.
#[derive(Default)]
struct Study {
    current: Option<(Stored, LogTables)>,
    /// Why it is out of date, if it is.
    fault: Option<Error>,
}

/// Where in a checkout the outcomes of one of its manifests are.
pub(super) fn folder_of(manifest: &Manifest) -> PathBuf {
    Path::new(if manifest.is_study() { STUDY_OUTCOMES } else { OUTCOMES }).join(&manifest.name)
}

/// An edit that is not seen to change a result outdates nothing, but the user should know that this is no proof.
pub(super) fn tell_of_edited_code(loaded: &[Loaded<'_>]) {
    let edited =
        loaded.iter().filter(|it| it.has_other_code && it.manifest.is_study() && !it.section.is_out_of_date);
    let names: Vec<String> = edited.map(|study| quoted_for_shell(&study.manifest.name)).collect();
    if !names.is_empty() {
        terminal::tell(format!(
            "Some studies were computed by code that has been edited since, but gives the same results as far as they were compared. \
             `just studies {}` computes the rows that rest on it again.",
            names.join(" ")
        ));
    }
}

impl Loader<'_> {
    pub(super) fn outcomes_path(&self, manifest: &Manifest) -> PathBuf {
        self.root.join(folder_of(manifest))
    }

    pub(super) fn roots(&self, manifest: &Manifest) -> Roots {
        Roots::new(manifest, &self.data.data)
    }

    pub(super) fn experiments<'m>(&self, manifests: &'m [Manifest]) -> Result<Vec<Loaded<'m>>> {
        let loaded = manifests.par_iter().map(|manifest| {
            let current = Stored::read(&self.outcomes_path(manifest))
                .and_then(|it| Ok((it.check(manifest, &self.roots(manifest))?, it)));
            let (doubts, stored) = current.map_err(|cause| {
                let out = quoted_for_shell(&self.root.to_string_lossy());
                error!(
                    "{cause}\nTo mend this, run `vecpack reproduce --reuse{}`.",
                    if out == "." { String::new() } else { format!(" --out {out}") }
                )
            })?;
            note_doubts(&doubts);
            self.loaded(manifest, Study { current: Some((stored, LogTables::default())), ..Study::default() })
        });
        loaded.collect::<Vec<Result<Loaded<'_>>>>().into_iter().collect()
    }

    pub(super) fn studies<'m>(
        &self,
        studies: &[&'m Manifest],
        must_be_current: bool,
    ) -> Result<Vec<Loaded<'m>>> {
        self.studies_despite(&Refuted::default(), studies, must_be_current)
    }

    /// Loads those studies anew whose code has been edited, if rows of the present code show that the edit matters.
    pub(super) fn cross_check<'m>(&self, loaded: &mut [Loaded<'m>], must_be_current: bool) -> Result<()> {
        let outcomes = |has_other_code: bool| {
            loaded
                .iter()
                .filter(move |it| it.has_other_code == has_other_code)
                .filter_map(|it| it.stored.as_ref())
        };
        let mut refuted = Refuted::default();
        outcomes(true)
            .for_each(|earlier| outcomes(false).for_each(|current| refuted.compare(earlier, current)));

        for study in
            loaded.iter_mut().filter(|it| it.has_other_code && it.manifest.is_study() && !refuted.is_empty())
        {
            *study = self.studies_despite(&refuted, &[study.manifest], must_be_current)?.remove(0);
        }
        Ok(())
    }

    fn studies_despite<'m>(
        &self,
        refuted: &Refuted,
        studies: &[&'m Manifest],
        must_be_current: bool,
    ) -> Result<Vec<Loaded<'m>>> {
        // The studies with the most seeds take the longest to read, so they start first.
        let mut queue: Vec<(usize, &Manifest)> = studies.iter().copied().enumerate().collect();
        queue.sort_by_key(|(_, study)| Reverse(study.seeds().count()));
        let load = |manifest: &'m Manifest| {
            let study = self
                .read_committed(manifest, refuted)
                .unwrap_or_else(|fault| Study { fault: Some(fault), ..Study::default() });
            if let Some(cause) = study.fault.as_ref().filter(|_| must_be_current) {
                let (name, command) = (&manifest.name, mending_command(manifest));
                bail!("the study `{name}` is out of date: {cause}\nTo mend this, run `{command}`.");
            }
            self.loaded(manifest, study)
        };
        let loaded = queue.into_iter().par_bridge().map(|(position, study)| (position, load(study)));
        loaded.collect::<BTreeMap<usize, Result<Loaded<'_>>>>().into_values().collect()
    }

    pub(super) fn recomputed_study<'m>(&self, manifest: &'m Manifest) -> Result<Loaded<'m>> {
        self.loaded(manifest, Study::read(manifest, &self.outcomes_path(manifest), &Refuted::default())?)
    }

    fn loaded<'m>(&self, manifest: &'m Manifest, study: Study) -> Result<Loaded<'m>> {
        let mut section = match &study.current {
            Some((stored, log_tables)) => {
                let (roots, logs) = (self.roots(manifest), LogSource::Stored(log_tables));
                Section::new(manifest, &roots, &stored.outcomes, stored.seconds(), logs, &self.marks)?
            }
            None => Section::without_results(manifest),
        };
        if let Some(cause) = study.fault {
            let (name, command) = (&manifest.name, mending_command(manifest));
            section = section.out_of_date(format!(
                "This study is out of date, so the results that rest on what has changed are not shown. “{command}” brings it up to date."
            ));
            section.notes.push(format!("the study `{name}` is out of date: {cause}; `{command}` mends this"));
        }
        let stored = study.current.map(|(stored, _)| stored);
        let has_other_code = stored.as_ref().is_some_and(|stored| stored.has_other_code(manifest));
        Ok(Loaded { manifest, section, stored, has_other_code })
    }

    /// Reads the project's outcomes of a study, from the checkout or from the copy that is built in.
    fn read_committed(&self, study: &Manifest, refuted: &Refuted) -> Result<Study> {
        if let Some(folder) = self.project.on_disk(folder_of(study)) {
            return Study::read(study, &folder, refuted);
        }
        let scratch = tempfile::tempdir().map_err(Error::new)?;
        for (name, content) in self.study_files(study)? {
            std::fs::write(scratch.path().join(name), content).map_err(Error::new)?;
        }
        Study::read(study, scratch.path(), refuted)
    }

    pub(super) fn study_files(&self, study: &Manifest) -> Result<Files> {
        let mut files = Files::new();
        for name in outcomes::RUN_FILES.into_iter().chain(outcomes::COMPARISON_FILES) {
            let content = self.project.read(folder_of(study).join(name))?;
            files.extend(content.map(|content| (name.to_owned(), content.into_owned())));
        }
        Ok(files)
    }
}

impl Study {
    fn read(manifest: &Manifest, folder: &Path, refuted: &Refuted) -> Result<Self> {
        if !folder.join(OUTCOMES_FILE).exists() {
            bail!("it has not been run");
        }
        let mut stored = Stored::read(folder)?;
        refuted.apply_to(&mut stored);
        if stored.fingerprint().is_none() {
            bail!("nothing in {} records where its outcomes came from", folder.display());
        }
        let log_tables = LogTables::read(folder, manifest, &stored)?;

        // Other people's data is pinned to a commit, so the report need not read it, and is the same without it.
        let roots = Roots::beside(manifest);
        let fault = stored
            .check(manifest, &roots)
            .map_or_else(Some, |doubts| doubts.changed_algorithms.map(Error::new));
        let current = if fault.is_some() { stored.current_part(manifest, &roots) } else { Some(stored) };
        Ok(Self { current: current.map(|stored| (stored, log_tables)), fault })
    }
}

fn mending_command(study: &Manifest) -> String {
    match study.written.logs.is_empty() {
        true => format!("just studies {}", quoted_for_shell(&study.name)),
        false => "just replicate".to_owned(),
    }
}
