use proptest::prelude::*;
use proptest::sample::select;
use vecpack::generate::Generator;
use vecpack::{Algorithm, Instance, Packer, SimdPath, verify, volume_bound};

use crate::reference::Reference;
use crate::strategies::{instance, seeded};

fn algorithm(spec: &str) -> Algorithm {
    spec.parse().unwrap()
}

/// Each SIMD path gets one packer for all specs, so state left over from a run would show.
fn assert_as_reference(instance: &Instance, specs: &[String], seed: u64) {
    let mut packers: Vec<_> =
        SimdPath::available().into_iter().map(|path| (path, Packer::with_simd(instance, path))).collect();
    for (spec, run) in specs.iter().zip(0..) {
        let algorithm = algorithm(spec);
        let expected = Reference::new(instance, &algorithm).pack(seed, run);
        assert!(verify(instance, &expected).unwrap().bin_count() >= volume_bound(instance));
        for (path, packer) in &mut packers {
            assert_eq!(packer.pack(&algorithm, seed, run).unwrap().bins(), expected, "{spec} on {path}");
            assert_eq!(packer.count_bins(&algorithm, seed, run).unwrap(), expected.len(), "{spec} on {path}");
        }
    }
}

/// Every algorithm of the paper, with parameters that may exceed the number of items.
fn specs() -> impl Strategy<Value = Vec<String>> {
    let size = || prop_oneof![4 => 1..=6_u32, 1 => 7..=90_u32];
    let weight = select(vec!["sum", "avg", "prod"]);
    (select(vec!["index", "product", "random"]), weight, size(), size(), size()).prop_map(
        |(ties, weight, k, groups, size)| {
            let specs = [
                format!("ffd:weight={weight},centric=item,"),
                format!("ffd:weight={weight},centric=bin,"),
                format!("ffd-skip:weight={weight},"),
                format!("dotp:k={k},"),
                format!("l2:k={k},"),
                format!("dotp:k={k},pick=random,"),
                format!("l1:k={k},pick=random,"),
                format!("l1:k={k},"),
                format!("linf:k={k},"),
                format!("ffd-ratio:x={k},"),
                "ffd-val:".to_owned(),
                format!("ffd-groups:groups={groups},"),
                format!("ffd-box:box={size},"),
                format!("ffd-bg:groups={groups},box={size},"),
            ];
            specs.map(|spec| format!("{spec}ties={ties}")).to_vec()
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn small_instances_pack_as_the_reference_does(instance in instance(1..=7, 0..=40), specs in specs(), seed: u64) {
        assert_as_reference(&instance, &specs, seed);
    }

    #[test]
    fn item_and_bin_centric_agree_as_do_sum_and_average(instance in instance(1..=4, 0..=40)) {
        let pack = |spec: &str| Reference::new(&instance, &algorithm(spec)).pack(0, 0);
        prop_assert_eq!(pack("ffd:centric=item"), pack("ffd:centric=bin"));
        prop_assert_eq!(pack("ffd:weight=prod,centric=item"), pack("ffd:weight=prod,centric=bin"));
        prop_assert_eq!(pack("ffd:weight=sum"), pack("ffd:weight=avg"));
    }

    #[test]
    fn quick_is_never_worse_than_ffd_dotp_or_l2(instance in instance(1..=4, 0..=40), seed: u64) {
        let bins = |spec: &str| algorithm(spec).pack(&instance, seed).unwrap().bin_count();
        prop_assert!(bins("quick") <= ["ffd", "ffd:weight=prod", "dotp", "l2"].map(bins).into_iter().min().unwrap());
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn instances_of_many_blocks_and_tree_levels_pack_as_the_reference_does(
        instance in instance(1..=6, 260..=420), specs in specs(), seed: u64,
    ) {
        assert_as_reference(&instance, &specs, seed);
    }

    #[test]
    fn hundreds_of_dimensions_overflow_no_weight(instance in instance(100..=200, 2..=7), specs in specs(), seed: u64) {
        assert_as_reference(&instance, &specs, seed);
    }
}

#[test]
fn a_bin_is_filled_exactly_at_every_width_of_its_numbers() {
    for capacity in
        [8, 16, 24, 32].into_iter().flat_map(|bits| [(1 << bits) - 1, 1 << bits]).chain([i64::MAX as u64])
    {
        let sizes =
            [capacity, capacity - 1, capacity - 1, capacity / 2 + 1, capacity / 2, capacity / 2, 2, 1];
        for dimensions in 1..=7 {
            // Enough copies for more than the 64 items of a word.
            let items = (0..20).flat_map(|_| sizes.map(|size| vec![size; dimensions]));
            let instance = Instance::new(vec![capacity; dimensions], items).unwrap();
            assert_as_reference(&instance, &["ffd", "ffd-val", "dotp", "linf"].map(String::from), 1);
        }
    }
}

#[test]
fn quantities_with_a_common_unit_pack_as_the_reference_does() {
    let plain = Generator::uniform(250, 1..=200, 2, 200).unwrap().generate(1, "unit").unwrap();
    let items = plain.items().map(|item| [item[0] << 30, item[1] * 1000]);
    let instance = Instance::new([250 << 30, 250_000], items).unwrap();
    assert_as_reference(&instance, &["ffd", "ffd-box", "l2"].map(String::from), 1);
}

#[test]
fn first_fit_is_the_same_with_more_sizes_than_levels() {
    for capacity in [100, 255, 65_535, u32::MAX.into(), i64::MAX as u64] {
        let instance =
            Generator::uniform(capacity, 1..=capacity, 3, 6000).unwrap().generate(1, "many").unwrap();
        assert_as_reference(&instance, &["ffd", "ffd-val"].map(String::from), 1);
    }
}

/// The levels are quantiles of a sample, and are looked up by equal ranges. These sizes suit neither.
#[test]
fn first_fit_is_the_same_with_skewed_sizes_and_with_rare_small_ones() {
    let sizes: [fn(u64) -> u64; 3] = [
        |item| 1 << (item * 7 % 41),
        |item| if item == 1 { 1 } else { (1 << 38) + item % 97 },
        |item| if item % 2 == 0 { 1 << 39 } else { item % 5 },
    ];
    for (size, (items, dimensions)) in
        sizes.into_iter().flat_map(|size| [(64, 1), (129, 5), (4_200, 2)].map(|shape| (size, shape)))
    {
        let demands =
            (0..items).map(|item| (0..dimensions).map(|at| size(item + 2 * at)).collect::<Vec<u64>>());
        let instance = Instance::new(vec![(1 << 40) + 150; dimensions as usize], demands).unwrap();
        assert_as_reference(&instance, &["ffd", "ffd-groups:groups=1"].map(String::from), 1);
    }
}

#[test]
fn first_fit_is_the_same_when_it_switches_to_the_index() {
    let instance = Generator::uniform(1000, 400..=1000, 2, 48_000).unwrap().generate(1, "large").unwrap();
    assert!(volume_bound(&instance) > 1 << 15);
    assert_as_reference(&instance, &["ffd-groups".to_owned()], 1);
}

#[test]
fn the_largest_parameters_do_not_hang() {
    let instance = Generator::uniform(100, 1..=50, 2, 300).unwrap().generate(1, "limits").unwrap();
    let bins = |spec: &str| algorithm(spec).pack(&instance, 1).unwrap();
    assert_eq!(bins("dotp:k=4294967295"), bins("dotp:k=300"));
    assert!(bins("ffd-bg:groups=4294967295,box=4294967295").bin_count() >= volume_bound(&instance));
}

#[test]
fn a_box_of_one_and_groups_of_one_are_ffd() {
    let instance = Generator::uniform(100, 1..=50, 3, 120).unwrap().generate(1, "special").unwrap();
    let pack = |spec: &str| algorithm(spec).pack(&instance, 5).unwrap();
    assert_eq!(pack("ffd-box:box=1"), pack("ffd"));
    assert_eq!(pack("ffd-groups:groups=120"), pack("ffd"));
    assert_ne!(pack("ffd-groups:groups=121"), pack("ffd"));
}

#[test]
fn all_spellings_of_a_spec_have_one_canonical_form() {
    assert_eq!(algorithm("FFD-BG: box = 4, groups=6 ,ties=index").to_string(), "ffd-bg:groups=6,box=4");
    assert_eq!(algorithm("dotp:ties=product").to_string(), "dotp:k=1,ties=product");
    assert_eq!(algorithm("ffd-val").to_string(), "ffd-val");
}

#[test]
fn a_bad_spec_names_the_cause_and_the_choices() {
    for (spec, expected) in [
        ("last-fit", "unknown algorithm `last-fit`; expected one of ffd, ffd-skip, dotp"),
        ("ffd:k=2", "`ffd` has no parameter `k`; expected one of weight, centric, ties"),
        ("ffd:weight=max", "`weight` cannot be `max`; expected one of sum, avg, prod"),
        ("dotp:k=0", "`k` cannot be `0`; expected a whole number from 1"),
        ("dotp:k=1,k=2", "given twice"),
        ("dotp:2", "expected key=value"),
    ] {
        let message = spec.parse::<Algorithm>().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
