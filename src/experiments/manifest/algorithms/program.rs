//! An external program, as a manifest describes it.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::error::{Result, bail};
use crate::experiments::manifest::written::ProgramDefinition;
use crate::experiments::outcomes::EXTERNAL;
use crate::formats::syntax::yaml::Place;
use crate::wording::{nearest, parse_duration, printable, quoted};

// The placeholders that any command may have.
pub(crate) const INSTANCE: &str = "instance";
pub(crate) const OUTPUT: &str = "output";
pub(crate) const SEED: &str = "seed";
const OWN_PLACEHOLDERS: [&str; 3] = [INSTANCE, OUTPUT, SEED];
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Debug, Clone)]
pub(crate) struct Program {
    pub(crate) name: String,
    /// Its name in outcome files, with its parameters.
    pub(crate) spec: String,
    /// The program and its arguments. It is never empty, and it is run without a shell.
    pub(crate) command: Vec<String>,
    pub(crate) parameters: BTreeMap<String, String>,
    /// Whether it stays alive, and answers one request after another.
    pub(crate) is_persistent: bool,
    pub(crate) is_randomised: bool,
    /// Glob patterns for the files that it depends on, beyond those that its command names.
    pub(crate) listed_files: Vec<String>,
    pub(crate) timeout: Duration,
    /// The manifest's folder, in which it runs.
    pub(crate) folder: PathBuf,
    pub(crate) place: Place,
}

impl Program {
    /// The program without any parameters.
    pub(in crate::experiments::manifest) fn new(
        name: &str,
        written: ProgramDefinition,
        folder: &Path,
        place: Place,
    ) -> Result<Self> {
        // The name becomes part of specs and of file names.
        if !is_plain(name, "-_.") {
            let cause =
                format!("{} cannot name a program; expected ASCII letters, digits, -, _ and .", quoted(name));
            return Err(place.error(cause));
        }
        if written.command.is_empty() {
            return Err(place
                .at("command")
                .error("expected the program and its arguments, as in [python3, pack.py]"));
        }
        let timeout = written.timeout.map_or(Ok(DEFAULT_TIMEOUT), |text| parse_duration(&text.0));
        let mut program = Self {
            name: name.to_owned(),
            spec: format!("{EXTERNAL}{name}"),
            command: written.command.into_iter().map(|argument| argument.0).collect(),
            parameters: BTreeMap::new(),
            is_persistent: written.persistent,
            is_randomised: written.randomised,
            listed_files: written.files.0,
            timeout: place.at("timeout").check(timeout)?,
            folder: folder.to_owned(),
            place,
        };

        program.is_randomised |= program.mentions(SEED);
        if !program.is_persistent && !program.mentions(INSTANCE) {
            program.command.push(format!("{{{INSTANCE}}}"));
        }
        Ok(program)
    }

    /// Refuses a key and a value that it could not be given.
    pub(super) fn check_parameter(&self, key: &str, value: &str) -> Result<()> {
        if !is_plain(key, "-_") || OWN_PLACEHOLDERS.contains(&key) {
            bail!(
                "{} cannot name a parameter; expected ASCII letters, digits, - and _, but not instance, output or seed",
                quoted(key)
            );
        }
        if value.contains(|mark: char| mark == '"' || mark.is_control()) {
            bail!(
                "{} cannot be {}; a value has no double quotes or control characters",
                quoted(key),
                quoted(value)
            );
        }
        if !self.is_persistent && !self.mentions(key) {
            bail!("the command of `{}` has no `{{{key}}}` for this parameter", self.name);
        }
        Ok(())
    }

    /// The same program with these parameters, which have been checked.
    pub(super) fn with_parameters(&self, parameters: BTreeMap<String, String>) -> Self {
        let written = parameters.iter().map(|(key, value)| match is_plain(value, "-+_./") {
            true => format!("{key}={value}"),
            false => format!("{key}=\"{value}\""),
        });
        let settings = written.collect::<Vec<String>>().join(",");
        let spec = if settings.is_empty() { self.spec.clone() } else { format!("{}:{settings}", self.spec) };
        Self { spec, parameters, ..self.clone() }
    }

