//! Holds the imports of `src/` to the diagram in `docs/architecture.md`, and keeps them free of cycles.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use crate::imports::{Files, Graph, Names, SourceFile, imports, read_sources};

/// Nearly every module uses these, so the diagram leaves them out.
const EVERYWHERE: [&str; 2] = ["error", "wording"];
/// The diagram shows the modules within these.
const OPENED: [&str; 2] = ["packing", "experiments"];

/// For each file of `src/`, the files that it uses.
static IMPORTS: LazyLock<Graph> = LazyLock::new(|| {
    let mut files = Files::new();
    read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut files).unwrap();
    imports(&files)
});

fn reachable<'a>(graph: &'a Graph, from: &'a Names) -> BTreeSet<&'a Names> {
    let (mut found, mut open) = (BTreeSet::new(), vec![from]);
    while let Some(node) = open.pop() {
        open.extend(graph.get(node).into_iter().flatten().filter(|&next| found.insert(next)));
    }
    found
}

fn on_cycles(graph: &Graph) -> Vec<String> {
    graph.keys().filter(|&node| reachable(graph, node).contains(node)).map(|node| node.join("::")).collect()
}

#[test]
fn no_file_imports_itself_through_others() {
    assert_eq!(on_cycles(&IMPORTS), [""; 0]);
}

#[test]
fn a_cycle_is_seen_through_a_mod_rs_and_inside_a_macro() {
    let cycle_with = |figures: &str, marks: &str| {
        let sources = [
            ("", ""),
            ("input", "use crate::figures::{Mark as Sign};"),
            ("figures", figures),
            ("figures marks", marks),
        ];
        let file = |(module, text): (&str, &str)| {
            (module.split_whitespace().map(str::to_owned).collect(), SourceFile::new(text))
        };
        on_cycles(&imports(&sources.into_iter().map(file).collect()))
    };
    let reexport = "pub(crate) use marks::Mark;";
    assert_eq!(cycle_with(reexport, "pub(in crate::input) struct Mark;"), [""; 0]);
    assert_eq!(cycle_with(&format!("{reexport} use super::input::Input;"), ""), ["figures", "input"]);
    assert_eq!(cycle_with(reexport, "fn f() { assert!(crate::input::ok()); }"), ["figures::marks", "input"]);
}

#[test]
fn the_diagram_shows_the_imports_between_the_layers() {
    let layer_of = |file: &Names| -> Option<Names> {
        let depth = usize::from(OPENED.contains(&file.first()?.as_str()));
        Some(vec![file.get(depth)?.clone()])
    };
    let mut layers = Graph::new();
    for (layer, used) in IMPORTS.iter().filter_map(|(file, used)| Some((layer_of(file)?, used))) {
        let others: Vec<Names> = used.iter().filter_map(layer_of).filter(|other| *other != layer).collect();
        layers.entry(layer).or_default().extend(others);
    }
    assert_eq!(on_cycles(&layers), [""; 0]);

    // The diagram has no arrow that a longer path implies.
    let mut needed = BTreeSet::new();
    for (from, used) in &layers {
        let is_direct = |to: &&Names| !used.iter().any(|other| reachable(&layers, other).contains(to));
        let shown = used.iter().filter(is_direct).filter(|to| !EVERYWHERE.contains(&to[0].as_str()));
        needed.extend(shown.map(|to| (from[0].as_str(), to[0].as_str())));
    }
    let arrows =
        include_str!("../../docs/architecture.md").lines().filter_map(|line| line.trim().split_once(" --> "));
    let drawn: BTreeSet<_> =
        arrows.flat_map(|(from, to)| to.split(" & ").map(move |to| (from, to))).collect();
    assert_eq!(drawn, needed);
}

#[test]
fn each_of_the_three_parts_uses_only_those_before_it() {
    let parts = ["packing", "formats", "experiments"];
    let rank = |file: &Names| parts.iter().position(|part| file.first().is_some_and(|first| first == part));
    for (file, used) in IMPORTS.iter().filter(|(file, _)| rank(file).is_some()) {
        assert!(used.iter().all(|other| rank(other) <= rank(file)), "{file:?} uses {used:?}");
    }
}
