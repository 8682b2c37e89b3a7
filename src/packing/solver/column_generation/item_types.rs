//! The item types of an LP, each of which is one of its rows. Items with the same demands are copies of one type.
//!
//! Each type also gets a surrogate weight (Glover, "Surrogate constraints", 1968), which merges all its
//! dimensions into one number. The invariant is that the surrogate weights of any pattern add up to at
//! most the surrogate capacity. A one-dimensional knapsack problem is therefore a relaxation of pricing.

use super::distinct_demands::DistinctDemands;

/// From this many copies of each type on, many patterns differ only in items that could replace each other.
const MANY_COPIES: usize = 10;

/// The knapsack table of pricing has one cell for each type and each surrogate weight, and is rebuilt in
/// every round. In one dimension the relaxation can be exact, which is worth a table of up to 4 MB.
const MOST_TABLE_CELLS: usize = 1 << 20;
const MOST_CAPACITY_IN_ONE_DIMENSION: usize = 1 << 14;
/// In several dimensions a small table is enough for short searches. Long ones gain from one that is this much finer.
const CAPACITY_IN_SEVERAL_DIMENSIONS: f64 = 255.0;
const MOST_REFINEMENT: usize = 16;
/// The terms of a surrogate weight are added with this many binary places before the sum is rounded down.
const FRACTION_BITS: u32 = 20;

pub(crate) struct ItemTypes {
    pub(crate) capacities: Vec<u64>,
    /// The demands of the first type, then those of the second, and so on.
    demands: Vec<u64>,
    pub(crate) copies: Vec<u32>,
    /// The pairs of types that branching keeps out of one bin. A type that is paired with itself has at most
    /// one copy in a bin.
    pub(crate) conflicts: Vec<[u32; 2]>,
    /// The demands that occur in each dimension.
    pub(super) distinct_demands: Vec<DistinctDemands>,
    /// What a whole capacity of each dimension weighs.
    pub(super) surrogate_multipliers: Vec<u64>,
    pub(super) surrogate_weights: Vec<usize>,
    pub(super) surrogate_capacity: usize,
}

impl ItemTypes {
    /// There must be at least one type.
    pub(crate) fn new(
        capacities: &[u64],
        demands: Vec<u64>,
        copies: Vec<u32>,
        conflicts: Vec<[u32; 2]>,
    ) -> Self {
        let each_type = demands.chunks_exact(capacities.len());
        let distinct_demands = capacities.iter().enumerate().map(|(dimension, &capacity)| {
            DistinctDemands::new(each_type.clone().map(|demands| demands[dimension]), capacity)
        });
        let multipliers = surrogate_multipliers(capacities, &demands, &copies);
        let mut types = Self {
            capacities: capacities.to_vec(),
            distinct_demands: distinct_demands.collect(),
            surrogate_multipliers: Vec::new(),
            surrogate_weights: Vec::new(),
            surrogate_capacity: 0,
            demands,
            copies,
            conflicts,
        };
        types.set_surrogate(multipliers);
        types
    }

    /// The same types with finer surrogate weights. Their table takes longer to build, but prunes a long search better.
    pub(crate) fn refined(&self) -> Self {
        let mut types = self.with_conflicts(self.conflicts.clone());
        if self.capacities.len() > 1 {
            let factor =
                (MOST_TABLE_CELLS / self.len() / types.surrogate_capacity.max(1)).clamp(1, MOST_REFINEMENT);
            types.set_surrogate(
                types.surrogate_multipliers.iter().map(|multiplier| multiplier * factor as u64).collect(),
            );
        }
        types
    }

    pub(crate) fn with_conflicts(&self, conflicts: Vec<[u32; 2]>) -> Self {
        Self::new(&self.capacities, self.demands.clone(), self.copies.clone(), conflicts)
    }

    fn set_surrogate(&mut self, multipliers: Vec<u64>) {
        let each_type = self.demands.chunks_exact(self.capacities.len());
        self.surrogate_weights =
            each_type.map(|demands| surrogate_weight(demands, &self.capacities, &multipliers)).collect();
        self.surrogate_capacity = multipliers.iter().sum::<u64>() as usize;
        self.surrogate_multipliers = multipliers;
    }

    pub(crate) fn len(&self) -> usize {
        self.copies.len()
    }

    pub(crate) fn item_count(&self) -> usize {
        self.copies.iter().map(|&copies| copies as usize).sum()
    }

    pub(crate) fn has_many_copies(&self) -> bool {
        self.item_count() >= MANY_COPIES * self.len()
    }

    #[inline]
    pub(crate) fn demands(&self, item_type: u32) -> &[u64] {
        &self.demands[item_type as usize * self.capacities.len()..][..self.capacities.len()]
    }

    /// The mean share of the capacities that one item takes.
    pub(crate) fn mean_share(&self, item_type: u32) -> f64 {
        let demands = self.demands(item_type).iter().zip(&self.capacities);
        demands.map(|(&demand, &capacity)| demand as f64 / capacity as f64).sum::<f64>()
            / self.capacities.len() as f64
    }

    /// How many copies of a type fit into an empty bin, if there were enough of them.
    pub(super) fn most_in_a_bin(&self, item_type: u32) -> u64 {
        let demands = self.demands(item_type).iter().zip(&self.capacities);
        demands.filter_map(|(&demand, capacity)| capacity.checked_div(demand)).min().unwrap_or(u64::MAX)
    }
}

fn surrogate_multipliers(capacities: &[u64], demands: &[u64], copies: &[u32]) -> Vec<u64> {
    if let &[capacity] = capacities {
        return vec![
            capacity.min((MOST_TABLE_CELLS / copies.len()).min(MOST_CAPACITY_IN_ONE_DIMENSION) as u64),
        ];
    }

    // A dimension counts by the fourth power of the bins that it fills, so one that is far from being the
    // tightest hardly counts. The tiny term avoids 0 ÷ 0 when no item has any demand.
    let total = |dimension: usize| -> f64 {
        let each_type = demands.chunks_exact(capacities.len()).zip(copies);
        each_type.map(|(demands, &copies)| demands[dimension] as f64 * f64::from(copies)).sum()
    };
    let bins =
        capacities.iter().enumerate().map(|(dimension, &capacity)| 1e-9 + total(dimension) / capacity as f64);
    let importances: Vec<f64> = bins.map(|bins| (bins * bins) * (bins * bins)).collect();
    let sum: f64 = importances.iter().sum();
    importances
        .iter()
        .map(|importance| (importance / sum * CAPACITY_IN_SEVERAL_DIMENSIONS).round() as u64)
        .collect()
}

/// Σ multiplier · demand ÷ capacity. It is only ever rounded down, which keeps the invariant.
fn surrogate_weight(demands: &[u64], capacities: &[u64], multipliers: &[u64]) -> usize {
    let terms = demands.iter().zip(capacities).zip(multipliers).map(|((&demand, &capacity), &multiplier)| {
        u128::from(demand) * u128::from(multiplier << FRACTION_BITS) / u128::from(capacity)
    });
    (terms.sum::<u128>() >> FRACTION_BITS) as usize
}
