//! Stored outcomes are reused without a journal, but only rows that would be the same again.

use crate::sandbox::Sandbox;

/// Four instances under two seeds, with 1 + 2 + 60 runs on each.
const MANIFEST: &str = "seed: 1
seeds: 2
runs: 20
instances:
  - uniform:
      dimensions: 3
      items: 80
      examples: 2
      classes:
        small: { capacity: 100, demand: [10, 45] }
        large: { capacity: 100, demand: [20, 70] }
algorithms:
  FFD: ffd
  GH: { dotp: { k: [1, 2] } }
  New: { ffd-box: { box: [2, 4, 8] } }
categories: { ffd: FFD, geometric: GH, new: New }
";

/// A folder as a fresh clone has it, without a journal.
fn stored(manifest: &str) -> Sandbox {
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run("run m.yaml --out page --outcomes out").ok();
    sandbox.remove("page/.vecpack/journal");
    sandbox
}

/// The runs that it takes to mend the outcomes, after checking that they are then those of a fresh run.
#[track_caller]
fn mend(sandbox: &Sandbox) -> usize {
    let outcome = sandbox.run("run m.yaml --out page --outcomes out");
    let summary = outcome.stderr.lines().find_map(|line| line.strip_prefix("m: ")).unwrap();
    let computed = summary.split(' ').next().unwrap().replace(',', "");
    outcome.ok();
    sandbox.remove("page/.vecpack/journal");
    sandbox.run("run m.yaml --out page2 --outcomes fresh --fresh").ok();
    let without_times = |folder: &str| {
        let mut files = sandbox.files(folder);
        files.retain(|name, _| !name.ends_with("times.csv"));
        files
    };
    assert!(without_times("out") == without_times("fresh"));
    computed.parse().unwrap()
}

#[test]
fn mending_computes_only_the_rows_that_changed() {
    for (old, new, runs) in [
        ("seed: 1", "seed: 1 # A remark", 0),
        ("[2, 4, 8]", "[2, 4, 16]", 8 * 20),
        ("[2, 4, 8]", "[2, 4]", 0),
        ("[10, 45]", "[10, 46]", 4 * 63),
        ("seeds: 2", "seeds: 3", 4 * 63),
        ("seeds: 2", "seeds: 1", 0),
        ("seed: 1", "seed: 2", 4 * 63),
        ("runs: 20", "runs: 21", 8 * 63),
        ("runs: 20", "runs: 20\nrecord: labels", 0),
        ("runs: 20", "runs: 20\ntimed: true", 8 * 63),
    ] {
        let sandbox = stored(MANIFEST);
        sandbox.edit("m.yaml", old, new);
        assert_eq!(mend(&sandbox), runs, "{new}");
    }
}

#[test]
fn a_record_of_only_the_best_is_reused_as_far_as_it_tells() {
    let manifest = format!("record: labels\n{MANIFEST}");
    let sandbox = stored(&manifest);
    assert_eq!(mend(&sandbox), 0);
    sandbox.edit("m.yaml", "[2, 4, 8]", "[2, 4, 8, 16]");
    assert_eq!(mend(&sandbox), 8 * 20);

    // Where the best configuration goes, the other three must run again.
    let wins = sandbox.read("out/outcomes.csv").matches("ffd-box:box=2,").count();
    assert!((1..8).contains(&wins));
    sandbox.edit("m.yaml", "[2, 4, 8, 16]", "[4, 8, 16]");
    assert_eq!(mend(&sandbox), wins * 3 * 20);

    sandbox.edit("m.yaml", "record: labels", "record: best");
    assert_eq!(mend(&sandbox), 0);
    sandbox.edit("m.yaml", "record: best", "record: all");
    assert!(mend(&sandbox) >= 8 * (1 + 2 * 20));
}

#[test]
fn rows_of_other_code_or_of_a_damaged_file_are_not_reused() {
    for (file, old, new, runs) in [
        ("origin.json", "\"code\": {\n    \"dotp:k=1\": \"", "\"code\": {\n    \"dotp:k=1\": \"0", 8),
        ("origin.json", "\"dotp:k=2\": \"", "\"dotp:k=2\": \"0", 8),
        ("origin.json", "\"code\"", "\"as in an earlier release\"", 8 * 63),
        ("outcomes.csv", ",1,1\n", ",2,1\n", 8 * 63),
    ] {
        let sandbox = stored(MANIFEST);
        sandbox.edit(&format!("out/{file}"), old, new);
        assert_eq!(mend(&sandbox), runs, "{new}");
    }
}

#[test]
fn each_algorithm_has_a_hash_of_its_own_code() {
    let origin: serde_json::Value = serde_json::from_str(&stored(MANIFEST).read("out/origin.json")).unwrap();
    let code = |spec: &str| origin["code"][spec].as_str().unwrap();
    assert_eq!(code("dotp:k=1"), code("dotp:k=2"));
    assert_ne!(code("dotp:k=1"), code("ffd-box:box=2"));
}

#[test]
fn a_bound_is_reused_only_with_all_that_may_have_proved_it() {
    let with_search = "bound_effort: 1\nrun_once: S\nalgorithms:\n  S: [search:effort=1, search:effort=20]";
    let sandbox = stored(&MANIFEST.replace("algorithms:", with_search));
    assert_eq!(mend(&sandbox), 0);
    sandbox.edit("m.yaml", ", search:effort=20", "");
    assert_eq!(mend(&sandbox), 8);
    sandbox.edit("m.yaml", "search:effort=1", "search:effort=1, search:effort=20");
    assert_eq!(mend(&sandbox), 8);
    sandbox.edit("m.yaml", "bound_effort: 1", "bound_effort: 2");
    assert_eq!(mend(&sandbox), 16);
}

#[test]
fn reused_times_stay_as_they_were_and_another_cpu_is_noted() {
    let sandbox = stored(&format!("timed: true\n{MANIFEST}"));
    let kept = || ["out/times.csv", "out/provenance.json"].map(|path| sandbox.read(path));
    let before = kept();
    assert_eq!((mend(&sandbox), kept()), (0, before.clone()));

    sandbox.edit("out/provenance.json", "\"cpu\": \"", "\"cpu\": \"another ");
    sandbox.edit("m.yaml", "[1, 2]", "[1, 2, 3]");
    sandbox.run("run m.yaml --out page --outcomes out").fails(0, "the reused times are from another CPU");
    assert!(before[0].lines().all(|row| sandbox.read("out/times.csv").contains(row)));
}

#[test]
fn the_rows_of_a_shard_are_not_taken_for_the_whole() {
    let sandbox = Sandbox::new().with("m.yaml", format!("record: labels\n{MANIFEST}"));
    sandbox.run("run m.yaml --out out --shard 0/2").ok();
    sandbox.remove("out/provenance.json");
    assert_eq!(mend(&sandbox), 8 * 63);
}
