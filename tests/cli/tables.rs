//! Price lists and inventories after the layouts of real ones, in `tests/cases/tables/`.

use serde_json::json;

use crate::sandbox::Sandbox;

fn sandbox() -> Sandbox {
    Sandbox::new().with_copy("tests/cases/tables", "")
}

/// Checks one field of the answer, and that a note has these words.
#[track_caller]
fn check(arguments: &str, (field, expected): (&str, f64), note: &str) -> serde_json::Value {
    let answer = sandbox().run(&format!("pack {arguments} --format json")).json();
    assert_eq!(answer[field].as_f64(), Some(expected), "{answer}");
    assert!(answer["notes"].to_string().contains(note), "{answer}");
    answer
}

/// Expects a question, and gives the answer of `pack` with each of the options that it suggests.
#[track_caller]
fn answers_to_question(sandbox: &Sandbox, arguments: &str) -> Vec<(String, serde_json::Value)> {
    let question = sandbox.run(&format!("pack {arguments}"));
    let options: Vec<String> =
        question.stderr.lines().filter_map(|it| it.strip_prefix("  ")).map(str::to_owned).collect();
    question.fails(2, ". Add ");
    let answer = |option: String| {
        let command = format!("\"$0\" pack {arguments} --format json {option}");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &command, env!("CARGO_BIN_EXE_vecpack")])
            .current_dir(sandbox.path(""))
            .output()
            .unwrap();
        (option, serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{command}: {output:?}")))
    };
    options.into_iter().map(answer).collect()
}

#[test]
fn columns_are_paired_by_what_they_mean() {
    for (arguments, expected, note) in [
        ("cpu-vms.csv --bins vcpu-prices.csv", ("cost", 1.0), "`cpu` is the column `vCPUs`"),
        ("fat-vms.csv --bins ram-prices.csv", ("cost", 0.6), "`memory` is the column `RAM (GiB)`"),
        ("gpu-pods.yaml --bins gpu-prices.csv", ("cost", 4.8), "`nvidia.com/gpu` is the column `gpu`"),
        ("tiny-pods.yaml --bins maxpods.csv", ("cost", 1.8), "`pods` is the column `max_pods`"),
        ("rack-vms.csv --bins rack-hosts.csv", ("bins", 1.0), "ignoring `rack`, `vlan`"),
        ("rv-vinfo.csv --bins rv-vhost.csv", ("bins", 1.0), "`CPUs` is the column `# Cores`"),
        (
            "rv-vinfo.csv --bins rv-vhost.csv --reserve cpu=16",
            ("bins", 2.0),
            "maintenance or cordoned: `reed`",
        ),
        ("pve-vms.json --bins pve-nodes.json", ("bins", 1.0), "`cpu`, `mem`, `uptime`"),
        ("milli-pods.csv --bins with-giant.csv", ("cost", 0.1), "`cpu` is the column `cpu_milli`"),
        ("cpu-vms.csv --bins hourly.csv", ("cost", 1.48), "costs from `On Demand`"),
        ("cpu-vms.csv --bins vcpu-words.csv", ("cost", 1.0), "costs from `price`"),
        ("cuts.csv --bins rack.csv --cost-column length", ("cost", 800.0), "costs from `length`"),
        ("instances.csv --capacity core=64,memory=128", ("bins", 4.0), "counts from `nb_instances`"),
        ("partname.csv --capacity length=2400", ("bins", 3.0), "names from `part name`"),
        ("metric.csv --capacity length=1500mm", ("bins", 2.0), "counts from `qty`"),
        ("secs.csv --capacity duration=320s", ("bins", 2.0), "names from `name`"),
        ("mhz.csv --capacity cpu=10150,memory=32Gi", ("bins", 7.0), "in its column's unit"),
        ("rvtools-db-names.xlsx --capacity vInfoCPUs=64,vInfoMemory=256Gi", ("bins", 2.0), "is in MiB"),
    ] {
        assert_eq!(check(arguments, expected, note)["unchecked"], json!([]), "{arguments}");
    }
}

