use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use walkdir::WalkDir;

use crate::cli::terminal;
use crate::cli::terminal::Align::{Left, Right};
use crate::error::{Error, Result, bail};
use crate::experiments::analysis::diff::Diff;
use crate::experiments::outcomes::{OUTCOMES_FILE, Outcomes, SpecsByLabel};
use crate::experiments::runner::stored::origin::Origin;
use crate::wording::{counted, printable, thousands};

/// Compare two outcome files or folders, and exit with 1 if they differ
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack diff before/outcomes.csv after/outcomes.csv
  vecpack diff old-checkout/data/outcomes data/outcomes    Every experiment under both")]
pub(in crate::cli) struct Arguments {
    /// An outcome file, or a folder with any number of them
    old: PathBuf,
    /// The corresponding file or folder after a change
    new: PathBuf,
    /// List every instance, however many there are
    #[arg(long)]
    all: bool,
}

const MAX_LISTED: usize = 20;

impl Arguments {
    pub(in crate::cli) fn run(self) -> Result<()> {
        let (old, new) = (experiments(&self.old)?, experiments(&self.new)?);
        let mut text: Vec<u8> = Vec::new();
        let mut differing: usize = 0;
        for name in old.keys().chain(new.keys()).collect::<BTreeSet<&String>>() {
            let title = if name.is_empty() { String::new() } else { format!("== {}\n", printable(name)) };
            let written = match (old.get(name), new.get(name)) {
                (Some(old), Some(new)) => {
                    match Diff::new(
                        &Outcomes::read_file(old)?,
                        &Outcomes::read_file(new)?,
                        [old, new].map(|file| labels_of(file)),
                    )? {
                        diff if diff.is_empty() => continue,
                        diff => write!(text, "{title}").and_then(|()| write(&diff, self.all, &mut text)),
                    }
                }
                (old, _) => writeln!(
                    text,
                    "{title}The whole experiment was {}.\n",
                    if old.is_some() { "removed" } else { "added" }
                ),
            };
            written.map_err(Error::new)?;
            differing += 1;
        }
        if differing == 0 {
            return terminal::print("No differences.");
        }
        terminal::emit(None, |out| out.write_all(&text))?;
        Err(Error::failed_check(format!("the outcomes of {} differ", counted(differing, "experiment"))))
    }
}

pub(super) fn write(diff: &Diff, list_all: bool, out: &mut dyn Write) -> io::Result<()> {
    if diff.other_instances > 0 {
        writeln!(
            out,
            "The instances themselves differ: {} with other items or capacities, as after a change of the seed or of a \
             class.\nThe changes below therefore do not compare algorithms.\n",
            thousands(diff.other_instances)
        )?;
    }

    // Changed results are summed up in a table.
    if !diff.changes.is_empty() {
        let mut rows = vec![
            ["Label", "Algorithm", "Class", "Better", "Worse", "Same mean", "Bins"]
                .map(str::to_owned)
                .to_vec(),
        ];
        for ([label, algorithm, class], change) in &diff.changes {
            let bins = format!("{:+.2}", change.bins).trim_end_matches(".00").to_owned();
            rows.push(vec![
                printable(label),
                if algorithm.is_empty() { "changed, see below".to_owned() } else { printable(algorithm) },
                printable(class),
                thousands(change.better),
                thousands(change.worse),
                thousands(change.level),
                bins,
            ]);
        }
        let has_labels = diff.changes.keys().any(|[label, ..]| !label.is_empty());
        let first = usize::from(!has_labels);
        let rows: Vec<Vec<String>> = rows.iter().map(|row| row[first..].to_vec()).collect();
        terminal::write_columns(out, &[Left, Left, Left, Right, Right, Right, Right][first..], &rows)?;
        writeln!(out, "Instances whose results changed, and the change in their mean bins, added up.\n")?;
    }

    // Every other kind of change is a list.
    for (title, lines) in diff.lists().into_iter().filter(|(_, lines)| !lines.is_empty()) {
        let shown = if list_all { lines.len() } else { lines.len().min(MAX_LISTED) };
        writeln!(out, "{title}: {}", thousands(lines.len()))?;
        lines[..shown].iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
        if shown < lines.len() {
            writeln!(out, "  and {} more; --all lists them", thousands(lines.len() - shown))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// As with the other files beside it, only `outcomes.csv` is taken to belong to the folder's origin.
fn labels_of(file: &Path) -> SpecsByLabel {
    file.parent().filter(|_| file.ends_with(OUTCOMES_FILE)).map(Origin::labels_in).unwrap_or_default()
}

/// The outcome files at or under a path, by the folder that they are in.
fn experiments(path: &Path) -> Result<BTreeMap<String, PathBuf>> {
    if !path.exists() {
        bail!("{}: there is no such file or folder", path.display());
    }
    let own = if path.is_dir() { path.join(OUTCOMES_FILE) } else { path.to_owned() };
    if own.exists() {
        return Ok(BTreeMap::from([(String::new(), own)]));
    }
    let files = WalkDir::new(path)
        .max_depth(6)
        .into_iter()
        .flatten()
        .filter(|entry| entry.file_name() == OUTCOMES_FILE);
    let folder_of = |file: &Path| {
        file.parent().and_then(|folder| folder.strip_prefix(path).ok()).unwrap_or(file).display().to_string()
    };
    let found: BTreeMap<String, PathBuf> =
        files.map(|entry| (folder_of(entry.path()), entry.into_path())).collect();
    if found.is_empty() {
        bail!("there is no {OUTCOMES_FILE} under {}", path.display());
    }
    Ok(found)
}
