//! Formulas in `pack` and in manifests, and the experiments of online packing.

use crate::sandbox::{Outcome, Sandbox, project_file};

fn with_algorithms(algorithms: &str) -> Sandbox {
    let instances = "uniform: { dimensions: 2, items: 60, examples: 4, classes: { a: { capacity: 100, demand: 1..60 } } }";
    Sandbox::new()
        .with("m.yaml", format!("seed: 1\nruns: 3\ninstances:\n  - {instances}\nalgorithms:\n{algorithms}"))
}

#[test]
fn pack_takes_a_formula_with_or_without_its_quotes_and_names_the_item_that_has_no_number() {
    let sandbox = Sandbox::new().with("vms.csv", "name,cpu,disk\nweb,2,5\ncache,3,0\n");
    let pack =
        |spec: &str| sandbox.run(&format!("pack vms.csv --capacity cpu=4,disk=9 --format json -a {spec}"));
    for spec in ["ffd:weight=\"sum(max(s,a))\",a=0.1", "ffd:a=.1,weight=sum(max(s,a))"] {
        assert_eq!(pack(spec).json()["algorithm"], "ffd:weight=\"sum(max(s,a))\",centric=item,a=0.1");
    }
    pack("ffd:weight=sum(s*log(s))").fails(2, "item 1 (`cache`): `sum(s*log(s))` is not a number");
    pack("ffd:weight=sum(s^)").fails(2, "\n    sum(s^)\n          ^\n");
}

#[test]
fn constants_are_grids_and_a_formula_without_one_is_listed_once() {
    let sandbox = with_algorithms(
        "  A: { ffd: { weight: [prod, 'sum(s^p)', 'max(s)'], p: -0.1..0.2 step 0.1 } }\n  B: ffd-box:weight=\"sum(s^p)\",p=1..2\n",
    );
    let plan = sandbox.run("run m.yaml --dry-run").ok();
    let specs: Vec<&str> = plan
        .lines()
        .filter_map(|line| line.split_whitespace().next().filter(|word| word.starts_with("ffd")))
        .collect();
    let powers = ["-0.1", "0", "0.1", "0.2"].map(|p| format!("ffd:weight=\"sum(s^p)\",centric=item,p={p}"));
    assert_eq!(specs[1..5], powers);
    assert_eq!((specs.len(), specs[7]), (8, "ffd-box:box=4,weight=\"sum(s^p)\",p=2"));
}

#[test]
fn a_mistake_in_a_manifest_has_its_line() {
    for (entry, cause) in [
        (
            "weight: sum(s^^p)\n      p: 1",
            "line 8: in `weight`: expected a number, a name or `(`, found `^`\n    sum(s^^p)\n          ^",
        ),
        ("weight: sum(s^p)\n      p: [1, x]", "line 9: in `weight`: the constant `p` cannot be `x`"),
        ("weight: sum(s^2)\n      p: [1, 2]", "line 9: `ffd` has no parameter `p`"),
    ] {
        with_algorithms(&format!("  A:\n    ffd:\n      {entry}\n"))
            .run("run m.yaml --dry-run")
            .fails(2, cause);
    }
    with_algorithms("  A: ffd:weight=sqrt(a-max(s)),a=0.1\n")
        .run("run m.yaml --out out")
        .fails(2, "a_2d_60_1: item 0, counted from 0: `sqrt(a-max(s))` with a=0.1 is not");
}

#[test]
fn spacing_and_threads_change_no_byte_and_the_rows_can_be_replayed() {
    let sandbox = with_algorithms("  A: { bin-centric: { score: 'sum(s*r)+a*random()', a: [0.1, 1] } }\n");
    sandbox.run("run m.yaml --out one --jobs 1").ok();
    sandbox.edit("m.yaml", "sum(s*r)+a", "(sum( s * r )) + a ");
    sandbox.run("run m.yaml --out three --jobs 3").ok();
    assert_eq!(sandbox.files("one"), sandbox.files("three"));
    sandbox.run("recheck m.yaml one").ok();

    let row = &sandbox.records("one/outcomes.csv")[0];
    sandbox
        .run(&format!("replay m.yaml {} {} --bins {}", row["instance"], row["algorithm"], row["bins"]))
        .ok();
}

