//! The files that the first release, 65afe4a, wrote.

use serde_json::Value;

use crate::sandbox::Sandbox;

fn released() -> Sandbox {
    super::files_of("65afe4a")
}

/// The outcome files, and the CSV files of tables and figures.
fn assert_same_csv(sandbox: &Sandbox, folder: &str) {
    let (original, now) = (released().files("whole"), sandbox.files(folder));
    let csv: Vec<_> = original.iter().filter(|(path, _)| path.extension().unwrap() == "csv").collect();
    assert_eq!(csv.len(), 7);
    csv.into_iter().for_each(|(path, content)| assert_eq!(&now[path], content, "{path:?}"));
}

#[test]
fn its_folders_are_ours_and_are_reported_and_run_again_with_the_same_numbers() {
    for command in ["report m.yaml --out whole", "run m.yaml --out whole", "merge shard1 shard0 --out whole"]
    {
        let sandbox = released();
        sandbox.run(command).ok();
        assert_same_csv(&sandbox, "whole");
    }
    let sandbox = released();
    sandbox.run("report seeds.yaml --out page --outcomes seeds").ok();
    sandbox.run("run seeds.yaml --out again").ok();
    assert_eq!(sandbox.run("diff seeds again").ok(), "No differences.\n");
    sandbox.run("recheck m.yaml whole").ok();
    sandbox.run("merge shard0 shard1 --manifest m.yaml --out merged").ok();
    sandbox.run("report m.yaml --out merged").ok();
}

#[test]
fn its_obsolete_files_are_removed_and_a_users_files_among_them_are_not() {
    let sandbox = released().with("whole/tables/mine.tex", "mine");
    sandbox.write("whole/tables/copy.tex", sandbox.read("whole/tables/counts.tex"));
    sandbox.edit("m.yaml", "  counts:", "  renamed:");
    sandbox.edit("m.yaml", "  gaps:", "  other:");
    sandbox.run("report m.yaml --out whole").fails(0, "removed 5 files");
    assert!(sandbox.path("whole/tables/mine.tex").exists() && sandbox.path("whole/tables/copy.tex").exists());

    released().with("whole/README.md", "mine").run("run m.yaml --out whole").fails(2, "replace 1 file");
}

#[test]
fn its_outcomes_are_checked_too() {
    let sandbox = released();
    sandbox.edit("m.yaml", "bound_effort: 10", "bound_effort: 20");
    sandbox.run("report m.yaml --out whole").fails(2, "their `seed` or `bound_effort` is not the manifest's");
    sandbox.edit("m.yaml", "seed: 5", "seed: 6");
    sandbox.run("report m.yaml --out whole").fails(2, "has other items or capacities now");
    sandbox.edit("seeds.yaml", "runs: 6", "runs: 7");
    sandbox.run("report seeds.yaml --out page --outcomes seeds").fails(2, "`runs`");

    let sandbox = released();
    sandbox.edit("whole/outcomes.csv", "bad,dotp:k=1,6", "bad,dotp:k=1,7");
    sandbox.run("report m.yaml --out whole").fails(2, "changed or damaged");
}

#[test]
fn its_instances_and_packings_are_read_and_its_json_fields_are_kept() {
    let (sandbox, table) = (released(), "vms.csv --capacity cpu=8,memory=16Gi");
    for (instance, packing) in [
        (table, "packing.json"),
        (table, "packing.csv"),
        ("instance.json", "packing.json"),
        ("instance.csv", "packing.csv"),
        ("instance.vbp", "packing.json"),
    ] {
        assert_eq!(sandbox.run(&format!("verify {instance} {packing}")).ok(), "valid: 10 items in 3 bins\n");
    }
    let now = sandbox.run(&format!("pack {table} -a dotp --format json")).json();
    let then: Value = serde_json::from_str(&sandbox.read("packing.json")).unwrap();
    then.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&now[key], value, "{key}"));
}
