use proptest::prelude::*;
use proptest::sample::Index;
use vecpack::{Algorithm, Instance, Violation, verify, volume_bound};

use crate::strategies::{instance, seeded};

fn example() -> Instance {
    Instance::new([10, 20], [[6, 5], [4, 15], [5, 16]]).unwrap()
}

#[test]
fn accepts_a_bin_that_is_exactly_full() {
    let packing = verify(&example(), &[vec![2], vec![1, 0]]).unwrap();
    assert_eq!((packing.bin_count(), packing.bin_of(0)), (2, 1));
    assert_eq!(packing.bins(), [vec![2], vec![0, 1]]);
}

#[test]
fn names_what_is_wrong_with_a_broken_packing() {
    for (bins, violation) in [
        (vec![vec![0, 1]], Violation::MissingItem { item: 2 }),
        (vec![], Violation::MissingItem { item: 0 }),
        (vec![vec![0, 1], vec![2, 3]], Violation::UnknownItem { item: 3, bin: 1 }),
        (
            vec![vec![0], vec![1], vec![2], vec![1]],
            Violation::RepeatedItem { item: 1, first_bin: 1, second_bin: 3 },
        ),
        (vec![vec![0, 1], vec![2], vec![]], Violation::EmptyBin { bin: 2 }),
        (vec![vec![1], vec![0, 2]], Violation::Overload { bin: 1, dimension: 0, load: 11, capacity: 10 }),
        (vec![vec![1, 2], vec![0]], Violation::Overload { bin: 0, dimension: 1, load: 31, capacity: 20 }),
    ] {
        assert_eq!(verify(&example(), &bins), Err(violation));
    }
}

#[test]
fn a_load_beyond_64_bits_does_not_wrap_around() {
    let capacity = i64::MAX as u64;
    let instance = Instance::new([capacity], [[capacity], [capacity], [2]]).unwrap();
    let overload = Violation::Overload { bin: 0, dimension: 0, load: 1 << 64, capacity };
    assert_eq!(verify(&instance, &[vec![0, 1, 2]]), Err(overload));
    assert_eq!(volume_bound(&instance), 3);
}

#[test]
fn an_impossible_instance_is_refused() {
    let refusal =
        |capacities: &[u64], item: &[u64]| Instance::new(capacities, [item]).unwrap_err().to_string();
    assert!(refusal(&[10, 10], &[3, 11]).contains("larger than the bin: it needs 11 of 10 in dimension 2"));
    assert!(refusal(&[10, 0], &[3, 0]).contains("is zero"));
    assert!(refusal(&[10, 10], &[3]).contains("1 demands for 2 capacities"));
    assert!(refusal(&[], &[]).contains("at least one dimension"));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn accepts_a_moved_item_exactly_when_it_fits(instance in instance(1..=7, 2..=20), from: Index, to: Index) {
        let mut bins = "ffd".parse::<Algorithm>().unwrap().pack(&instance, 0).unwrap().bins();
        let (from, to) = (from.index(bins.len()), to.index(bins.len()));
        let item = bins[from].pop().unwrap();
        bins[to].push(item);
        let load = |dimension: usize| bins[to].iter().map(|&item| u128::from(instance.item(item)[dimension])).sum::<u128>();
        let fits = instance.capacities().iter().enumerate().all(|(dimension, &capacity)| load(dimension) <= u128::from(capacity));
        prop_assert_eq!(verify(&instance, &bins).is_ok(), fits && !bins[from].is_empty());
    }
}
