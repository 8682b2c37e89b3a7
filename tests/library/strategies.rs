//! Random inputs for the property tests.

use std::ops::RangeInclusive;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use vecpack::Instance;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Default::default()
    }
}

/// Small ones, and those at which lanes, floats and exact sums change their width.
fn capacity() -> impl Strategy<Value = u64> {
    let edges = [1 << 8, 1 << 11, 1 << 16, 1 << 24, 1 << 32, i64::MAX as u64 - 1];
    prop_oneof![
        3 => 1..=12_u64,
        2 => select(vec![40, 100, 1000]),
        3 => (select(edges.to_vec()), 0..3_u64).prop_map(|(edge, step)| edge - 1 + step),
    ]
}

/// Instances rich in ties, near ties, copies, zeros and items that fill a bin.
pub fn instance(
    dimensions: RangeInclusive<usize>,
    items: RangeInclusive<usize>,
) -> impl Strategy<Value = Instance> {
    let capacities = (vec(capacity(), dimensions), any::<bool>()).prop_map(|(capacities, equal)| {
        if equal { vec![capacities[0]; capacities.len()] } else { capacities }
    });
    (capacities, select(vec![1_u64, 2, 3, 10]), 0..4_u32).prop_flat_map(move |(capacities, divisor, copying)| {
        let demand = |&capacity: &u64| {
            prop_oneof![
                12 => 0..=capacity / divisor,
                6 => (1..=4_u64, 0..3_u64).prop_map(move |(part, less)| (capacity / divisor / part).saturating_sub(less)),
                1 => select(vec![0, 1, capacity]),
            ]
        };
        let item: Vec<_> = capacities.iter().map(demand).collect();
        vec((item, any::<Index>(), 0..4_u32), items.clone()).prop_map(move |drawn| {
            let mut items: Vec<Vec<u64>> = Vec::new();
            for (item, earlier, dice) in drawn {
                items.push(if dice < copying && !items.is_empty() { earlier.get(&items).clone() } else { item });
            }
            Instance::new(capacities.clone(), items).unwrap()
        })
    })
}
