//! The typed parameters that algorithms declare.
//!
//! A value is stored as a code: a count is its own code, and a choice has the position of its word. Algorithms never
//! see codes. They ask their settings for a number, for a value of their own enum, or for a formula in its place.

use super::engine::Ties;
use super::formula::Role;
use crate::error::{Result, error};
use crate::wording::{listed, quoted};

pub(crate) const TIES: Choice<Ties> = Choice::new(
    "ties",
    &[("index", Ties::Index), ("product", Ties::Product), ("random", Ties::Random)],
    "The order of equal items: as in the file, as in the authors' runs, or random",
)
.random_with(Ties::Random)
.unwritten_by_default();

/// What specs, the help text and the manifest schema need to know about a parameter of any type.
pub(crate) trait Parameter: Sync {
    fn declaration(&self) -> &Declaration;

    /// The words that it takes, in the order of their codes. A count has none.
    fn words(&self) -> Vec<&'static str>;

    /// Whether this value makes an algorithm draw random numbers.
    fn is_random(&self, code: u32) -> bool;

    fn parse(&self, text: &str) -> Result<u32> {
        let words = self.words();
        let (code, expected): (Option<u32>, String) = if words.is_empty() {
            (text.parse().ok().filter(|&count| count > 0), format!("a whole number from 1 to {}", u32::MAX))
        } else {
            let position = words.iter().position(|word| word.eq_ignore_ascii_case(text));
            (position.map(|position| position as u32), format!("one of {}", self.choices()))
        };
        code.ok_or_else(|| {
            error!("`{}` cannot be {}; expected {expected}", self.declaration().name, quoted(text))
        })
    }

    /// What a choice takes, in words.
    fn choices(&self) -> String {
        let formula =
            self.declaration().formula.map(|role| format!("or a formula such as \"{}\"", role.example()));
        listed(self.words().into_iter().map(str::to_owned).chain(formula))
    }

    /// The parameter as it stands in a spec, such as `k=2`.
    fn written(&self, code: u32) -> String {
        let value = self.words().get(code as usize).map_or_else(|| code.to_string(), |&word| word.to_owned());
        format!("{}={value}", self.declaration().name)
    }
}

pub(crate) struct Declaration {
    pub(crate) name: &'static str,
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line shows it"))]
    pub(crate) summary: &'static str,
    pub(crate) default_code: u32,
    /// Whether the canonical spec has this parameter even with its default value.
    pub(crate) is_always_written: bool,
    /// What a formula in place of a word is for, if it takes one.
    pub(crate) formula: Option<Role>,
    /// Another parameter of the algorithm that has no effect beside such a formula.
    pub(crate) formula_replaces: Option<&'static str>,
}

impl Declaration {
    const fn new(name: &'static str, default_code: u32, summary: &'static str) -> Self {
        Self { name, summary, default_code, is_always_written: true, formula: None, formula_replaces: None }
    }
}

/// A parameter that takes a whole number from 1 up.
pub(crate) struct Count(Declaration);

/// A parameter that takes one of some words, each of which stands for a value. The first is the default.
pub(crate) struct Choice<Value: 'static> {
    declaration: Declaration,
    options: &'static [(&'static str, Value)],
    random_value: Option<Value>,
}

impl Count {
    pub(crate) const fn new(name: &'static str, default: u32, summary: &'static str) -> Self {
        Self(Declaration::new(name, default, summary))
    }
}

impl<Value: Copy> Choice<Value> {
    pub(crate) const fn new(
        name: &'static str,
        options: &'static [(&'static str, Value)],
        summary: &'static str,
    ) -> Self {
        Self { declaration: Declaration::new(name, 0, summary), options, random_value: None }
    }

    /// Lets a formula stand in place of a word.
    pub(crate) const fn or_formula(mut self, role: Role) -> Self {
        self.declaration.formula = Some(role);
        self
    }

    /// Declares that such a formula does the job of another parameter too.
    pub(crate) const fn replacing(mut self, other: &'static str) -> Self {
        self.declaration.formula_replaces = Some(other);
        self
    }

    pub(super) fn value(&self, code: u32) -> Value {
        self.options[code as usize].1
    }

    /// Declares that an algorithm with this value is randomised.
    pub(crate) const fn random_with(self, value: Value) -> Self {
        Self { random_value: Some(value), ..self }
    }

    /// Leaves the default out of the canonical spec. Random streams and outcome rows are keyed by the
    /// spec, so a parameter that is added to a released algorithm must be declared in this way.
    pub(crate) const fn unwritten_by_default(mut self) -> Self {
        self.declaration.is_always_written = false;
        self
    }
}

impl Parameter for Count {
    fn declaration(&self) -> &Declaration {
        &self.0
    }

    fn words(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn is_random(&self, _: u32) -> bool {
        false
    }
}

impl<Value: Copy + PartialEq + Sync> Parameter for Choice<Value> {
    fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    fn words(&self) -> Vec<&'static str> {
        self.options.iter().map(|&(word, _)| word).collect()
    }

    fn is_random(&self, code: u32) -> bool {
        self.random_value == Some(self.value(code))
    }
}
