//! Glob patterns, such as `class[1-3]_*`, for files and for the names of instances.

use globset::{GlobBuilder, GlobMatcher};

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
