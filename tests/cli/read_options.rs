//! An option for reading means the same as a flag, as a key of a manifest, and as a method.

use vecpack::formats::{Missing, ReadOptions, parse};

use crate::sandbox::Sandbox;

const RECORDS: &str = r#"[{"cpu": 1}, {"cpu": null}, {"cpu": 0.0012345678901234567}]"#;

fn manifest(keys: &str) -> String {
    format!(
        "seed: 1\nalgorithms: {{ A: ffd }}\ninstances:\n  - files:\n      paths: items.json\n      {keys}\n"
    )
}

#[test]
fn the_same_options_give_the_same_items_in_every_front_end() {
    let sandbox = Sandbox::new().with("items.json", RECORDS);
    for (round_up, keep, items) in [(true, true, Some(3)), (true, false, Some(2)), (false, true, None)] {
        let options = ReadOptions::default().capacities("cpu=1000".parse().unwrap()).missing(Missing::Zero);
        let read = parse(RECORDS.as_bytes(), &options.round_up(round_up).keep_empty_records(keep));
        assert_eq!(read.ok().map(|workload| workload.instance().len()), items);

        let flags = [(round_up, " --round-up"), (keep, " --keep-empty-records")];
        let flags: String = flags.iter().filter_map(|&(is_on, flag)| is_on.then_some(flag)).collect();
        let packed =
            sandbox.run(&format!("pack items.json --capacity cpu=1000 --missing zero --format json{flags}"));
        let keys = format!(
            "capacity: {{ cpu: 1000 }}, missing: zero, round_up: {round_up}, keep_empty_records: {keep}"
        );
        sandbox.write("m.yaml", manifest(&format!("<<: {{ {keys} }}")));
        let run = sandbox.run("run m.yaml --out out");
        if let Some(items) = items {
            run.ok();
            assert_eq!(packed.json()["items"], items);
            assert_eq!(sandbox.records("out/instances.csv")[0]["items"], items.to_string());
        } else {
            packed.fails(2, "too many decimals to be added exactly up to 1000; round it, or give --round-up");
            run.fails(2, "round it, or give `round_up: true`");
        }
    }
}

#[test]
fn a_slip_among_the_keys_of_files_names_its_line() {
    for (key, cause) in [
        ("shet: a", "line 6: there is no key `shet`; did you mean `sheet`? Expected one of `folder`, "),
        ("where: [a=b, c]", "line 6: expected COLUMN=VALUE or COLUMN!=VALUE; found `c`"),
        ("input_format: xml", "line 6: unknown format `xml`"),
        ("round_up: 3", "line 6: `round_up` must be true or false"),
        ("invalid: x", "line 6: `invalid` must be a whole number"),
        ("sheet: 2024", "the file has no list or map at `2024`, which `sheet` names"),
    ] {
        Sandbox::new()
            .with("items.json", RECORDS)
            .with("m.yaml", manifest(key))
            .run("run m.yaml --dry-run")
            .fails(2, cause);
    }
}

#[test]
fn a_commands_own_options_stand_under_no_heading_of_the_input() {
    for (command, own) in [("verify", "--effort"), ("convert", "--keep-copies")] {
        let help = Sandbox::new().run(&format!("{command} -h")).ok();
        assert!(help.split_once("\nInput:\n").unwrap().0.contains(own), "{help}");
    }
}
