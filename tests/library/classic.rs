use proptest::prelude::*;
use proptest::sample::select;
use vecpack::generate::Generator;
use vecpack::{Algorithm, Instance, Packer, SimdPath};

use crate::classic_reference;
use crate::strategies::{instance, seeded};

const WEIGHTS: [&str; 8] =
    ["unit", "avg", "expo", "reciprocal", "avg-dyn", "expo-dyn", "reciprocal-dyn", "utilisation"];

fn algorithm(spec: &str) -> Algorithm {
    spec.parse().unwrap()
}

fn bins(spec: &str, instance: &Instance) -> Vec<Vec<usize>> {
    algorithm(spec).pack(instance, 1).unwrap().bins()
}

/// Every classic heuristic with these weights.
fn specs(weights: &str) -> Vec<String> {
    let mut rules: Vec<String> = Vec::new();
    for measure in ["l1", "l2", "linf"] {
        for fit in ["first", "best", "worst"] {
            rules.extend(
                ["decreasing", "given"]
                    .map(|it| format!("item-centric:fit={fit},order={it},measure={measure}")),
            );
        }
        rules.push(format!("multi-bin:fill=wfd-{measure}"));
    }
    for score in ["dp1", "dp2", "l2norm", "tfsum", "tfmin"] {
        rules.extend([format!("bin-centric:score={score}"), format!("multi-bin:fill=pairing-{score}")]);
    }
    rules.into_iter().map(|rule| format!("{rule},weights={weights}")).collect()
}

fn assert_as_reference(instance: &Instance, weights: &str) {
    let mut packers: Vec<_> =
        SimdPath::available().into_iter().map(|path| (path, Packer::with_simd(instance, path))).collect();
    for spec in specs(weights) {
        let expected = classic_reference::pack(instance, &spec);
        for (path, packer) in &mut packers {
            assert_eq!(packer.pack(&algorithm(&spec), 1, 0).unwrap().bins(), expected, "{spec} on {path}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn small_instances_pack_as_the_reference_does(
        instance in instance(1..=6, 0..=36), weights in select(WEIGHTS.to_vec()),
    ) {
        assert_as_reference(&instance, weights);
    }
}

#[test]
fn instances_of_many_blocks_pack_as_the_reference_does() {
    for (weights, dimensions) in WEIGHTS.into_iter().zip([2, 3, 5].into_iter().cycle()) {
        let instance = Generator::uniform(60, 0..=35, dimensions, 110).unwrap().generate(1, weights).unwrap();
        assert_as_reference(&instance, weights);
    }
}

#[test]
fn unit_weights_tie_as_the_exact_algorithms_do() {
    let plain = Generator::uniform(12, 1..=7, 3, 400).unwrap().generate(1, "ties").unwrap();
    let unequal = Instance::new([12, 21, 50], plain.items().map(|it| [it[0], it[1], 5 * it[2]])).unwrap();
    for instance in [plain, unequal] {
        for (classic, exact) in [("FFD-L1-Unit", "ffd"), ("BCS-DP1-Unit", "dotp"), ("BCS-L2Norm-Unit", "l2")]
        {
            assert_eq!(bins(classic, &instance), bins(exact, &instance), "{classic}");
            let [classic, exact] = [classic, exact].map(|name| format!("{name}:ties=product"));
            assert_eq!(bins(&classic, &instance), bins(&exact, &instance), "{classic}");
        }
    }
}

#[test]
fn each_fit_chooses_its_own_bin() {
    // The first three items leave rooms of 3, 1 and 4 for the last.
    let instance = Instance::new([10], [[7], [9], [6], [1]]).unwrap();
    for (name, bin) in [("FF", 0), ("BF-L1-Unit", 1), ("WF-L1-Unit", 2)] {
        assert!(bins(name, &instance)[bin].contains(&3), "{name}");
    }
}

#[test]
fn vectorpack_names_stand_for_specs() {
    for (name, spec) in [
        ("BFD-T1-Linf-Expo", "item-centric:fit=best,order=decreasing,measure=linf,weights=expo"),
        ("bcs-dp1-avg-dyn", "bin-centric:score=dp1,weights=avg-dyn"),
        (
            "Pairing-BS-DP2-UtilRatio:ties=random",
            "multi-bin:fill=pairing-dp2,weights=utilisation,ties=random",
        ),
    ] {
        assert_eq!(algorithm(name).to_string(), spec);
    }
    for lacking in ["BFD-T2-L1-Avg", "BCS-DP1-Avg-Bin", "BCS-NormDP-Unit", "FFD-L2Load-Unit"] {
        assert!(lacking.parse::<Algorithm>().unwrap_err().to_string().contains("unknown algorithm"));
    }
}
