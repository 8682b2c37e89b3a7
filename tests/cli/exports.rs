//! Files after the layouts of real exports, in `tests/cases/inputs/`.

use crate::sandbox::{Outcome, Sandbox};

const HOST: &str = "cpu=64,memory=256Gi";
const NODE: &str = "cpu=4,memory=16Gi";

fn sandbox() -> Sandbox {
    Sandbox::new().with_copy("tests/cases/inputs", "").with_copy("data/examples", "")
}

fn run(sandbox: &Sandbox, arguments: &str, capacity: &str) -> Outcome {
    sandbox.command(arguments).args(["--capacity", capacity]).output().unwrap().into()
}

#[test]
fn each_gives_its_right_number_of_bins_and_says_how_it_was_read() {
    let sandbox = sandbox();
    for (input, capacity, bins, note) in [
        ("header-kib.csv", "vcpu=64,Memory (KiB)=256Gi", 3, "names from `name`"),
        ("header-kib.csv", "vcpu=64,memory=256Gi", 3, "`memory` is the column `Memory (KiB)`"),
        ("header-unit.csv", "vcpu=64,Memory (GiB)=256Gi", 3, "names from `Name`"),
        ("header-unit.csv", "vcpu=64,Memory (GiB)=256", 3, "names from `Name`"),
        ("total-onerow.csv", HOST, 1, "1 row (line 3) of totals"),
        ("total-rounded.csv", HOST, 1, "1 row (line 5) of totals"),
        ("subtotals.csv", HOST, 1, "3 rows (lines 4, 7, 8) of totals"),
        ("total-top.csv", HOST, 1, "1 row (line 2) of totals"),
        ("total-de.csv", "cpu=64,memory=256", 1, "1 row (line 4) of totals"),
        (
            "kube-capacity.csv",
            "cpu requests=4000,memory requests=16000",
            1,
            "3 rows (lines 2, 3, 6) of totals",
        ),
        ("sacct-steps.csv", "AllocCPUS=4,ReqMem=16G", 1, "2 rows (lines 3, 4) of job steps"),
        ("gb-vs-gi.csv", HOST, 1, "--binary-units"),
        ("gb-vs-gi.csv --binary-units", HOST, 2, "counts from `count`"),
        ("slurm-mem.csv", "AllocCPUS=8,ReqMem=8G", 2, "--binary-units"),
        ("slurm-mem.csv --binary-units", "AllocCPUS=8,ReqMem=8G", 1, "names from `JobID`"),
        ("qty.csv", HOST, 5, "counts from `qty`"),
        ("milli-cap.csv", "cpu=4000,memory=16Gi", 1, "4000 means whole cores"),
        ("metres.csv --unit length=m", "length=6", 2, "in its column's unit: 6m"),
        ("multi-container.tsv", NODE, 1, "`1,2` was read as a decimal; if it is a list"),
        ("dots.csv", "CPUs=64,Memory=32768", 1, "`16.384` was read as a decimal, but may have grouped"),
        ("commented.csv", HOST, 1, "1 row (line 3) of comments"),
        ("top.txt", NODE, 1, "`cpu` is the column `CPU(cores)`"),
        ("custom-columns.txt --missing zero", NODE, 1, "`100m,200m` lists several demands"),
        ("notes-row.csv", HOST, 1, "1 row (line 5) of remarks"),
        ("gpu0.csv", "cpu=8,nvidia.com/gpu=0", 1, "a bin has none of `nvidia.com/gpu`"),
        ("power.csv --where Powerstate=poweredOn", "CPUs=16,Memory=131072", 1, "names from `VM`"),
        (
            "power.csv --where Powerstate!=poweredOn --where Template=false",
            "CPUs=8,Memory=128Gi",
            1,
            "left out 2 rows",
        ),
        ("deployment.yaml", "cpu=500m,memory=1Gi", 2, ""),
        ("podlist.json", "cpu=1,memory=1Gi", 1, ""),
    ] {
        let outcome = run(&sandbox, &format!("pack {input} --format json"), capacity);
        let said: Vec<String> = outcome.stderr.lines().map(|line| line.replace("note: ", "")).collect();
        assert!(outcome.stderr.contains(note), "{input}: {}", outcome.stderr);
        let answer = outcome.json();
        assert_eq!((&answer["bins"], &answer["notes"]), (&bins.into(), &said.into()), "{input}");
    }
    run(&sandbox, "pack unquoted-thousands.csv", "cpu=64,memory=40000")
        .fails(2, "line 2: 5 cells under a header of 4 columns");
    run(&sandbox, "pack custom-columns.txt", NODE)
        .fails(2, "line 3: `cpu`: `<none>` is not a number; fill it in, or give --missing");
}

