//! `sources` gives the pinned data or fails. All repositories here are local.

use std::process::Command;

use crate::sandbox::{Outcome, Sandbox};

fn git(sandbox: &Sandbox, arguments: &str) -> String {
    let mut command = Command::new("git");
    command.args(["-c", "user.name=t", "-c", "user.email=t@example.invalid", "-c", "commit.gpgsign=false"]);
    Outcome::from(command.args(arguments.split(' ')).current_dir(sandbox.path("")).output().unwrap())
        .ok()
        .trim()
        .into()
}

/// A repository `up` with two commits, in which `sets/hard/one.vbp` needs 5 bins and then 9.
fn upstream() -> (Sandbox, [String; 2]) {
    let sandbox = Sandbox::new().with("up/sets/easy/one.vbp", "1\n10\n1\n6 2\n");
    git(&sandbox, "init -q up");
    let commits = [5, 9].map(|copies| {
        sandbox.write("up/sets/hard/one.vbp", format!("1\n10\n1\n6 {copies}\n"));
        git(&sandbox, "-C up add .");
        git(&sandbox, "-C up commit -qm data");
        git(&sandbox, "-C up rev-parse HEAD")
    });
    (sandbox, commits)
}

/// The manifest lies in another folder than the one in which vecpack is run.
fn pin(sandbox: &Sandbox, commit: &str, take: &str) {
    let source = format!("theirs: {{ git: ../up, commit: '{commit}', take: {{ {take} }} }}");
    let instances = "files: { folder: theirs, paths: '**/hard/*.vbp' }";
    sandbox.write(
        "own/m.yaml",
        format!("seed: 1\nsources:\n  {source}\ninstances:\n  - {instances}\nalgorithms: {{ FFD: ffd }}\n"),
    );
}

const RUN: &str = "run own/m.yaml --data data --out out";
const FETCH: &str = "run own/m.yaml --data data --out out --fetch";

fn bins(sandbox: &Sandbox) -> String {
    sandbox.records("out/outcomes.csv")[0]["bins"].clone()
}

#[test]
fn a_changed_commit_is_noticed_and_nothing_is_lost() {
    for take in ["", "sets/hard: hard"] {
        let (sandbox, [first, second]) = upstream();
        pin(&sandbox, &first, take);
        assert!(!sandbox.run(FETCH).stderr.contains("note:"));
        assert_eq!(bins(&sandbox), "5");
        sandbox.write("data/theirs/my-notes.txt", "mine");
        sandbox.run(RUN).ok();

        pin(&sandbox, &second, take);
        sandbox
            .run(RUN)
            .fails(2, &format!("holds commit `{first}`, and not the pinned one\nEither add --fetch"));
        sandbox.run("report own/m.yaml --data data --out out").fails(2, "not the pinned one");
        sandbox.run(FETCH).ok();
        assert_eq!(
            (bins(&sandbox), sandbox.read("data/theirs.old1/my-notes.txt")),
            ("9".into(), "mine".into())
        );
        assert!(sandbox.read("out/provenance.json").contains(&second));
    }
}

#[test]
fn another_take_or_an_edited_file_is_noticed() {
    let (sandbox, [first, _]) = upstream();
    pin(&sandbox, &first, "sets/hard: hard");
    sandbox.run(FETCH).ok();
    pin(&sandbox, &first, "sets/easy: hard");
    sandbox.run(RUN).fails(2, "was fetched with another `take`");
    sandbox.run(FETCH).ok();
    sandbox.edit("data/theirs/hard/one.vbp", "6 2", "6 3");
    sandbox.run(RUN).fails(2, "has lost or changed `hard/one.vbp`");
}

#[test]
fn a_folder_from_elsewhere_is_checked_if_it_is_a_clone_and_doubted_if_not() {
    let (sandbox, [first, second]) = upstream();
    git(&sandbox, "clone -q up data/theirs");
    pin(&sandbox, &first, "");
    sandbox.run(RUN).fails(2, &format!("is at commit {second}, and not at the pinned one"));
    pin(&sandbox, &second, "");
    assert!(!sandbox.run(RUN).stderr.contains("note:"));
    sandbox.edit("data/theirs/sets/hard/one.vbp", "6 9", "6 8");
    sandbox.run(RUN).fails(2, "or they have been edited");

    std::fs::remove_dir_all(sandbox.path("data/theirs/.git")).unwrap();
    assert!(sandbox.run(RUN).stderr.contains("note: nothing tells whether `theirs` holds the pinned commit"));
    assert!(sandbox.read("out/provenance.json").contains(&format!("{second} (not checked)")));
}

#[test]
fn a_file_that_the_commit_lacks_is_no_instance() {
    let (sandbox, [_, second]) = upstream();
    pin(&sandbox, &second, "");
    std::fs::create_dir_all(sandbox.path("data/theirs")).unwrap();
    sandbox.run(FETCH).ok();
    sandbox.write("data/theirs/sets/hard/two.vbp", "1\n10\n1\n6 1\n");
    sandbox.run(RUN).fails(2, "two.vbp is not part of the pinned commit");
    sandbox.remove("data/theirs/.vecpack-source.json");
    sandbox.run(RUN).fails(2, "two.vbp is not part of the pinned commit");
}

#[test]
fn take_never_puts_one_file_in_the_place_of_another() {
    let (sandbox, [first, _]) = upstream();
    for take in ["sets: hard", "sets/easy: hard, sets/hard: hard"] {
        pin(&sandbox, &first, take);
        sandbox.run(FETCH).fails(2, "two different files are called `one.vbp`");
        assert!(!sandbox.path("data/theirs").exists());
    }
}

#[test]
fn a_fetch_from_a_git_hook_leaves_the_users_repository_alone() {
    let (sandbox, [first, _]) = upstream();
    pin(&sandbox, &first, "");
    git(&sandbox, "init -q mine");
    let mut command = sandbox.command(FETCH);
    for (variable, path) in
        [("GIT_DIR", "mine/.git"), ("GIT_INDEX_FILE", "mine/.git/index"), ("GIT_WORK_TREE", "mine")]
    {
        command.env(variable, sandbox.path(path));
    }
    Outcome::from(command.output().unwrap()).ok();
    assert_eq!((bins(&sandbox), git(&sandbox, "-C mine status --porcelain")), ("5".into(), String::new()));
}
