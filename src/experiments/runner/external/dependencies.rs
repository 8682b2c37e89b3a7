//! What the results of a program rest on, so that an edit to any of it is noticed.
//!
//! The manifest declares some of that: the command, the files that this names, and those under `files`. What a program
//! imports cannot be known, so all source files near it are watched too.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Result, error};
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::files::glob;
use crate::experiments::manifest::Manifest;
use crate::experiments::manifest::algorithms::program::Program;
use crate::formats::syntax::text;
use crate::wording::{quoted, thousands};

const SOURCE_EXTENSIONS: &str = "awk bash c cc cjs class clj cpp cs cu cuh cxx d dart dll dylib dzn erl ex exs f f03 f90 f95 fs \
    gms go groovy h hh hpp hs hxx inc ipynb jar java jl js kt kts lisp lp lua m mjs ml mod mojo mts mzn nim pas php pl pm ps1 \
    pxd pxi py pyd pyx r rb rkt rs sage scala scm sh so swift tcl tpp ts wasm wl zig zsh";
/// These hold what is installed or built, and so does a folder with one of the marker files.
const UNWATCHED_FOLDERS: [&str; 3] = ["__pycache__", "node_modules", "site-packages"];
const MARKERS: [&str; 3] = ["pyvenv.cfg", "CACHEDIR.TAG", "conda-meta"];
/// A manifest may lie in a home folder, so the search for source files stops after so many entries.
const MOST_ENTRIES: usize = 20_000;

/// The hashes of files, each of which is read once, although a grid has many configurations of one program.
#[derive(Default)]
pub(crate) struct Dependencies {
    hashes: HashMap<PathBuf, String>,
    /// The source files under each folder that has been searched, by their paths from the manifest's folder.
    sources: HashMap<PathBuf, BTreeMap<String, String>>,
    /// What the user must be told, because not all could be watched.
    pub(crate) notes: Vec<String>,
}

impl Dependencies {
    /// A hash that changes with anything that the program depends on here, including its executable.
    pub(crate) fn identity(&mut self, program: &Program) -> Result<String> {
        if let Some(pattern) = program
            .listed_files
            .iter()
            .find(|pattern| listed(program, pattern).is_ok_and(|found| found.is_empty()))
        {
            return Err(program.place.at("files").error(format!("no file matches {}", quoted(pattern))));
        }
        let mut parts: Vec<String> = self.declared(program)?;
        parts.push(self.hash(&program.place.at("command").check(executable(program))?)?);
        parts.extend(self.nearby_sources(program).into_iter().flat_map(<[String; 2]>::from));
        Ok(fingerprint(parts))
    }

    /// One hash of the command, and one of each declared file that exists. An executable on the PATH is left out,
    /// because it differs from machine to machine.
    pub(crate) fn declared(&mut self, program: &Program) -> Result<Vec<String>> {
        let contents = declared_files(program)?.into_iter().map(|file| self.hash(&file));
        [Ok(fingerprint(program.settings()))].into_iter().chain(contents).collect()
    }

    /// The hashes of the source files near all programs of a manifest, by their paths.
    pub(crate) fn all_nearby_sources(&mut self, manifest: &Manifest) -> BTreeMap<String, String> {
        manifest.programs().flat_map(|program| self.nearby_sources(program)).collect()
    }

    /// Those in and below the manifest's folder, each folder that the program names, and that of each script.
    fn nearby_sources(&mut self, program: &Program) -> BTreeMap<String, String> {
        let mut folders: BTreeSet<PathBuf> = [program.folder.clone()].into();
        for path in program.named_paths() {
            // A script that is a link imports from beside its target.
            let target = path.is_symlink().then(|| path.canonicalize().ok()).flatten();
            match (path.is_dir(), is_source(&path)) {
                (true, _) => folders.extend([path]),
                (_, true) => folders.extend(
                    [path].iter().chain(&target).filter_map(|script| Some(script.parent()?.to_owned())),
                ),
                _ => {}
            }
        }
        let mut sources: BTreeMap<String, String> = BTreeMap::new();
        for folder in folders {
            if !self.sources.contains_key(&folder) {
                let found = self.search(&folder, &program.folder);
                self.sources.insert(folder.clone(), found);
            }
            sources.extend(self.sources[&folder].clone());
        }
        sources
    }

