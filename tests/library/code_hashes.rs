//! The hashes by which stored rows are reused follow the code that an algorithm rests on, and no other.

#[path = "../../build/code_hashes.rs"]
mod hashing;

use std::path::Path;
use std::sync::OnceLock;

use crate::imports::SourceFile;

const LOCK: &str = include_str!("../../Cargo.lock");
const ALL: &str = "all";

/// What the hashes are of: the bound, and then each entry of the registry.
fn names() -> impl Iterator<Item = String> {
    let entries = include_str!("../../src/packing/solver/registry.rs").lines();
    let constants =
        entries.filter_map(|line| line.trim().strip_prefix('&')?.strip_suffix(',')?.rsplit(':').next());
    ["BOUND"].into_iter().chain(constants).map(|name| name.to_lowercase().replace('_', "-"))
}

/// The names whose hashes change if some text is added to a file, and if the lock is another.
fn changed_by(file: &str, added: &str, lock: &str) -> String {
    static BEFORE: OnceLock<Vec<String>> = OnceLock::new();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = hashing::read_hashed(&source).unwrap();
    let before = BEFORE.get_or_init(|| hashing::code_hashes(&files, LOCK)).clone();

    let text = std::fs::read_to_string(source.join(format!("{file}.rs"))).unwrap() + added;
    let module = file.trim_end_matches("/mod").split('/').map(str::to_owned).collect();
    assert!(files.insert(module, SourceFile::new(&text)).is_some());
    let hashes = before.into_iter().zip(hashing::code_hashes(&files, lock));
    let changed = names().zip(hashes).filter(|(_, (then, now))| then != now);
    let changed: Vec<String> = changed.map(|(name, _)| name).collect();
    if changed.len() == names().count() { ALL.to_owned() } else { changed.join(" ") }
}

#[test]
fn an_edit_changes_the_hashes_of_what_rests_on_it() {
    for (file, changed) in [
        ("packing/heuristics/paper/ffd_val", "ffd-val"),
        ("packing/heuristics/paper/ffd_bg", "ffd-groups ffd-box ffd-bg quick search"),
        ("packing/heuristics/classic/pairing", "multi-bin"),
        ("packing/solver/search/overload", "search"),
        ("packing/solver/simplex/pivoting", "bound search"),
        ("packing/heuristics/engine/index/search", ALL),
        ("packing/random", ALL),
        ("packing/solver/runs", ALL),
        ("experiments/runner/execution/open_instance", ALL),
        ("packing/solver/fleet/greedy", ""),
        ("packing/generate/uniform", ""),
    ] {
        assert_eq!(changed_by(file, "fn added() {}", LOCK), changed, "{file}");
    }
}

#[test]
fn a_method_counts_although_nobody_imports_its_file() {
    let method = "impl crate::packing::random::Stream { fn added() {} }";
    assert_eq!(changed_by("packing/generate/bad", method, LOCK), ALL);
}

#[test]
fn comments_tests_and_a_new_module_change_nothing() {
    let added = "\n// A remark.\n/// Another.\npub(crate) mod added;\n#[cfg(test)]\nmod tests { fn a() {} }";
    assert_eq!(changed_by("packing/heuristics/mod", added, LOCK), "");
}

#[test]
fn only_the_versions_of_crates_that_a_run_uses_count() {
    let updated = |name: &str| {
        let line = format!("name = \"{name}\"\nversion = \"");
        assert!(LOCK.contains(&line));
        changed_by("packing/random", "", &LOCK.replace(&line, &format!("{line}9")))
    };
    assert_eq!(["ppv-lite86", "polars", "vecpack"].map(updated), [ALL, "", ""]);
}
