//! For each algorithm, a hash of all the code that its results rest on. A stored row is reused only under the same hash.
//!
//! That code is the algorithm's own file, the files that make any run, all of `packing/` that those use in turn, and
//! the versions of the crates that they name. Comments, layout and unit tests do not count.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fs, io};

use proc_macro2::{Delimiter, TokenTree};
use sha2::{Digest, Sha256};

use crate::imports::{
    Files, Graph, Names, SourceFile, imports, is_mark, is_word, read_sources, resolve, tokens_of,
};

/// Every row is made here, by a call of the solver.
const RUNNER: &str = "experiments::runner::execution::open_instance";
const REGISTRY: &str = "packing::solver::registry";
const BOUNDS: &str = "packing::solver::bounds::all";
/// The solver names these, but enters them only for an algorithm that uses them itself, or never for an experiment.
const ONLY_ON_DEMAND: [&str; 4] =
    [REGISTRY, "packing::solver::search", "packing::solver::bounds", "packing::solver::fleet"];

/// The files of `source` that can be part of a hash, and `lib.rs`, through which they name each other.
pub fn read_hashed(source: &Path) -> io::Result<Files> {
    let mut files = Files::new();
    read_sources(&source.join("packing"), &names("packing"), &mut files)?;
    for (module, path) in [(Names::new(), "lib".to_owned()), (names(RUNNER), RUNNER.replace("::", "/"))] {
        files.insert(module, SourceFile::new(&fs::read_to_string(source.join(path + ".rs"))?));
    }
    Ok(files)
}

/// The hash of the lower bound's code, and then that of each algorithm, in the order of the registry.
pub fn code_hashes(files: &Files, cargo_lock: &str) -> Vec<String> {
    let mut graph = imports(files);
    add_implementations(files, &mut graph);
    let is_on_demand = |file: &Names| ONLY_ON_DEMAND.iter().any(|module| file.starts_with(&names(module)));
    let of_any_run = reach(&graph, [names(RUNNER)].into(), |file| !is_on_demand(file));

    let codes: Vec<(&Names, String)> = files.iter().map(|(name, file)| (name, code(&file.tokens))).collect();
    let packages = LockedPackages::new(cargo_lock);
    let own_files = [[names(BOUNDS)].into()].into_iter().chain(registered(files));
    let hashes = own_files.map(|own: BTreeSet<Names>| {
        let mut used = reach(&graph, own, |file| !of_any_run.contains(file) && *file != names(REGISTRY));
        used.extend(of_any_run.iter().cloned());

        let mut hash = Sha256::new();
        for (name, code) in codes.iter().filter(|(name, _)| used.contains(*name)) {
            hash.update(format!("{name:?} {code}\n"));
        }
        let paths = used.iter().filter_map(|name| files.get(name)).flat_map(|file| &file.paths);
        hash.update(packages.versions(paths.filter_map(|path| Some(path.first()?.as_str())).collect()));
        format!("{:.16x}", hash.finalize())
    });
    hashes.collect()
}

fn names(path: &str) -> Names {
    path.split("::").map(str::to_owned).collect()
}

/// For each entry of the registry's list, the files that it names.
fn registered(files: &Files) -> Vec<BTreeSet<Names>> {
    let registry = names(REGISTRY);
    let mut lists =
        files.get(&registry).into_iter().flat_map(|file| &file.tokens).filter_map(|token| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                Some(tokens_of(group.stream()))
            }
            _ => None,
        });
    let list = lists.next_back().unwrap_or_default();
    let entries = list.split(|token| is_mark(token, ',')).filter(|entry| !entry.is_empty());
    entries.map(|entry| files_named(files, &registry, entry)).collect()
}

/// The files that some tokens of the file `from` refer to.
fn files_named(files: &Files, from: &Names, tokens: &[TokenTree]) -> BTreeSet<Names> {
    let mut named = BTreeSet::new();
    SourceFile::of_tokens(tokens.to_vec())
        .paths
        .iter()
        .for_each(|path| resolve(files, from, path, &mut named));
    named
}

