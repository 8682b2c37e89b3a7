//! Commands replace and remove only what vecpack wrote.

use crate::run::SMALL;
use crate::sandbox::Sandbox;

const RUN: &str = "run m.yaml --out out";
const FIGURE: &str = "figures:\n  gaps: { kind: gaps }\n";

#[test]
fn foreign_files_stop_every_command_before_it_computes_until_it_is_forced() {
    let foreign = ["README.md", "index.html", "report.tex", "groups.csv", "tables/counts.tex", "origin.json"];
    for command in [RUN, "run m.yaml --out out --dry-run", "merge s0 s1 --out out"] {
        let sandbox = Sandbox::new().with("m.yaml", SMALL);
        (0..2)
            .for_each(|shard| _ = sandbox.run(&format!("run m.yaml --out s{shard} --shard {shard}/2")).ok());
        for name in foreign.iter().chain(&["failures.csv", "tables/mine.tex"]) {
            sandbox.write(&format!("out/{name}"), "mine");
        }
        let outcome = sandbox.run(command);
        assert!(
            foreign.iter().all(|name| outcome.stderr.contains(&format!("\n  out/{name}\n"))),
            "{}",
            outcome.stderr
        );
        assert!(!outcome.stderr.contains("computed") && !sandbox.path("out/.vecpack").exists());
        outcome.fails(2, "would replace 6 files that vecpack did not write");
        assert!(sandbox.files("out").values().all(|content| content == "mine"));

        sandbox.run(&format!("{command} --force")).ok();
        assert_eq!(sandbox.read("out/README.md") == "mine", command.contains("--dry-run"));
        assert_eq!([sandbox.read("out/failures.csv"), sandbox.read("out/tables/mine.tex")], ["mine"; 2]);
    }
}

#[test]
fn a_users_file_with_the_name_of_one_that_is_not_needed_is_neither_read_nor_removed() {
    let sandbox = Sandbox::new().with("m.yaml", SMALL.split_once("categories:").unwrap().0);
    let names = ["out/groups.csv", "out/failures.csv", "out/agreement.csv", "out/log-tables.json"];
    names.iter().for_each(|name| sandbox.write(name, "algorithm,team\nffd,ours\n"));
    sandbox.run(RUN).ok();
    sandbox.run("report m.yaml --out out").ok();
    assert!(names.iter().all(|name| sandbox.read(name) == "algorithm,team\nffd,ours\n"));
}

#[test]
fn an_input_is_never_replaced() {
    let manifest = "seed: 1\ninstances: [files: { paths: instances.csv, capacity: { cpu: 4 } }]\nalgorithms: { F: ffd }\n";
    let sandbox = Sandbox::new()
        .with("m.yaml", manifest)
        .with("instances.csv", "cpu\n1\n")
        .with("a.svg", "2\n10\n5\n5\n");
    sandbox.write("small.yaml", SMALL);
    sandbox.write("own/report.tex", "mine");
    let before = sandbox.files("");
    for command in [
        "run m.yaml --out .",
        "run m.yaml --out . --force",
        "run m.yaml --out page --outcomes ./own/.. --force",
        "run m.yaml --out own --templates own --force",
        "replay m.yaml instances ffd --out instances.csv",
        "replay m.yaml instances ffd --out m.yaml",
        "generate small --manifest small.yaml --out small.yaml",
        "pack a.svg --plot a.svg",
    ] {
        sandbox.run(command).fails(2, "is never replaced");
        assert!(sandbox.files("") == before, "{command}");
    }
}

#[test]
fn our_obsolete_files_go_but_one_that_the_user_has_edited_stays() {
    let sandbox = Sandbox::new().with("m.yaml", format!("{SMALL}{FIGURE}"));
    sandbox.run(&format!("{RUN} --pdf")).ok();
    sandbox.write("out/tables/counts.tex", sandbox.read("out/tables/counts.tex") + "% tuned for my paper\n");
    sandbox.run(RUN).fails(2, "\n  out/tables/counts.tex\n");
    sandbox.run("report m.yaml --out out").fails(2, "\n  out/tables/counts.tex\n");

    sandbox.write(
        "m.yaml",
        format!("{SMALL}{FIGURE}")
            .replace("counts:", "renamed:")
            .replace("gaps:", "other:")
            .replace("seed: 3", "seed: 4"),
    );
    sandbox.run(RUN).fails(0, "removed 8 files of an earlier report");
    assert!(sandbox.read("out/tables/counts.tex").ends_with("% tuned for my paper\n"));
    sandbox.remove("out/tables/counts.tex");
    ["other", "other.column"].iter().for_each(|kept| sandbox.remove(&format!("out/figures/{kept}.pdf")));
    sandbox.run("run m.yaml --out fresh").ok();
    assert!(sandbox.files("out") == sandbox.files("fresh"));

    sandbox.run(&format!("{RUN} --shard 0/2")).ok();
    assert!(!sandbox.path("out/README.md").exists());
    sandbox.run("report m.yaml --out out").fails(2, "they are only shard 0/2");
}

#[test]
fn an_inventory_cannot_point_out_of_its_folder() {
    let sandbox = Sandbox::new().with("m.yaml", SMALL);
    sandbox.run(RUN).ok();
    sandbox.write("copy.md", sandbox.read("out/README.md"));
    sandbox.edit("out/.vecpack/files", " README.md", " ../copy.md");
    sandbox.run(&format!("{RUN} --force")).ok();
    assert!(sandbox.path("copy.md").exists());
}

#[test]
fn reproduce_leaves_another_projects_report_alone() {
    let sandbox =
        Sandbox::new().with("report/README.md", "mine").with("experiments/mine.yaml", "not a manifest");
    let outcome = sandbox.run("reproduce");
    assert!(outcome.stderr.contains("copies built into vecpack") && !outcome.stderr.contains("computed"));
    outcome.fails(2, "\n  ./report/README.md\n");
    assert_eq!(sandbox.files("").len(), 2);
}

#[test]
fn new_replaces_only_its_own_schema() {
    let sandbox = Sandbox::new().with("manifest.schema.json", "{\"title\": \"mine\"}");
    sandbox.run("new a.yaml").fails(2, "manifest.schema.json exists already");
    assert_eq!(sandbox.files("").len(), 1);
    sandbox.run("new a.yaml --force").ok();
    sandbox.run("new b.yaml").ok();
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_folder_that_cannot_be_locked_gets_a_note() {
    let no_locks = "#include <errno.h>\nint flock(int file, int how) { errno = ENOLCK; return -1; }\n";
    let sandbox = Sandbox::new().with("m.yaml", SMALL).with("no_locks.c", no_locks);
    let mut compiler = std::process::Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o", "no_locks.so", "no_locks.c"]).current_dir(sandbox.path(""));
    assert!(compiler.status().unwrap().success());
    let output = sandbox.command(RUN).env("LD_PRELOAD", sandbox.path("no_locks.so")).output().unwrap();
    crate::sandbox::Outcome::from(output).fails(0, "note: out cannot be locked");
}
