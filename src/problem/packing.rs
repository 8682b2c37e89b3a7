/// An assignment of items to bins that the verifier has accepted.
///
/// Bins and items are counted from 0, and no bin is empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Packing {
    pub(super) bin_of: Vec<u32>,
    pub(super) bins: usize,
}

impl Packing {
    /// The number of bins used.
    pub fn bin_count(&self) -> usize {
        self.bins
    }

    /// The bin that holds an item.
    ///
    /// # Panics
    /// If there is no such item.
    pub fn bin_of(&self, item: usize) -> usize {
        self.bin_of[item] as usize
    }

    /// The items of each bin, in ascending order.
    pub fn bins(&self) -> Vec<Vec<usize>> {
        let mut bins: Vec<Vec<usize>> = vec![Vec::new(); self.bins];
        for (item, &bin) in self.bin_of.iter().enumerate() {
            bins[bin as usize].push(item);
        }
        bins
    }
}
