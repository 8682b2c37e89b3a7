use crate::run::SMALL;
use crate::sandbox::{Sandbox, project_file};

fn refused(manifest: &str, expected: &str) {
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    for command in ["run m.yaml --dry-run", "run m.yaml --out out"] {
        let outcome = sandbox.run(command);
        let jargon = [
            "usize",
            "u32",
            "u64",
            "unit value",
            "variant",
            "field",
            "struct",
            "enum",
            "sequence",
            "mapping",
            "while ",
            "token",
            "invalid type",
        ];
        assert!(!jargon.iter().any(|word| outcome.stderr.contains(word)), "{}", outcome.stderr);
        outcome.fails(2, expected);
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_slip_is_refused_with_its_line_and_the_choices() {
    for (old, new, expected) in [
        (
            "runs: 20",
            "rnus: 20",
            "m.yaml, line 2: there is no key `rnus`; did you mean `runs`? Expected one of `version`",
        ),
        (
            "runs: 20",
            "runs: 0",
            "m.yaml, line 2: `runs` must be a whole number from 1 to 4,294,967,295, but is `0`",
        ),
        ("runs: 20", "seed: 4", "m.yaml, line 2: the key `seed` is given twice"),
        ("runs: 20", "version: 2\nfuture: 1", "m.yaml, line 2: version 2 is unknown; expected 1"),
        ("seed: 3\n", "", "the key `seed` is missing"),
        (
            "uniform",
            "gaussian",
            "line 4: `instances` cannot be `gaussian`; expected one of `uniform`, `correlated`",
        ),
        ("items: 60", "items: many", "line 6: `items` must be a whole number, but is the text `many`"),
        ("[2, 3]", "[]", "line 5: expected at least one value"),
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
        ("kind: categories", "kind: pie", "line 17: `kind` cannot be `pie`; expected one of `classes`"),
        ("by: dimensions", "by: colour", "`by` cannot be `colour`; expected one of `set`, `class`"),
        ("by: dimensions", "rows: FFD", "line 17: this kind does not take `rows`; expected one of caption"),
        (
            "by: dimensions",
            "instances: 'big*'",
            "line 17: no instance matches `big*`; expected a name such as `small_2d_60_1`",
        ),
        ("by: dimensions", "published: t.csv", "line 17: `t.csv` is not beside the manifest"),
        ("counts:", "../counts:", "line 17: `../counts` cannot name a file"),
        ("  GH:", "\tGH:", "m.yaml, line 12: a tab"),
    ] {
        assert!(SMALL.contains(old));
        refused(&SMALL.replacen(old, new, 1), expected);
    }
    refused("", "m.yaml, line 1: the manifest is empty");
}

#[test]
fn what_can_be_known_before_computing_is_found_first_and_told_in_plain_words() {
    for (case, expected) in [
        ("1e3", "line 6: `items` must be a whole number, but is `1000.0`; write it in plain digits"),
        (
            "cap-list",
            "line 9: `capacity` must be a whole number, but is a list; give one value. For a capacity in each dimension, use a `random` set",
        ),
        ("cat-overlap", "line 14: `ffd:weight=sum,centric=item` is in both `ffd` and `geometric`"),
        ("fig-param", "line 15: this kind needs a label whose grid varies a numeric parameter"),
        ("fig-spread", "line 15: this kind shows at most 24 instances, not 30; choose some"),
        ("flow-nospace", "line 13: the parameter `box:4` needs a space after the colon: `box: 4`"),
        ("flowspec", "line 11: `box=4` is cut off from its algorithm"),
        ("nospace", "line 1: `seed:1` needs a space after the colon"),
        ("placeholder", "line 16: there is no placeholder `{instanse}`; did you mean `{instance}`?"),
        ("seedlist", "the seeds 1, 2 and 3 are `seed: 1` with `seeds: 3`"),
        ("seedmax", "line 1: the last of the `seeds` would be above"),
        ("tab-detail", "line 15: this kind shows at most 1,000 instances, not 1,001"),
        ("tab-published", "line 15: none of the instances has a known optimum"),
        ("tab-self", "line 15: this kind needs two different algorithms"),
        ("tab-star", "line 15: a value that starts with * needs quotes"),
    ] {
        refused(
            &std::fs::read_to_string(project_file(&format!("tests/cases/manifests/{case}.yaml"))).unwrap(),
            expected,
        );
    }
    for (old, new, expected) in [
        ("[2, 3]", "[2, 3", "line 5: this [ is not closed"),
        ("capacity: 100,", "capacity:100,", "line 9: `capacity:100` needs a space"),
        ("[10, 45]", "[10]", "line 9: `demand` must be a list of two values, such as [1, 9], but has 1"),
        ("[10, 45]", "10", "line 9: `demand` must be a list of two values"),
        ("runs: 20", "runs:", "line 2: `runs` must be a whole number, but is empty; give a value"),
        ("runs: 20", "title: 'open", "line 2: a quote is opened and not closed"),
        ("runs: 20", "title: Why: a study", "line 2: a colon cannot stand here"),
        ("      items", "     items", "line 6: this does not fit the lines around it"),
        ("  - uniform:", "  uniform:", "`instances` must be a list"),
        (
            "by: dimensions",
            "published: table7.csv, by: dimensions",
            "line 17: no row and column of the published table",
        ),
        (
            "  counts:",
            "  Counts: { kind: totals }\n  counts:",
            "two tables or figures would be written to tables/counts.md",
        ),
    ] {
        refused(&SMALL.replacen(old, new, 1), expected);
    }
}

#[test]
fn a_contradictory_reference_and_a_broken_template_are_found_in_a_dry_run() {
    let references =
        "references: [{ path: known.csv, instances: small_3d_60_2, name: name, optimum: optimum }]\n";
    let sandbox = Sandbox::new()
        .with("m.yaml", SMALL.to_owned() + references)
        .with("known.csv", "name,optimum\nsmall_3d_60_2,1\n");
    sandbox.run("run m.yaml --dry-run").fails(1, "check the manifest's `references`");
    let sandbox = sandbox.with("m.yaml", SMALL).with("own/table.md", "{{ table.captoin }}");
    sandbox.run("run m.yaml --dry-run --templates own").fails(2, "captoin");
}

#[test]
fn merge_keys_work_and_keep_the_lines_of_errors() {
    let small = "small: { capacity: 100, demand: [10, 45] }";
    let merged = "small: &a { capacity: 100, demand: [10, 45] }\n        b: &b { <<: *a, capacity: 200 }\n        3: { demand: [1, 9], <<: [*b, *a] }";
    let plain = format!(
        "{small}\n        b: {{ capacity: 200, demand: [10, 45] }}\n        3: {{ capacity: 200, demand: [1, 9] }}"
    );
    let sandbox = Sandbox::new()
        .with("merged.yaml", SMALL.replace(small, merged))
        .with("plain.yaml", SMALL.replace(small, &plain));
    ["merged", "plain"]
        .iter()
        .for_each(|name| _ = sandbox.run(&format!("run {name}.yaml --out {name}")).ok());
    assert_eq!(sandbox.run("diff merged plain").ok(), "No differences.\n");

    refused(
        &SMALL.replace(small, &merged.replace("200", "many")),
        "line 10: `capacity` must be a whole number",
    );
    refused(&SMALL.replace(small, &merged.replace("200", "20")), "line 10: the demand runs from 10 to 45");
    refused(&SMALL.replace(small, merged).replace("kind:", "knid:"), "line 19: there is no key `knid`");
    refused(&SMALL.replace(small, "small: { <<: 5 }"), "line 9: `<<` takes keys from elsewhere");
}

#[test]
fn the_edited_case_is_refused_by_report() {
    let sandbox = Sandbox::new().with_copy("tests/cases/manifests", "");
    sandbox.run("run merge.yaml --dry-run").ok();
    sandbox.run("run base.yaml --out o").ok();
    sandbox
        .run("report base-edited.yaml --out o")
        .fails(2, "To mend this, run `vecpack run base-edited.yaml --out o`.");
}

#[test]
fn a_json_value_of_the_wrong_kind_is_told_in_plain_words() {
    for (json, expected) in [
        (
            "{\n\"version\": 1.0, \"items\": []}",
            "line 2: `version` must be a whole number, but is `1.0`; write it in plain digits",
        ),
        ("{\"itmes\": []}", "there is no key `itmes`; did you mean `items`?"),
        ("{\"items\": [[1],]}", "line 1: this is not valid JSON at column 16"),
        ("{\"items\": [[1]", "the JSON ends too early"),
    ] {
        Sandbox::new().with("a.json", json).run("pack a.json").fails(2, expected);
    }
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
