//! The tables that pricing builds from the dual values at the start of each round.
//!
//! Item types are ranked by descending dual value. A set of types is a bit set over these ranks.

use std::cmp::Reverse;

use super::item_types::ItemTypes;

/// The dual value of one whole bin. Dual values are rounded down to whole numbers on this scale. It is
/// far finer than the LP's precision, and leaves room in 32 bits for sums of up to 16 bins.
pub(crate) const ONE_BIN: u64 = 1 << 28;
/// A dual value below a millionth of a bin is taken as zero, and its type is left out of the search.
pub(crate) const NEGLIGIBLE: u64 = ONE_BIN >> 20;

#[derive(Clone, Copy)]
pub(super) struct RankedType {
    pub(super) item_type: u32,
    /// The copies that are still available for the pattern that is being built.
    pub(super) copies: u32,
    /// The dual value, which pricing may lower.
    pub(super) dual: u32,
    /// The dual value before any lowering, by which the types are ranked.
    pub(super) first_dual: u32,
    pub(super) weight: u32,
}

/// The types that have copies to be covered and a dual value, with the highest value first.
pub(super) fn ranked_types(item_types: &ItemTypes, duals: &[f64], to_cover: &[u32]) -> Vec<RankedType> {
    let all = (0..item_types.len()).map(|item_type| {
        let dual = (duals[item_type].clamp(0.0, 1.0) * ONE_BIN as f64) as u32;
        let weight = item_types.surrogate_weights[item_type] as u32;
        RankedType {
            item_type: item_type as u32,
            copies: to_cover[item_type],
            dual,
            first_dual: dual,
            weight,
        }
    });
    let mut ranked: Vec<RankedType> =
        all.filter(|it| it.copies > 0 && u64::from(it.dual) > NEGLIGIBLE).collect();
    ranked.sort_by_key(|it| Reverse(it.dual));
    ranked
}

/// For each dimension and each amount of room in it, the set of types that fit in that dimension. The types
/// that fit into a bin are the intersection of one such set from each dimension.
pub(super) struct FittingSets {
    /// All sets, one after another. A dimension has one set for each count of its distinct demands.
    pub(super) words: Vec<u64>,
    pub(super) words_per_set: usize,
    pub(super) dimensions: Vec<DimensionSets>,
    /// For each rank that has conflicts, where the set of the types starts that may share a bin with it.
    pub(super) compatible: Vec<Option<usize>>,
}

pub(super) struct DimensionSets {
    /// Where the dimension's first set starts in `words`.
    pub(super) start: usize,
    pub(super) smallest_demand: u64,
}

impl FittingSets {
    pub(super) fn new(item_types: &ItemTypes, ranked: &[RankedType]) -> Self {
        let words_per_set = ranked.len().div_ceil(64);
        let (mut words, mut dimensions): (Vec<u64>, Vec<DimensionSets>) = Default::default();
        for (dimension, distinct) in item_types.distinct_demands.iter().enumerate() {
            let start = words.len();
            words.resize(start + (distinct.len() + 1) * words_per_set, 0);

            // Put each type into the first set that it belongs to, and then add each set to the next.
            let demands = ranked.iter().map(|it| item_types.demands(it.item_type)[dimension]);
            for (rank, demand) in demands.clone().enumerate() {
                words[start + distinct.count_fitting(demand) * words_per_set + rank / 64] |= 1 << (rank % 64);
            }
            for word in start + words_per_set..words.len() {
                words[word] |= words[word - words_per_set];
            }
            dimensions.push(DimensionSets { start, smallest_demand: demands.min().unwrap_or(0) });
        }

        let compatible = vec![None; ranked.len()];
        let mut sets = Self { words, words_per_set, dimensions, compatible };
        sets.add_conflicts(item_types, ranked);
        sets
    }

    fn add_conflicts(&mut self, item_types: &ItemTypes, ranked: &[RankedType]) {
        let mut rank_of: Vec<Option<usize>> = vec![None; item_types.len()];
        ranked.iter().enumerate().for_each(|(rank, it)| rank_of[it.item_type as usize] = Some(rank));

        // A pattern is built in order of rank, so it is enough for the earlier type to exclude the later one.
        for pair in &item_types.conflicts {
            let [Some(a), Some(b)] = pair.map(|item_type| rank_of[item_type as usize]) else { continue };
            let start = *self.compatible[a.min(b)].get_or_insert_with(|| {
                self.words.extend(std::iter::repeat_n(u64::MAX, self.words_per_set));
                self.words.len() - self.words_per_set
            });
            self.words[start + a.max(b) / 64] &= !(1 << (a.max(b) % 64));
        }
    }
}

/// The optima of the surrogate knapsack problem, found by dynamic programming.
pub(super) struct KnapsackBounds {
    /// One row for each rank, with one cell for each surrogate weight.
    cells: Vec<u32>,
    row_length: usize,
    /// For each surrogate weight, the first type, in order of dual value, that weighs no more than it.
    pub(super) first_rank_within: Vec<usize>,
}

impl KnapsackBounds {
    pub(super) fn new(ranked: &[RankedType], capacity: usize) -> Self {
        // Each row adds one type to the row after it. A sum saturates far above one bin, so saturation
        // cannot hide a violated pattern.
        let row_length = capacity + 1;
        let mut cells: Vec<u32> = vec![0; (ranked.len() + 1) * row_length];
        for (rank, &RankedType { copies, dual, weight, .. }) in ranked.iter().enumerate().rev() {
            let (row, later_row) = cells[rank * row_length..].split_at_mut(row_length);
            row.copy_from_slice(&later_row[..row_length]);
            match (copies, weight as usize) {
                (_, 0) => {
                    row.iter_mut().for_each(|best| *best = best.saturating_add(dual.saturating_mul(copies)))
                }
                (1, weight) => {
                    for (best, without) in row[weight..].iter_mut().zip(later_row) {
                        *best = (*best).max(without.saturating_add(dual));
                    }
                }
                // Several copies are taken as unlimited, which can only raise the bound.
                (_, weight) => {
                    for cell in weight..row_length {
                        row[cell] = row[cell].max(row[cell - weight].saturating_add(dual));
                    }
                }
            }
        }

        let mut first_rank_within: Vec<usize> = vec![ranked.len(); row_length];
        for (rank, it) in ranked.iter().enumerate().rev() {
            first_rank_within[it.weight as usize] = rank;
        }
        for weight in 1..row_length {
            first_rank_within[weight] = first_rank_within[weight].min(first_rank_within[weight - 1]);
        }
        Self { cells, row_length, first_rank_within }
    }

    /// An upper bound on the dual values that the types from `rank` on can add within a surrogate weight.
    /// Pricing only ever lowers dual values, so the bound stays valid.
    #[inline(always)]
    pub(super) fn most_gain(&self, rank: usize, weight: usize) -> u64 {
        u64::from(self.cells[rank * self.row_length + weight])
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cells.len()
    }
}
