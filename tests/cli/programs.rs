//! External programs as equals of the built-in algorithms: grids, dependencies, giving up, and staying alive.
#![cfg(unix)]

use crate::sandbox::Sandbox;

const RUN: &str = "run m.yaml --out out --allow-external";
const APART: &str = "printf '2\\n1 0\\n1 1\\n'";
const TOGETHER: &str = "printf '1\\n2 0 1\\n'";

/// Twenty instances of two items that fit into one bin.
fn with_program(script: &str, definition: &str, entry: &str) -> Sandbox {
    let manifest = format!(
        "seed: 1
runs: 3
instances:
  - uniform: {{ dimensions: 1, items: 2, examples: 20, classes: {{ a: {{ capacity: 9000, demand: 1..4000 }} }} }}
programs:
  mine: {{ {definition} }}
algorithms:
  FFD: ffd
  Mine: {entry}
"
    );
    Sandbox::new().with("m.yaml", manifest).with("p.sh", script)
}

/// The runs of the program, by their bins or by their kind of failure.
fn tally(sandbox: &Sandbox) -> String {
    let mut runs = std::collections::BTreeMap::<String, u32>::new();
    for (file, column) in [("out/outcomes.csv", "bins"), ("out/failures.csv", "failure")] {
        let rows = if sandbox.path(file).exists() { sandbox.records(file) } else { Vec::new() };
        for row in rows.iter().filter(|row| row["algorithm"].starts_with("external:")) {
            *runs.entry(row[column].clone()).or_default() += row["runs"].parse::<u32>().unwrap();
        }
    }
    runs.iter().map(|(result, runs)| format!("{result}×{runs}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_grid_fills_the_command_and_can_be_tuned_and_replayed() {
    let script = format!("echo \"$1 $2\" >> seen; if [ \"$1\" = 0.5 ]; then {TOGETHER}; else {APART}; fi");
    let grid = "{ mine: { speed: 0..1 step 0.5, word: 'a, {seed}@b' } }";
    let sandbox = with_program(&script, "command: [sh, p.sh, '{speed}', '-{word}']", grid);
    sandbox.write("m.yaml", sandbox.read("m.yaml") + "tuning: { train: '*_1' }\n");
    sandbox.run(RUN).ok();
    let seen: std::collections::BTreeSet<_> = sandbox.read("seen").lines().map(str::to_owned).collect();
    assert_eq!(Vec::from_iter(seen), ["0 -a, {seed}@b", "0.5 -a, {seed}@b", "1 -a, {seed}@b"]);
    assert_eq!(tally(&sandbox), "1×20 2×40");
    assert!(sandbox.read("out/tables/m-tuning.csv").contains("speed=0.5"));

    let row = sandbox.records("out/results.csv").into_iter().find(|row| row["speed"] == "0.5").unwrap();
    assert_eq!([&row["family"], &row["word"], &row["best"]], ["external:mine", "a, {seed}@b", "1"]);
    let answer = sandbox.run("replay m.yaml a_1d_2_1 Mine --allow-external --format json").json();
    assert_eq!(answer["algorithm"], "external:mine:speed=0.5,word=\"a, {seed}@b\"");
}

#[test]
fn a_parameter_and_its_placeholder_need_each_other() {
    for (definition, entry, cause) in [
        (
            "command: [sh, p.sh, '{alpha}']",
            "{ mine: { alpah: 1 } }",
            "line 9: the command of `mine` has no `{alpah}`",
        ),
        ("command: [sh, p.sh, '{alpha}']", "[mine, 'mine:alpha=1']", "without a value for `{alpha}`"),
        ("command: [sh, p.sh, '{a}', '-b{beta}']", "mine:a=1", "without a value for `{beta}`"),
        ("command: [sh, p.sh, '{seed}']", "mine:seed=1", "`seed` cannot name a parameter"),
        ("command: [sh, p.sh, '{instance}'], persistent: true", "mine", "remove `{instance}`"),
        ("command: [sh, p.sh], files: 'data/*.txt'", "mine", "line 6: no file matches `data/*.txt`"),
    ] {
        with_program(APART, definition, entry).run(RUN).fails(2, cause);
    }
    let said =
        with_program(APART, "command: [sh, p.sh, '{print}']", "mine").run("run m.yaml --dry-run").stderr;
    assert!(said.contains("`mine` gets `{print}` as it is"), "{said}");
}

#[test]
fn an_edit_to_any_file_that_it_may_use_gives_new_numbers() {
    for (path, definition) in [
        ("helper.sh", "command: [sh, p.sh]"),
        ("lib/deep/helper.sh", "command: [sh, p.sh]"),
        ("rules/helper.txt", "command: [sh, p.sh], files: rules"),
        ("rules/helper.txt", "command: [sh, p.sh], files: '*/*.txt'"),
    ] {
        let sandbox = with_program(&format!(". ./{path}"), definition, "mine").with(path, APART);
        sandbox.run(RUN).ok();
        // Its rows need no journal, and a file that is no source changes nothing.
        std::fs::remove_dir_all(sandbox.path("out/.vecpack")).unwrap();
        sandbox.write("notes.md", "an idea");
        assert!(sandbox.run(RUN).stderr.contains("m: 0 runs computed, 40 reused"));

        sandbox.write(path, TOGETHER);
        let report = sandbox.run("report m.yaml --out out");
        match path.ends_with(".sh") {
            true => {
                assert!(report.stderr.contains(&format!("after the edit to `{path}`")), "{}", report.stderr)
            }
            false => report.fails(2, "has changed since"),
        }
        assert!(sandbox.run(RUN).stderr.contains("m: 20 runs computed, 20 reused"));
        assert_eq!(tally(&sandbox), "1×20");
    }
}

#[test]
fn so_does_an_edit_beside_a_linked_script_or_in_a_folder_that_the_command_names() {
    for command in ["[sh, link.sh]", "[env, LIBRARY=../code, sh, own.sh]"] {
        let script = ". ../code/helper.sh";
        let sandbox = with_program("", &format!("command: {command}"), "mine");
        for (path, content) in
            [("own/m.yaml", &*sandbox.read("m.yaml")), ("own/own.sh", script), ("code/p.sh", script)]
        {
            sandbox.write(path, content);
        }
        std::os::unix::fs::symlink("../code/p.sh", sandbox.path("own/link.sh")).unwrap();
        for (helper, expected) in [(APART, "2×20"), (TOGETHER, "1×20")] {
            sandbox.write("code/helper.sh", helper);
            sandbox.run("run own/m.yaml --out out --allow-external").ok();
            assert_eq!(tally(&sandbox), expected, "{command}");
        }
    }
}

#[test]
fn a_program_that_keeps_failing_is_given_up_with_its_traceback_on_any_threads() {
    let script = "echo >> starts; printf 'Traceback\\n  in line 3\\nZeroDivisionError\\n' >&2; exit 1";
    let sandbox = with_program(script, "command: [sh, p.sh, '{seed}']", "mine");
    let outcome = sandbox.run(&format!("{RUN} --jobs 3"));
    let traceback =
        "exit status: 1; ZeroDivisionError\n  | Traceback\n  |   in line 3\n  | ZeroDivisionError\n";
    assert!(outcome.stderr.contains("is given up after 6 failures") && outcome.stderr.contains(traceback));
    outcome.ok();
    assert_eq!((tally(&sandbox), sandbox.read("starts").len()), ("crash×6 skipped×54".to_owned(), 6));
    assert!(sandbox.read("out/failures.log").ends_with(traceback));
    sandbox.run("replay m.yaml a_1d_2_1 Mine --allow-external").fails(1, traceback);

    sandbox
        .run("run m.yaml --out strict --allow-external --strict --jobs 1")
        .fails(1, "60 runs of external programs failed");
    assert_eq!(sandbox.files("strict"), sandbox.files("out"));
    for shard in 0..2 {
        sandbox.run(&format!("run m.yaml --out {shard} --shard {shard}/2 --allow-external")).ok();
    }
    sandbox.run("merge 0 1 --out merged").ok();
    assert_eq!(sandbox.read("merged/failures.csv"), sandbox.read("out/failures.csv"));

    sandbox.write("p.sh", APART);
    sandbox.run(&format!("{RUN} --strict")).ok();
    assert!(!sandbox.path("out/failures.log").exists());
}

#[test]
fn one_that_fails_now_and_then_makes_each_of_its_runs_once() {
    let script = format!("echo $1 >> seeds; [ $(($1 % 2)) = 0 ] || exit 1; {APART}");
    let sandbox = with_program(&script, "command: [sh, p.sh, '{seed}']", "mine");
    sandbox.run(&format!("{RUN} --strict")).fails(1, "of external programs failed");
    let seeds: Vec<u32> = sandbox.read("seeds").lines().map(|seed| seed.parse().unwrap()).collect();
    let even = seeds.iter().filter(|&seed| seed % 2 == 0).count();
    assert_eq!(tally(&sandbox), format!("2×{even} crash×{}", 60 - even));
    assert_eq!(seeds.len(), 60);
}

const PERSISTENT: &str = "command: [sh, p.sh], persistent: true, randomised: true, timeout: 20s";

/// Answers each request with two bins, after it has done `before`.
fn server(before: &str) -> String {
    format!(
        r#"echo >> starts; echo "a library's banner"; id=0
        answer() {{ printf '{{"id": %s, "bins": %s}}\n' $id "$1"; }}
        while read -r request; do id=$((id + 1)); {before}; answer '[[0], [1]]'; done
        echo >> ends"#
    )
}

#[test]
fn a_persistent_program_gets_all_runs_of_a_grid_and_each_instance_when_it_changes() {
    let sandbox =
        with_program(&server("echo \"$request\" >> requests"), PERSISTENT, "{ mine: { a: [0.5, fast] } }");
    sandbox.run(&format!("{RUN} --jobs 1")).ok();
    assert_eq!(
        (tally(&sandbox), sandbox.read("starts"), sandbox.read("ends")),
        ("2×120".into(), "\n".into(), "\n".into())
    );

    let requests: Vec<serde_json::Value> =
        sandbox.read("requests").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(requests.iter().filter(|request| request.get("items").is_some()).count(), 20);
    let first = &requests[0];
    assert_eq!(first["capacities"], serde_json::json!([9000]));
    assert!(
        first["version"] == 1 && first["id"] == 1 && first["seed"].is_u64() && first["items"][1][0].is_u64()
    );
    assert!(first["parameters"]["a"] == 0.5 && requests[3]["parameters"]["a"] == "fast");
}

#[test]
fn whatever_goes_wrong_in_one_answer_costs_only_that_run() {
    for (fault, expected) in [
        ("sleep 600", "2×59 timeout×1"),
        ("printf '{\"id\": 7, \"bi'; kill -9 $$", "2×59 crash×1"),
        ("printf '{\"id\": 7, \"bi'; exit 0", "2×59 crash×1"),
        ("sleep 600 & exit 3", "2×59 crash×1"),
        ("cat /dev/zero", "2×59 invalid×1"),
        ("cat /dev/zero >&2", "2×59 invalid×1"),
        ("answer '[[0]]'", "2×59 invalid×1"),
        ("answer '[[0, 1, 1]]'", "2×59 invalid×1"),
        ("echo \"{'id': 7, 'bins': [[0], [1]]}\"", "2×59 invalid×1"),
        ("echo '{\"bins\": [[0], [1]]}'", "2×59 invalid×1"),
        // These do no harm: debugging, a second answer, and leaving between two runs.
        ("echo 3; echo [9000]; echo \"{'a': 1}\"; echo '{\"step\": 1}'; printf ...", "2×60"),
        ("answer '[[0, 1]]'", "1×1 2×59"),
        ("answer '[[0, 1]]'; exit 0", "1×1 2×59"),
    ] {
        let script = server(&format!("if [ $id = 7 ] && mkdir once 2>/dev/null; then {fault}; fi"));
        let definition =
            if fault == "sleep 600" { PERSISTENT.replace("20s", "2s") } else { PERSISTENT.into() };
        let sandbox = with_program(&script, &definition, "mine");
        sandbox.run(&format!("{RUN} --jobs 1")).ok();
        assert_eq!(tally(&sandbox), expected, "{fault}");
    }
}

#[test]
fn a_program_that_never_reads_a_large_request_times_out() {
    let sandbox =
        with_program("echo [[0]]; sleep 600", "command: [sh, p.sh], persistent: true, timeout: 1s", "mine");
    sandbox.edit("m.yaml", "items: 2, examples: 20", "items: 50000, examples: 1");
    assert!(sandbox.run(RUN).stderr.contains("and must be flushed; the last line was `[[0]]`"));
}

fn case(manifest: &str) -> (Sandbox, String) {
    let sandbox = Sandbox::new().with_copy("tests/cases/experiments", "");
    let outcome = sandbox.run(&format!("run {manifest} --out out --allow-external"));
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    (sandbox, outcome.stderr)
}

#[test]
#[ignore = "needs python3"]
fn python_programs_import_crash_and_take_grids() {
    let (sandbox, _) = case("stale-import.yaml");
    let before = sandbox.read("out/outcomes.csv");
    sandbox.edit("score.py", "return max(", "return -max(");
    sandbox.run("run stale-import.yaml --out out --allow-external").ok();
    assert_ne!(sandbox.read("out/outcomes.csv"), before);

    let (sandbox, said) = case("crash.yaml");
    assert!(
        said.contains("  | Traceback (most recent call last):") && said.contains("  | ZeroDivisionError")
    );
    assert_eq!(tally(&sandbox), "crash×6 skipped×54");

    let (sandbox, _) = case("program-grid.yaml");
    assert_eq!(sandbox.read("out/outcomes.csv").matches("external:idea:alpha=2,").count(), 12);
}
