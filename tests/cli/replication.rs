//! The replication's machinery, on a small repository in the authors' layout.

use std::process::Command;

use crate::sandbox::Sandbox;

/// FFD needs 2 bins and the skipping FFD 3. With every order the result is 2 or 3.
const INSTANCE: &str = "1\n10\n1 5\n2 5\n3 4\n4 4\n5 2\n";
const LOG: &[u8] = b"Adat\tAlgoritmus\tParam\xe9terek\n\
    Als\xf3 Korl\xe1t\t2\t\t\n\
    tiny;FFD;item-sum;2\n\
    tiny;FFDRev;;9\n\
    tiny\tFFDBox\tbx1-rt100\t02.jan\t{2: 100}tiny;FFD;bin-sum;3\n\
    tiny;FFD;item-sum;2\n\
    other;FFD;item-sum;7\n";

fn git(sandbox: &Sandbox, arguments: &str) -> String {
    let identity =
        ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
    let output = Command::new("git")
        .args(identity)
        .args(arguments.split(' '))
        .current_dir(sandbox.path("origin"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

/// The manifest pins a commit that is not the newest.
fn repository() -> Sandbox {
    let sandbox = Sandbox::new().with("origin/Data/tiny.txt", INSTANCE).with("origin/log.txt", LOG);
    for command in ["init --quiet", "add .", "commit --quiet -m pinned"] {
        git(&sandbox, command);
    }
    let manifest = format!(
        "seed: 1
runs: 100
sources:
  theirs: {{ git: origin, commit: '{}' }}
instances:
  - files: {{ folder: theirs/Data, paths: '*.txt' }}
logs:
  - {{ dimensions: 1, path: theirs/log.txt }}
algorithms:
  All: ['ffd:ties=product', ffd-skip, 'ffd-box:box=1,ties=product']
tables:
  agreement: {{ kind: agreement }}
  exceptions: {{ kind: disagreements }}
",
        git(&sandbox, "rev-parse HEAD")
    );
    sandbox.write("origin/Data/tiny.txt", "changed later");
    git(&sandbox, "commit --quiet -am later");
    sandbox.with("m.yaml", manifest)
}

#[test]
fn missing_data_is_fetched_at_the_pinned_commit_and_compared() {
    let sandbox = repository();
    sandbox.run("run m.yaml --out out --data data").fails(2, "Either add --fetch, or put origin at commit");
    let said = sandbox.run("run m.yaml --out out --data data --fetch").ok();
    assert_eq!(sandbox.read("data/theirs/Data/tiny.txt"), INSTANCE);
    assert!(
        said.contains("2 of 2 deterministic log rows match exactly, and 1 of 1 logged means agree"),
        "{said}"
    );
    let left_out =
        "Not compared: 1 row of other algorithms, 1 on other instances, and 1 logged a second time.";
    assert!(sandbox.read("out/README.md").contains(left_out));
}

#[test]
fn an_unreachable_source_says_how_to_supply_the_data_and_leaves_nothing() {
    let sandbox = repository();
    std::fs::remove_dir_all(sandbox.path("origin")).unwrap();
    sandbox.run("run m.yaml --out out --data data --fetch").fails(2, "To work offline, put origin at commit");
    assert_eq!(std::fs::read_dir(sandbox.path("data")).unwrap().count(), 0);
}

#[test]
fn a_log_that_disagrees_fails_the_run_and_is_shown() {
    for (old, new, shown) in [
        ("bin-sum;3", "bin-sum;4", "| FFD bin-sum | 4.00 | 3.00 | 0.00 |"),
        ("{2: 100}", "{2: 70, 3: 30}", "| FFDBox bx1 | 2.30 | 2.00 | 0.23 |"),
    ] {
        let log = String::from_utf8_lossy(LOG).replace(old, new);
        let sandbox =
            repository().with("data/theirs/Data/tiny.txt", INSTANCE).with("data/theirs/log.txt", log);
        sandbox.run("run m.yaml --out out --data data").fails(1, "the logs are not replicated");
        assert!(
            sandbox.read("out/tables/exceptions.md").contains(shown),
            "{}",
            sandbox.read("out/tables/exceptions.md")
        );
    }
}

#[test]
fn a_source_can_be_cut_down_to_files_folders_and_archives() {
    let sandbox = Sandbox::new()
        .with("packed/deep/a.bpp", "2\n10\n5\n5\n")
        .with("origin/sets/1d/b.bpp", "2\n10\n6\n6\n");
    assert!(
        Command::new("tar")
            .args(["-czf", "origin/all.tar.gz", "packed"])
            .current_dir(sandbox.path(""))
            .status()
            .unwrap()
            .success()
    );
    for command in ["init --quiet", "add .", "commit --quiet -m pinned"] {
        git(&sandbox, command);
    }
    let source = format!(
        "{{ git: origin, commit: '{}', take: {{ all.tar.gz: New, sets/1d: . }} }}",
        git(&sandbox, "rev-parse HEAD")
    );
    sandbox.write("m.yaml", format!("seed: 1\nsources: {{ set: {source} }}\ninstances: [files: {{ paths: 'set/**/*.bpp' }}]\nalgorithms: {{ F: ffd }}\n"));
    sandbox.run("run m.yaml --out out --data data --fetch").ok();
    assert_eq!(
        sandbox.files("data").into_keys().collect::<Vec<_>>(),
        ["set/.vecpack-source.json", "set/New/a.bpp", "set/b.bpp"].map(std::path::PathBuf::from)
    );
}
