//! After any edits to a manifest and any damage to its output folder, a command gives the bytes of a
//! fresh run or refuses, and leaves every foreign file as it is.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::run::SMALL;
use crate::sandbox::Sandbox;

const CASES: u64 = 120;
const EDITS: [(&str, &str); 16] = [
    ("seed: 3", "seed: 4"),
    ("runs: 20", "runs: 19"),
    ("instances:\n", "seeds: 2\ninstances:\n"),
    ("algorithms:\n", "bound_effort: 1\nalgorithms:\n"),
    ("[2, 3]", "[3, 2]"),
    ("items: 60", "items: [60, 61]"),
    ("examples: 2", "examples: 1"),
    ("[10, 45]", "[11, 45]"),
    ("small:", "other:"),
    ("[1, 2]", "[1, 3]"),
    ("[ffd-box, ffd-val]", "ffd-box"),
    ("ffd: FFD, geometric: GH", "ffd: GH, geometric: FFD"),
    ("counts:", "renamed:"),
    ("by: dimensions", "by: class"),
    ("figures:\n  gaps: { kind: gaps }\n", ""),
    ("tables:\n", "title: Edited # and a remark\ntables:\n  more: { kind: totals }\n"),
];
const FOREIGN_NAMES: [&str; 6] = [
    "notes.txt",
    "failures.csv",
    "agreement.csv",
    "tables/more.tex",
    "tables/renamed.csv",
    "figures/gaps.pdf",
];
const INVENTORY: &str = "out/.vecpack/files";

fn is_outcome(path: &std::path::Path) -> bool {
    ["outcomes.csv", "instances.csv", "groups.csv", "origin.json", "provenance.json"]
        .iter()
        .any(|name| path.ends_with(name))
}

/// Does one random harm to the folder, and records a file that thereby becomes the user's.
fn damage(
    sandbox: &Sandbox,
    below: &mut impl FnMut(usize) -> usize,
    foreign: &mut BTreeMap<PathBuf, String>,
) {
    let mut names: Vec<PathBuf> =
        sandbox.files("out").into_keys().filter(|it| !foreign.contains_key(it)).collect();
    names.extend(
        ["provenance.json", ".vecpack/journal"]
            .map(PathBuf::from)
            .into_iter()
            .filter(|it| sandbox.path("out").join(it).exists()),
    );
    let name = names.swap_remove(below(names.len()));
    let path = format!("out/{}", name.display());
    let old = sandbox.read(&path);
    let cut = old.floor_char_boundary(below(old.len() + 1));
    let (name, new) = match below(7) {
        0 => return sandbox.remove(&path),
        // Without its inventory, a folder knows its files only by their marks, and so cannot see an edit.
        1 if foreign.is_empty() => return sandbox.write(INVENTORY, "damaged"),
        2 => (FOREIGN_NAMES[below(FOREIGN_NAMES.len())].into(), "mine\n".to_owned()),
        _ if sandbox.read(INVENTORY) == "damaged" && !is_outcome(&name) => return,
        3 => (name, old[..cut].to_owned()),
        4 => (name, format!("{}{}", &old[..cut], old[cut..].replacen(['1', '2', '7'], "9", 1))),
        5 => (name, format!("{old}my remark\n")),
        _ => (name, "mine\n".to_owned()),
    };
    sandbox.write(&format!("out/{}", name.display()), &new);
    let is_the_users = new == "mine\n" || (new != old && !is_outcome(&name));
    if is_the_users && !name.starts_with(".vecpack") {
        foreign.insert(name, new);
    }
}

#[test]
fn every_command_gives_the_fresh_bytes_or_refuses() {
    let mut tally: BTreeMap<(&str, bool), u64> = BTreeMap::new();
    // Every case starts from a copy of one folder, and a manifest needs only one fresh run to compare with.
    let original = format!("{SMALL}figures:\n  gaps: {{ kind: gaps }}\n");
    let first_run = Sandbox::new().with("m.yaml", &original);
    first_run.run("run m.yaml --out out").ok();
    let mut fresh_runs: BTreeMap<String, BTreeMap<PathBuf, String>> = BTreeMap::new();

    for case in 0..CASES {
        let mut random = ChaCha8Rng::seed_from_u64(case);
        let mut below = |bound: usize| random.next_u32() as usize % bound;
        let (mut manifest, sandbox) = (original.clone(), first_run.copy());

        let first_edit = below(EDITS.len());
        for at in
            [first_edit, (first_edit + 1 + below(EDITS.len() - 1)) % EDITS.len()].into_iter().take(below(3))
        {
            manifest = manifest.replacen(EDITS[at].0, EDITS[at].1, 1);
        }
        sandbox.write("m.yaml", &manifest);
        let mut foreign: BTreeMap<PathBuf, String> = BTreeMap::new();
        (0..below(3)).for_each(|_| damage(&sandbox, &mut below, &mut foreign));

        let command = ["run", "report"][below(2)];
        let (before, outcome) = (sandbox.files("out"), sandbox.run(&format!("{command} m.yaml --out out")));
        let context = format!("case {case}: {command} said {}", outcome.stderr);
        assert!(
            foreign
                .iter()
                .all(|(name, content)| sandbox.read(&format!("out/{}", name.display())) == *content),
            "{context}"
        );
        if outcome.status == Some(0) {
            let fresh = fresh_runs.entry(manifest).or_insert_with(|| {
                sandbox.run("run m.yaml --out fresh").ok();
                sandbox.files("fresh")
            });
            // `report` answers for the report alone. A user's `results.csv` is the one file that is passed over with a note.
            let is_passed_over = |name: &PathBuf| {
                name.ends_with("results.csv") && outcome.stderr.contains("results.csv is your own")
            };
            let is_answered_for = |(name, _): &(&PathBuf, &String)| {
                !(is_passed_over(name) || command == "report" && is_outcome(name))
            };
            let written = sandbox.files("out");
            let own = written.iter().filter(|(name, _)| !foreign.contains_key(*name));
            assert!(own.filter(is_answered_for).eq(fresh.iter().filter(is_answered_for)), "{context}");
        } else {
            assert!(outcome.status == Some(2) && sandbox.files("out") == before, "{context}");
        }
        *tally.entry((command, outcome.status == Some(0))).or_default() += 1;
    }
    assert!(tally.len() == 4 && tally.values().all(|&cases| cases >= 10), "{tally:?}");
}
