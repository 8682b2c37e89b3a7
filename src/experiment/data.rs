//! Finding the files that a manifest names, and getting other people's data with git.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;
use walkdir::WalkDir;

use super::manifest::Manifest;
use crate::error::{Result, bail, error};
use crate::output;
use crate::wording::{printable, quoted};

/// A git repository at a pinned commit.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Source {
    /// The repository's URL or path.
    git: String,
    /// The full hash of the commit.
    commit: String,
}

impl Source {
    pub(super) fn check(&self, folder: &str) -> Result<()> {
        if !matches!(
            Path::new(folder).components().collect::<Vec<Component<'_>>>()[..],
            [Component::Normal(_)]
        ) {
            bail!("{} is not a plain folder name", quoted(folder));
        }
        if ![40, 64].contains(&self.commit.len()) || !self.commit.bytes().all(|byte| byte.is_ascii_hexdigit())
        {
            bail!("`commit` must be a full hash of 40 hexadecimal digits, found {}", quoted(&self.commit));
        }
        Ok(())
    }

    /// Checks the commit out as `target`, which appears only when it is complete.
    fn fetch(&self, target: &Path, data: &Path) -> Result<()> {
        output::prepare_folder(data)?;
        let staging = tempfile::tempdir_in(data).map_err(|cause| output::cannot_write(data, &cause))?;
        let clone = staging.path().join("clone");
        run_git(git().args(["clone", "--quiet", "--no-checkout", "--"]).arg(&self.git).arg(&clone))?;
        run_git(git().arg("-C").arg(&clone).args(["checkout", "--quiet", "--detach", &self.commit]))?;
        fs::rename(&clone, target).map_err(|cause| output::cannot_write(target, &cause))
    }

    fn how_to_supply(&self, folder: &str) -> String {
        format!(
            "put {} at commit {} into a folder `{folder}`, and name the folder around it with --data or VECPACK_DATA",
            printable(&self.git),
            self.commit
        )
    }
}

fn git() -> Command {
    let mut command = Command::new("git");
    // No prompts, no transports that run commands, no endless stall, and the files' own line ends.
    command.env("GIT_TERMINAL_PROMPT", "0").stdin(Stdio::null());
    for setting in
        ["protocol.ext.allow=never", "http.lowSpeedLimit=1", "http.lowSpeedTime=60", "core.autocrlf=false"]
    {
        command.args(["-c", setting]);
    }
    command
}

fn run_git(command: &mut Command) -> Result<()> {
    let output = command.output().map_err(|cause| error!("git cannot be run: {cause}"))?;
    if !output.status.success() {
        bail!(
            "git says: {}",
            printable(String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or("nothing"))
        );
    }
    Ok(())
}

/// The folders that a manifest's paths may start from: its own, then the data folder.
pub(crate) struct Roots(Vec<PathBuf>);

impl Roots {
    /// Also checks that the manifest's sources are there, and gets missing ones if `fetch` allows.
    pub(crate) fn new(manifest: &Manifest, data: &Path, fetch: bool) -> Result<Self> {
        let roots = Self(manifest.folder.iter().cloned().chain([data.to_owned()]).collect());
        for (folder, source) in &manifest.definition.sources {
            if roots.0.iter().any(|root| root.join(folder).is_dir()) {
                continue;
            }
            let (target, advice) = (data.join(folder), source.how_to_supply(folder));
            let place = manifest.place.at("sources").at(folder);
            if !fetch {
                return Err(
                    place.error(format!("{} is missing\nEither add --fetch, or {advice}.", target.display()))
                );
            }
            let fetched = source.fetch(&target, data);
            fetched.map_err(|cause| {
                place.error(format!("`{folder}` could not be fetched: {cause}\nTo work offline, {advice}."))
            })?;
        }
        Ok(roots)
    }

    pub(crate) fn file(&self, path: &Path) -> Result<PathBuf> {
        self.0
            .iter()
            .map(|root| root.join(path))
            .find(|found| found.exists())
            .ok_or_else(|| self.nothing_at(path))
    }

    /// The files under `folder` that match, from the first root that has any. Each comes with its
    /// path from `folder`, with forward slashes.
    pub(super) fn glob(&self, folder: &Path, pattern: &str) -> Result<Vec<(PathBuf, String)>> {
        if let Some(file) = self.file(&folder.join(pattern)).ok().filter(|file| file.is_file()) {
            return Ok(vec![(file, pattern.to_owned())]);
        }
        // Only the part from the first wildcard on is searched for.
        let wildcard = pattern.find(['*', '?', '[', '{']).unwrap_or(pattern.len());
        let (fixed, open) = pattern.split_at(pattern[..wildcard].rfind('/').map_or(0, |slash| slash + 1));
        let matcher = matcher(open, true)?;
        let depth = if open.contains("**") { usize::MAX } else { open.matches('/').count() + 1 };
        for start in self.0.iter().map(|root| root.join(folder).join(fixed)).filter(|start| start.is_dir()) {
            let mut found: Vec<(PathBuf, String)> = Vec::new();
            let walk = WalkDir::new(&start).min_depth(1).max_depth(depth).sort_by_file_name().into_iter();
            for entry in walk.filter_entry(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
                let path = entry.map_err(|cause| error!("{cause}"))?.into_path();
                let relative = path.strip_prefix(&start).unwrap_or(&path);
                if matcher.is_match(relative) && path.is_file() {
                    let relative = relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
                    found.push((path, format!("{fixed}{relative}")));
                }
            }
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Err(self.nothing_at(&folder.join(pattern)))
    }

    fn nothing_at(&self, path: &Path) -> crate::Error {
        let roots: Vec<String> = self.0.iter().map(|root| root.display().to_string()).collect();
        error!(
            "no file matches `{}` in {}; --data sets the data folder",
            printable(&path.to_string_lossy()),
            roots.join(" or ")
        )
    }
}

/// A glob pattern. In a path, `*` stops at a slash; in an instance's name it does not.
pub(crate) fn matcher(pattern: &str, is_path: bool) -> Result<GlobMatcher> {
    const LONGEST: usize = 1000;
    if pattern.len() > LONGEST || pattern.matches('{').count() > 50 {
        bail!("the pattern {} is too long; split it", quoted(pattern));
    }
    let glob = GlobBuilder::new(pattern).literal_separator(is_path).build();
    glob.map(|glob| glob.compile_matcher())
        .map_err(|cause| error!("{} is not a pattern: {}", quoted(pattern), cause.kind()))
}
