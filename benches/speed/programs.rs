//! What a run of an external program costs beyond its packing.

use crate::measure::{Bench, VECPACK, median};

/// Both put each item into a bin of its own, which makes the longest answer.
const PERSISTENT: &str = r#"
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    if "items" in request:
        bins = [[item] for item in range(len(request["items"]))]
    print(json.dumps({"id": request["id"], "bins": bins}), flush=True)
"#;
const FOR_ONE_RUN: &str = r#"
import sys
items = int(open(sys.argv[1]).read().split("\n")[2])
print(items, *(f"1 {item}" for item in range(items)), sep="\n")
"#;

pub fn overhead(bench: &Bench) {
    std::fs::write(bench.path("persistent.py"), PERSISTENT).expect("a temporary file");
    std::fs::write(bench.path("once.py"), FOR_ONE_RUN).expect("a temporary file");
    println!(
        "| Items | Persistent, 100 runs on an instance | The same, one run on each | A process for each run |"
    );
    println!("|--:|--:|--:|--:|");
    for items in [100, 1_000] {
        let persistent = "command: [python3, persistent.py], persistent: true, randomised: true";
        let for_one_run = "command: [python3, once.py], randomised: true";
        let [many, single, apart] = [(persistent, 50, 100), (persistent, 2_000, 1), (for_one_run, 2, 20)]
            .map(|(program, instances, runs)| milliseconds_a_run(bench, program, [items, instances, runs]));
        println!("| {items} | {many:.2} ms | {single:.2} ms | {apart:.1} ms |");
    }
}

/// The time of the whole command, less that of the same experiment with next fit, for each run.
fn milliseconds_a_run(bench: &Bench, program: &str, [items, instances, runs]: [usize; 3]) -> f64 {
    let seconds = |algorithm: &str| {
        let manifest = format!(
            "seed: 1
runs: {runs}
instances:
  - uniform: {{ dimensions: 4, items: {items}, examples: {instances}, classes: {{ a: {{ capacity: 1000, demand: 1..400 }} }} }}
programs: {{ mine: {{ {program} }} }}
algorithms: {{ Only: {algorithm} }}
"
        );
        std::fs::write(bench.path("programs.yaml"), manifest).expect("a temporary file");
        bench.run(VECPACK, "run programs.yaml --out programs --allow-external --strict --fresh --jobs 1").1
    };
    median((0..3).map(|_| seconds("mine") - seconds("next-fit")).collect()) * 1e3 / (instances * runs) as f64
}
