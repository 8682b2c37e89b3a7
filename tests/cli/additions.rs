//! Adding to the paper's manifests disturbs nothing, and a change costs what has changed.

use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::paper::{file, names, stored_outcomes};
use crate::sandbox::{Outcome, Sandbox, project_file};

const CLASSES: &str = "experiments/classes.yaml";

/// A clone: everything that is committed, and no journal.
fn clone() -> Sandbox {
    stored_outcomes().with("README.md", std::fs::read(project_file("README.md")).unwrap())
}

fn notes(said: &str) -> Vec<&str> {
    said.lines().filter_map(|line| line.strip_prefix("note: ")).collect()
}

/// The runs in those stored rows of an experiment that have some text. The owner's additions may be among them.
fn stored_runs(sandbox: &Sandbox, experiment: &str, text: &str) -> u64 {
    let rows = sandbox.read(&format!("data/outcomes/{experiment}/outcomes.csv"));
    let rows = rows.lines().skip(1).filter(|row| row.contains(text));
    rows.map(|row| row.rsplit(',').nth(1).unwrap().parse::<u64>().unwrap()).sum()
}

/// The runs that a command says it has computed, and reused.
fn work(outcome: &Outcome, experiment: &str) -> Vec<u64> {
    let line = outcome.stderr.lines().find(|line| line.starts_with(&format!("{experiment}: "))).unwrap();
    line.replace(',', "").split(' ').filter_map(|word| word.parse().ok()).collect()
}

fn verdicts(sandbox: &Sandbox, statement: &str) -> [String; 2] {
    let rows = sandbox.records("report/tables/verdicts.csv");
    let row = rows.iter().find(|row| row["Statement"].starts_with(statement)).unwrap();
    [row["Reproduces"].clone(), row["Generalises"].clone()]
}

#[test]
fn additions_get_their_results_and_leave_the_papers_as_they_are() {
    let sandbox = clone();
    let readme = sandbox.read("README.md");
    // A class with the name of a correlated one, a size, a grid value, and an algorithm that even joins the new ones.
    let class = if sandbox.read(CLASSES).contains(" class9:") { "tested" } else { "class9" };
    sandbox.edit(
        CLASSES,
        "        class8:",
        &format!("        {class}: {{ capacity: 50, demand: [5, 30] }}\n        class8:"),
    );
    sandbox.edit(CLASSES, "items: [", "items: [23, ");
    sandbox.edit(CLASSES, "dotp: { k: [", "dotp: { k: [23, ");
    sandbox.edit(CLASSES, "\nalgorithms:\n", "\nalgorithms:\n  Tested: BCS-DP2-Avg-Dyn\n");
    sandbox.edit(CLASSES, "new: [", "new: [Tested, ");
    let recipes = std::fs::read_to_string(project_file("docs/recipes.md")).unwrap();
    let own_table =
        recipes.lines().find(|line| line.starts_with("  my-table3:")).unwrap().replace("my-", "own-");
    sandbox.edit(CLASSES, "\ntables:\n", &format!("\ntables:\n{own_table}\n"));
    // A manifest that uses the name of one of the paper's tables.
    let manifest = "seed: 1
instances: [uniform: { dimensions: 2, items: 9, classes: { c: { capacity: 9, demand: [1, 5] } } }]
algorithms: { Other: ffd }
tables: { table3: { kind: totals }, paper-table3: { kind: totals } }
";
    sandbox.write("experiments/a-copy.yaml", manifest);

    let before = stored_runs(&sandbox, "classes", "");
    let outcome = sandbox.run("reproduce --reuse");
    assert_eq!(notes(&outcome.stderr), [""; 0]);
    let added = stored_runs(&sandbox, "classes", "") - before;
    assert!(added > 250_000);
    assert_eq!(work(&outcome, "classes"), [added, before]);
    outcome.ok();

    assert_eq!(sandbox.read("README.md"), readme);
    let stems = [
        "paper-tables.",
        "tables/paper-table",
        "tables/table",
        "tables/verdicts.",
        "figures/distance-from-optimum.",
    ];
    let unchanged: Vec<&str> =
        names().filter(|path| stems.iter().any(|stem| path.starts_with(&format!("report/{stem}")))).collect();
    assert!(unchanged.len() > 50 && unchanged.contains(&"report/tables/table3.md"));
    unchanged.iter().for_each(|path| assert_eq!(sandbox.read(path), file(path), "{path}"));

    let totals = sandbox.read("report/tables/classes-totals.md");
    assert!([class, "| DotP-gp k=23 |", "| Tested |"].iter().all(|added| totals.contains(added)), "{totals}");
    let instances = sandbox.records("data/outcomes/classes/instances.csv").len();
    assert!(
        instances >= 540
            && sandbox.read("report/tables/own-table3.csv").ends_with(&format!(",{instances}\n"))
    );
    assert!(sandbox.read("report/tables/a-copy-table3.md").contains("| Other |"));
}

