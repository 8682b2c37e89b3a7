//! An external program, as a manifest describes it.

use std::path::PathBuf;
use std::time::Duration;

use crate::error::{Result, bail};
use crate::wording::{nearest, printable};

// The placeholders that a command may have.
pub(crate) const INSTANCE: &str = "{instance}";
pub(crate) const OUTPUT: &str = "{output}";
pub(crate) const SEED: &str = "{seed}";

#[derive(Debug, Clone)]
pub(crate) struct Program {
    pub(crate) spec: String,
    /// The program and its arguments. It is never empty, and it is run without a shell.
    pub(crate) command: Vec<String>,
    pub(crate) timeout: Duration,
    /// The manifest's folder, in which it runs.
    pub(crate) folder: PathBuf,
}

impl Program {
    pub(crate) fn new(name: &str, mut command: Vec<String>, timeout: Duration, folder: PathBuf) -> Self {
        if !command.iter().any(|argument| argument.contains(INSTANCE)) {
            command.push(INSTANCE.to_owned());
        }
        Self { spec: format!("external:{name}"), command, timeout, folder }
    }

    /// Refuses a misspelt placeholder. Other text in braces may be meant for the program, as it is for awk.
    pub(crate) fn check_placeholders(&self) -> Result<()> {
        let known = [INSTANCE, OUTPUT, SEED].map(|placeholder| placeholder.trim_matches(['{', '}']));
        for argument in &self.command {
            let openings = argument.match_indices('{').filter(|&(at, _)| !argument[..at].ends_with('$'));
            let words = openings.filter_map(|(at, _)| Some(argument[at + 1..].split_once('}')?.0));
            for word in words.filter(|word| !known.contains(word)) {
                if let Some(meant) = nearest(word.trim(), known) {
                    bail!("there is no placeholder `{{{}}}`; did you mean `{{{meant}}}`?", printable(word));
                }
            }
        }
        Ok(())
    }

    pub(super) fn is_randomised(&self) -> bool {
        self.mentions(SEED)
    }

    pub(crate) fn mentions(&self, placeholder: &str) -> bool {
        self.command.iter().any(|argument| argument.contains(placeholder))
    }

    /// The existing files that its command names.
    pub(crate) fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.files_named_in(&self.command)
    }

    /// What the manifest says about it, as texts to be hashed.
    pub(crate) fn settings(&self) -> Vec<String> {
        [self.command.clone(), vec![format!("{:?}", self.timeout)]].concat()
    }

    /// A file may be a whole argument or a part of one, as in `--config=FILE`, `-cFILE`, `@FILE`, a list
    /// of files, or a command for a shell.
    pub(crate) fn files_named_in<'a>(
        &'a self,
        arguments: &'a [String],
    ) -> impl Iterator<Item = PathBuf> + 'a {
        let names = arguments.iter().flat_map(|argument| {
            let value = argument.split_once('=').map(|(_, value)| value);
            let after_letter = argument.strip_prefix('-').and_then(|rest| rest.get(1..));
            // What follows a `>` is written by the program, and would change the hash with every run.
            let words = argument
                .split('>')
                .next()
                .unwrap_or_default()
                .split(|mark: char| mark.is_whitespace() || "=,:;@<'\"".contains(mark));
            let names = [argument.as_str()].into_iter().chain(value).chain(after_letter).chain(words);
            names.collect::<indexmap::IndexSet<&str>>()
        });
        names.map(|name| self.folder.join(name)).filter(|path| path.is_file())
    }
}
