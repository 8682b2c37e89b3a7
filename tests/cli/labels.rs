//! Labels outside the exhibits: in `results.csv`, `diff` and `replay`.

use crate::sandbox::Sandbox;

const MANIFEST: &str = "seed: 1
runs: 4
instances:
  - uniform: { dimensions: 2, items: 80, examples: 6, classes: { a: { capacity: 100, demand: 10..60 } } }
algorithms:
  FFD: ffd:weight=prod
  =Box, large: { ffd-box: { box: [2, 70] } }
  Mine: { ffd: { weight: '-sum(s)*best', best: -1 } }
  Again: ffd-box:box=2
";

fn after_run() -> Sandbox {
    let sandbox = Sandbox::new().with("m.yaml", MANIFEST);
    sandbox.run("run m.yaml --out out").ok();
    sandbox
}

#[test]
fn results_csv_has_a_row_for_each_instance_label_and_configuration() {
    let sandbox = after_run();
    let (rows, outcomes) = (sandbox.records("out/results.csv"), sandbox.records("out/outcomes.csv"));
    assert_eq!(rows.len(), 6 * 5);
    for row in &rows {
        let own = outcomes
            .iter()
            .filter(|other| ["instance", "algorithm"].iter().all(|&key| other[key] == row[key]));
        let runs: Vec<f64> =
            own.flat_map(|own| vec![own["bins"].parse().unwrap(); own["runs"].parse().unwrap()]).collect();
        let numbers =
            ["runs", "failed", "best", "mean", "worst"].map(|column| row[column].parse::<f64>().unwrap());
        let count = runs.len() as f64;
        assert_eq!(numbers, [count, 0.0, runs[0], runs.iter().sum::<f64>() / count, runs[runs.len() - 1]]);
    }

    let cells = |row: usize| {
        ["label", "family", "items", "box", "weight", "parameter_best"]
            .map(|column| rows[row][column].as_str())
    };
    assert_eq!(cells(2), ["'=Box, large", "ffd-box", "80", "70", "", ""]);
    assert_eq!(cells(3), ["Mine", "ffd", "80", "", "(-sum(s)*best)", "-1"]);

    // It follows a new name of a label, and never takes the place of a user's file.
    sandbox.edit("m.yaml", "Again", "Twice");
    sandbox.run("report m.yaml --out out").ok();
    assert_eq!(sandbox.records("out/results.csv")[4]["label"], "Twice");
    let edited = sandbox.read("out/results.csv") + "my remark\n";
    sandbox.write("out/results.csv", &edited);
    assert!(
        sandbox.run("run m.yaml --out out").stderr.contains("results.csv is your own or has been edited")
    );
    assert_eq!(sandbox.read("out/results.csv"), edited);
}

#[test]
fn diff_compares_a_label_whose_parameter_has_changed() {
    let sandbox = after_run();
    sandbox.edit("m.yaml", "best: -1", "best: 1");
    sandbox.run("run m.yaml --out new").ok();
    let differences = || {
        let outcome = sandbox.run("diff out new");
        assert_eq!(outcome.status, Some(1));
        outcome.stdout
    };
    let said = differences();
    let cells: Vec<&str> =
        said.lines().nth(1).unwrap().split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect();
    assert_eq!(cells[..5], ["Mine", "changed, see below", "a", "0", "6"], "{said}");
    assert!(said.contains("Mine has ffd:weight=\"-sum(s)*best\",centric=item,best=1 instead of"), "{said}");
    assert!(!said.contains("Added") && !said.contains("Removed"), "{said}");

    // Outcomes that do not record their labels borrow them, where only one label has the algorithm.
    sandbox.edit("m.yaml", "  FFD: ffd:weight=prod\n", "");
    sandbox.run("run m.yaml --out new").ok();
    sandbox.remove("out/origin.json");
    assert!(differences().contains("Changed labels: 1\n  Mine has"));
}

#[test]
fn replay_takes_a_label() {
    let sandbox = after_run();
    let replay = |name: &str| {
        let mut command = sandbox.command("replay m.yaml a_2d_80_1 --format json");
        crate::sandbox::Outcome::from(command.arg(name).output().unwrap())
    };
    assert_eq!(replay("FFD").json()["algorithm"], "ffd:weight=prod,centric=item");
    let of_grid = replay("=Box, large");
    assert!(of_grid.stderr.contains("chosen on this instance from 2 configurations"));
    assert_eq!(of_grid.json()["algorithm"], "ffd-box:box=2");
    assert_eq!(replay("=Box, large box=70").json()["algorithm"], "ffd-box:box=70");
    replay("Boxx").fails(2, "or one of the labels `FFD`, `=Box, large`");
}

#[test]
fn replacing_the_outcomes_of_another_seed_is_noted_and_loses_no_work() {
    let sandbox = Sandbox::new().with("m.yaml", MANIFEST);
    assert!(!sandbox.run("run m.yaml --out out --seed 7").stderr.contains("replaced"));
    let said = sandbox.run("run m.yaml --out out").stderr;
    assert!(said.contains("note: the outcomes of seed 7 are replaced by those of seed 1"), "{said}");
    assert!(sandbox.run("run m.yaml --out out --seed 7").stderr.contains("m: 0 runs computed"));
}

#[test]
fn without_the_private_folder_only_new_rows_are_computed() {
    let sandbox = after_run();
    std::fs::remove_dir_all(sandbox.path("out/.vecpack")).unwrap();
    sandbox.write("m.yaml", format!("{MANIFEST}  Online: best-fit\n"));
    let outcome = sandbox.run("run m.yaml --out out");
    assert!(outcome.stderr.contains("m: 6 runs computed, 60 reused"), "{}", outcome.stderr);
    outcome.ok();
}
