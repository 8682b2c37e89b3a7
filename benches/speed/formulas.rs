//! Formulas beside the built-in rules that they restate, within one process and without reading a file.

use std::time::Instant;

use vecpack::generate::Generator;
use vecpack::{Algorithm, Instance, Packer};

use crate::measure::{Bench, median};

/// A spec with a formula, the built-in one, and the runs that share a packer, as those of an experiment do.
const PAIRS: [(&str, &str, u64); 14] = [
    ("ffd:weight=\"sum(s)\"", "ffd", 1),
    ("ffd:weight=\"prod(s)\"", "ffd:weight=prod", 1),
    ("ffd-box:weight=\"sum(s)\"", "ffd-box", 100),
    ("bin-centric:score=\"sum(s*r)\"", "BCS-DP1-Unit", 1),
    ("bin-centric:score=\"-sum((r-s)^2)\"", "BCS-L2Norm-Unit", 1),
    ("bin-centric:score=\"sum(s*r)/sqrt(sum(s^2)*sum(r^2))\"", "BCS-DP2-Unit", 1),
    ("bin-centric:score=\"sum(if(r>0,s/r,0))\"", "BCS-TFSum-Unit", 1),
    ("bin-centric:score=\"sum(unpacked*s*r)\"", "BCS-DP1-Avg-Dyn", 1),
    ("item-centric:order=given,score=\"-sum(r-s)\"", "best-fit", 1),
    ("item-centric:order=given,score=\"sum(r-s)\"", "worst-fit", 1),
    ("item-centric:measure=\"sum(unpacked*s)\"", "FFD-L1-Avg-Dyn", 1),
    ("multi-bin:fill=\"sum(s*r)\"", "Pairing-BS-DP1-Unit", 1),
    ("multi-bin:fill=\"sum(unpacked*s*r)\"", "Pairing-BS-DP1-Avg-Dyn", 1),
    ("multi-bin:fill=\"sum(exp(0.01*unpacked/unpacked_items)*s*r)\"", "Pairing-BS-DP1-Expo-Dyn", 1),
];
/// Items and dimensions.
const SIZES: [(usize, usize); 5] = [(100, 2), (1_000, 4), (10_000, 1), (10_000, 4), (2_000, 32)];
/// Pairing takes too long on more.
const MOST_ITEMS_FOR_PAIRING: usize = 1_000;

pub fn against_built_in(_: &Bench) {
    let instances = SIZES.map(|(items, dimensions)| {
        let generator = Generator::uniform(1000, 1..=400, dimensions, items).expect("a class");
        generator.generate(1, "formulas").expect("an instance")
    });
    let headings: String =
        SIZES.iter().map(|(items, dimensions)| format!(" {items} × {dimensions} |")).collect();
    println!("| Formula | Restates |{headings}\n|:--|:--|{}", "--:|".repeat(SIZES.len()));
    for (formula, built_in, runs) in PAIRS {
        let cell = |instance: &Instance| match formula.starts_with("multi-bin")
            && instance.len() > MOST_ITEMS_FOR_PAIRING
        {
            true => " |".to_owned(),
            false => format!(" {:.2}× |", ratio([formula, built_in], runs, instance)),
        };
        println!("| `{formula}` | `{built_in}` |{}", instances.iter().map(cell).collect::<String>());
    }
}

/// The two take turns, so that a slow spell of the machine hits both.
fn ratio(specs: [&str; 2], runs: u64, instance: &Instance) -> f64 {
    let algorithms: [Algorithm; 2] = specs.map(|spec| spec.parse().expect("a spec"));
    let (start, mut times): (Instant, [Vec<f64>; 2]) = (Instant::now(), Default::default());
    while times[0].len() < 5 || start.elapsed().as_secs_f64() < 0.3 {
        for (algorithm, times) in algorithms.iter().zip(&mut times) {
            let (start, mut packer) = (Instant::now(), Packer::new(instance));
            (0..runs).for_each(|run| _ = packer.count_bins(algorithm, 1, run).expect("a packing"));
            times.push(start.elapsed().as_secs_f64());
        }
    }
    let [formula, built_in] = times.map(median);
    formula / built_in
}
