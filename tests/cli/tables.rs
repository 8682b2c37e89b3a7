//! Price lists and inventories after the layouts of real ones, in `tests/cases/tables/`.

use crate::sandbox::Sandbox;

fn sandbox() -> Sandbox {
    Sandbox::new().with_copy("tests/cases/tables", "")
}

/// Checks one field of the answer, and that a note has these words.
#[track_caller]
fn check(arguments: &str, (field, expected): (&str, f64), note: &str) {
    let answer = sandbox().run(&format!("pack {arguments} --format json")).json();
    assert_eq!(answer[field].as_f64(), Some(expected), "{answer}");
    assert!(answer["notes"].to_string().contains(note), "{answer}");
}

#[test]
fn vpsolvers_files_keep_their_costs_and_supplies() {
    check("mvp-minus-two.mvp", ("cost", 9.0), "[]");
    check("vbp-free-layout.vbp", ("bins", 2.0), "read in order");
    check("mvp-one-type.mvp", ("cost_bound", 21.0), "[]");

    // One type in unlimited supply stays a problem for every algorithm.
    let sandbox = sandbox();
    let answer = sandbox.run("pack mvp-one-type.mvp -a ffd --format json").ok();
    sandbox.write("answer.json", &answer);
    assert!(sandbox.run("verify mvp-one-type.mvp answer.json").ok().contains("3 bins, at a cost of 21"));
    sandbox.edit("answer.json", "\"cost\": 21", "\"cost\": 3");
    sandbox.run("verify mvp-one-type.mvp answer.json").fails(1, "its bins cost 21");
    assert!(sandbox.run("pack mvp-one-type.mvp --certificate proof.json").ok().contains("21, verified"));
    assert!(sandbox.run("verify mvp-one-type.mvp proof.json").ok().contains("costs at least 21"));
}

#[test]
fn a_type_without_a_price_is_left_out() {
    check("gpu-vms.csv --bins blank-price.csv --missing zero", ("cost", 1.2), "(line 4) without a price");
    check("cpu-vms.csv --bins per-hour.csv", ("cost", 1.48), "(line 4) without a price");
    let too_small = sandbox().run("pack sized-vms.csv --bins one-of.csv --missing zero");
    too_small.fails(1, "left out 1 row (line 3) without a price");
}

#[test]
fn slurms_accounts_are_read_as_sacct_prints_them() {
    check("sacct.txt --capacity ReqCPUS=32,ReqMem=128G", ("bins", 1.0), "names from `JobID`");
    check(
        "sacct-cut-steps.txt --capacity AllocCPUS=32",
        ("bins", 1.0),
        "4 rows (lines 4, 5, 7, 8) of job steps",
    );
    check(
        "sacct-pending-array.txt --capacity ReqCPUS=32,ReqMem=64G",
        ("bins", 26.0),
        "an item for each task",
    );
}

#[test]
fn a_workbooks_cells_mean_what_the_sheet_shows() {
    check("xlsx-merged.xlsx --capacity cpu=4 --apart-column group", ("bins", 3.0), "names from");
    check("xlsx-dates.xlsx --capacity cpu=4 --apart-column day", ("bins", 1.0), "names from");
    check("xlsx-dates.xlsx --capacity cpu=4 --where day=2026-03-01", ("items", 1.0), "left out 3 rows");
    let errors = "pack xlsx-error-rule.xlsx --capacity cpu=4 --apart-column group";
    sandbox()
        .run(errors)
        .fails(2, "`#N/A` is an error of the spreadsheet; fill it in, or give --missing zero");
    check(
        &format!("{} --missing zero", &errors[5..]),
        ("bins", 1.0),
        "a missing value counts as zero in 4 rows",
    );
}

#[test]
fn json_and_yaml_of_other_tools_are_read_or_explained() {
    check("cpu-vms.csv --bins wrapped.json", ("cost", 1.48), "under `server_types`");
    check("durations.json --capacity seconds=10", ("bins", 2.0), "names from");
    sandbox()
        .run("pack scenario.yaml --capacity cpu=8")
        .fails(2, "the only YAML that can be packed is Kubernetes");
}
