//! Times as a result. No test here depends on how long anything takes.

use crate::sandbox::Sandbox;

const TIMED: &str = "\
seed: 1
runs: 3
instances:
  - uniform: { dimensions: 2, items: 20..80 factor 2, examples: 2, classes: { a: { capacity: 100, demand: 5..45 } } }
algorithms: { FFD: ffd, Box: ffd-box:box=2..3 }
tables: { times: { kind: times } }
figures: { growth: { kind: scaling } }
";

#[test]
fn times_have_their_own_file_and_change_no_outcome() {
    let untimed = TIMED.split("tables").next().unwrap();
    let sandbox = Sandbox::new().with("timed.yaml", TIMED).with("plain.yaml", untimed);
    sandbox.run("run plain.yaml --out plain").ok();
    for shard in 0..2 {
        sandbox.run(&format!("run timed.yaml --out part{shard} --shard {shard}/2")).ok();
    }
    sandbox.run("merge part0 part1 --out out").ok();
    sandbox.run("report timed.yaml --out out").ok();
    for file in ["outcomes.csv", "instances.csv", "origin.json"] {
        assert_eq!(sandbox.read(&format!("out/{file}")), sandbox.read(&format!("plain/{file}")));
    }

    let rows = sandbox.records("out/times.csv");
    assert_eq!(rows.len(), 6 * 3);
    assert_eq!(
        [&rows[0]["instance"], &rows[0]["items"], &rows[0]["algorithm"], &rows[0]["runs"]],
        ["a_2d_20_1", "20", "ffd-box:box=2", "3"]
    );

    // The times of an earlier run never stay beside later outcomes.
    sandbox.run("run plain.yaml --out out").ok();
    assert!(!sandbox.path("out/times.csv").exists());
    sandbox.run("report timed.yaml --out out").fails(2, "needs the times.csv of these outcomes");
}

#[test]
fn the_exponent_is_the_least_squares_slope_of_the_stored_times() {
    let sandbox = Sandbox::new().with("m.yaml", TIMED);
    sandbox.run("run m.yaml --out out").ok();
    let rows = sandbox.records("out/times.csv").into_iter().filter(|row| row["algorithm"] == "ffd-box:box=3");
    let points: Vec<[f64; 2]> =
        rows.map(|row| ["items", "seconds"].map(|it| row[it].parse::<f64>().unwrap().ln())).collect();
    let centre = 40_f64.ln();
    let expected = points.iter().map(|[x, y]| (x - centre) * y).sum::<f64>()
        / points.iter().map(|[x, _]| (x - centre).powi(2)).sum::<f64>();

    let shown = sandbox.records("out/tables/times.tidy.csv");
    let shown =
        shown.iter().find(|row| row["Algorithm"] == "Box box=3" && row["Quantity"] == "Exponent").unwrap();
    assert!((shown["Value"].parse::<f64>().unwrap() - expected).abs() < 1e-9);
}

#[test]
fn edited_times_are_not_shown() {
    let sandbox = Sandbox::new().with("m.yaml", TIMED);
    sandbox.run("run m.yaml --out out").ok();
    let seconds = &sandbox.records("out/times.csv")[0]["seconds"];
    sandbox.edit("out/times.csv", seconds, "77.0");
    sandbox.run("report m.yaml --out out").fails(2, "missing or has been changed");
}

#[test]
fn a_fit_over_one_size_is_refused_before_anything_runs() {
    let sandbox = Sandbox::new().with("m.yaml", TIMED.replace("20..80 factor 2", "20"));
    sandbox
        .run("run m.yaml --dry-run")
        .fails(2, "line 7: this kind needs, in each panel, a class with two or more");
}

#[test]
fn quality_is_set_against_the_time_on_the_same_instances() {
    let figure = "figures: { small: { kind: time, rows: FFD, instances: a_2d_20_1 } }\n";
    let sandbox = Sandbox::new().with("m.yaml", TIMED.split("tables").next().unwrap().to_owned() + figure);
    sandbox.run("run m.yaml --out out").ok();
    let rows = sandbox.records("out/times.csv");
    let own = rows
        .iter()
        .find(|row| row["instance"] == "a_2d_20_1" && row["algorithm"].starts_with("ffd:"))
        .unwrap();
    let shown = &sandbox.records("out/figures/small.csv")[0]["seconds a run"];
    assert_eq!(*shown, format!("{:.2e}", own["seconds"].parse::<f64>().unwrap()));

    // Without that file there are only the totals, and the figure says so.
    sandbox.remove("out/times.csv");
    sandbox.run("report m.yaml --out out").ok();
    assert!(sandbox.read("out/README.md").contains("averaged over all instances of the experiment"));
}

#[test]
fn what_goes_by_the_clock_has_no_exponent() {
    let sandbox = Sandbox::new().with("m.yaml", TIMED.replace("runs: 3", "budget: { time: 2ms }"));
    sandbox.run("run m.yaml --out out").ok();
    let rows = sandbox.records("out/tables/times.csv");
    assert_eq!(rows.iter().map(|row| row["Exponent"] == "–").collect::<Vec<_>>(), [false, true, true]);
    assert!(sandbox.records("out/figures/growth.csv").iter().all(|row| row["algorithm"] == "FFD"));
    assert_eq!(sandbox.read("out/README.md").matches("go by the clock have no exponent").count(), 2);

    sandbox.edit("m.yaml", "FFD: ffd, ", "");
    sandbox
        .run("run m.yaml --dry-run")
        .fails(2, "line 7: this kind needs an algorithm that does not go by the clock");
}
