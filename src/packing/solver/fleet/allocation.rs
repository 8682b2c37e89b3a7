//! A packing of a model. It says only which types of items are in which classes of bins.

use super::model::Model;
use crate::packing::problem::Objective;
use crate::packing::solver::column_generation::Column;

#[derive(Clone, Default)]
pub(super) struct Allocation {
    pub(super) bins: Vec<Bin>,
    /// The type of each item that is in no bin.
    pub(super) unplaced: Vec<u32>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bin {
    pub(super) class: u32,
    /// The type of each of its items.
    pub(super) items: Vec<u32>,
}

impl Bin {
    /// The sum of its demands in each dimension. It must not be overloaded.
    pub(super) fn load(&self, model: &Model) -> Vec<u64> {
        let mut load: Vec<u64> = vec![0; model.dimensions()];
        for &item in &self.items {
            load.iter_mut().zip(&model.item(item).demands).for_each(|(load, demand)| *load += demand);
        }
        load
    }
}

impl Allocation {
    /// The allocation in which no item has a place.
    pub(super) fn empty(model: &Model) -> Self {
        Self { bins: Vec::new(), unplaced: model.all_items() }
    }

    pub(super) fn objective(&self, model: &Model) -> Objective {
        let cost = self.bins.iter().map(|bin| u128::from(model.class(bin.class).cost)).sum();
        Objective {
            unplaced: self.unplaced.iter().map(|&item| model.item(item).members as usize).sum(),
            cost,
        }
    }

    /// The order in which allocations are preferred. Among equally cheap ones, fewer bins are easier to run.
    pub(super) fn rank(&self, model: &Model) -> (Objective, usize) {
        (self.objective(model), self.bins.len())
    }

    /// The stock that it leaves of each class.
    pub(super) fn spare_stock(&self, model: &Model) -> Vec<u32> {
        let mut spare = model.stock.clone();
        self.bins.iter().for_each(|bin| spare[bin.class as usize] -= 1);
        spare
    }

    /// The same allocation with other numbers for the item types.
    pub(super) fn renumbered(mut self, new_number: impl Fn(u32) -> u32) -> Self {
        let items = self.bins.iter_mut().flat_map(|bin| &mut bin.items).chain(&mut self.unplaced);
        items.for_each(|item| *item = new_number(*item));
        self
    }

    /// Its bins as a solution of the pattern LP.
    pub(super) fn columns(&self) -> Vec<Column> {
        let mut bins = self.bins.clone();
        bins.iter_mut().for_each(|bin| bin.items.sort_unstable());
        bins.sort_unstable();
        let column = |same: &[Bin]| Column {
            pattern: same[0].items.clone(),
            bin_class: same[0].class,
            amount: same.len() as f64,
        };
        bins.chunk_by(Bin::eq).map(column).collect()
    }
}

/// Each type among some items, in ascending order, with its copies.
pub(super) fn count_copies(mut items: Vec<u32>) -> Vec<(u32, u32)> {
    items.sort_unstable();
    items.chunk_by(u32::eq).map(|same| (same[0], same.len() as u32)).collect()
}
