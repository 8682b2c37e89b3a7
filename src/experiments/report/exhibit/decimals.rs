//! How many decimals the numbers of a table get.

use super::input::ExhibitInput;
use crate::experiments::manifest::Decimals;

/// Results that this many further decimals cannot tell apart are as good as equal.
const MOST_FURTHER: usize = 2;

impl ExhibitInput<'_> {
    /// Those that the manifest asks for, or else the usual ones of the kind.
    pub(crate) fn decimals(&self, usual: usize) -> usize {
        self.style.decimals.map_or(usual, |Decimals(count)| count)
    }

    /// The same, but by default with as many more as it takes to show which results in each column differ.
    pub(crate) fn decimals_to_tell_apart(
        &self,
        usual: usize,
        columns: impl IntoIterator<Item = Vec<f64>>,
    ) -> usize {
        let mut columns: Vec<Vec<f64>> = columns.into_iter().collect();
        columns.iter_mut().for_each(|column| column.sort_by(f64::total_cmp));
        let looking_alike = |&count: &usize| {
            let neighbours = columns.iter().flat_map(|column| column.windows(2));
            neighbours.filter(|pair| format!("{:.count$}", pair[0]) == format!("{:.count$}", pair[1])).count()
        };
        self.decimals((usual..=usual + MOST_FURTHER).min_by_key(looking_alike).unwrap_or(usual))
    }
}
