//! Choosing instances by patterns for their names, as exhibits and `tuning` do.

use crate::error::Result;
use crate::experiments::files::glob::name_pattern;
use crate::formats::syntax::yaml::{Place, Scalar};
use crate::wording::quoted;

/// The positions of the names that match, or of all if there is no pattern: pattern by pattern, each in natural order.
pub(crate) fn select(patterns: &[Scalar], names: &[&str], place: &Place) -> Result<Vec<usize>> {
    let in_natural_order = |is_chosen: &dyn Fn(&str) -> bool| {
        let mut chosen: Vec<usize> = (0..names.len()).filter(|&at| is_chosen(names[at])).collect();
        chosen.sort_by(|&a, &b| natord::compare(names[a], names[b]));
        chosen
    };
    if patterns.is_empty() {
        return Ok(in_natural_order(&|_| true));
    }
    let patterns = check_patterns(patterns, names, place)?;
    let matching = patterns.iter().flat_map(|pattern| in_natural_order(&|name| pattern.matches(name)));
    Ok(matching.collect::<indexmap::IndexSet<usize>>().into_iter().collect())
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
