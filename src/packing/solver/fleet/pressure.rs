//! How close each group is to running out of bins, while bins are filled one after another.
//!
//! A group needs a bin for each of its items. If the bins were filled by size alone, some groups would have more items left
//! at the end than there are bins that they may use.

use std::collections::HashMap;

use super::model::{ItemType, Model};

pub(super) struct Pressure<'a> {
    model: &'a Model,
    /// The items of each group that have no bin yet.
    waiting: HashMap<u32, u64>,
    /// The bins that are still in stock: all of them, and those in each set of allowed types.
    bins: u64,
    bins_in_set: HashMap<u32, u64>,
}

impl<'a> Pressure<'a> {
    /// `waiting` has item types with their copies, and `spare` the stock of each class.
    pub(super) fn new(model: &'a Model, waiting: &[(u32, u32)], spare: &[u32]) -> Self {
        let bins = spare.iter().copied().map(u64::from).sum();
        let mut pressure = Self { model, waiting: HashMap::new(), bins, bins_in_set: HashMap::new() };
        for &(item_type, copies) in waiting {
            model
                .item(item_type)
                .groups
                .iter()
                .for_each(|&it| *pressure.waiting.entry(it).or_default() += u64::from(copies));
        }
        for (class, &spare) in model.classes.iter().zip(spare).filter(|_| !pressure.waiting.is_empty()) {
            class
                .allowed_sets
                .iter()
                .for_each(|&it| *pressure.bins_in_set.entry(it).or_default() += u64::from(spare));
        }
        pressure
    }

    pub(super) fn has_groups(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// The most waiting items that any group of this item has.
    pub(super) fn largest_group(&self, item: &ItemType) -> Option<u64> {
        item.groups.iter().map(|group| self.waiting[group]).max()
    }

    /// Notes that this many bins of a class have been filled with these items.
    pub(super) fn take(&mut self, class: u32, items: &[u32], bins: u32) {
        let lower = |count: &mut u64| *count -= u64::from(bins);
        lower(&mut self.bins);
        self.model
            .class(class)
            .allowed_sets
            .iter()
            .for_each(|set| self.bins_in_set.get_mut(set).into_iter().for_each(lower));
        let groups = items.iter().flat_map(|&item| &self.model.item(item).groups);
        groups.for_each(|group| self.waiting.get_mut(group).into_iter().for_each(lower));
    }

    /// The waiting items of an item's largest group, for each bin that they can still do without. It is near 0 while there are
    /// plenty of bins, and rises steeply as the group comes to need every one.
    pub(super) fn on(&self, item: &ItemType) -> f64 {
        let Some(waiting) = self.largest_group(item) else { return 0.0 };
        let bins = item.allowed_sets.iter().map(|set| self.bins_in_set[set]).fold(self.bins, u64::min);
        waiting as f64 / (1 + bins.saturating_sub(waiting)) as f64
    }
}
