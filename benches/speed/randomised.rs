//! The paper's randomised grid on its 360 instances, against the plain reference.

use std::hint::black_box;
use std::time::Instant;

use vecpack::formats::{ReadOptions, parse};
use vecpack::{Algorithm, Instance, Packer};

use crate::measure::{Bench, VECPACK};
use crate::reference::Reference;

const RUNS: u64 = 100;
/// The reference is slow, so it makes fewer runs.
const REFERENCE_RUNS: u64 = 5;

pub fn against_reference(bench: &Bench) {
    let outcomes = include_str!("../../data/outcomes/classes/outcomes.csv");
    let rows: Vec<csv::StringRecord> =
        csv::Reader::from_reader(outcomes.as_bytes()).records().flatten().collect();
    let distinct =
        |column: usize| -> indexmap::IndexSet<&str> { rows.iter().map(|row| &row[column]).collect() };
    let algorithms = distinct(1).into_iter().map(|spec| spec.parse().expect("a committed spec"));
    let algorithms: Vec<Algorithm> = algorithms.filter(Algorithm::is_randomised).collect();
    let names = distinct(0);

    // Instance by instance, so that a slow spell of the machine hits both sides alike.
    let (mut plain, mut ours): (f64, f64) = (0.0, 0.0);
    for name in &names {
        let text = bench.run(VECPACK, &format!("generate {name}")).0;
        let instance: Instance =
            parse(text.as_bytes(), &ReadOptions::default()).expect("a generated file").into_instance();
        for algorithm in &algorithms {
            let reference = Reference::new(&instance, algorithm);
            plain += seconds(|| (0..REFERENCE_RUNS).for_each(|run| drop(black_box(reference.pack(1, run)))))
                / REFERENCE_RUNS as f64;
        }
        ours += seconds(|| {
            let mut packer = Packer::new(&instance);
            for (algorithm, run) in algorithms.iter().flat_map(|it| (0..RUNS).map(move |run| (it, run))) {
                black_box(packer.count_bins(algorithm, 1, run).expect("a valid packing"));
            }
        }) / RUNS as f64;
    }
    let [plain, ours] = [plain, ours].map(|total| 1e6 * total / (names.len() * algorithms.len()) as f64);
    println!("| Plain reference | vecpack | Ratio |\n|--:|--:|--:|");
    println!("| {plain:.1} µs | {ours:.1} µs | {:.1}× |", plain / ours);
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}
