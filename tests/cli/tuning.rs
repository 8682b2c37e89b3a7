//! Tuning on training instances, and ranks.

use crate::sandbox::Sandbox;

/// The sum is the better weight on the first instance, and the product on the others.
const BETTER_BY_SUM: &str = "2\n10 10\n5\n1 6 1\n2 3 1\n8 2 1\n7 3 1\n1 3 1\n";
const BETTER_BY_PRODUCT: &str = "2\n10 10\n5\n1 8 1\n5 4 1\n2 2 1\n3 4 1\n3 1 1\n";

const MANIFEST: &str = "\
seed: 1
instances: [files: { paths: \"*.vbp\" }]
tuning: { train: train* }
algorithms:
  FFD: { ffd: { weight: [prod, sum] } }
  Next: next-fit
tables:
  totals: { kind: totals, by: instance }
  all: { kind: totals, by: instance, split: all }
  ranks: { kind: ranks }
";

fn sandbox() -> Sandbox {
    Sandbox::new()
        .with("m.yaml", MANIFEST)
        .with("train.vbp", BETTER_BY_SUM)
        .with("test.vbp", BETTER_BY_PRODUCT)
}

#[test]
fn the_held_out_instances_have_no_say_in_the_choice() {
    let sandbox = sandbox();
    sandbox.run("run m.yaml --out out").ok();
    let all = sandbox.records("out/tables/all.csv");
    let (by_product, by_sum) = (&all[1], &all[2]);
    assert!(by_sum["train"] < by_product["train"] && by_sum["test"] > by_product["test"]);

    // The table of choices is there unasked, and the others show only the choice, and only where it was not made.
    let chosen = &sandbox.records("out/tables/m-tuning.csv")[0];
    assert_eq!(chosen["Chosen"], "weight=sum");
    assert_ne!(chosen["Held out"], chosen["In hindsight"]);
    let totals = sandbox.read("out/tables/totals.tidy.csv");
    assert!(totals.contains("sum") && !totals.contains("prod"), "{totals}");
    assert!(sandbox.read("out/tables/totals.csv").starts_with("Configuration,test\n"));
    assert!(sandbox.read("out/tables/totals.md").contains("Only held-out instances count"));
    assert!(sandbox.read("out/tables/ranks.csv").contains("Instances,1\n"));
}

#[test]
fn a_copy_of_a_training_instance_is_not_held_out() {
    let sandbox = sandbox().with("copy.vbp", BETTER_BY_SUM);
    sandbox.run("run m.yaml --out out").ok();
    assert!(sandbox.read("out/tables/totals.csv").starts_with("Configuration,test\n"));
    sandbox.remove("test.vbp");
    sandbox.run("run m.yaml --dry-run").fails(2, "line 3: no instance is held out");
}

#[test]
fn a_split_that_cannot_work_is_refused_before_anything_runs() {
    for (old, new, cause) in [
        ("train*", "none*", "line 3: no instance matches `none*`"),
        ("kind: ranks", "kind: ranks, instances: train", "line 10: there is no held-out instance"),
        ("tuning: { train: train* }", "", "line 9: this needs the manifest's `tuning`"),
        ("kind: ranks", "kind: ranks, rows: FFD", "two or more algorithms to rank"),
    ] {
        let sandbox = sandbox();
        sandbox.edit("m.yaml", old, new);
        sandbox.run("run m.yaml --dry-run").fails(2, cause);
    }
}
