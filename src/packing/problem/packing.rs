//! The result of packing.

/// The bin of an item that has no place.
pub(crate) const UNPACKED: u32 = u32::MAX;

/// An assignment of items to bins that the verifier has accepted.
///
/// Bins and items are counted from 0, and no bin is empty. A packing comes from [`solve`](crate::solve), from
/// [`verify`](crate::verify) or from [a file](crate::formats::read_packing). It holds every item, unless its
/// [`Problem`](crate::Problem) has bin types that cannot take them all.
///
/// ```
/// use vecpack::{Instance, verify};
///
/// let instance = Instance::new([10], [[6], [5], [4]])?;
/// let packing = verify(&instance, &[vec![1], vec![2, 0]])?;
/// assert_eq!((packing.bin_count(), packing.bin_of(2)), (2, 1));
/// assert_eq!(packing.bins(), [vec![1], vec![0, 2]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Packing {
    pub(super) bin_of: Vec<u32>,
    pub(super) bins: usize,
    /// The type of each bin. This is empty if the problem has no fleet.
    pub(super) bin_types: Vec<u32>,
    pub(super) objective: Objective,
}

/// What the solver minimises: first the items that are left out, and then the cost.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Objective {
    pub(crate) unplaced: usize,
    pub(crate) cost: u128,
}

impl Objective {
    /// Identical bins take every item, and each costs 1.
    pub(crate) fn of_bins(bins: usize) -> Self {
        Self { unplaced: 0, cost: bins as u128 }
    }
}

impl Packing {
    /// The number of bins used.
    pub fn bin_count(&self) -> usize {
        self.bins
    }

    /// The bin that holds an item.
    ///
    /// # Panics
    /// It panics if there is no such item, or if it is among the [`unplaced`](Self::unplaced) ones.
    pub fn bin_of(&self, item: usize) -> usize {
        assert!(self.bin_of[item] != UNPACKED, "item {item} is in no bin");
        self.bin_of[item] as usize
    }

    /// The position of each bin's type among those of the problem. Identical bins are all of type 0.
    pub fn bin_types(&self) -> Vec<usize> {
        (0..self.bins).map(|bin| self.bin_types.get(bin).map_or(0, |&bin_type| bin_type as usize)).collect()
    }

    /// The cost of all bins together. Identical bins cost 1 each.
    pub fn cost(&self) -> u128 {
        self.objective.cost
    }

    /// The items that are in no bin, in ascending order.
    pub fn unplaced(&self) -> Vec<usize> {
        (0..self.bin_of.len()).filter(|&item| self.bin_of[item] == UNPACKED).collect()
    }

    pub(crate) fn objective(&self) -> Objective {
        self.objective
    }

    /// The bin of each item.
    pub(crate) fn assignment(&self) -> &[u32] {
        &self.bin_of
    }

    /// The items of each bin, in ascending order.
    pub fn bins(&self) -> Vec<Vec<usize>> {
        let mut bins: Vec<Vec<usize>> = vec![Vec::new(); self.bins];
        for (item, &bin) in self.bin_of.iter().enumerate().filter(|&(_, &bin)| bin != UNPACKED) {
            bins[bin as usize].push(item);
        }
        bins
    }
}