#[cfg(unix)]
#[test]
fn each_option_that_a_question_suggests_gives_an_answer_and_the_first_the_right_one() {
    let sandbox = sandbox()
        .with(
            "odd.csv",
            "name,\"Cores, it's\",vCPUs,CPU cores,memory,\"a $(price)\",b price\nx,1,8,4,32Gi,1,2\n",
        )
        .with("rate.csv", "name,cpu,memory,rate\nx,8,32Gi,0.5\n");
    for (arguments, option, (field, expected)) in [
        ("shares.csv --bins share-nodes.csv", "--resources cpu_milli,num_gpu=gpu", ("bins", 3.0)),
        ("sized-vms.csv --bins bare-prices.csv", "--bins-unit memory=Gi", ("cost", 0.37)),
        ("bare-vms.csv --bins simple-prices.csv", "--unit memory=Gi", ("cost", 1.11)),
        ("bare-vms.csv --capacity cpu=8,memory=32Gi", "--unit memory=Gi", ("bins", 3.0)),
        ("cpu-vms.csv --bins regions.csv", "--bins-where Region=north", ("cost", 1.48)),
        ("cpu-vms.csv --bins rate.csv", "--cost-column rate", ("cost", 2.0)),
        ("cpu-vms.csv --bins odd.csv --resources cpu=vCPUs", "--cost-column 'a $(price)'", ("cost", 4.0)),
        ("cpu-vms.csv --bins odd.csv --cost-column b_price", "--resources cpu=vCPUs,memory", ("cost", 8.0)),
    ] {
        let answers = answers_to_question(&sandbox, arguments);
        assert_eq!((answers[0].0.as_str(), answers[0].1[field].as_f64()), (option, Some(expected)));
    }
}

#[test]
fn what_was_not_checked_stands_under_the_verdict() {
    let (sandbox, files) = (sandbox(), "gpu-vms.csv --bins simple-prices.csv");
    let outcome = sandbox.run(&format!("pack {files}"));
    assert!(outcome.stderr.ends_with("note: not checked: the column `gpu`\n"));
    assert!(outcome.ok().starts_with("Cost         0.20, verified\nNot checked  the column `gpu`\n"));

    sandbox.run(&format!("pack {files} --out answer.json")).ok();
    let verify = "verify gpu-vms.csv answer.json --bins simple-prices.csv";
    assert!(sandbox.run(verify).ok().ends_with("at a cost of 0.20\nNot checked: the column `gpu`\n"));
    let verdict = sandbox.run(&format!("{verify} --format json")).json();
    assert_eq!((&verdict["valid"], &verdict["unchecked"]), (&json!(true), &json!(["the column `gpu`"])));
    let failure = sandbox.run(&format!("{verify} --format json --reserve cpu=1"));
    assert!(failure.stdout.contains("\"valid\": false"));
    failure.fails(1, "over capacity");

    let pods = check(
        "tiny-pods.yaml --bins simple-prices.csv",
        ("cost", 0.2),
        "not checked: the limit on the `pods`",
    );
    assert_eq!(pods["unchecked"].as_array().unwrap().len(), 1);
    let left_out = check(&format!("{files} --where name=elm"), ("cost", 0.1), "left out 1 row");
    assert_eq!(left_out["unchecked"], json!([]));
}

#[test]
fn the_answer_shows_the_columns_and_their_units() {
    let (sandbox, pack) = (sandbox(), "pack fat-vms.csv --bins ram-prices.csv");
    assert!(sandbox.run(pack).ok().contains("memory in Gi   RAM (GiB) in Gi"));
    let columns = &sandbox.run(&format!("{pack} --format json")).json()["columns"][1];
    assert_eq!(
        (&columns["items"]["heading"], &columns["bins"]),
        (&json!("memory"), &json!({"heading": "RAM (GiB)", "unit": "Gi"}))
    );
    assert!(sandbox.run("pack partname.csv --capacity length=2400").ok().contains("left rail"));
    let named = "pack cpu-vms.csv --bins regions.csv --bins-name-column Region";
    assert!(sandbox.run(named).ok().contains("north#4"));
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
