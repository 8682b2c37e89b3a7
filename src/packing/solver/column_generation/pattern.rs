//! Patterns, and the columns of the LP that stand for them.

/// The item types in one bin, in ascending order. A type is repeated for each of its copies.
pub(crate) type Pattern = Vec<u32>;

#[derive(Clone)]
pub(crate) struct Column {
    pub(crate) pattern: Pattern,
    /// The kind of bin that holds the pattern. Identical bins are all of class 0.
    pub(crate) bin_class: u32,
    /// How many bins of this pattern the LP takes. It may be a fraction.
    pub(crate) amount: f64,
}

impl Column {
    pub(crate) fn unused(pattern: Pattern) -> Self {
        Self { pattern, bin_class: 0, amount: 0.0 }
    }

    /// Each item type of the pattern, with its number of copies.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize)> {
        self.pattern.chunk_by(u32::eq).map(|copies| (copies[0] as usize, copies.len()))
    }
}
