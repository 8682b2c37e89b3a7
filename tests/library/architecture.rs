//! Holds the imports of `src/` to the diagram in `docs/architecture.md`, and keeps them free of cycles.
//!
//! The source is read as tokens, so a path inside a macro counts like any other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The names that lead from the crate's root to a module or an item.
type Names = Vec<String>;
type Files = BTreeMap<Names, SourceFile>;
type Graph = BTreeMap<Names, BTreeSet<Names>>;

/// Nearly every module uses these, so the diagram leaves them out.
const EVERYWHERE: [&str; 2] = ["error", "wording"];
/// The diagram shows the modules within these.
const OPENED: [&str; 2] = ["packing", "experiments"];

/// For each file of `src/`, the files that it uses.
static IMPORTS: LazyLock<Graph> = LazyLock::new(|| {
    let mut files = Files::new();
    read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut files);
    imports(&files)
});

/// What one file imports under which name, and the paths that it uses.
#[derive(Default)]
struct SourceFile {
    imports: BTreeMap<String, Names>,
    paths: Vec<Names>,
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == mark)
}

fn tokens_of(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

impl SourceFile {
    fn new(text: &str) -> Self {
        let mut file = Self::default();
        file.read(&tokens_of(text.parse().unwrap()));
        file
    }

    fn read(&mut self, mut tokens: &[TokenTree]) {
        let mut is_public = false;
        while let [first, rest @ ..] = tokens {
            tokens = match (first, rest) {
                // A path in `pub(in ...)` is no use of it.
                (_, [TokenTree::Group(scope), after @ ..])
                    if is_word(first, "pub") && scope.delimiter() == Delimiter::Parenthesis =>
                {
                    after
                }
                // The definition of a macro is not code of this file.
                (_, [_bang, _name, _body, after @ ..]) if is_word(first, "macro_rules") => after,
                (_, [name, _, after @ ..]) if is_word(first, "mod") && is_word(name, "tests") => after,
                (_, [next, ..]) if is_word(first, "use") && !is_mark(next, '<') => {
                    let end = rest.iter().position(|token| is_mark(token, ';')).unwrap();
                    self.import(&rest[..end], Names::new(), is_public);
                    &rest[end..]
                }
                (TokenTree::Ident(name), _) => self.read_path(name.to_string(), rest),
                (TokenTree::Group(group), _) => {
                    self.read(&tokens_of(group.stream()));
                    rest
                }
                _ => rest,
            };
            is_public = is_word(first, "pub");
        }
    }

    /// Returns the tokens after the path. A single name is either a variable or has been imported.
    fn read_path<'a>(&mut self, first: String, mut tokens: &'a [TokenTree]) -> &'a [TokenTree] {
        let mut path = vec![first];
        while let [colon, other_colon, TokenTree::Ident(name), rest @ ..] = tokens
            && is_mark(colon, ':')
            && is_mark(other_colon, ':')
        {
            path.push(name.to_string());
            tokens = rest;
        }
        if path.len() > 1 || path[0].starts_with(char::is_uppercase) {
            self.paths.push(path);
        }
        tokens
    }

    /// Reads what follows `use`, or one branch of that.
    fn import(&mut self, tree: &[TokenTree], mut path: Names, is_reexport: bool) {
        let mut parts = tree.split(|token| is_word(token, "as"));
        for token in parts.next().unwrap() {
            match token {
                TokenTree::Group(branches) => {
                    let branches = tokens_of(branches.stream());
                    let branches =
                        branches.split(|token| is_mark(token, ',')).filter(|branch| !branch.is_empty());
                    return branches.for_each(|branch| self.import(branch, path.clone(), is_reexport));
                }
                TokenTree::Ident(name) if name != "self" => path.push(name.to_string()),
                _ => {}
            }
        }
        // A re-export is no use. It becomes one for whoever imports it.
        if !is_reexport {
            self.paths.push(path.clone());
        }
        let name = parts.next().map_or_else(|| path.last().unwrap().clone(), |alias| alias[0].to_string());
        self.imports.insert(name, path);
    }
}

fn read_sources(folder: &Path, module: &[String], files: &mut Files) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let own = if ["mod", "lib"].contains(&stem) {
            module.to_vec()
        } else {
            [module, &[stem.to_owned()]].concat()
        };
        if path.is_dir() {
            read_sources(&path, &own, files);
        } else if !["main", "tests"].contains(&stem)
            && path.extension().is_some_and(|extension| extension == "rs")
        {
            files.insert(own, SourceFile::new(&std::fs::read_to_string(&path).unwrap()));
        }
    }
}

/// Adds the file that defines what a path in the file `from` refers to, and each file that re-exports it on the way.
/// A path that does not lead into this crate adds nothing.
fn resolve(files: &Files, from: &Names, path: &[String], used: &mut BTreeSet<Names>) {
    let mut module = from.clone();
    for (position, name) in path.iter().enumerate() {
        let child = [&module[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            "self" => {}
            _ if files.contains_key(&child) => module = child,
            _ => {
                used.extend((position > 0).then(|| module.clone()));
                if let Some(target) = files[&module].imports.get(name).filter(|target| target[0] != *name) {
                    resolve(files, &module, &[target, &path[position + 1..]].concat(), used);
                }
                return;
            }
        }
    }
    used.insert(module);
}

fn imports(files: &Files) -> Graph {
    let mut graph = Graph::new();
    for (module, file) in files {
        let used = graph.entry(module.clone()).or_default();
        file.paths.iter().for_each(|path| resolve(files, module, path, used));
        used.remove(module);
    }
    graph
}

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