#[test]
fn a_changed_grid_outdates_what_rests_on_it_and_mending_computes_only_its_rows() {
    let sandbox = clone();
    let grid = sandbox.read(CLASSES).lines().find(|line| line.contains("- ffd-ratio:")).unwrap().to_owned();
    sandbox.edit(CLASSES, &grid, "    - ffd-ratio: { x: [10, 23] }");
    let outcome = sandbox.run("reproduce --reuse");
    let new_rows = stored_runs(&sandbox, "classes", "ffd-ratio:x=23");
    assert!(new_rows >= 360 * 100);
    assert_eq!(work(&outcome, "classes"), [new_rows, stored_runs(&sandbox, "classes", "") - new_rows]);
    let outdated: Vec<&str> =
        notes(&outcome.stderr).iter().map(|note| note.split('`').nth(1).unwrap()).collect();
    assert_eq!(outdated, ["seeds", "seeds-in-detail", "fair"]);
    outcome.ok();

    assert_eq!(verdicts(&sandbox, "On 96 of 360"), ["confirmed", "out of date"]);
    assert_eq!(verdicts(&sandbox, "FFDVal is generally"), ["confirmed", "confirmed"]);
    assert!(!sandbox.read("README.md").contains("out of date"));
    let page = sandbox.read("report/paper-tables.md");
    assert!(page.contains(
        "The configurations or runs of FFDRatio have been changed, so this is not the published protocol."
    ));

    // 30 seeds of 9 instances get 100 runs of the one new configuration.
    let mend = "run experiments/studies/seeds-in-detail.yaml --out page --outcomes data/outcomes/studies/seeds-in-detail";
    sandbox.run(mend).fails(0, "seeds-in-detail: 27,000 runs computed, 354,780 reused");
    sandbox
        .run("recheck experiments/studies/seeds-in-detail.yaml data/outcomes/studies/seeds-in-detail")
        .ok();
}

#[test]
fn other_runs_or_classes_are_not_passed_off_as_the_papers() {
    let sandbox = clone().with_only_studies(&[]);
    sandbox.edit(CLASSES, "runs: 100", "runs: 2");
    sandbox.edit(CLASSES, "[25, 100]", "[25, 120]");
    sandbox.run("reproduce --reuse").ok();
    let says_so = |table: &str| {
        sandbox.read(&format!("report/tables/{table}.md")).contains("not the published protocol")
    };
    assert_eq!(["table1", "table3", "paper-table4", "paper-table7"].map(says_so), [false, true, true, false]);
    assert!(sandbox.read("report/paper-tables.md").contains("Some of our classes have been changed"));
}

#[test]
fn a_changed_class_outdates_only_what_rests_on_it() {
    let sandbox = clone();
    sandbox.edit("experiments/correlated.yaml", "offset: [-10, 10]", "offset: [-9, 9]");
    let outcome = sandbox.run("reproduce --reuse");
    let new_rows = stored_runs(&sandbox, "correlated", "class9_");
    assert_eq!(work(&outcome, "correlated"), [new_rows, stored_runs(&sandbox, "correlated", "") - new_rows]);
    assert_eq!(notes(&outcome.stderr).len(), 1);
    outcome.fails(0, "`just studies seeds` mends this");

    assert_eq!(verdicts(&sandbox, "With positive correlation, they are the best")[1], "out of date");
    assert_eq!(verdicts(&sandbox, "With negative correlation, they never")[1], "confirmed");
    assert_eq!(sandbox.read("report/tables/paper-table3.md"), file("report/tables/paper-table3.md"));
    assert!(
        sandbox.read("report/tables/paper-table7.md").contains("Results that are out of date are left out")
    );
}