    /// Refuses a placeholder that would not be filled. `keys` are the parameters that any label gives this program. Other
    /// text in braces may be meant for the program, as it is for awk, and so may any word if it has no parameters.
    pub(super) fn check_placeholders(&self, keys: &HashSet<&str>) -> Result<()> {
        for word in self.command.iter().flat_map(|argument| words_in_braces(argument)) {
            let is_filled = OWN_PLACEHOLDERS.contains(&word) || self.parameters.contains_key(word);
            if self.is_persistent && is_filled {
                bail!("a persistent program gets all that it needs in its requests; remove `{{{word}}}`");
            }
            if !is_filled && (keys.contains(word) || (!keys.is_empty() && is_plain(word, "-_"))) {
                bail!("`{}` is listed without a value for `{{{word}}}`", self.spec);
            }
            if let Some(meant) = nearest(word.trim(), OWN_PLACEHOLDERS).filter(|_| !is_filled) {
                bail!("there is no placeholder `{{{}}}`; did you mean `{{{meant}}}`?", printable(word));
            }
        }
        Ok(())
    }

    /// Says so if a whole argument looks like a placeholder, but reaches the program as it is.
    pub(crate) fn note_on_braces(&self) -> Option<String> {
        let mut words =
            self.command.iter().filter_map(|argument| argument.strip_prefix('{')?.strip_suffix('}'));
        let word = words.find(|word| {
            is_plain(word, "-_") && !OWN_PLACEHOLDERS.contains(word) && self.parameters.is_empty()
        })?;
        Some(format!("`{}` gets `{{{word}}}` as it is, because `algorithms` gives it no value", self.name))
    }

    pub(crate) fn mentions(&self, placeholder: &str) -> bool {
        self.command.iter().any(|argument| argument.contains(&format!("{{{placeholder}}}")))
    }

    /// The command with its parameters and these values in place of their placeholders.
    pub(crate) fn filled_command(&self, values: &[(&str, &str)]) -> Vec<String> {
        let parameters = self.parameters.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        let values: BTreeMap<&str, &str> = parameters.chain(values.iter().copied()).collect();
        // One pass, so that braces in a value stay as they are.
        let filled = |argument: &String| {
            let mut pieces = argument.split('{');
            let start = pieces.next().unwrap_or_default().to_owned();
            pieces.fold(start, |filled, piece| {
                match piece.split_once('}').and_then(|(word, rest)| Some((values.get(word)?, rest))) {
                    Some((value, rest)) => filled + value + rest,
                    None => filled + "{" + piece,
                }
            })
        };
        self.command.iter().map(filled).collect()
    }

    /// What the manifest says about it, as texts to be hashed. Its parameters are in its spec.
    pub(crate) fn settings(&self) -> Vec<String> {
        let persistence = self.is_persistent.then(|| "persistent".to_owned());
        self.command.iter().cloned().chain([format!("{:?}", self.timeout)]).chain(persistence).collect()
    }

    /// The existing files and folders that its command or its parameters name. One may be a whole argument or a part of one, as in
    /// `--config=FILE`, `-cFILE`, `@FILE`, a list of files, or a command for a shell.
    pub(crate) fn named_paths(&self) -> Vec<PathBuf> {
        let mut arguments = self.filled_command(&[]);
        arguments.extend(self.parameters.values().filter(|_| self.is_persistent).cloned());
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
        // A lone slash is more likely a division than the root of all folders.
        let names = names.filter(|name| !name.trim_matches('/').is_empty());
        names.map(|name| self.folder.join(name)).filter(|path| path.exists()).collect()
    }
}

fn is_plain(word: &str, marks: &str) -> bool {
    !word.is_empty() && word.chars().all(|mark| mark.is_ascii_alphanumeric() || marks.contains(mark))
}

/// A shell's `${name}` is not among them.
fn words_in_braces(argument: &str) -> impl Iterator<Item = &str> {
    let openings = argument.match_indices('{').filter(|&(at, _)| !argument[..at].ends_with('$'));
    openings.filter_map(|(at, _)| Some(argument[at + 1..].split_once('}')?.0))
}