#[test]
fn the_answer_shows_the_totals_that_were_read() {
    let sandbox = sandbox();
    let total = |input: &str, capacity| {
        run(&sandbox, &format!("pack {input} --format json"), capacity).json()["resources"][0]["total"]
            .clone()
    };
    assert_eq!(total("podlist.json", "cpu=1"), 1);
    assert_eq!(total("custom-columns.txt --missing zero", "cpu=4"), 0.3);
    assert_eq!(total("header-unit.csv", "Memory (GiB)=256"), 600);
    for capacity in ["memory=256", "memory=256Gi"] {
        let answer = run(&sandbox, "pack header-unit.csv", capacity).ok();
        assert!(answer.contains("256Gi   600Gi"), "{answer}");
    }
    assert!(
        run(&sandbox, "bound total-top.csv --format json", HOST).json()["notes"][1]
            .as_str()
            .unwrap()
            .contains("totals")
    );
}

#[test]
fn a_placement_may_name_hosts_or_nodes_and_be_the_inventory_itself() {
    let sandbox = sandbox()
        .with("wide.txt", "NAME   READY   NODE\na      1/1     n1\nb      1/1     n2\nc      1/1     n1\nd      1/1     n2\ne      0/1     <none>\n")
        .with("own.csv", "VM,cpu,qty,State,Host\na,2,2,on,h1\nb,4,1,on,h2\nc,4,1,off,h2\nTotal,12,4,,\n")
        .with("numbered.csv", "name,bin,item\n0,0,0\n1,0,1\n2,1,2\n");
    for (arguments, capacity, expected) in [
        ("current.csv current-placement.csv", "cpu=18,memory=72Gi", "5 items in 3 bins"),
        ("current.csv current.csv", "cpu=18,memory=72Gi", "5 items in 3 bins"),
        ("own.csv own.csv --where State!=off", "cpu=4", "3 items in 2 bins"),
        ("pods.json pods.json --where name!=db-0", NODE, "4 items in 4 bins"),
        // The first release knew no names in this table, and wrote positions for them.
        ("power.csv numbered.csv", "CPUs=16", "3 items in 2 bins\nNot checked: the column `Memory`"),
    ] {
        assert_eq!(
            run(&sandbox, &format!("verify {arguments}"), capacity).ok(),
            format!("valid: {expected}\n")
        );
    }
    run(&sandbox, "verify own.csv own.csv", "cpu=4").fails(1, "bin h2 is over capacity in `cpu`: 8 of 4");
    run(&sandbox, "verify current.csv wide.txt", "cpu=18").fails(1, "line 6: item 4 (`e`) is in no bin");
}

#[test]
fn manifests_take_the_same_options() {
    let files = [
        "{ paths: inventory.xlsx, sheet: Machines, where: State=on, capacity: { vcpu: 64, memory: 256Gi } }",
        "{ paths: custom-columns.txt, missing: skip, capacity: { cpu: 4 } }",
        "{ paths: gb-vs-gi.csv, binary_units: true, where: [name=vm, cpu!=3], capacity: { memory: 256Gi } }",
    ];
    let instances: String = files.iter().map(|files| format!("  - files: {files}\n")).collect();
    let sandbox =
        sandbox().with("m.yaml", format!("seed: 1\ninstances:\n{instances}algorithms: {{ FFD: ffd }}\n"));
    sandbox.run("run m.yaml --out out").ok();
    for row in ["inventory,inventory,2,25,4,", "custom-columns,1,1,1,", "gb-vs-gi,1,17,2,"] {
        assert!(sandbox.read("out/instances.csv").contains(row), "{}", sandbox.read("out/instances.csv"));
    }
    sandbox.edit("m.yaml", "State=on", "State");
    sandbox.run("run m.yaml --dry-run").fails(2, "line 3: expected COLUMN=VALUE or COLUMN!=VALUE");
}
