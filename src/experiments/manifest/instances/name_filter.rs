//! Keeping only the instances whose names match some patterns.

use globset::GlobMatcher;

use crate::error::Result;
use crate::experiments::files::glob::name_pattern;
use crate::formats::syntax::yaml::{Place, Scalar};

/// Lists of patterns. A name passes if it matches some pattern of each list, so the default lets all names pass.
#[derive(Debug, Clone, Default)]
pub(crate) struct NameFilter(Vec<Vec<GlobMatcher>>);

impl NameFilter {
    pub(crate) fn new(patterns: &[Scalar], place: &Place) -> Result<Self> {
        let matchers =
            patterns.iter().enumerate().map(|(at, text)| place.at(at).check(name_pattern(&text.0)));
        Ok(Self(if patterns.is_empty() { Vec::new() } else { vec![matchers.collect::<Result<_>>()?] }))
    }

    /// Lets pass only what passes the other filter too.
    pub(crate) fn narrow(&mut self, other: &Self) {
        self.0.extend(other.0.iter().cloned());
    }

    pub(crate) fn passes(&self, name: &str) -> bool {
        self.0.iter().all(|patterns| patterns.iter().any(|pattern| pattern.is_match(name)))
    }

    /// Its patterns, for a hash that is stored. The default gives an empty text.
    pub(crate) fn canonical_text(&self) -> String {
        let texts = |patterns: &Vec<GlobMatcher>| {
            format!("{:?}", patterns.iter().map(|pattern| pattern.glob().glob()).collect::<Vec<&str>>())
        };
        self.0.iter().map(texts).collect()
    }
}
