//! The best that a search knows about an instance so far.

use crate::packing::heuristics::Control;
use crate::packing::problem::{LowerBound, UNPACKED};

/// The items of each bin.
pub(crate) type Bins = Vec<Vec<u32>>;

/// The best packing, with the best proved lower bound.
#[derive(Clone)]
pub(super) struct Incumbent {
    pub(super) bins: Bins,
    pub(super) lower_bound: LowerBound,
}

impl Incumbent {
    /// `bin_of` has the bin of each item.
    pub(super) fn new(bin_of: &[u32], lower_bound: LowerBound) -> Self {
        let bin_count = bin_of.iter().max().map_or(0, |&last| last as usize + 1);
        let mut bins: Bins = vec![Vec::new(); bin_count];
        for (item, &bin) in (0..).zip(bin_of) {
            bins[bin as usize].push(item);
        }
        Self { bins, lower_bound }
    }

    pub(super) fn gap(&self) -> usize {
        self.bins.len().saturating_sub(self.lower_bound.bins)
    }

    pub(super) fn is_optimal(&self) -> bool {
        self.gap() == 0
    }

    /// Takes a packing if it has fewer bins.
    pub(super) fn offer(&mut self, bins: Bins) {
        if bins.len() < self.bins.len() {
            self.bins = bins;
        }
    }

    /// Takes what is better in a worker's copy, and says whether anything was.
    pub(super) fn absorb(&mut self, other: Self) -> bool {
        let is_better = other.bins.len() < self.bins.len() || other.lower_bound.bins > self.lower_bound.bins;
        self.lower_bound.raise_to(&other.lower_bound);
        self.offer(other.bins);
        is_better
    }

    /// This one, with whatever is better in the other.
    pub(super) fn or_better(mut self, other: Option<Self>) -> Self {
        other.into_iter().for_each(|other| _ = self.absorb(other));
        self
    }

    /// The bin of each item of an instance with this many items.
    pub(super) fn assignment(&self, items: usize) -> Vec<u32> {
        let mut bin_of: Vec<u32> = vec![UNPACKED; items];
        for (members, bin) in self.bins.iter().zip(0..) {
            members.iter().for_each(|&item| bin_of[item as usize] = bin);
        }
        bin_of
    }

    /// Tells the observer, if there is one.
    pub(super) fn announce(&self, control: &Control<'_>, items: usize) {
        if let Some(observer) = control.observer {
            observer.proved_bound(&self.lower_bound);
            observer.found_packing(&self.assignment(items));
        }
    }
}
