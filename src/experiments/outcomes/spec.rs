//! The parts of a configuration's name in the outcome files, such as `ffd-box:box=4@50runs`.

use crate::wording::split_outside_formulas;

/// What the spec of an external program starts with, before its name.
pub(crate) const EXTERNAL: &str = "external:";

#[derive(Clone, Copy)]
pub(crate) struct SpecParts<'a> {
    /// The algorithm, such as `ffd-box` or `external:mine`.
    pub(crate) name: &'a str,
    /// The same with its parameters.
    pub(crate) method: &'a str,
    /// What a budget has added, such as `50runs` or `2s`.
    pub(crate) budget: Option<&'a str>,
}

impl<'a> SpecParts<'a> {
    pub(crate) fn of(spec: &'a str) -> Self {
        let mut around_mark = split_outside_formulas(spec, '@');
        let method = around_mark.next().unwrap_or(spec);
        let start = if method.starts_with(EXTERNAL) { EXTERNAL.len() } else { 0 };
        let name = method[start..].find(':').map_or(method, |colon| &method[..start + colon]);
        Self { name, method, budget: around_mark.next() }
    }

    /// Each `key=value`.
    pub(crate) fn settings(self) -> impl Iterator<Item = &'a str> {
        self.method.get(self.name.len() + 1..).into_iter().flat_map(|all| split_outside_formulas(all, ','))
    }

    /// Each key, and its value without quotes.
    pub(crate) fn parameters(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.settings()
            .filter_map(|setting| setting.split_once('='))
            .map(|(key, value)| (key, value.trim_matches('"')))
    }

    /// The name, each setting, and the budget.
    pub(super) fn all(self) -> impl Iterator<Item = &'a str> {
        [self.name].into_iter().chain(self.settings()).chain(self.budget)
    }
}