/// The stored rows are made to look as if other code had given them, which packs the small samples alike.
#[test]
fn an_edited_algorithm_is_out_of_date_once_any_of_its_rows_differs() {
    const FOLDER: &str = "data/outcomes/studies/seeds-in-detail";
    let sandbox = clone().with_only_studies(&["replication", "reruns-in-detail", "seeds-in-detail"]);
    let origin = |folder: &str| -> Value {
        serde_json::from_str(&sandbox.read(&format!("{folder}/origin.json"))).unwrap()
    };
    for (folder, spec) in
        [(FOLDER, "ffd-val"), ("data/outcomes/studies/reruns-in-detail", "ffd-val:ties=product")]
    {
        let mut edited = origin(folder);
        edited["code"][spec] = "other".into();
        sandbox.write(&format!("{folder}/origin.json"), edited.to_string());
    }
    sandbox
        .run("report")
        .fails(0, "`just studies reruns-in-detail seeds-in-detail` computes the rows that rest on it");

    // One run of one row had another result.
    let (path, row) = (format!("{FOLDER}/outcomes.csv"), "seed1/class4_1d_800_1,ffd-val,");
    sandbox.edit(&path, &format!("{row}106,"), &format!("{row}107,"));
    let mut hash = Sha256::new();
    for part in [sandbox.read(&path), sandbox.read(&format!("{FOLDER}/instances.csv")), String::new()] {
        hash.update([&(part.len() as u64).to_le_bytes(), part.as_bytes()].concat());
    }
    let mut edited = origin(FOLDER);
    edited["outcomes"] = format!("{:.32x}", hash.finalize()).into();
    sandbox.write(&format!("{FOLDER}/origin.json"), edited.to_string());

    // The other study has no instance in common with the paper's experiments, but it had the same code.
    let outcome = sandbox.run("reproduce --reuse");
    for study in ["seeds-in-detail", "reruns-in-detail"] {
        let note =
            format!("`{study}` is out of date: this build of vecpack gives other results for `ffd-val");
        assert!(outcome.stderr.contains(&note), "{}", outcome.stderr);
    }
    outcome.ok();
    let table = sandbox.read("report/tables/paper-table6.md");
    assert!(
        table.contains("| Their instances | ✓ 271 | ✓ 269 | ✓ 476 |")
            && table.contains("| ≈ 276.74 (275–279) |"),
        "{table}"
    );
    assert!(
        table.contains("| Their instances | 288.70 (286–293) |") && table.contains("out of date"),
        "{table}"
    );
}

#[test]
fn a_manifest_cannot_take_the_name_of_a_study() {
    let sandbox = Sandbox::checkout();
    sandbox.run("new experiments/seeds.yaml --force").ok();
    sandbox
        .run("reproduce")
        .fails(2, "experiments/seeds.yaml and experiments/studies/seeds.yaml have the same name");
}

#[test]
fn slips_about_the_core_name_their_line() {
    let start = "seed: 1\nimport: { instances: classes.yaml, algorithms: classes.yaml";
    for (rest, cause) in [
        (
            " }\ncore: { instances: a, algorithms: nothing.yaml }",
            "m.yaml, line 3: `nothing.yaml` is not beside the manifest",
        ),
        (" }\ncore: { instances: a, algorithms: own.yaml }", "own.yaml, line 2: unknown algorithm `fdd`"),
        (
            " }\ncore: { instances: a, algorithms: grid.yaml }\nrecord: best",
            "line 3: `core` needs `record: all`",
        ),
        (" }\ntables:\n  t: { kind: totals, additions: false }", "line 4: this needs the manifest's `core`"),
        (", named: nothing }", "line 2: this leaves no instance"),
        (", named: '[' }", "line 2: `[` is not a pattern"),
    ] {
        let sandbox = Sandbox::new().with("own.yaml", "version: 1\nalgorithms: { A: fdd }");
        sandbox.with("m.yaml", format!("{start}{rest}")).run("run m.yaml --dry-run").fails(2, cause);
    }
}
