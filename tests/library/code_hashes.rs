//! The hashes by which stored rows are reused follow the code that an algorithm rests on, and no other.

#[path = "../../build/code_hashes.rs"]
mod hashing;

use std::path::Path;
use std::sync::OnceLock;

use crate::imports::SourceFile;

const LOCK: &str = include_str!("../../Cargo.lock");
const IN_ORDER: &str = "bound ffd ffd-skip dotp l2 l1 linf ffd-ratio ffd-val ffd-groups ffd-box ffd-bg \
                        item-centric bin-centric multi-bin next-fit quick search";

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
    let changed = IN_ORDER.split(' ').zip(hashes).filter(|(_, (then, now))| then != now);
    changed.map(|(name, _)| name).collect::<Vec<_>>().join(" ")
}

#[test]
fn an_edit_changes_the_hashes_of_what_rests_on_it() {
    for (file, changed) in [
        ("packing/heuristics/paper/ffd_val", "ffd-val"),
        ("packing/heuristics/paper/ffd_bg", "ffd-groups ffd-box ffd-bg quick search"),
        ("packing/heuristics/classic/pairing", "multi-bin"),
        ("packing/solver/search/overload", "search"),
        ("packing/solver/simplex/pivoting", "bound search"),
        ("packing/heuristics/engine/index/search", IN_ORDER),
        ("packing/random", IN_ORDER),
        ("packing/solver/runs", IN_ORDER),
        ("experiments/runner/execution/open_instance", IN_ORDER),
        ("packing/solver/fleet/greedy", ""),
        ("packing/generate/uniform", ""),
    ] {
        assert_eq!(changed_by(file, "fn added() {}", LOCK), changed, "{file}");
    }
}

#[test]
fn a_method_counts_although_nobody_imports_its_file() {
    let method = "impl crate::packing::random::Stream { fn added() {} }";
    assert_eq!(changed_by("packing/generate/bad", method, LOCK), IN_ORDER);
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
    assert_eq!(["ppv-lite86", "polars", "vecpack"].map(updated), [IN_ORDER, "", ""]);
}
