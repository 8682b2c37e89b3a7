use crate::sandbox::Sandbox;

pub const SMALL: &str = "\
seed: 3
runs: 20
instances:
  - uniform:
      dimensions: [2, 3]
      items: 60
      examples: 2
      classes:
        small: { capacity: 100, demand: [10, 45] }
algorithms:
  FFD: ffd
  GH:
    - dotp: { k: [1, 2] }
  New: [ffd-box, ffd-val]
categories: { ffd: FFD, geometric: GH, new: New }
tables:
  counts: { kind: categories, by: dimensions }
";

fn outcomes_of(manifest: &str, flags: &str) -> String {
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run(&format!("run m.yaml --out out {flags}")).ok();
    sandbox.read("out/outcomes.csv")
}

#[test]
fn threads_and_vector_instructions_change_no_byte() {
    let sandbox = Sandbox::new().with("m.yaml", format!("{SMALL}figures:\n  gaps: {{ kind: gaps }}\n"));
    sandbox.run("run m.yaml --out one --jobs 1").ok();
    sandbox.run("run m.yaml --out many --jobs 7 --simd portable").ok();
    assert!(
        sandbox
            .read("one/outcomes.csv")
            .starts_with("instance,algorithm,bins,runs,format\nsmall_2d_60_1,dotp:k=1,")
    );
    assert_eq!(sandbox.files("one"), sandbox.files("many"));
}

#[test]
fn order_and_additions_change_no_other_row_but_the_seed_does() {
    let original = outcomes_of(SMALL, "");
    assert_eq!(
        original,
        outcomes_of(
            &SMALL.replace("[2, 3]", "[3, 2]").replace("[ffd-box, ffd-val]", "[ffd-val, ffd-box]"),
            ""
        )
    );
    let larger =
        outcomes_of(&SMALL.replace("[ffd-box,", "[ffd-ratio, ffd-box,").replace("[2, 3]", "[1, 2, 3]"), "");
    let kept: Vec<_> =
        larger.lines().filter(|row| !row.contains("ffd-ratio") && !row.contains("_1d_")).collect();
    assert_eq!(kept, original.lines().collect::<Vec<_>>());
    assert_ne!(original, outcomes_of(&SMALL.replace("seed: 3", "seed: 4"), ""));
}