fn bins_by_instance(sandbox: &Sandbox, manifest: &str) -> Vec<String> {
    sandbox.run(&format!("run {manifest} --out out")).ok();
    sandbox
        .records("out/outcomes.csv")
        .iter()
        .map(|row| format!("{} {}", row["instance"], row["bins"]))
        .collect()
}

#[test]
fn one_file_runs_under_several_capacities() {
    let sandbox = Sandbox::new().with_copy("tests/cases/experiments", "");
    assert_eq!(bins_by_instance(&sandbox, "two-capacities.yaml"), ["c100/items 2", "c500/items 1"]);

    sandbox.write("or.txt", "1\nu3\n100.0 3 2\n60.5\n50\n40\n");
    for (sets, expected) in [
        (
            "{ paths: items.csv, capacity: { size: [60, 150] } }",
            ["capacity-150/items 1", "capacity-60/items 3"],
        ),
        (
            "{ paths: or.txt, capacity: { d1: [150.4, 150.5] } }",
            ["capacity-150.4/or/u3 2", "capacity-150.5/or/u3 1"],
        ),
    ] {
        sandbox.write(
            "m.yaml",
            format!("seed: 1\ninstances:\n  - files: {sets}\nalgorithms: {{ FF: first-fit }}\n"),
        );
        assert_eq!(bins_by_instance(&sandbox, "m.yaml"), expected);
    }
    sandbox.run("pack or.txt --capacity d2=7").fails(2, "there is no `d2`: the file has 1 dimension");
    sandbox.run("pack or.txt --capacity d1=55").fails(2, "line 4");
    sandbox.edit("two-capacities.yaml", "size: 500", "size: 100");
    sandbox.run("run two-capacities.yaml --dry-run").fails(2, "the instance `items` is listed twice");
}

#[test]
fn a_trace_is_told_that_times_are_not_modelled() {
    let sandbox = Sandbox::new().with_copy("tests/cases/experiments", "");
    let said = sandbox.run("run dyn.yaml --out out").stderr;
    assert!(said.contains("trace.csv: times are not modelled, such as those in `time`:"), "{said}");
    assert!(
        said.contains("azure.csv: times are not modelled, such as those in `starttime`, `endtime`:"),
        "{said}"
    );

    for (heading, is_time) in
        [("Arrival (s)", true), ("deletion_time", true), ("Department", false), ("uptime", false)]
    {
        let said = sandbox.run_with_input("pack - --capacity cpu=4", &format!("cpu,{heading}\n1,5\n")).stderr;
        assert_eq!(said.contains("times are not modelled"), is_time, "{heading}: {said}");
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn the_example_gives_funsearchs_published_figures() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("run --out out --data");
    command
        .arg(std::env::var_os("VECPACK_DATA").unwrap())
        .arg(project_file("experiments/examples/funsearch.yaml"));
    Outcome::from(command.output().unwrap()).ok();

    let rows = sandbox.records("out/results.csv");
    let total = |label: &str, column: &str| -> u32 {
        rows.iter()
            .filter(|row| row["class"] == "OR3" && row["label"] == label)
            .map(|row| row[column].parse::<u32>().unwrap())
            .sum()
    };
    assert_eq!([total("Best fit", "best"), total("FunSearch's OR rule", "best")], [4240, 4149]);
    assert_eq!([total("Search", "lower_bound"), total("Search", "best")], [4024, 4024]);
    let table = sandbox.read("out/tables/excess.md");
    assert!(table.contains("5.37") && table.contains("3.11"), "{table}");
}
