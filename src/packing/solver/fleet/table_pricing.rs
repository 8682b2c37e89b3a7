//! Pricing by dynamic programming over all rooms (Gilmore and Gomory, 1961). It takes small capacities, but then one
//! table solves the knapsack problems of all classes exactly.

use num_integer::Integer;

use super::model::Model;
use crate::packing::heuristics::SimdPath;
use crate::packing::heuristics::engine::vectorised;
use crate::packing::solver::column_generation::Pattern;
use crate::packing::work::WorkBudget;

/// The table keeps one byte for each cell and each bundle.
const MOST_BYTES: usize = 96 << 20;

/// Some copies of an item type, which are taken together or not at all. Bundles of 1, 2, 4 and so on make up any
/// number.
struct Bundle {
    item_type: u32,
    copies: u32,
    /// Its size along each axis.
    size: Vec<usize>,
}

/// The cells are the rooms, in units that divide all demands. The last axis is the longest, and makes up a row.
pub(super) struct KnapsackTable {
    /// The dimension, the unit and the number of cells of each axis.
    axes: Vec<(usize, u64, usize)>,
    bundles: Vec<Bundle>,
    /// The most value that each room holds.
    values: Vec<u32>,
}

impl KnapsackTable {
    /// The table for classes that admit the same items, or `None` if it would be too large. It ignores groups.
    pub(super) fn new(model: &Model, classes: &[u32], most_cells: usize) -> Option<Self> {
        let largest = |at: usize| classes.iter().map(|&class| model.class(class).room[at]).max().unwrap_or(0);
        let largest: Vec<u64> = (0..model.dimensions()).map(largest).collect();
        let admitted =
            || model.item_types.iter().zip(0..).filter(|(it, _)| model.class(classes[0]).admits(it));

        // No room needs to be larger than all items together.
        let axis = |at: usize| {
            let unit = admitted().fold(0, |unit: u64, (it, _)| unit.gcd(&it.demands[at])).max(1);
            let total = admitted()
                .map(|(it, _)| it.demands[at].saturating_mul(it.copies.into()))
                .fold(0, u64::saturating_add);
            (at, unit, (largest[at].min(total) / unit) as usize + 1)
        };
        let mut axes: Vec<(usize, u64, usize)> = (0..model.dimensions()).map(axis).collect();
        axes.sort_by_key(|&(.., length)| length);
        let cells = axes.iter().fold(1, |cells: usize, &(.., length)| cells.saturating_mul(length));
        if cells > most_cells {
            return None;
        }

        let mut bundles: Vec<Bundle> = Vec::new();
        for (item, item_type) in admitted() {
            let (mut left, mut copies) = (item.copies_within(&largest) as u32, 1);
            while left > 0 {
                copies = copies.min(left);
                let size =
                    axes.iter().map(|&(at, unit, _)| (item.demands[at] / unit) as usize * copies as usize);
                bundles.push(Bundle { item_type, copies, size: size.collect() });
                (left, copies) = (left - copies, 2 * copies);
            }
        }
        (cells * bundles.len() <= MOST_BYTES).then(|| Self { axes, bundles, values: vec![0; cells] })
    }

    /// Finds the most value for every room. A sum that does not fit into 32 bits saturates. `choices` is a buffer,
    /// which gets a byte for each bundle and cell that says whether the bundle has improved the cell.
    pub(super) fn solve(
        &mut self,
        values: &[u32],
        choices: &mut Vec<u8>,
        path: SimdPath,
        budget: &mut WorkBudget,
    ) {
        let (cells, row_length) = (self.values.len(), self.axes[self.axes.len() - 1].2);
        choices.resize(choices.len().max(cells * self.bundles.len()), 0);
        self.values.fill(0);

        let (mut rows, mut without): (Vec<usize>, Vec<u32>) = (Vec::new(), Vec::new());
        for (bundle, choices) in self.bundles.iter().zip(choices.chunks_exact_mut(cells)) {
            let value = values[bundle.item_type as usize].saturating_mul(bundle.copies);
            if value == 0 {
                continue;
            }
            self.rows_with_room(&bundle.size, &mut rows);
            let (distance, first) = (self.position(&bundle.size), bundle.size[bundle.size.len() - 1]);
            budget.spend(rows.len() * (8 + (row_length - first) / 6));

            // The rows go from last to first, so each reads cells that do not hold this bundle yet.
            let table = &mut self.values;
            vectorised!(path, _simd => {
                for &row in rows.iter().rev() {
                    let (start, end) = (row * row_length + first, (row + 1) * row_length);
                    let (before, from_start) = table.split_at_mut(start);
                    let source = before.get(start - distance..end - distance).unwrap_or_else(|| {
                        without.clear();
                        without.extend(before[start - distance..].iter().chain(&from_start[..end - distance - start]));
                        &without
                    });
                    for ((cell, choice), &rest) in from_start.iter_mut().zip(&mut choices[start..end]).zip(source) {
                        let with_bundle = rest.saturating_add(value);
                        (*choice, *cell) = (u8::from(with_bundle > *cell), with_bundle.max(*cell));
                    }
                }
            });
        }
    }

    /// The most value that a room holds.
    pub(super) fn optimum(&self, room: &[u64]) -> u32 {
        let steps = self.axes.iter().map(|&(at, unit, length)| ((room[at] / unit) as usize).min(length - 1));
        self.values[steps.zip(&self.axes).fold(0, |position, (step, &(.., length))| position * length + step)]
    }

    /// A pattern with that value, in descending order. `values` and `choices` are those of the last solve.
    pub(super) fn best_pattern(&self, room: &[u64], values: &[u32], choices: &[u8]) -> Pattern {
        let steps = self.axes.iter().map(|&(at, unit, length)| ((room[at] / unit) as usize).min(length - 1));
        let mut left: Vec<usize> = steps.collect();
        let (mut position, mut pattern): (usize, Pattern) = (self.position(&left), Vec::new());
        for (number, bundle) in self.bundles.iter().enumerate().rev() {
            // The bytes of a bundle are only written where it has a value and fits.
            let was_offered = values[bundle.item_type as usize] > 0
                && bundle.size.iter().zip(&left).all(|(size, left)| size <= left);
            if was_offered && choices[number * self.values.len() + position] == 1 {
                left.iter_mut().zip(&bundle.size).for_each(|(left, size)| *left -= size);
                position = self.position(&left);
                pattern.extend(std::iter::repeat_n(bundle.item_type, bundle.copies as usize));
            }
        }
        pattern
    }

    pub(super) fn work_per_pattern(&self) -> usize {
        100 + 5 * self.bundles.len()
    }

    fn position(&self, steps: &[usize]) -> usize {
        steps.iter().zip(&self.axes).fold(0, |position, (step, &(.., length))| position * length + step)
    }

    /// Replaces `rows` by those that are large enough for a size along all other axes, in ascending order.
    fn rows_with_room(&self, size: &[usize], rows: &mut Vec<usize>) {
        rows.clear();
        rows.push(0);
        for (&(.., length), &least) in self.axes[..self.axes.len() - 1].iter().zip(size) {
            let outer_rows = rows.len();
            (0..outer_rows)
                .for_each(|outer| rows.extend(rows[outer] * length + least..(rows[outer] + 1) * length));
            rows.drain(..outer_rows);
        }
    }
}
