#![cfg(unix)]

use crate::sandbox::{Sandbox, project_file, signal, wait_until};

/// Instance `a` fits into one bin and `b` needs two.
fn with_program(script: &str, settings: &str) -> Sandbox {
    let manifest = format!(
        "seed: 1
runs: 3
instances:
  - files: {{ paths: '*.bpp' }}
programs:
  mine: {{ {settings} }}
algorithms: {{ FFD: ffd, Mine: mine }}
tables:
  totals: {{ kind: totals }}
  wins: {{ kind: wins }}
figures:
  profile: {{ kind: profile }}
"
    );
    Sandbox::new()
        .with("m.yaml", manifest)
        .with("a.bpp", "2\n10\n5\n5\n")
        .with("b.bpp", "2\n10\n6\n6\n")
        .with("p.sh", script)
}

const RUN: &str = "run m.yaml --out out --allow-external";
const PLAIN: &str = "command: [sh, p.sh]";
const TWO_BINS: &str = "printf '2\\n1 0\\n1 1\\n'";

#[test]
fn programs_run_only_when_allowed_and_without_a_shell() {
    let sandbox =
        with_program(&format!("echo \"$1\" > seen; {TWO_BINS}"), "command: [sh, p.sh, '$(touch hacked); *']");
    sandbox.run("run m.yaml --dry-run").ok();
    sandbox.run("run m.yaml --out out").fails(2, "if you trust them, add --allow-external");
    sandbox.run("replay m.yaml a external:mine").fails(2, "add --allow-external");
    assert!(!sandbox.path("seen").exists());
    sandbox.run(RUN).ok();
    assert_eq!(sandbox.read("seen"), "$(touch hacked); *\n");
    assert!(sandbox.read("out/outcomes.csv").contains("a,external:mine,2,1,1"));
    with_program("", "command: [no-such-program]").run(RUN).fails(2, "there is no program `no-such-program`");
}

#[test]
fn a_failure_is_recorded_and_shown_but_never_counted() {
    for (script, settings, recorded) in [
        ("sleep 600", "command: [sh, p.sh], timeout: 100ms", "timeout,1,no answer in 100ms"),
        (&format!("{TWO_BINS}; echo oops >&2; exit 3"), PLAIN, "crash,1,exit status: 3; oops"),
        ("echo nonsense", PLAIN, "invalid,1,\"line 1: `nonsense` is not a whole number"),
        ("printf '1\\n1 0\\n'", PLAIN, "invalid,1,item 1 is in no bin"),
    ] {
        let sandbox = with_program(script, settings);
        sandbox.run(RUN).ok();
        assert!(
            sandbox.read("out/failures.csv").contains(&format!("a,external:mine,{recorded}")),
            "{}",
            sandbox.read("out/failures.csv")
        );
        assert!(!sandbox.read("out/outcomes.csv").contains("mine"));
        assert!(sandbox.read("out/README.md").contains("Runs that gave no valid packing"));
        assert!(
            sandbox
                .read("out/tables/totals.csv")
                .ends_with("\nFFD,3,Left out because no run gave a packing: Mine.\n")
        );
    }
}

#[test]
fn an_instance_with_a_failure_leaves_the_comparison_until_the_program_is_mended() {
    let sandbox = with_program("printf '1\\n2 0 1\\n'", PLAIN);
    sandbox.run(RUN).ok();
    assert!(
        sandbox.read("out/failures.csv").contains("b,external:mine,invalid,1,line 2: bin 0 is over capacity")
    );
    assert!(sandbox.read("out/tables/totals.csv").ends_with("\nMine,1,This covers 1 of 2 instances.\n"));
    sandbox.write("p.sh", TWO_BINS);
    sandbox.run(RUN).ok();
    assert!(sandbox.read("out/tables/totals.csv").ends_with("\nFFD,3\nMine,4\n"));
    assert!(!sandbox.path("out/failures.csv").exists());
}

#[test]
fn a_program_may_answer_in_a_file_and_gets_a_seed_for_each_run() {
    let sandbox = with_program(
        &format!("echo $2 >> seeds; {TWO_BINS} > $1"),
        "command: [sh, p.sh, '{output}', '{seed}']",
    );
    sandbox.run(RUN).ok();
    assert!(sandbox.read("out/outcomes.csv").contains("a,external:mine,2,3,1"));
    assert_eq!(sandbox.read("seeds").lines().collect::<std::collections::HashSet<_>>().len(), 6);
}

#[test]
#[cfg(target_os = "linux")]
fn however_vecpack_ends_the_programs_end_too_with_all_that_they_started() {
    for (name, status) in [("INT", Some(130)), ("TERM", Some(130)), ("KILL", None)] {
        let sandbox = with_program("sleep 600 & echo $! > new; mv new pid; wait", PLAIN);
        let child = sandbox.command(&format!("{RUN} --jobs 1")).spawn().unwrap();
        wait_until(|| sandbox.path("pid").exists());
        signal(&child, name);
        assert_eq!(child.wait_with_output().unwrap().status.code(), status);
        let status = format!("/proc/{}/stat", sandbox.read("pid").trim());
        wait_until(|| std::fs::read_to_string(&status).map_or(true, |fields| fields.contains(") Z ")));
    }
}

#[test]
fn a_run_under_nohup_survives_a_hangup() {
    let sandbox =
        with_program(&format!("touch started; until [ -e go ]; do sleep 0.01; done; {TWO_BINS}"), PLAIN);
    let mut nohup = std::process::Command::new("nohup");
    nohup.arg(env!("CARGO_BIN_EXE_vecpack")).args(RUN.split(' ')).current_dir(sandbox.path(""));
    let child =
        nohup.stdout(std::process::Stdio::piped()).stderr(std::process::Stdio::piped()).spawn().unwrap();
    wait_until(|| sandbox.path("started").exists());
    signal(&child, "HUP");
    sandbox.write("go", "");
    crate::sandbox::Outcome::from(child.wait_with_output().unwrap()).ok();
}

#[test]
#[ignore = "needs python3"]
fn the_recipe_for_an_external_program_works() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("run --out out --allow-external");
    crate::sandbox::Outcome::from(command.arg(project_file("data/examples/external.yaml")).output().unwrap())
        .ok();
    assert_eq!(sandbox.read("out/outcomes.csv").matches("external:largest-share").count(), 10);
}