    /// Goes through the nearest folders first, and finishes each one that it starts.
    fn search(&mut self, start: &Path, manifests_folder: &Path) -> BTreeMap<String, String> {
        let mut sources: BTreeMap<String, String> = BTreeMap::new();
        let (mut folders, mut seen, mut entries): (VecDeque<PathBuf>, BTreeSet<PathBuf>, usize) =
            ([start.to_owned()].into(), BTreeSet::new(), 0);
        while let Some(folder) = folders.pop_front() {
            if entries > MOST_ENTRIES {
                self.notes.push(format!(
                    "only the nearest {} files under {} are watched for edits; if a program uses others, list them under its `files`",
                    thousands(entries),
                    start.display()
                ));
                break;
            }
            // Links may lead in a circle.
            if !folder.canonicalize().is_ok_and(|real| seen.insert(real)) {
                continue;
            }
            let paths: BTreeSet<PathBuf> =
                fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
            entries += paths.len();
            for path in paths {
                if path.is_dir() {
                    folders.extend(is_watched(&path).then_some(path));
                // What we cannot read, the program cannot either.
                } else if is_source(&path)
                    && path.is_file()
                    && let Ok(hash) = self.hash(&path)
                {
                    let shown = path.strip_prefix(manifests_folder).unwrap_or(&path).to_string_lossy();
                    sources.insert(shown.replace(std::path::MAIN_SEPARATOR, "/"), hash);
                }
            }
        }
        sources
    }

    fn hash(&mut self, file: &Path) -> Result<String> {
        if !self.hashes.contains_key(file) {
            self.hashes.insert(file.to_owned(), fingerprint([text::read_bytes(file)?]));
        }
        Ok(self.hashes[file].clone())
    }
}

/// The existing files that a program's command names, and those under its `files`.
pub(crate) fn declared_files(program: &Program) -> Result<Vec<PathBuf>> {
    let mut files = program.named_paths();
    files.retain(|path| path.is_file());
    for pattern in &program.listed_files {
        files.extend(program.place.at("files").check(listed(program, pattern))?);
    }
    Ok(files)
}

/// A folder stands for all files in it.
fn listed(program: &Program, pattern: &str) -> Result<Vec<PathBuf>> {
    let whole_folder = program.folder.join(pattern).is_dir().then(|| format!("{pattern}/**"));
    let found = glob::files_matching(&program.folder, whole_folder.as_deref().unwrap_or(pattern))?;
    // Python writes these while it runs.
    let is_cached = |path: &PathBuf| path.iter().any(|part| part == UNWATCHED_FOLDERS[0]);
    Ok(found.into_iter().map(|(path, _)| path).filter(|path| !is_cached(path)).collect())
}

fn is_source(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| SOURCE_EXTENSIONS.split_whitespace().any(|known| own.eq_ignore_ascii_case(known)))
}

fn is_watched(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    !name.starts_with('.')
        && !UNWATCHED_FOLDERS.contains(&&*name)
        && !MARKERS.iter().any(|marker| folder.join(marker).exists())
}

/// A path starts beside the manifest, and a bare name is looked for on the PATH.
pub(super) fn executable(program: &Program) -> Result<PathBuf> {
    let written = program.filled_command(&[]).swap_remove(0);
    let name = Path::new(&written);
    let folders: Vec<PathBuf> = match name.components().count() {
        1 => std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect(),
        _ => vec![program.folder.clone()],
    };
    let mut candidates = folders.iter().flat_map(|folder| {
        [folder.join(name), folder.join(name).with_added_extension(std::env::consts::EXE_EXTENSION)]
    });

    let found = candidates.find(|path| is_executable(path)).and_then(|path| std::path::absolute(path).ok());
    found.ok_or_else(|| {
        error!(
            "`{}`: there is no program {}; a program beside the manifest must be executable, and its name must start with ./",
            program.spec,
            quoted(&written)
        )
    })
}

fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    if fs::metadata(path)
        .is_ok_and(|file| std::os::unix::fs::PermissionsExt::mode(&file.permissions()) & 0o111 == 0)
    {
        return false;
    }
    path.is_file()
}
