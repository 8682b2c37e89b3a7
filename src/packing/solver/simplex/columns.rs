//! The sparse columns of an LP, one for each variable.

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) row: usize,
    pub(super) value: f64,
}

#[derive(Default)]
pub(super) struct Columns {
    pub(super) costs: Vec<f64>,
    /// The entries of all columns, and for each column where its own start and end.
    entries: Vec<Entry>,
    spans: Vec<(usize, usize)>,
}

impl Columns {
    pub(super) fn len(&self) -> usize {
        self.costs.len()
    }

    pub(super) fn push(&mut self, cost: f64, entries: impl IntoIterator<Item = (usize, f64)>) {
        let start = self.entries.len();
        self.entries.extend(entries.into_iter().map(|(row, value)| Entry { row, value }));
        self.spans.push((start, self.entries.len()));
        self.costs.push(cost);
    }

    #[inline]
    pub(super) fn get(&self, variable: usize) -> &[Entry] {
        let (start, end) = self.spans[variable];
        &self.entries[start..end]
    }

    /// The product of one column with a number for each row.
    #[inline]
    pub(super) fn dot(&self, variable: usize, by_row: &[f64]) -> f64 {
        self.get(variable).iter().map(|entry| by_row[entry.row] * entry.value).sum()
    }

    /// The work of one pass over all columns.
    pub(super) fn work_of_pass(&self) -> usize {
        self.entries.len() + 4 * self.len()
    }
}

/// A number from 1 to 2 that looks random, for breaking ties. The factor is 2^64 ÷ the golden ratio.
pub(super) fn jitter(index: usize) -> f64 {
    let hash = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    1.0 + ((hash ^ hash >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as f64 / f64::from(1 << 24)
}
