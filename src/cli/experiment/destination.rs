//! Where one experiment's outcomes and its report go, for `run`, `merge` and `report`.

use std::borrow::Cow;
use std::path::Path;

use super::options::Renderer;
use crate::cli::terminal;
use crate::experiments::analysis::agreement::{self, Logs};
use crate::experiments::files::output::{Files, Lock};
use crate::experiments::folder::{OutputFolder, Part, Permission};
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes;
use crate::experiments::report::{LogSource, Marks, Report, Section, compare_with_logs, is_pdf_of, pdf_of};
use crate::experiments::runner::plan::data::Roots;
use crate::experiments::runner::stored::{self, Doubts, Stored};
use crate::wording::{counted, listed, thousands};
use crate::{Error, Result};

/// From this many results on, building a report takes long enough to be announced.
const MANY_RESULTS: usize = 100_000;

pub(super) struct Destination<'a> {
    pub(super) report: OutputFolder<'a>,
    /// Often the same folder.
    pub(super) outcomes: OutputFolder<'a>,
}

/// The files of an experiment's report, and how its outcomes compare with its logs.
pub(super) struct Rendered {
    report: Files,
    results: Files,
    comparison: Files,
}

impl<'a> Destination<'a> {
    pub(super) fn new(out: &Path, outcomes: Option<&Path>, permission: &'a Permission) -> Self {
        Self {
            report: OutputFolder::new(out, permission),
            outcomes: OutputFolder::new(outcomes.unwrap_or(out), permission),
        }
    }

    /// Refuses if a run of the manifest, whose report has these files, would replace a file that is not ours.
    pub(super) fn check(&self, manifest: &Manifest, report: &Files) -> Result<()> {
        let comparison = outcomes::COMPARISON_FILES.into_iter().filter(|_| !manifest.written.logs.is_empty());
        let outcomes = stored::outcome_files_of(manifest).chain(comparison);
        if self.report.path == self.outcomes.path {
            return self
                .report
                .check(outcomes.collect::<Vec<&str>>().into_iter().chain(report.keys().map(String::as_str)));
        }
        self.outcomes.check(outcomes).and_then(|()| self.report.check(report.keys()))
    }

    /// The first lock is that of the report's folder.
    pub(super) fn lock(&self) -> Result<(Lock, Option<Lock>)> {
        let first = lock(&self.report.path)?;
        let is_apart = self.outcomes.path.canonicalize().ok() != self.report.path.canonicalize().ok();
        Ok((first, is_apart.then(|| lock(&self.outcomes.path)).transpose()?))
    }

    /// The page is saved even if the logs disagree, since it shows where.
    pub(super) fn save(&self, rendered: &Rendered, stored: &Stored) -> Result<()> {
        self.report.check(rendered.report.keys())?;
        self.outcomes.save(Part::Comparison, &rendered.comparison)?;
        save_results(&self.report, &rendered.results)?;
        save_report(&self.report, &rendered.report)?;
        match agreement::verdict(&stored.outcomes.agreement) {
            Some(verdict) if agreement::is_replicated(&stored.outcomes.agreement) => terminal::print(verdict),
            Some(verdict) => Err(Error::failed_check(format!("the logs are not replicated: {verdict}"))),
            None => Ok(()),
        }
    }
}

impl Rendered {
    /// Builds it, and also compares the stored outcomes with the manifest's logs.
    pub(super) fn new(
        manifest: &Manifest,
        roots: &Roots,
        stored: &mut Stored,
        renderer: &Renderer,
    ) -> Result<Self> {
        let results = stored.outcomes.results.len();
        if results >= MANY_RESULTS {
            terminal::tell(format!("building the report from {} results", thousands(results)));
        }
        let spinner = terminal::spinner("building the report");

        let logs = compare_with_logs(manifest, roots, &stored.outcomes)?;
        stored.outcomes.agreement = logs.as_ref().map(Logs::tallies).unwrap_or_default();
        let section = Section::new(
            manifest,
            roots,
            &stored.outcomes,
            stored.seconds(),
            LogSource::Read(logs.as_ref()),
            &Marks::new([&manifest.protocol]),
        )?;
        let report = renderer.files(&Report::of_experiment(&section))?;
        let results = stored.outcomes.results_file(&manifest.protocol, manifest.seeds())?;
        drop(spinner);
        section.notes.iter().for_each(terminal::note);
        // The project's studies follow their protocols, lopsided or not, and their exhibits say so themselves.
        section.warnings().filter(|_| !manifest.is_study()).for_each(terminal::note);
        Ok(Self { report, results, comparison: section.log_tables.files(manifest, stored)? })
    }

    pub(super) fn report(&self) -> &Files {
        &self.report
    }
}

pub(super) fn lock(folder: &Path) -> Result<Lock> {
    Lock::on(folder).inspect(|lock| lock.warning.iter().for_each(terminal::note))
}

/// Saves `results.csv` in a locked folder. A user's own file may well have that name, and is no reason to stop.
pub(super) fn save_results(folder: &OutputFolder<'_>, results: &Files) -> Result<()> {
    if folder.check(results.keys()).is_err() {
        let path = folder.path.join(outcomes::RESULTS_FILE);
        terminal::note(format!(
            "{} is your own or has been edited, so it stays as it is; --force replaces it",
            path.display()
        ));
        return Ok(());
    }
    folder.save(Part::Results, results).map(drop)
}

/// Replaces the report in a locked folder, and says what was done. No files remove the old report.
pub(super) fn save_report(folder: &OutputFolder<'_>, files: &Files) -> Result<()> {
    const MOST_NAMED: usize = 6;
    let removed = folder.save(Part::Report, &*with_kept_pdfs(folder, files)?)?;
    if !removed.is_empty() {
        let more = if removed.len() > MOST_NAMED { ", …" } else { "" };
        let names = listed(removed.iter().take(MOST_NAMED));
        terminal::tell(format!(
            "removed {} of an earlier report: {names}{more}",
            counted(removed.len(), "file")
        ));
    }
    if files.is_empty() {
        Ok(())
    } else {
        terminal::print(format!("Wrote {}", folder.path.join("README.md").display()))
    }
}

/// A folder that has PDF figures keeps them up to date even without `--pdf`, since a paper may include them.
fn with_kept_pdfs<'a>(folder: &OutputFolder<'_>, files: &'a Files) -> Result<Cow<'a, Files>> {
    let (earlier, mut all) = (folder.pdf_figures(), Cow::Borrowed(files));
    for (name, svg) in files.iter().filter(|_| !earlier.is_empty()) {
        let Some(pdf_name) = name.strip_suffix(".svg").map(|stem| format!("{stem}.pdf")) else { continue };
        let pdf = match earlier.get(&pdf_name) {
            _ if files.contains_key(&pdf_name) => continue,
            Some(pdf) if is_pdf_of(svg, pdf) => pdf.clone(),
            // The user's own file of that name stays, as nobody asked for a PDF.
            None if folder.path.join(&pdf_name).symlink_metadata().is_ok() => continue,
            _ => pdf_of(svg, name)?,
        };
        all.to_mut().insert(pdf_name, pdf);
    }
    Ok(all)
}

/// Tells the user what a check of stored outcomes could not rule out.
pub(super) fn note_doubts(doubts: &Doubts) {
    doubts.unchecked.iter().for_each(terminal::note);
    doubts
        .changed_algorithms
        .iter()
        .for_each(|cause| terminal::note(format!("{cause}; the report shows the stored ones")));
}
