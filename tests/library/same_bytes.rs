//! Instances, packings and bounds as hashes, in a snapshot that every CPU must match. `just test-arm`
//! holds aarch64 to it.

use std::fmt::Debug;

use sha2::{Digest, Sha256};
use vecpack::generate::{Distribution, Generator, ItemClass};
use vecpack::{Bounds, Instance, Packer, SimdPath};

const SPECS: [&str; 15] = [
    "ffd",
    "ffd:weight=prod,ties=product",
    "ffd:ties=random",
    "ffd-skip",
    "dotp",
    "dotp:k=3,pick=random",
    "l2:k=2",
    "l1",
    "linf",
    "ffd-ratio",
    "ffd-val",
    "ffd-groups",
    "ffd-bg",
    "quick",
    "search:effort=40",
];

/// Each family, measure, score and kind of weights is among these.
const CLASSIC: [&str; 12] = [
    "FFD-L2-Avg",
    "FFD-Linf-Expo-Dyn",
    "BFD-T1-L1-ReciprocAvg-Dyn",
    "WF-L2-UtilRatio",
    "BCS-DP1-Avg-Dyn",
    "BCS-DP2-Expo",
    "BCS-L2Norm-ReciprocAvg",
    "BCS-TFSum-Unit",
    "BCS-TFMin-Avg",
    "WFDm-BS-L2-Avg-Dyn",
    "Pairing-BS-DP1-Expo-Dyn",
    "FF",
];

fn line(name: &str, value: impl Debug) -> String {
    format!("{name:30}{:.16x}\n", Sha256::digest(format!("{value:?}")))
}

fn instances_of(generators: impl IntoIterator<Item = vecpack::Result<Generator>>) -> Vec<Instance> {
    generators.into_iter().map(|it| it.unwrap().generate(7, "bytes").unwrap()).collect()
}

fn instances_and_packings(instances: &[Instance], specs: &[&str]) -> String {
    let mut lines =
        line("instances", instances.iter().map(|it| it.items().collect::<Vec<_>>()).collect::<Vec<_>>());
    for spec in specs {
        let on = |path: SimdPath| {
            let packed = |instance| {
                Packer::with_simd(instance, path).pack(&spec.parse().unwrap(), 7, 1).unwrap().bins()
            };
            line(spec, instances.iter().map(packed).collect::<Vec<_>>())
        };
        let best = on(SimdPath::best());
        assert_eq!(best, on("portable".parse().unwrap()));
        lines += &best;
    }
    lines
}

#[test]
fn every_cpu_gives_these_bytes() {
    let generators = [
        Generator::uniform(1000, 100..=400, 4, 200),
        Generator::uniform(100, 20..=50, 1, 150),
        Generator::uniform(1 << 40, 1..=1 << 39, 7, 120),
        Generator::uniform(1000, 100..=400, 3, 4_500),
        Generator::correlated(150, 20..=100, -1, 110..=130, 4, 150),
        Generator::known_optimum(1000, 3, 30),
    ];
    let instances = instances_of(generators);
    let mut lines = instances_and_packings(&instances, &SPECS);
    lines += &line("bounds", instances.iter().map(|it| Bounds::new(it, 100).best()).collect::<Vec<_>>());
    insta::assert_snapshot!(lines);
}

/// Both the distributions and the classic heuristics compute in floating point, and unequal capacities make it round.
#[test]
fn every_cpu_gives_these_classic_packings() {
    let skewed =
        [Distribution::zipf(0.8), Distribution::exponential(900.0), Distribution::normal(3e11, 1e11)];
    let machines =
        Generator::random([97, 4_099, (1 << 40) + 15], [ItemClass::new(skewed).correlation(-0.3)], 150);
    let sample = Generator::sample(machines.as_ref().unwrap().generate(1, "table").unwrap(), 90, false);
    // A multi-bin search shows its own packing only where it beats first fit, which `FF` stands for in the snapshot.
    let alike = ItemClass::new([Distribution::uniform(1..=90)]).correlation(0.99);
    let alike = Generator::random([97, 101], [alike], 400);
    let instances = instances_of([machines, sample, alike, Generator::triplets([1000, 333], 120)]);
    insta::assert_snapshot!(instances_and_packings(&instances, &CLASSIC));
}
