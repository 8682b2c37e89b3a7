//! The items of an instance, grouped by their types. This turns packings into columns, and patterns into bins.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::item_types::ItemTypes;
use super::pattern::{Column, Pattern};
use crate::packing::problem::Instance;

/// Beyond these limits, a minute is not enough for column generation to settle.
const MAX_TYPES: usize = 25_000;
const MAX_DIMENSIONS: usize = 64;
/// Pricing has a bit for each pair of a type and a distinct demand. This many take 128 MB.
const MOST_BITS: usize = 1 << 30;

pub(crate) struct GroupedItems {
    /// The types are in ascending order of their demands, as a certificate lists them.
    pub(crate) types: Arc<ItemTypes>,
    /// The items of each type.
    pub(crate) members: Vec<Vec<u32>>,
}

impl GroupedItems {
    /// Returns `None` if the instance is empty, or has too many types or dimensions for the LP.
    pub(crate) fn new(instance: &Instance) -> Option<Self> {
        if instance.is_empty() || instance.dimensions() > MAX_DIMENSIONS {
            return None;
        }
        let mut groups: BTreeMap<&[u64], Vec<u32>> = BTreeMap::new();
        for (demands, item) in instance.items().zip(0..) {
            groups.entry(demands).or_default().push(item);
            if groups.len() > MAX_TYPES {
                return None;
            }
        }

        let demands: Vec<u64> = groups.keys().copied().flatten().copied().collect();
        let copies: Vec<u32> = groups.values().map(|items| items.len() as u32).collect();
        let types = ItemTypes::new(instance.capacities(), demands, copies, Vec::new());
        let bits = types.len() * types.distinct_demands.iter().map(|distinct| distinct.len()).sum::<usize>();
        (bits <= MOST_BITS).then(|| Self { types: Arc::new(types), members: groups.into_values().collect() })
    }

    /// A packing as a solution of the LP. Bins with the same pattern make one column.
    pub(crate) fn columns_of(&self, bins: &[Vec<u32>]) -> Vec<Column> {
        let mut type_of: Vec<u32> = vec![0; self.types.item_count()];
        for (items, item_type) in self.members.iter().zip(0..) {
            items.iter().for_each(|&item| type_of[item as usize] = item_type);
        }

        let mut patterns: Vec<Pattern> =
            bins.iter().map(|items| items.iter().map(|&item| type_of[item as usize]).collect()).collect();
        patterns.iter_mut().for_each(|pattern| pattern.sort_unstable());
        patterns.sort_unstable();
        patterns
            .chunk_by(Vec::eq)
            .map(|same| Column { pattern: same[0].clone(), bin_class: 0, amount: same.len() as f64 })
            .collect()
    }
}

/// Takes the items of one bin out of the unpacked items of each type. A type that has run out is left out.
pub(crate) fn take_bin(pattern: &[u32], unpacked: &mut [Vec<u32>]) -> Vec<u32> {
    pattern.iter().filter_map(|&item_type| unpacked[item_type as usize].pop()).collect()
}
