//! Glob patterns, such as `class[1-3]_*`, for files and for the names of instances.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use walkdir::WalkDir;

use crate::error::{Result, bail, error};
use crate::wording::quoted;

/// No sensible pattern comes near these limits. Far beyond them, compiling a pattern overflows the stack.
const MOST_BYTES: usize = 1000;
const MOST_BRACES: usize = 50;

/// A pattern for paths, in which `*` stops at a slash.
pub(crate) fn path_pattern(pattern: &str) -> Result<GlobMatcher> {
    compile(GlobBuilder::new(pattern).literal_separator(true), pattern)
}

/// A pattern for the names of instances, in which `*` also matches a slash.
pub(crate) fn name_pattern(pattern: &str) -> Result<GlobMatcher> {
    compile(GlobBuilder::new(pattern).literal_separator(false), pattern)
}

fn compile(builder: &GlobBuilder<'_>, pattern: &str) -> Result<GlobMatcher> {
    if pattern.len() > MOST_BYTES || pattern.matches('{').count() > MOST_BRACES {
        bail!("the pattern {} is too long; split it into several", quoted(pattern));
    }
    let glob =
        builder.build().map_err(|cause| error!("{} is not a pattern: {}", quoted(pattern), cause.kind()))?;
    Ok(glob.compile_matcher())
}

/// The files under a folder that match a pattern, each with its path from there, with forward slashes.
pub(crate) fn files_matching(folder: &Path, pattern: &str) -> Result<Vec<(PathBuf, String)>> {
    if folder.join(pattern).is_file() {
        return Ok(vec![(folder.join(pattern), pattern.to_owned())]);
    }
    // Only the part from the first wildcard on is searched for.
    let wildcard = pattern.find(['*', '?', '[', '{']).unwrap_or(pattern.len());
    let (fixed, open) = pattern.split_at(pattern[..wildcard].rfind('/').map_or(0, |slash| slash + 1));
    let (start, matcher) = (folder.join(fixed), path_pattern(open)?);
    let depth = if open.contains("**") { usize::MAX } else { open.matches('/').count() + 1 };
    if !start.is_dir() {
        return Ok(Vec::new());
    }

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
    Ok(found)
}