/// A method is called without an import of its file. So whoever uses a type also uses each file with an `impl` of it.
fn add_implementations(files: &Files, graph: &mut Graph) {
    let is_body =
        |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    for (name, file) in files {
        for item in file.tokens.split(|token| is_body(token) || is_mark(token, ';')) {
            // The word `impl` may also stand in the signature of a function.
            let first_keyword = item.iter().position(|token| is_word(token, "impl") || is_word(token, "fn"));
            let Some(start) = first_keyword.filter(|&at| is_word(&item[at], "impl")) else { continue };
            let own_type = item[start..].rsplit(|token| is_word(token, "for")).next().unwrap_or_default();
            for owner in files_named(files, name, own_type) {
                graph.entry(owner).or_default().insert(name.clone());
            }
        }
    }
}

/// The files in `from`, and those of `packing/` that they lead to through files that one `may_enter`.
fn reach(graph: &Graph, from: BTreeSet<Names>, may_enter: impl Fn(&Names) -> bool) -> BTreeSet<Names> {
    let (mut open, mut found): (Vec<Names>, _) = (from.iter().cloned().collect(), from);
    while let Some(file) = open.pop() {
        let next = graph.get(&file).into_iter().flatten();
        let next = next.filter(|next| next.first().is_some_and(|part| part == "packing") && may_enter(next));
        open.extend(next.filter(|&next| found.insert(next.clone())).cloned());
    }
    found
}

/// Tokens as text, without doc comments and unit tests. Declarations of modules go too, so that a new file changes nothing.
fn code(mut tokens: &[TokenTree]) -> String {
    let mut words: Vec<String> = Vec::new();
    while let [first, rest @ ..] = tokens {
        let is_doc = |token: &TokenTree| match token {
            TokenTree::Group(group) => tokens_of(group.stream()).first().is_some_and(|it| is_word(it, "doc")),
            _ => false,
        };
        tokens = match (first, rest) {
            (_, [doc, after @ ..]) if is_mark(first, '#') && is_doc(doc) => after,
            (_, [bang, doc, after @ ..]) if is_mark(first, '#') && is_mark(bang, '!') && is_doc(doc) => after,
            (_, [name, end, after @ ..])
                if is_word(first, "mod") && (is_word(name, "tests") || is_mark(end, ';')) =>
            {
                // Its visibility and its attributes go back to the end of the item before it.
                let item_start =
                    words.iter().rposition(|word| word.starts_with(';') || word.starts_with("Brace"));
                words.truncate(item_start.map_or(0, |at| at + 1));
                after
            }
            (TokenTree::Group(group), _) => {
                words.push(format!("{:?}({})", group.delimiter(), code(&tokens_of(group.stream()))));
                rest
            }
            // `a && b` and `a & &b` have the same marks.
            (TokenTree::Punct(mark), _) => {
                words.push(format!("{mark}{:?}", mark.spacing()));
                rest
            }
            _ => {
                words.push(first.to_string());
                rest
            }
        };
    }
    words.join(" ")
}

/// The packages of a `Cargo.lock`, by their names as code writes them.
struct LockedPackages<'a>(BTreeMap<String, Vec<Package<'a>>>);

struct Package<'a> {
    name: &'a str,
    version: &'a str,
    dependencies: Vec<&'a str>,
}

impl<'a> LockedPackages<'a> {
    fn new(cargo_lock: &'a str) -> Self {
        let mut packages: BTreeMap<String, Vec<_>> = BTreeMap::new();
        for text in cargo_lock.split("[[package]]") {
            // The quoted texts are its name, its version, its source, its checksum and its dependencies.
            if let [name, version, _, _, ref dependencies @ ..] =
                Vec::from_iter(text.split('"').skip(1).step_by(2))[..]
                && name != env!("CARGO_PKG_NAME")
            {
                packages.entry(name.replace('-', "_")).or_default().push(Package {
                    name,
                    version,
                    dependencies: dependencies.to_vec(),
                });
            }
        }
        Self(packages)
    }

    /// The names and versions of the packages among `crates`, and of all that they depend on.
    fn versions(&self, crates: BTreeSet<&'a str>) -> String {
        let (mut open, mut found): (Vec<&str>, BTreeSet<String>) =
            (crates.into_iter().collect(), BTreeSet::new());
        while let Some(wanted) = open.pop() {
            // A dependency is followed by its version if the lock has several.
            let (wanted, wanted_version) = wanted.split_once(' ').unwrap_or((wanted, ""));
            for Package { name, version, dependencies } in
                self.0.get(&wanted.replace('-', "_")).into_iter().flatten()
            {
                if version.starts_with(wanted_version) && found.insert(format!("{name} {version}\n")) {
                    open.extend(dependencies);
                }
            }
        }
        found.into_iter().collect()
    }
}
