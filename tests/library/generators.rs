use std::collections::BTreeSet;

use vecpack::generate::Generator;
use vecpack::{Algorithm, volume_bound};

#[test]
fn uniform_demands_cover_their_closed_range() {
    let instance = Generator::uniform(10, 2..=7, 3, 400).unwrap().generate(1, "a").unwrap();
    assert_eq!(instance.items().flatten().copied().collect::<BTreeSet<_>>(), (2..=7).collect());
    assert_eq!((instance.len(), instance.capacities()), (400, &[10, 10, 10][..]));
}

#[test]
fn the_seed_and_the_name_each_change_the_instance() {
    let generate =
        |seed, name| Generator::uniform(1000, 1..=1000, 2, 50).unwrap().generate(seed, name).unwrap();
    assert_eq!(generate(1, "a"), generate(1, "a"));
    assert_ne!(generate(1, "a"), generate(2, "a"));
    assert_ne!(generate(1, "a"), generate(1, "b"));
}

#[test]
fn each_correlated_pair_follows_its_line() {
    for (slope, offset) in [(1, -10..=10), (-1, 110..=130)] {
        let instance = Generator::correlated(150, 20..=100, slope, offset.clone(), 6, 1000)
            .unwrap()
            .generate(1, "a")
            .unwrap();
        let pairs = || instance.items().flat_map(|item| item.chunks(2));
        assert_eq!(pairs().map(|pair| pair[0]).collect::<BTreeSet<_>>(), (20..=100).collect());
        assert_eq!(
            pairs().map(|pair| pair[1] as i64 - slope * pair[0] as i64).collect::<BTreeSet<_>>(),
            offset.collect()
        );
        assert!(instance.items().any(|item| item[0] != item[2]));
    }
}

#[test]
fn planted_bins_are_full_except_perhaps_the_last() {
    let mut last_bin_was_full = BTreeSet::new();
    for (seed, dimensions) in (0..60).zip([1, 2, 3].into_iter().cycle()) {
        let instance = Generator::known_optimum(100, dimensions, 10).unwrap().generate(seed, "a").unwrap();
        let total = |dimension: usize| instance.items().map(|item| item[dimension]).sum::<u64>();
        assert!((0..dimensions).all(|dimension| (901..=1000).contains(&total(dimension))));
        assert!(instance.items().flatten().all(|&demand| demand > 0));
        last_bin_was_full.insert(total(0) == 1000);
    }
    assert_eq!(last_bin_was_full.len(), 2);
}

#[test]
fn the_bad_families_give_their_stated_ratios() {
    let mut cases = vec![
        (Generator::bad_example1(60), 4, 3),
        (Generator::bad_example2(15, 60), 3, 2),
        (Generator::bad_example2(999, 60), 3, 2),
    ];
    for (d, k) in [(2, 2), (2, 5), (3, 2), (3, 3), (4, 4), (6, 3), (10, 6)] {
        cases.push((Generator::bad_family(d, k, 60), (k - 1) * d, k));
    }
    for (generator, numerator, denominator) in cases {
        let instance = generator.unwrap().generate(0, "").unwrap();
        let bins = |spec: &str| spec.parse::<Algorithm>().unwrap().pack(&instance, 0).unwrap().bin_count();
        assert_eq!((volume_bound(&instance), bins("dotp")), (60, 60), "the optimum is proved and attained");
        for spec in ["ffd", "ffd:weight=prod", "ffd:weight=avg,centric=bin", "ffd:ties=product"] {
            assert_eq!(bins(spec) * denominator, 60 * numerator, "{spec}");
        }
    }
}

#[test]
fn impossible_parameters_are_refused() {
    for (generator, expected) in [
        (Generator::uniform(10, 1..=11, 2, 5), "between 0 and the capacity"),
        (Generator::uniform(10, 1..=5, 0, 5), "at least one dimension"),
        (Generator::uniform(10, 1..=5, 2, usize::MAX), "more than the limit"),
        (Generator::correlated(150, 20..=100, 1, -10..=10, 3, 5), "even number"),
        (Generator::correlated(150, 5..=100, 1, -10..=10, 2, 5), "runs from -5 to 110"),
        (Generator::known_optimum(0, 2, 5), "is zero"),
        (Generator::bad_example1(10), "multiple of 3"),
        (Generator::bad_family(1, 3, 6), "at least 2"),
    ] {
        let message = generator.unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn triplets_fill_their_bins_and_hide_their_order() {
    for capacities in [vec![9], vec![12, 1000], vec![100, 101, 1 << 40]] {
        let generator = Generator::triplets(capacities.clone(), 300).unwrap();
        let instance = generator.generate(1, "a").unwrap();
        assert_eq!((instance.len(), generator.optimum()), (300, Some(100)));
        for (dimension, capacity) in capacities.iter().enumerate() {
            assert!(
                instance
                    .items()
                    .all(|item| 4 * item[dimension] > *capacity && 2 * item[dimension] < *capacity)
            );
            assert_eq!(instance.items().map(|item| item[dimension]).sum::<u64>(), 100 * capacity);
        }
    }

    let instance = Generator::triplets([1000, 700], 30).unwrap().generate(1, "a").unwrap();
    let bins = |spec: &str| spec.parse::<Algorithm>().unwrap().pack(&instance, 1).unwrap().bin_count();
    assert_eq!(bins("search"), 10);
    assert!(bins("FF") > 10);
}

#[test]
fn a_sample_without_replacement_has_no_item_twice() {
    let population = vecpack::Instance::new([500, 9], (1..=200).map(|size| [size, size % 9])).unwrap();
    let distinct = |items, with_replacement| {
        let sample =
            Generator::sample(population.clone(), items, with_replacement).unwrap().generate(1, "a").unwrap();
        assert_eq!((sample.len(), sample.capacities()), (items, population.capacities()));
        assert!(sample.items().all(|item| item[1] == item[0] % 9));
        sample.items().collect::<BTreeSet<_>>().len()
    };
    assert_eq!((distinct(150, false), distinct(5000, true)), (150, 200));
    assert!(distinct(150, true) < 130);
    assert!(Generator::sample(population, 201, false).is_err());
}
