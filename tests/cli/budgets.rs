//! Ranges in grids, runs for each label, equal budgets, and `run --seed`.

use std::collections::BTreeMap;

use crate::run::SMALL;
use crate::sandbox::Sandbox;

fn manifest(rest: &str) -> Sandbox {
    let instances = "[uniform: { dimensions: 3, items: 90, examples: 3, classes: { a: { capacity: 100, demand: 5..45 } } }]";
    Sandbox::new().with("m.yaml", format!("seed: 1\ninstances: {instances}\n{rest}"))
}

/// For each spec, its runs on the first instance, and the sum of its means over all instances.
fn runs_and_totals(sandbox: &Sandbox) -> BTreeMap<String, (u64, f64)> {
    let mut found: BTreeMap<String, (u64, f64)> = BTreeMap::new();
    for row in sandbox.records("out/outcomes.csv") {
        let [bins, runs] = ["bins", "runs"].map(|column| row[column].parse::<u64>().unwrap());
        let (all_runs, all_bins) = found.entry(row["algorithm"].clone()).or_default();
        (*all_runs, *all_bins) = (*all_runs + runs, *all_bins + (bins * runs) as f64);
    }
    found.into_iter().map(|(spec, (runs, bins))| (spec, (runs / 3, bins / (runs / 3) as f64))).collect()
}

fn runs(sandbox: &Sandbox) -> String {
    runs_and_totals(sandbox).iter().map(|(spec, (runs, _))| format!("{spec} {runs}; ")).collect()
}

#[test]
fn a_range_is_its_values() {
    let plan = |entry: &str| manifest(&format!("algorithms:\n  A: {entry}\n")).run("run m.yaml --dry-run");
    for (range, values) in [
        ("{ dotp: { k: 2..4 } }", "[2, 3, 4]"),
        ("dotp:k=2..4", "[2, 3, 4]"),
        ("{ dotp: { k: [1, 10..35 step 10, 100..400 factor 2] } }", "[1, 10, 20, 30, 100, 200, 400]"),
    ] {
        assert_eq!(plan(range).ok(), plan(&format!("{{ dotp: {{ k: {values} }} }}")).ok());
    }
    for (range, cause) in [
        ("8..2", "line 4: the range `8..2` does not ascend"),
        ("1..9 step 0", "does not ascend"),
        ("1..9 factor 1", "does not ascend"),
        ("1..=9", "is not a range"),
        ("0..2", "`k` cannot be `0`"),
        ("1..18446744073709551615", "more than the limit"),
    ] {
        plan(&format!("{{ dotp: {{ k: {range} }} }}")).fails(2, cause);
    }
}

#[test]
fn labels_with_different_runs_have_their_own_rows_and_exact_means() {
    let sandbox = manifest(
        "runs: 6\nalgorithms:\n  FFD: { algorithm: ffd, runs: 9 }\n  Usual: ffd-box\n  Many: { runs: 35, algorithm: [ffd-box, ffd-val] }\n\
         tables: { t: { kind: totals } }\n",
    );
    sandbox.run("run m.yaml --out out").ok();
    assert_eq!(
        runs(&sandbox),
        "ffd-box:box=4 6; ffd-box:box=4@35runs 35; ffd-val 35; ffd:weight=sum,centric=item 1; "
    );
    assert!(sandbox.read("out/README.md").contains("6 runs of each randomised one (but 35 runs of Many)"));

    let (expected, shown) = (runs_and_totals(&sandbox), sandbox.records("out/tables/t.tidy.csv"));
    assert_eq!(shown.len(), 5);
    for row in &shown[1..] {
        assert!(
            (row["Value"].parse::<f64>().unwrap() - expected[&row["Configuration"]].1).abs() < 1e-9,
            "{row:?}"
        );
    }
    sandbox.run("replay m.yaml a_3d_90_1 ffd-box:box=4@35runs --run 34").ok();
    sandbox.edit("m.yaml", "35", "36");
    sandbox.run("report m.yaml --out out").fails(2, "do not fit the manifest");
}

#[test]
fn a_budget_of_runs_is_shared_within_each_label_and_makes_the_best_runs_comparable() {
    let sandbox = manifest(
        "budget: { runs: 25 }\nalgorithms: { FFD: ffd, One: ffd-val, Mixed: [dotp, ffd-box:box=2..4] }\ntables: { t: { kind: wins } }\n",
    );
    let outcome = sandbox.run("run m.yaml --out out");
    assert!(!outcome.stderr.contains("lopsided"), "{}", outcome.stderr);
    assert_eq!(
        runs(&sandbox),
        "dotp:k=1 1; ffd-box:box=2 8; ffd-box:box=3 8; ffd-box:box=4 8; ffd-val 25; ffd:weight=sum,centric=item 1; "
    );
    assert!(
        !sandbox.read("out/README.md").contains("not reproducible")
            && !sandbox.path("out/times.csv").exists()
    );
    sandbox.run("recheck m.yaml out").ok();

    sandbox.edit("m.yaml", "runs: 25", "runs: 3");
    sandbox
        .run("run m.yaml --dry-run")
        .fails(2, "line 4: a `budget` of 3 runs is too little for the 4 configurations");
    sandbox.edit("m.yaml", "budget:", "runs: 5\nbudget:");
    sandbox.run("run m.yaml --dry-run").fails(2, "takes the place of `runs`");
}

