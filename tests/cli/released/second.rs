//! The files that the second release, 70095ab, wrote.

use serde_json::Value;

use crate::sandbox::Sandbox;

const FLEET: &str = "--bins bins.csv --pin-column host --apart-column app --allowed-column types \
                     --reserve memory=10% --overcommit cpu=1.5";

fn released() -> Sandbox {
    super::files_of("70095ab")
}

fn stored_json(sandbox: &Sandbox, path: &str) -> Value {
    serde_json::from_str(&sandbox.read(path)).unwrap()
}

#[test]
fn its_certificates_of_every_kind_prove_the_same_bounds() {
    let sandbox = released();
    let files = sandbox.files("certificates");
    let names: Vec<&str> = files.keys().filter_map(|path| path.to_str()?.strip_suffix(".json")).collect();
    assert_eq!(names.len(), 14);
    for name in names {
        let stem = format!("certificates/{name}");
        let stored = stored_json(&sandbox, &format!("{stem}.json"));
        let (problem, bound) = match stored["proof"].get("fleet") {
            Some(fleet) => (
                format!("{stem}.csv --bins {stem}-bins.csv --apart-column app --pin-column host"),
                &fleet["cost_bound"],
            ),
            None => (format!("{stem}.vbp"), &stored["lower_bound"]),
        };
        let verdict = sandbox.run(&format!("verify {problem} {stem}.json")).ok();
        assert!(
            verdict.starts_with("valid") && verdict.contains(&format!("at least {bound}")),
            "{name}: {verdict}"
        );
    }
}

#[test]
fn its_packings_of_fleets_are_read() {
    let sandbox = released();
    for format in ["json", "csv"] {
        let verdict = sandbox.run(&format!("verify vms.csv fleet.{format} {FLEET}")).ok();
        assert!(verdict.starts_with("valid: 10 items in 5 bins") && verdict.contains("0.72"), "{verdict}");
        sandbox
            .run(&format!("verify vms.csv short.{format} --bins hosts.csv"))
            .fails(1, "breaks no rule, but leaves 3 items in no bin: `db`, `db-copy`, `=cache`");
    }
}

/// `search` and the bounds may improve, so most values are held only to their type.
#[test]
fn its_json_fields_are_kept() {
    fn assert_same_shape(now: &Value, then: &Value, key: &str) {
        match (now, then) {
            (Value::Object(now), Value::Object(then)) if key != "histogram" => {
                then.iter().for_each(|(key, then)| assert_same_shape(&now[key], then, key))
            }
            (Value::Array(now), Value::Array(then)) => {
                now.iter().zip(then).for_each(|(now, then)| assert_same_shape(now, then, key))
            }
            _ if ["version", "items", "cost", "optimal", "name", "total"].contains(&key) => {
                assert_eq!(now, then, "{key}")
            }
            _ => assert_eq!(std::mem::discriminant(now), std::mem::discriminant(then), "{key}"),
        }
    }

    let sandbox = released();
    for (command, file) in [
        (format!("pack vms.csv {FLEET}"), "fleet.json"),
        (format!("bound vms.csv {FLEET}"), "fleet-bound.json"),
        ("pack certificates/volume.vbp --time-limit 9s --max-items-per-bin 4".to_owned(), "packing.json"),
        ("bound certificates/volume.vbp".to_owned(), "bound.json"),
    ] {
        let now = sandbox.run(&format!("{command} --format json")).json();
        assert_same_shape(&now, &stored_json(&sandbox, file), file);
    }
}

#[test]
fn its_folders_are_ours_and_are_reported_and_run_again_with_the_same_numbers() {
    let original = released();
    let results =
        ["outcomes.csv", "groups.csv", "tables/counts.csv", "tables/ranks.csv", "figures/profile.csv"];
    for (command, further) in [
        ("report m.yaml --out whole", &["instances.csv", "times.csv", "tables/times.csv"][..]),
        ("run m.yaml --out whole", &[]),
        ("merge shard1 shard0 --out whole", &["instances.csv"]),
    ] {
        let sandbox = released();
        sandbox.run(command).ok();
        for path in results.iter().chain(further).map(|name| format!("whole/{name}")) {
            assert_eq!(sandbox.read(&path), original.read(&path), "{command}: {path}");
        }
    }
    original.run("recheck m.yaml whole").ok();
}

#[test]
fn its_given_seeds_budgets_failures_and_logs_are_read() {
    let sandbox = released();
    for (name, shown) in
        [("tuned", "crash"), ("clocked", "not reproducible"), ("logged", "2 of 2 deterministic")]
    {
        sandbox.run(&format!("report {name}.yaml --out {name}-page --outcomes {name}")).ok();
        assert!(sandbox.read(&format!("{name}-page/README.md")).contains(shown), "{name}");
    }
    sandbox.run("run tuned.yaml --seed 9 --out again --allow-external").ok();
    assert_eq!(sandbox.run("diff tuned again").ok(), "No differences.\n");

    // A report that lacks the logs finds their tables by these keys.
    let keys = |sandbox: &Sandbox| -> Vec<String> {
        stored_json(sandbox, "logged/log-tables.json")["tables"]
            .as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect()
    };
    assert_eq!(keys(&sandbox), keys(&released()));
}

/// Without `origin.json`, only the hash of the plan shows that an edited manifest still asks for the same runs.
#[test]
fn the_hash_of_its_plan_is_still_that_of_the_same_experiment() {
    let sandbox = released();
    sandbox.remove("whole/origin.json");
    sandbox.edit("m.yaml", "title: Written", "title: Edited");
    let outcome = sandbox.run("report m.yaml --out whole");
    assert!(!outcome.stderr.contains("unnoticed"), "{}", outcome.stderr);
    outcome.ok();
    sandbox.edit("m.yaml", "bound_effort: 10", "bound_effort: 11");
    sandbox.run("report m.yaml --out whole").fails(2, "their `seed` or `bound_effort` is not the manifest's");
}

#[test]
fn its_certificates_for_pods_still_prove_what_they_did() {
    let sandbox = released();
    let alone = sandbox.run("verify pods/anti.yaml pods/anti-proof.json --capacity cpu=4,memory=16Gi").ok();
    assert!(alone.starts_with("valid: every packing has at least 1 bin"), "{alone}");
    let on_nodes =
        sandbox.run("verify pods/quill.yaml pods/quill-proof.json --bins pods/tainted-nodes.yaml").ok();
    assert!(
        on_nodes
            .starts_with("valid: for the requests alone, as --ignore-pod-rules reads them, every packing")
    );
    assert!(on_nodes.contains("Not checked: the taints of `chief`"), "{on_nodes}");
}
