//! Output folders, in which vecpack replaces and removes only what it wrote itself.
//!
//! A report's file is ours while it has the content that the folder's inventory records, so one that the
//! user has edited is theirs. An outcome file is ours if it has our columns, because running again must
//! be able to mend a damaged one.

mod inventory;

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use inventory::Inventory;

use crate::error::{Result, bail};
use crate::experiments::files::output::{self, Files, Staged};
use crate::experiments::{legacy, outcomes};
use crate::wording::{counted, printable};

/// What a command may do to the files that it finds in its way.
pub(crate) struct Permission {
    /// Whether it may replace those that vecpack did not write.
    force: bool,
    /// What it reads, with all links resolved. These are never replaced or removed.
    inputs: HashSet<PathBuf>,
}

/// The files that are replaced together. Those of the part that are not written again are obsolete.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    /// The outcome files, and their comparison with the logs, which would not fit new outcomes.
    Outcomes,
    /// How the outcomes compare with other people's logs.
    Comparison,
    /// The outcomes as one table.
    Results,
    Report,
}

pub(crate) struct OutputFolder<'a> {
    pub(crate) path: PathBuf,
    permission: &'a Permission,
}

impl Permission {
    pub(crate) fn new(force: bool, inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        Self { force, inputs: inputs.into_iter().filter_map(|path| path.canonicalize().ok()).collect() }
    }

    fn is_input(&self, path: &Path) -> bool {
        path.is_file() && path.canonicalize().is_ok_and(|real| self.inputs.contains(&real))
    }

    /// Refuses a path to write to that is one of the inputs.
    pub(crate) fn protect_inputs(&self, output: &Path) -> Result<()> {
        if self.is_input(output) {
            bail!(
                "{} is the input, or one of the inputs, and is never replaced; write somewhere else",
                output.display()
            );
        }
        Ok(())
    }
}

impl Part {
    fn includes(self, name: &str) -> bool {
        let is_comparison = outcomes::COMPARISON_FILES.contains(&name);
        let is_outcome = is_comparison || outcomes::RUN_FILES.contains(&name);
        match self {
            Self::Outcomes => is_outcome,
            Self::Comparison => is_comparison,
            Self::Results => name == outcomes::RESULTS_FILE,
            Self::Report => !is_outcome && name != outcomes::RESULTS_FILE,
        }
    }
}

impl<'a> OutputFolder<'a> {
    pub(crate) fn new(path: impl Into<PathBuf>, permission: &'a Permission) -> Self {
        Self { path: path.into(), permission }
    }

    /// Refuses if writing these files would replace one that is not ours. It changes nothing, so it can
    /// be called before any work is done.
    pub(crate) fn check(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        let inventory = self.inventory();
        let mut foreign: Vec<String> = Vec::new();
        for name in names {
            let path = self.path.join(name.as_ref());
            self.permission.protect_inputs(&path)?;

            // Even `--force` does not put a file in the place of a folder, or the reverse.
            if let Some(file) = path.ancestors().skip(1).find(|folder| folder.is_file()) {
                bail!(
                    "{} is a file, where a folder is needed; move it, or write somewhere else",
                    file.display()
                );
            }
            if path.is_dir() {
                bail!(
                    "{} is a folder, where a file is needed; move it, or write somewhere else",
                    path.display()
                );
            }

            if path.symlink_metadata().is_ok()
                && !self.permission.force
                && !self.is_ours(name.as_ref(), &inventory)
            {
                foreign.push(format!("\n  {}", printable(&path.display().to_string())));
            }
        }

        // All the files at risk are named at once.
        if !foreign.is_empty() {
            bail!(
                "this would replace {} that vecpack did not write, or that changed since it did:{}\n\
                 Write to another folder, move what you want to keep, or add --force.",
                counted(foreign.len(), "file"),
                foreign.concat()
            );
        }
        Ok(())
    }

