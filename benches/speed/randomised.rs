//! The paper's randomised grid on its 360 instances: each SIMD path against the plain reference.

use std::hint::black_box;
use std::time::Instant;

use vecpack::formats::{ReadOptions, parse};
use vecpack::{Algorithm, Instance, Packer, SimdPath};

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
    let (names, paths) = (distinct(0), SimdPath::available());

    // Instance by instance, so that a slow spell of the machine hits all contenders alike.
    let mut plain: f64 = 0.0;
    let mut fast: Vec<f64> = vec![0.0; paths.len()];
    for name in &names {
        let text = bench.run(VECPACK, &format!("generate {name}")).0;
        let instance: Instance =
            parse(text.as_bytes(), &ReadOptions::default()).expect("a generated file").into_instance();
        for algorithm in &algorithms {
            let reference = Reference::new(&instance, algorithm);
            plain += seconds(|| (0..REFERENCE_RUNS).for_each(|run| drop(black_box(reference.pack(1, run)))))
                / REFERENCE_RUNS as f64;
        }
        for (&path, total) in paths.iter().zip(&mut fast) {
            let runs = if path.to_string() == "portable" { REFERENCE_RUNS } else { RUNS };
            *total += seconds(|| {
                let mut packer = Packer::with_simd(&instance, path);
                for (algorithm, run) in algorithms.iter().flat_map(|it| (0..runs).map(move |run| (it, run))) {
                    black_box(packer.count_bins(algorithm, 1, run).expect("a valid packing"));
                }
            }) / runs as f64;
        }
    }
    let microseconds = |total: f64| 1e6 * total / (names.len() * algorithms.len()) as f64;
    println!("| Path | µs a run | Against the reference |\n|:--|--:|--:|");
    println!("| plain reference | {:.1} | |", microseconds(plain));
    for (path, total) in paths.iter().zip(fast) {
        println!("| `{path}` | {:.1} | {:.1}× |", microseconds(total), plain / total);
    }
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}
