//! The typed parameters that algorithms declare, and the values that a spec gives them.
//!
//! A value is stored as a code: a count is its own code, and a choice has the position of its word.
//! Algorithms never see codes. They ask [`Settings`] for a number, or for a value of their own enum.

use super::engine::Ties;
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
            (position.map(|position| position as u32), format!("one of {}", listed(&words)))
        };
        code.ok_or_else(|| {
            error!("`{}` cannot be {}; expected {expected}", self.declaration().name, quoted(text))
        })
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
        Self(Declaration { name, summary, default_code: default, is_always_written: true })
    }
}

impl<Value: Copy> Choice<Value> {
    pub(crate) const fn new(
        name: &'static str,
        options: &'static [(&'static str, Value)],
        summary: &'static str,
    ) -> Self {
        let declaration = Declaration { name, summary, default_code: 0, is_always_written: true };
        Self { declaration, options, random_value: None }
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
        self.random_value == Some(self.options[code as usize].1)
    }
}

/// The name and the code of each parameter of one algorithm.
#[derive(Debug, Clone)]
pub(crate) struct Settings(Vec<(&'static str, u32)>);

impl Settings {
    pub(crate) fn defaults(parameters: impl Iterator<Item = &'static dyn Parameter>) -> Self {
        let declarations = parameters.map(Parameter::declaration);
        Self(declarations.map(|declaration| (declaration.name, declaration.default_code)).collect())
    }

    pub(crate) fn count(&self, parameter: &Count) -> usize {
        self.code(parameter) as usize
    }

    pub(crate) fn choice<Value: Copy + PartialEq + Sync>(&self, parameter: &Choice<Value>) -> Value {
        parameter.options[self.code(parameter) as usize].1
    }

    pub(crate) fn ties(&self) -> Ties {
        self.choice(&TIES)
    }

    pub(crate) fn code(&self, parameter: &dyn Parameter) -> u32 {
        self.0[self.position(parameter)].1
    }

    pub(crate) fn set_code(&mut self, parameter: &dyn Parameter, code: u32) {
        let position = self.position(parameter);
        self.0[position].1 = code;
    }

    fn position(&self, parameter: &dyn Parameter) -> usize {
        let position = self.0.iter().position(|&(name, _)| name == parameter.declaration().name);
        position.expect("an algorithm uses only the parameters that it declares")
    }
}
