//! Which files of `src/` use which. The build script hashes by this, and a test holds it to the architecture.
//!
//! The source is read as tokens, so a path inside a macro counts like any other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The names that lead from the crate's root to a module or an item.
pub type Names = Vec<String>;
pub type Files = BTreeMap<Names, SourceFile>;
pub type Graph = BTreeMap<Names, BTreeSet<Names>>;

/// What one file imports under which name, and the paths that it uses.
#[derive(Default)]
pub struct SourceFile {
    pub tokens: Vec<TokenTree>,
    imports: BTreeMap<String, Names>,
    pub paths: Vec<Names>,
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

pub fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == mark)
}

pub fn tokens_of(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

impl SourceFile {
    /// Text that is no Rust counts as empty. The compiler has the better message for it.
    pub fn new(text: &str) -> Self {
        Self::of_tokens(tokens_of(text.parse().unwrap_or_default()))
    }

    pub fn of_tokens(tokens: Vec<TokenTree>) -> Self {
        let mut file = Self::default();
        file.read(&tokens);
        Self { tokens, ..file }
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
                    let end = rest.iter().position(|token| is_mark(token, ';')).unwrap_or(rest.len());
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
        for token in parts.next().unwrap_or_default() {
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
        let alias = parts.next().and_then(<[TokenTree]>::first).map(TokenTree::to_string);
        self.imports.extend(alias.or(path.last().cloned()).map(|name| (name, path)));
    }
}

pub fn read_sources(folder: &Path, module: &[String], files: &mut Files) -> std::io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        let stem = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        let own = if ["mod", "lib"].contains(&stem) {
            module.to_vec()
        } else {
            [module, &[stem.to_owned()]].concat()
        };
        if path.is_dir() {
            read_sources(&path, &own, files)?;
        } else if !["main", "tests"].contains(&stem)
            && path.extension().is_some_and(|extension| extension == "rs")
        {
            files.insert(own, SourceFile::new(&std::fs::read_to_string(&path)?));
        }
    }
    Ok(())
}

/// Adds the file that defines what a path in the file `from` refers to, and each file that re-exports it on the way.
/// A path that does not lead into this crate adds nothing.
pub fn resolve(files: &Files, from: &Names, path: &[String], used: &mut BTreeSet<Names>) {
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
                let imported = files.get(&module).and_then(|file| file.imports.get(name));
                if let Some(target) = imported.filter(|target| target[0] != *name) {
                    resolve(files, &module, &[target, &path[position + 1..]].concat(), used);
                }
                return;
            }
        }
    }
    used.insert(module);
}

pub fn imports(files: &Files) -> Graph {
    let mut graph = Graph::new();
    for (module, file) in files {
        let used = graph.entry(module.clone()).or_default();
        file.paths.iter().for_each(|path| resolve(files, module, path, used));
        used.remove(module);
    }
    graph
}
