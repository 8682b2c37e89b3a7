use crate::run::SMALL;
use crate::sandbox::{Sandbox, project_file};

fn refused(manifest: &str, expected: &str) {
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run("run m.yaml --out out").fails(2, expected);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_slip_is_refused_with_its_line_and_the_choices() {
    for (old, new, expected) in [
        ("runs: 20", "rnus: 20", "m.yaml, line 2: unknown field `rnus`, expected one of `version`, `title`"),
        ("runs: 20", "runs: 0", "m.yaml, line 2: runs: invalid value: integer `0`"),
        ("runs: 20", "seed: 4", "m.yaml, line 2: the key `seed` is given twice"),
        ("runs: 20", "version: 2\nfuture: 1", "m.yaml, line 2: version 2 is unknown; expected 1"),
        ("seed: 3\n", "", "missing field `seed`"),
        (
            "uniform",
            "gaussian",
            "line 4: instances[0]: unknown variant `gaussian`, expected one of `uniform`, `correlated`",
        ),
        ("items: 60", "items: many", "line 6: instances[0].uniform.items: invalid type: string \"many\""),
        ("[2, 3]", "[]", "line 5: instances[0].uniform.dimensions: expected at least one value"),
        ("[2, 3]", "[2, 2]", "line 9: the instance `small_2d_60_1` is listed twice"),
        (
            "[10, 45]",
            "[10, 101]",
            "line 9: the demand runs from 10 to 101; expected it between 0 and the capacity, 100",
        ),
        ("[10, 45]", "[45, 10]", "line 9: the demand runs from 45 down to 10"),
        (
            "examples: 2",
            "examples: 4000000000",
            "line 9: the manifest has more than the limit of 1,000,000 instances",
        ),
        ("FFD: ffd", "FFD: fdd", "line 11: unknown algorithm `fdd`; expected one of ffd, ffd-skip"),
        (
            "{ k: [1, 2] }",
            "\n        k:\n          - 1\n          - 0",
            "line 16: `k` cannot be `0`; expected a whole number",
        ),
        ("k: [1, 2]", "kk: 1", "line 13: `dotp` has no parameter `kk`; expected one of k, pick, ties"),
        ("k: [1, 2]", "k: [1, 1]", "line 13: `dotp:k=1` is listed twice under `GH`"),
        (
            "new: New",
            "new: Old",
            "line 15: `algorithms` has no label `Old`; expected one of `FFD`, `GH`, `New`",
        ),
        ("categories: { ffd", "# { ffd", "line 17: this kind needs the manifest's `categories`"),
        (
            "kind: categories",
            "kind: pie",
            "line 17: tables.counts.kind: unknown variant `pie`, expected one of `classes`",
        ),
        ("by: dimensions", "by: colour", "unknown variant `colour`, expected one of `set`, `class`"),
        ("by: dimensions", "rows: FFD", "line 17: this kind does not take `rows`; expected one of caption"),
        (
            "by: dimensions",
            "instances: 'big*'",
            "line 17: no instance matches `big*`; expected a name such as `small_2d_60_1`",
        ),
        ("by: dimensions", "published: t.csv", "line 17: `t.csv` is not beside the manifest"),
        ("counts:", "../counts:", "line 17: `../counts` cannot name a file"),
        ("  GH:", "\tGH:", "m.yaml, line 12:"),
    ] {
        assert!(SMALL.contains(old));
        refused(&SMALL.replacen(old, new, 1), expected);
    }
    refused("", "m.yaml, line 1: the manifest is empty");
}

#[test]
fn an_absurd_manifest_is_refused_with_the_limit() {
    let values = format!("{:?}", (1..=200).collect::<Vec<_>>());
    refused(
        &SMALL.replace("dotp: { k: [1, 2] }", &format!("ffd-bg: {{ groups: {values}, box: {values} }}")),
        "limit of 10,000 configurations",
    );
    refused(&format!("{SMALL}# {}", "x".repeat(1 << 20)), "larger than the limit of 1,048,576 bytes");
    refused(&"[".repeat(500_000), "nested more than 64 deep");
    refused(
        &format!("a: &a {}\nb: [{}]\n", "x".repeat(100_000), "*a,".repeat(1000)),
        "aliases expand the manifest past the limit",
    );
}

#[test]
fn the_recipe_for_a_new_experiment_works() {
    let manual = std::fs::read_to_string(project_file("docs/recipes.md")).unwrap();
    let blocks = manual.split("```yaml\n").skip(1).map(|block| block.split("```").next().unwrap());
    let complete: Vec<_> = blocks.filter(|block| block.starts_with("version: 1")).collect();
    assert!(!complete.is_empty());
    for manifest in complete {
        let sandbox = Sandbox::new().with("m.yaml", manifest);
        sandbox.run("run m.yaml --out out").ok();
        assert!(sandbox.read("out/README.md").contains("|--:|"));
    }
}