    /// Replaces a part of the folder, which must be locked. Every file is written in full before any takes
    /// its place. Gives the names of our obsolete files, which it has removed.
    pub(crate) fn save(&self, part: Part, files: &Files) -> Result<Vec<String>> {
        self.check(files.keys())?;
        let before = self.inventory();
        let obsolete = self.obsolete(part, files, &before);
        let mut staged: Vec<Staged> = Vec::new();
        for (name, content) in files {
            let path = self.path.join(name);
            if !(path.is_file() && fs::read(&path).is_ok_and(|old| old == *content)) {
                staged.push(Staged::new(&path, |out| out.write_all(content))?);
            }
        }

        // Until all is done, the inventory lists the old contents beside the new ones.
        let (mut during, mut after) = (before.clone(), before);
        after.retain(|name| !part.includes(name));
        for (name, content) in files.iter().filter(|(name, _)| is_listed(name)) {
            during.insert(name, content);
            after.insert(name, content);
        }
        during.save(&self.path)?;
        for path in obsolete.iter().map(|name| self.path.join(name)) {
            fs::remove_file(&path).map_err(|cause| output::cannot_write(&path, &cause))?;
        }
        staged.into_iter().try_for_each(Staged::commit)?;
        after.save(&self.path)?;
        Ok(obsolete)
    }

    /// The PDF figures that an earlier command wrote here.
    pub(crate) fn pdf_figures(&self) -> Files {
        let inventory = self.inventory();
        let names = pdf_names(&inventory).filter(|name| self.is_ours(name, &inventory));
        names.filter_map(|name| fs::read(self.path.join(&name)).ok().map(|pdf| (name, pdf))).collect()
    }

    fn inventory(&self) -> Inventory {
        Inventory::read(&self.path).unwrap_or_else(|| {
            let mut inventory = Inventory::default();
            for name in legacy::reports::files_in(&self.path) {
                if let Ok(content) = fs::read(self.path.join(&name)) {
                    inventory.insert(&name, &content);
                }
            }
            inventory
        })
    }

    fn obsolete(&self, part: Part, files: &Files, inventory: &Inventory) -> Vec<String> {
        let known = inventory.names().chain(outcomes::RUN_FILES).chain(outcomes::COMPARISON_FILES);
        let candidates: BTreeSet<String> = known.map(str::to_owned).chain(pdf_names(inventory)).collect();
        let is_obsolete = |name: &String| {
            part.includes(name)
                && !files.contains_key(name)
                && self.is_ours(name, inventory)
                && !self.permission.is_input(&self.path.join(name))
        };
        candidates.into_iter().filter(is_obsolete).collect()
    }

    fn is_ours(&self, name: &str, inventory: &Inventory) -> bool {
        let path = self.path.join(name);
        // Reading a pipe or a device might never end.
        let Some(content) = path.is_file().then(|| fs::read(&path).ok()).flatten() else { return false };
        match name.strip_suffix(".pdf") {
            Some(stem) => {
                is_our_pdf(&content) && inventory.names().any(|it| it.strip_suffix(".svg") == Some(stem))
            }
            // Like a report, it becomes the user's by an edit. Only where no inventory tells is it known by its columns.
            None if name == outcomes::RESULTS_FILE && inventory.names().any(|listed| listed == name) => {
                inventory.has(name, &content)
            }
            None => inventory.has(name, &content) || outcomes::is_outcome_file(name, &content),
        }
    }
}

/// The provenance, the times and the log of failures differ from run to run, and PDF files come only on request. They are known by their
/// content instead, so that the inventory is the same for the same manifest and can be committed.
fn is_listed(name: &str) -> bool {
    ![outcomes::PROVENANCE_FILE, outcomes::TIMES_FILE, outcomes::FAILURE_LOG_FILE].contains(&name)
        && !name.ends_with(".pdf")
}

/// The names that the listed figures have as PDF.
fn pdf_names(inventory: &Inventory) -> impl Iterator<Item = String> {
    inventory.names().filter_map(|name| Some(format!("{}.pdf", name.strip_suffix(".svg")?)))
}

/// Whether this is a PDF that vecpack's converter made.
fn is_our_pdf(content: &[u8]) -> bool {
    const PRODUCER: &[u8] = b"/Producer (svg2pdf)";
    content.starts_with(b"%PDF") && content.windows(PRODUCER.len()).any(|window| window == PRODUCER)
}
