//! What a run of an external program costs beyond its packing.

use crate::measure::{Bench, VECPACK, median};

/// All of these put each item into a bin of its own, which makes the longest answer. This one does not even parse its
/// requests, so that only the cost of vecpack and of the pipes is left.
const BARE: &str = r#"
import sys
bins = str([[item] for item in range(int(sys.argv[1]))])
for id, line in enumerate(sys.stdin, 1):
    print(f'{{"id": {id}, "bins": {bins}}}', flush=True)
"#;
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
    for (name, script) in [("bare.py", BARE), ("persistent.py", PERSISTENT), ("once.py", FOR_ONE_RUN)] {
        std::fs::write(bench.path(name), script).expect("a temporary file");
    }
    println!("| Program | Runs on an instance | 100 items | 1,000 items |\n|:--|--:|--:|--:|");
    for (title, script, instances, runs) in [
        ("Persistent, without its own work", "bare.py", 50, 100),
        ("The same", "bare.py", 2_000, 1),
        ("Persistent, with Python's `json`", "persistent.py", 50, 100),
        ("The same", "persistent.py", 2_000, 1),
        ("A process of Python for each run", "once.py", 2, 20),
    ] {
        let [few, many] = [100, 1_000].map(|items| {
            let more =
                if script == "once.py" { "]".to_owned() } else { format!(", {items}], persistent: true") };
            let program = format!("randomised: true, command: [python3, {script}{more}");
            milliseconds_a_run(bench, &program, [items, instances, runs])
        });
        println!("| {title} | {runs} | {few:.2} ms | {many:.2} ms |");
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
