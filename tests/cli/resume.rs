//! The journal: interrupted runs, and what is reused.

use crate::run::SMALL;
use crate::sandbox::{Outcome, Sandbox, signal, wait_until};

const JOURNAL: &str = "out/.vecpack/journal";

/// Long enough to be caught in the middle.
fn longer() -> Sandbox {
    let manifest = SMALL
        .replace("runs: 20", "runs: 400")
        .replace("items: 60", "items: 500")
        .replace("examples: 2", "examples: 40");
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run("run m.yaml --out whole").ok();
    sandbox
}

fn journal_lines(sandbox: &Sandbox) -> usize {
    std::fs::read(sandbox.path(JOURNAL))
        .map_or(0, |bytes| bytes.iter().filter(|&&byte| byte == b'\n').count())
}

/// What a run says that it did.
fn work(sandbox: &Sandbox, flags: &str) -> String {
    let outcome = sandbox.run(&format!("run m.yaml --out out {flags}"));
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    outcome.stderr.trim().trim_start_matches("m: ").to_owned()
}

#[test]
#[cfg(unix)]
fn a_run_killed_at_several_points_ends_with_the_same_bytes() {
    let sandbox = longer();
    for (lines, name) in [(1, "KILL"), (40, "INT"), (120, "KILL"), (250, "TERM")] {
        let child = sandbox.command("run m.yaml --out out --jobs 1").spawn().unwrap();
        wait_until(|| journal_lines(&sandbox) >= lines);
        signal(&child, name);
        assert!(!child.wait_with_output().unwrap().status.success());
        assert!(!sandbox.path("out/outcomes.csv").exists());
    }
    assert!(work(&sandbox, "").contains("reused"));
    assert!(sandbox.files("out") == sandbox.files("whole"));
}

#[test]
#[cfg(unix)]
fn a_full_disk_damages_nothing_and_the_run_carries_on() {
    let sandbox = longer();
    let manifest = sandbox.read("m.yaml");
    sandbox.write("m.yaml", SMALL);
    work(&sandbox, "");
    let earlier = sandbox.files("out");
    sandbox.write("m.yaml", manifest);
    // Files may not grow past 8 kB, and writes beyond that fail as on a full disk.
    let mut limited = std::process::Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 16; exec \"$0\" run m.yaml --out out",
        env!("CARGO_BIN_EXE_vecpack"),
    ]);
    Outcome::from(limited.current_dir(sandbox.path("")).output().unwrap())
        .fails(2, "journal: cannot be written");
    assert!(sandbox.files("out") == earlier);
    assert!(work(&sandbox, "").contains("reused"));
    assert!(sandbox.files("out") == sandbox.files("whole"));
}

#[test]
fn only_what_is_new_or_changed_is_computed() {
    let files = "  - files: { paths: own.bpp }\nalgorithms:";
    let manifest = SMALL.replace("algorithms:", files);
    let sandbox = Sandbox::new().with("m.yaml", &manifest).with("own.bpp", "2\n10\n5\n5\n");
    assert_eq!(work(&sandbox, ""), "215 runs computed");
    sandbox.write(
        "m.yaml",
        format!("# A remark\n{}", manifest.replace("[2, 3]", "[3, 2]").replace("[1, 2]", "[2, 1]")),
    );
    assert_eq!(work(&sandbox, ""), "0 runs computed, 215 reused");
    sandbox.write("m.yaml", manifest.replace("[ffd-box,", "[l2, ffd-box,"));
    assert_eq!(work(&sandbox, ""), "5 runs computed, 215 reused");
    sandbox.write("own.bpp", "2\n10\n5\n6\n");
    assert_eq!(work(&sandbox, ""), "44 runs computed, 176 reused");
    assert!(sandbox.read("out/outcomes.csv").contains("own,l2:k=1,2,1"));
    assert_eq!(work(&sandbox, "--fresh"), "220 runs computed");
}

#[test]
fn a_damaged_line_or_another_builds_journal_is_not_trusted() {
    let sandbox = Sandbox::new().with("m.yaml", SMALL);
    work(&sandbox, "--jobs 1");
    let (expected, journal) = (sandbox.files("out"), sandbox.read(JOURNAL));
    sandbox.remove("out/outcomes.csv");
    sandbox.write(JOURNAL, journal.replacen(":1\n", "0:1\n", 1));
    assert_eq!(work(&sandbox, ""), "1 run computed, 171 reused");
    sandbox.remove("out/outcomes.csv");
    sandbox.write(JOURNAL, journal.replacen('\n', "0\n", 1));
    assert_eq!(work(&sandbox, ""), "172 runs computed");
    assert!(sandbox.files("out") == expected);
}

#[test]
fn a_second_run_into_the_same_folder_is_refused() {
    let sandbox = Sandbox::new().with("m.yaml", SMALL.replace("runs: 20", "runs: 10000000"));
    let mut first = sandbox.command("run m.yaml --out out --jobs 1").spawn().unwrap();
    wait_until(|| journal_lines(&sandbox) > 0);
    let second = sandbox.run("run m.yaml --out out");
    first.kill().and_then(|()| first.wait()).unwrap();
    second.fails(2, "another vecpack is writing to this folder");
}