#[test]
fn a_budget_of_time_is_marked_wherever_its_results_go() {
    let sandbox = manifest(
        "budget: { time: 20ms }\nruns: 2\nalgorithms: { FFD: ffd, Box: ffd-box:box=2..3, Search: search }\n",
    );
    let outcome = sandbox.run("run m.yaml --out out");
    assert_eq!(
        runs(&sandbox),
        "ffd-box:box=2@10ms 2; ffd-box:box=3@10ms 2; ffd:weight=sum,centric=item 1; search@20ms 2; "
    );
    for text in [
        outcome.stderr,
        sandbox.read("out/README.md"),
        sandbox.read("out/index.html"),
        sandbox.read("out/report.tex"),
    ] {
        assert!(text.contains("it is not reproducible"), "{text}");
    }
    assert!(sandbox.read("out/origin.json").contains("\"not_reproducible\": true"));
    sandbox.run("recheck m.yaml out").fails(2, "line 3: this experiment goes by the clock");
    sandbox.run("replay m.yaml a_3d_90_1 search@20ms").fails(2, "goes by the clock");
}

#[test]
fn no_time_is_too_short_for_an_algorithm_to_give_its_own_packing() {
    let sandbox = manifest("budget: { time: 1ns }\nalgorithms: { FFD: ffd, Same: ffd-box:box=1 }\n");
    sandbox.run("run m.yaml --out out").ok();
    let found = runs_and_totals(&sandbox);
    assert_eq!(found["ffd-box:box=1@1ns"], found["ffd:weight=sum,centric=item"]);
}

#[test]
fn a_seed_from_the_command_line_is_as_good_as_one_in_the_manifest() {
    let sandbox =
        Sandbox::new().with("m.yaml", SMALL).with("eight.yaml", SMALL.replace("seed: 3", "seed: 8"));
    sandbox.run("run eight.yaml --out written").ok();
    sandbox.run("run m.yaml --out given --seed 8").ok();
    for shard in 0..2 {
        sandbox.run(&format!("run m.yaml --out part{shard} --shard {shard}/2 --seed 8")).ok();
    }
    sandbox.run("merge part0 part1 --out merged --manifest m.yaml").ok();

    for folder in ["given", "merged"] {
        sandbox.run(&format!("report m.yaml --out {folder}")).ok();
        sandbox.run(&format!("recheck m.yaml {folder}")).ok();
        assert_eq!(sandbox.read(&format!("{folder}/outcomes.csv")), sandbox.read("written/outcomes.csv"));
        assert!(sandbox.read(&format!("{folder}/README.md")).contains("seed 8 (given on the command line)"));
    }
    let replayed =
        |start: &str| sandbox.run(&format!("replay {start} small_2d_60_1 ffd-val --format json")).ok();
    assert_eq!(replayed("m.yaml --seed 8"), replayed("eight.yaml"));
    sandbox.run("report m.yaml --out written").fails(2, "computed with seed 8");
}

#[test]
fn under_tuning_the_chosen_configuration_has_the_whole_budget() {
    let sandbox = manifest(
        "budget: { runs: 6 }\ntuning: { train: \"*_1\" }\nalgorithms: { FFD: ffd, Box: ffd-box:box=2..3 }\ntables: { t: { kind: ranks } }\n",
    );
    let outcome = sandbox.run("run m.yaml --out out");
    assert!(!outcome.stderr.contains("lopsided"), "{}", outcome.stderr);
    assert_eq!(runs(&sandbox), "ffd-box:box=2 6; ffd-box:box=3 6; ffd:weight=sum,centric=item 1; ");
}

#[test]
fn gaps_can_be_judged_by_the_mean_so_that_more_runs_are_no_advantage() {
    let sandbox = manifest(
        "algorithms:\n  Many: { algorithm: ffd-val, runs: 200 }\ntables:\n  best: { kind: gaps }\n  \
         gaps: { kind: gaps, judge: mean }\n  excess: { kind: excess, judge: mean }\n  ratios: { kind: ratios, judge: mean }\n",
    );
    sandbox.run("run m.yaml --out out").ok();
    let (_, mean) = runs_and_totals(&sandbox)["ffd-val"];
    let bound: f64 = sandbox
        .records("out/instances.csv")
        .iter()
        .map(|row| row["lower_bound"].parse::<f64>().unwrap())
        .sum();
    let shown = |table: &str| {
        sandbox.records(&format!("out/tables/{table}.tidy.csv"))[0]["Value"].parse::<f64>().unwrap()
    };
    for (table, expected) in
        [("gaps", (mean - bound) / 3.0), ("excess", 100.0 * (mean / bound - 1.0)), ("ratios", mean / bound)]
    {
        assert!((shown(table) - expected).abs() < 1e-9, "{table}: {} is not {expected}", shown(table));
    }
    assert!(shown("best") < shown("gaps"));
}
