use std::process::Command;

use crate::run::SMALL;
use crate::sandbox::{Outcome, Sandbox, wait_until};

fn sharded(manifest: &str) -> Sandbox {
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run("run m.yaml --out whole").ok();
    for index in 0..3 {
        sandbox.run(&format!("run m.yaml --out s{index} --shard {index}/3")).ok();
    }
    sandbox
}

#[test]
fn three_shards_merged_equal_the_local_run_even_without_the_manifest() {
    for extra in ["bound_effort: 20\n", "seeds: 2\nrecord: best\n"] {
        let sandbox = sharded(&format!("{extra}{SMALL}"));
        std::fs::remove_file(sandbox.path("m.yaml")).unwrap();
        sandbox.run("merge s2 s0 s1 --out merged").ok();
        assert_eq!(sandbox.files("merged"), sandbox.files("whole"));
    }
}

#[test]
fn missing_doubled_mismatched_and_damaged_shards_are_refused() {
    let sandbox = sharded(SMALL).with("other.yaml", SMALL.replace("seed: 3", "seed: 4"));
    sandbox.run("run other.yaml --out other --shard 2/3").ok();
    sandbox.run("run m.yaml --out half --shard 1/2").ok();
    sandbox.run("run m.yaml --out cut --shard 2/3").ok();
    sandbox.write("cut/outcomes.csv", &sandbox.read("cut/outcomes.csv")[..70]);
    for (shards, cause) in [
        ("s0 s2", "1 of 3 shards missing: 1/3"),
        ("s0 s1 s1 s2", "shard 1/3 is given twice"),
        ("s0 s1 other", "their seeds, runs, instances or algorithms differ"),
        ("s0 half", "different numbers of shards"),
        ("s0 s1 cut", "the outcomes in cut are damaged"),
        ("s0 s1 whole", "whole is a whole run"),
        ("s0 s1 nowhere", "nowhere holds no finished run"),
    ] {
        sandbox.run(&format!("merge {shards} --out merged")).fails(2, cause);
        assert!(!sandbox.path("merged").exists());
    }
    sandbox.run("run m.yaml --out s --shard 3/3").fails(2, "I from 0 to N − 1");
}

#[test]
fn provenance_names_the_build_the_inputs_and_the_machine() {
    let sandbox = sharded(SMALL);
    sandbox.run("merge s0 s1 s2 --out merged").ok();
    let [whole, merged] = ["whole", "merged"].map(|it| {
        serde_json::from_str::<serde_json::Value>(&sandbox.read(&format!("{it}/provenance.json"))).unwrap()
    });
    for key in
        ["format", "version", "commit", "build", "manifest_sha256", "experiment", "instances", "outcomes"]
    {
        assert!(!whole[key].is_null() && whole[key] == merged[key], "{key}");
    }
    assert!(whole["machines"][0]["cpu"].is_string() && whole["machines"][0]["simd"].is_string());
    assert_eq!(merged["seconds"].as_object().unwrap().len(), 5);
}

#[test]
#[ignore = "needs Slurm; see .ci/with-slurm"]
fn a_slurm_array_equals_the_local_run_and_a_rerun_submits_only_what_is_missing() {
    // The shell of a job must take both paths as text.
    let (manifest, out) = ("it's $(touch hacked) %j.yaml", "out `x` %a");
    let sandbox = Sandbox::new().with(manifest, SMALL);
    let run = |flags: &str, out: &str| {
        Outcome::from(
            sandbox.command(&format!("run {flags}")).args([manifest, "--out", out]).output().unwrap(),
        )
    };
    run("", "whole").ok();
    let submit =
        |flags: &str| run(&format!("--slurm --shards 3 --partition test --time 5 --mem 500M {flags}"), out);
    let finish = || {
        wait_until(|| {
            std::thread::sleep(std::time::Duration::from_millis(200));
            Command::new("squeue").arg("--noheader").output().unwrap().stdout.is_empty()
        });
        let mut files = sandbox.files(out);
        files.retain(|path, _| !path.starts_with("shards") && !path.starts_with("logs"));
        assert_eq!(files, sandbox.files("whole"), "{:?}", sandbox.files(&format!("{out}/logs")));
    };
    assert!(submit("").ok().starts_with("Submitted 3 of 3 shards"));
    finish();

    std::fs::remove_dir_all(sandbox.path(&format!("{out}/shards/1"))).unwrap();
    std::fs::remove_file(sandbox.path(&format!("{out}/outcomes.csv"))).unwrap();
    assert!(submit("").ok().starts_with("Submitted 1 of 3 shards"));
    finish();

    assert!(submit("--sbatch=--hold").ok().starts_with("Submitted no shard"));
    submit("").fails(2, "is still at work");
    assert!(
        Command::new("scancel")
            .arg(sandbox.read(&format!("{out}/.vecpack/slurm-jobs")).trim())
            .status()
            .unwrap()
            .success()
    );
    finish();
    submit("--sbatch=--constraint=none").fails(2, "sbatch failed");
}
