//! The promise to users: what the first release wrote and offered keeps working. See `tests/released/`.

use serde_json::Value;

use crate::sandbox::Sandbox;

fn released() -> Sandbox {
    Sandbox::new().with_copy("tests/released", "")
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

#[test]
fn a_users_copy_of_its_templates_still_works() {
    released().run("run m.yaml --out page --templates templates").ok();
    let sandbox = crate::paper::stored_outcomes().with_copy("tests/released/templates", "own");
    sandbox.run("report --templates own").ok();
    assert!(sandbox.read("report/README.md").contains("| Found (rule) | Verdict |"));
}

#[test]
fn every_command_has_all_its_options() {
    let sandbox = released();
    let listed = sandbox.read("options.txt");
    assert_eq!(listed.lines().count(), 16);
    for mut words in listed.lines().map(str::split_whitespace) {
        let command = words.next().unwrap();
        let help = sandbox.run(&format!("{command} --help")).ok();
        words.for_each(|option| {
            assert!(help.split([' ', ',', ']', '\n']).any(|it| it == option), "{command} {option}")
        });
    }
}

/// Whether a schema still has every key and every choice of an earlier one. Help texts may be reworded.
fn keeps(now: &Value, then: &Value) -> bool {
    match (now, then) {
        // A key that has gained further forms must still have its earlier form among them.
        (Value::Object(now), Value::Object(earlier))
            if now.contains_key("anyOf") && !earlier.contains_key("anyOf") =>
        {
            now["anyOf"].as_array().unwrap().iter().filter_map(Value::as_object).any(|form| {
                let beside = now.iter().filter(|(key, _)| *key != "anyOf");
                keeps(
                    &Value::Object(beside.chain(form).map(|(key, it)| (key.clone(), it.clone())).collect()),
                    then,
                )
            })
        }
        (Value::Object(now), Value::Object(then)) => then.iter().all(|(key, then)| {
            now.get(key).is_some_and(|now| match key.as_str() {
                "required" => now == then,
                "description" if then.is_string() => now.is_string(),
                _ => keeps(now, then),
            })
        }),
        (Value::Array(now), Value::Array(then)) => {
            then.iter().all(|then| now.iter().any(|now| keeps(now, then)))
        }
        _ => now == then,
    }
}

#[test]
fn manifests_have_all_their_keys() {
    let sandbox = released();
    let (now, then): (Value, Value) =
        (sandbox.run("schema").json(), serde_json::from_str(&sandbox.read("manifest.schema.json")).unwrap());
    assert!(keeps(&now, &then) && !keeps(&then, &now));
}
