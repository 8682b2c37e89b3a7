//! Choosing instances by patterns for their names, as exhibits and `tuning` do.

use crate::error::Result;
use crate::experiments::files::glob::name_pattern;
use crate::formats::syntax::yaml::{Place, Scalar};
use crate::wording::quoted;

/// The names of an experiment's instances.
pub(crate) struct InstanceNames<'a> {
    pub(crate) all: Vec<&'a str>,
    /// Their positions in natural order, in which `a_9` comes before `a_10`.
    natural: Vec<usize>,
}

impl<'a> InstanceNames<'a> {
    pub(crate) fn new(all: Vec<&'a str>) -> Self {
        let mut natural: Vec<usize> = (0..all.len()).collect();
        natural.sort_by(|&a, &b| natord::compare(all[a], all[b]));
        Self { all, natural }
    }

    /// The positions of those that match, or of all if there is no pattern: pattern by pattern, each in natural order.
    pub(crate) fn select(&self, patterns: &[Scalar], place: &Place) -> Result<Vec<usize>> {
        if patterns.is_empty() {
            return Ok(self.natural.clone());
        }
        let (mut selected, mut others): (Vec<usize>, Vec<usize>) = (Vec::new(), self.natural.clone());
        for pattern in check_patterns(patterns, &self.all, place)? {
            selected.extend(others.extract_if(.., |&mut at| pattern.matches(self.all[at])));
        }
        Ok(selected)
    }
}

/// The exact name of an instance, or else a glob pattern.
pub(crate) enum NamePattern<'a> {
    Name(&'a str),
    Glob(globset::GlobMatcher),
}

impl NamePattern<'_> {
    pub(crate) fn matches(&self, name: &str) -> bool {
        match self {
            Self::Name(own) => *own == name,
            Self::Glob(matcher) => matcher.is_match(name),
        }
    }
}

/// Each pattern must match some name.
pub(crate) fn check_patterns<'a>(
    patterns: &'a [Scalar],
    names: &[&str],
    place: &Place,
) -> Result<Vec<NamePattern<'a>>> {
    let patterns = patterns.iter().enumerate().map(|(position, text)| {
        let (place, text) = (place.at(position), text.0.as_str());
        let pattern = if names.contains(&text) {
            NamePattern::Name(text)
        } else {
            NamePattern::Glob(place.check(name_pattern(text))?)
        };
        if !names.iter().any(|name| pattern.matches(name)) {
            let example = quoted(names.first().unwrap_or(&""));
            return Err(place
                .error(format!("no instance matches {}; expected a name such as {example}", quoted(text))));
        }
        Ok(pattern)
    });
    patterns.collect()
}
