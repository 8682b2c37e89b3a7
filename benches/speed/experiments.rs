//! Whole experiments: more threads, and more runs.

use crate::measure::{Bench, VECPACK, median};

pub fn threads(bench: &Bench) {
    let rounds: Vec<[f64; 2]> = (0..3)
        .map(|_| [1, 2].map(|jobs| bench.run(VECPACK, &format!("reproduce --jobs {jobs}")).1))
        .collect();
    let [one, two] = [0, 1].map(|at| median(rounds.iter().map(|round| round[at]).collect()));
    println!(
        "| `reproduce --jobs 1` | `--jobs 2` | Ratio |\n|--:|--:|--:|\n| {one:.1} s | {two:.1} s | {:.2}× |",
        one / two
    );
}

pub fn memory(bench: &Bench) {
    let peaks = [1_000, 10_000].map(|runs| {
        let manifest = format!(
            "version: 1
title: Memory
seed: 1
runs: {runs}
instances:
  - uniform: {{ dimensions: [2, 4], items: 100, examples: 50, classes: {{ a: {{ capacity: 1000, demand: [100, 400] }} }} }}
algorithms:
  Box:
    - ffd-box: {{ box: [2, 4, 8, 16] }}
"
        );
        std::fs::write(bench.path("memory.yaml"), manifest).expect("a temporary file");
        bench.peak_megabytes(&format!("run memory.yaml --out memory-{runs}"))
    });
    let [Some(few), Some(many)] = peaks else { return println!("Not measured: this needs GNU time.") };
    println!("| 400,000 runs | 4,000,000 runs | Ratio |\n|--:|--:|--:|");
    println!("| {few:.1} MB | {many:.1} MB | {:.2}× |", many / few);
}