#[test]
fn a_dry_run_counts_and_writes_nothing() {
    let sandbox = Sandbox::new().with("m.yaml", SMALL);
    assert!(sandbox.run("run m.yaml --out out --dry-run").ok().ends_with("20 jobs, 172 runs\n"));
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_manifest_reads_the_files_that_pack_reads() {
    let manifest = "\
seed: 1
instances:
  - files: { paths: vms.csv, capacity: { cpu: 4, memory: 8Gi }, max_items_per_bin: 2 }
  - files: { folder: sets, paths: '*.txt', except: 'bad*' }
algorithms: { FFD: ffd }
";
    let sandbox = Sandbox::new()
        .with("here/m.yaml", manifest)
        .with("here/vms.csv", "cpu,memory,count\n500m,1Gi,5\n")
        .with("there/sets/orlib.txt", "2\nu_0\n10 2 1\n5\n5\nt_0\n10 2 2\n6\n5\n")
        .with("there/sets/bad.txt", "nonsense");
    sandbox.run("run here/m.yaml --out out").fails(2, "line 4: no file matches `sets/*.txt`");
    sandbox.run("run here/m.yaml --out out --data there").ok();
    let bins: Vec<_> = sandbox
        .read("out/outcomes.csv")
        .lines()
        .skip(1)
        .map(|row| row.replace(",\"ffd:weight=sum,centric=item\"", ""))
        .collect();
    assert_eq!(bins, ["orlib/t_0,2,1,1", "orlib/u_0,1,1,1", "vms,3,1,1"]);
    assert!(sandbox.read("out/README.md").contains("| Configuration | t | u | vms | Total |"));
}

/// Outcomes written for the test, with one instance in each category. Nothing records their hash.
pub fn stored_outcomes() -> Sandbox {
    let files = "instances: [files: { paths: '*.csp', class: x }]\n";
    let manifest =
        format!("seed: 3\nruns: 2\n{files}algorithms:{}", SMALL.split_once("algorithms:").unwrap().1)
            .replace("[1, 2] }", "1 }")
            .replace("by: dimensions }", "by: instance }")
            + "  detail: { kind: detail }\n  gaps: { kind: gaps }\n";
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    let mut outcomes = "instance,algorithm,bins,runs,format\n".to_owned();
    let results =
        [("a", 11, 12, 11), ("b", 12, 10, 10), ("c", 12, 11, 10), ("d", 13, 11, 12), ("e", 12, 11, 12)];
    for ((name, ffd, dotp, new), pairs) in results.into_iter().zip(1..) {
        // Each has 50 items and a lower bound of 10. They differ, because a test of significance counts copies once.
        let (twos, others) = (2 * pairs, 25 - pairs);
        sandbox.write(&format!("{name}.csp"), format!("3\n10\n1 {others}\n2 {twos}\n3 {others}\n"));
        outcomes +=
            &format!("{name},dotp:k=1,{dotp},1,1\n{name},\"ffd:weight=sum,centric=item\",{ffd},1,1\n");
        // The best run is not in the configuration with the lowest mean.
        outcomes += &format!(
            "{name},ffd-box:box=4,{new},1,1\n{name},ffd-box:box=4,30,1,1\n{name},ffd-val,14,1,1\n{name},ffd-val,15,1,1\n"
        );
    }
    sandbox.run("run m.yaml --out out").ok();
    sandbox.remove("out/origin.json");
    sandbox.remove("out/provenance.json");
    sandbox.with("out/outcomes.csv", outcomes)
}

#[test]
fn the_analysis_follows_the_papers_definitions() {
    let sandbox = stored_outcomes();
    sandbox.run("report m.yaml --out out").ok();
    let report = sandbox.read("out/README.md");
    for row in [
        "| Achieved the best result of FFD and GH | 1 | 0 | 0 | 0 | 0 | 1 |",
        "| Attained the optimum | 0 | 1 | 0 | 0 | 0 | 1 |",
        "| Improves both FFD and GH | 0 | 0 | 1 | 0 | 0 | 1 |",
        "| Improves FFD, but not GH | 0 | 0 | 0 | 1 | 0 | 1 |",
        "| Could not be attained or improved | 0 | 0 | 0 | 0 | 1 | 1 |",
        "| New | 14.50 (14–15) |",
        "| FFD | 2.00 (0) |\n| GH | **1.00 (1)** |\n| New | **1.00 (2)** |",
    ] {
        assert!(report.contains(row), "{row} is not in\n{report}");
    }
}

#[test]
fn damaged_or_stale_outcomes_are_refused() {
    for (old, new, cause) in [
        ("a,ffd-val,15,1,1\n", "", "`a` has 1 of 2 runs of `ffd-val`\nTo mend this, run `vecpack run m.yaml"),
        (
            "a,ffd-val,15",
            "a,ffd-val,9",
            "line 7: 9 bins are impossible for 50 items with a lower bound of 10",
        ),
        ("a,ffd-val,15", "a,ffd-val,51", "line 7: 51 bins are impossible for 50 items"),
        ("a,ffd-val,15,1,1", "a,ffd-val,15,1,2", "line 7: format `2` is unknown"),
        ("a,ffd-val,15", "a,ffd-val,x", "line 7: `bins` cannot be `x`"),
        (
            "a,ffd-val,15",
            "a,ffd-val,14",
            "line 7: this instance, algorithm and number of bins are listed twice",
        ),
        ("a,ffd-val,15", "z,ffd-val,15", "line 7: instances.csv has no instance `z`"),
    ] {
        let sandbox = stored_outcomes();
        sandbox.write("out/outcomes.csv", sandbox.read("out/outcomes.csv").replace(old, new));
        sandbox.run("report m.yaml --out out").fails(2, cause);
    }
    let sandbox = stored_outcomes();
    sandbox.edit("out/instances.csv", "a,x,1,50,10", "a,x,1,50,51");
    sandbox
        .run("report m.yaml --out out")
        .fails(2, "instances.csv, line 2: 51 bins are impossible for 50 items");
}

#[test]
fn a_published_value_is_shown_in_its_cell_or_reported_as_having_none() {
    let sandbox = Sandbox::new()
        .with("m.yaml", SMALL.replace("by: dimensions", "by: dimensions, published: p.csv"))
        .with("p.csv", "category,2-d\nattained\u{a0}the optimum,77\nAtained,78\n");
    sandbox.run("run m.yaml --out out").ok();
    let table = sandbox.read("out/tables/counts.md");
    assert!(table.contains("| Attained the optimum | 0 (77) |"), "{table}");
    assert!(
        table.contains("no place for 1 published value, such as that of “atained” under “2-d”"),
        "{table}"
    );
}
