//! The values that a spec gives to the parameters of an algorithm, and their canonical form.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::engine::Ties;
use super::formula::{self, Formula, Role, Rule};
use super::parameter::{Choice, Count, Parameter, TIES};
use crate::error::{Error, Result, bail, error};
use crate::wording::quoted;

/// One for each parameter of the algorithm, in the order of its declaration.
#[derive(Clone)]
pub(crate) struct Settings(Vec<Setting>);

#[derive(Clone)]
struct Setting {
    parameter: &'static dyn Parameter,
    code: u32,
    /// This takes the place of the code.
    formula: Option<Arc<Formula>>,
}

/// The error in one of the given keys and values, with the position of that.
pub(crate) struct BadSetting {
    pub(crate) position: usize,
    pub(crate) error: Error,
}

impl Setting {
    fn name(&self) -> &'static str {
        self.parameter.declaration().name
    }

    fn is_default(&self) -> bool {
        self.formula.is_none() && self.code == self.parameter.declaration().default_code
    }
}

impl Settings {
    pub(crate) fn defaults(parameters: impl Iterator<Item = &'static dyn Parameter>) -> Self {
        let default = |parameter: &'static dyn Parameter| Setting {
            parameter,
            code: parameter.declaration().default_code,
            formula: None,
        };
        Self(parameters.map(default).collect())
    }

    /// Sets parameters by their names. Any other key is a constant for the formulas, and is passed over if none uses it.
    pub(crate) fn with(mut self, algorithm: &str, given: &[(&str, &str)]) -> Result<Self, BadSetting> {
        let slots: Vec<Option<usize>> = given.iter().map(|(key, _)| self.slot_named(key)).collect();
        for (position, (&(key, text), &slot)) in given.iter().zip(&slots).enumerate() {
            let at_fault = |error: Error| BadSetting { position, error };
            let mut earlier = given.iter().zip(&slots).take(position);
            if earlier.any(|(other, other_slot)| other.0 == key || (slot.is_some() && *other_slot == slot)) {
                let name = slot.map_or(key, |slot| self.0[slot].name());
                return Err(at_fault(error!("{} of `{algorithm}` is given twice", quoted(name))));
            }

            let Some(slot) = slot else { continue };
            let parameter = self.0[slot].parameter;
            match parameter.declaration().formula.filter(|_| !is_word(text, given)) {
                Some(role) => self.0[slot].formula = Some(self.read_formula(role, position, given)?),
                None => self.0[slot].code = parameter.parse(text).map_err(at_fault)?,
            }
        }

        for (position, slot) in slots.into_iter().enumerate() {
            let Some(setting) = slot.map(|slot| &self.0[slot]).filter(|setting| !setting.is_default()) else {
                continue;
            };
            if let Some(formula) = self.replacement_of(setting) {
                let error =
                    error!("`{}` has no effect beside a formula for `{formula}`; remove it", setting.name());
                return Err(BadSetting { position, error });
            }
        }
        Ok(self)
    }

    /// Reads the value at a position, with the other keys as its constants.
    fn read_formula(
        &self,
        role: Role,
        position: usize,
        given: &[(&str, &str)],
    ) -> Result<Arc<Formula>, BadSetting> {
        // A constant that is no number is found while the formula is read, but the fault lies with the constant.
        let at_fault: Cell<usize> = Cell::new(position);
        let constant = |name: &str| {
            if self.slot_named(name).is_some() {
                bail!("{} is a parameter of the algorithm; give the constant another name", quoted(name));
            }
            let Some(own) = given.iter().position(|(key, _)| *key == name) else { return Ok(None) };
            let value = given[own].1.trim().parse().ok().filter(|value: &f64| value.is_finite());
            if value.is_none() {
                at_fault.set(own);
                bail!("the constant {} cannot be {}; expected a number", quoted(name), quoted(given[own].1));
            }
            Ok(value)
        };
        let (key, text) = given[position];
        formula::parse(text, role, &constant).map(Arc::new).map_err(|error| BadSetting {
            position: at_fault.get(),
            error: error.about(format!("in {}", quoted(key))),
        })
    }

    /// Whether a key is one of the parameters, or a constant of their formulas.
    pub(crate) fn takes(&self, key: &str) -> bool {
        self.slot_named(key).is_some() || self.constants().contains_key(key)
    }

    /// Whether these values make an algorithm draw random numbers.
    pub(crate) fn are_random(&self) -> bool {
        self.0.iter().any(|setting| setting.parameter.is_random(setting.code))
            || self.formulas().any(|formula| formula.is_random())
    }

    /// Each `key=value` of the canonical spec: the parameters that are of any effect, and then the constants by name.
    pub(crate) fn written(&self) -> Vec<String> {
        let shown = self.0.iter().filter(|setting| {
            (setting.parameter.declaration().is_always_written || !setting.is_default())
                && self.replacement_of(setting).is_none()
        });
        let parameters = shown.map(|setting| match &setting.formula {
            Some(formula) => format!("{}=\"{formula}\"", setting.name()),
            None => setting.parameter.written(setting.code),
        });
        parameters
            .chain(self.constants().into_iter().map(|(name, value)| format!("{name}={value}")))
            .collect()
    }

    pub(crate) fn count(&self, parameter: &Count) -> usize {
        self.0[self.slot_of(parameter)].code as usize
    }

    pub(crate) fn set_count(&mut self, parameter: &Count, count: u32) {
        let slot = self.slot_of(parameter);
        self.0[slot].code = count;
    }

    pub(crate) fn choice<Value: Copy + PartialEq + Sync>(&self, parameter: &Choice<Value>) -> Value {
        parameter.value(self.0[self.slot_of(parameter)].code)
    }

    /// The value of a choice that takes a formula too.
    pub(crate) fn rule<Value: Copy + PartialEq + Sync>(&self, parameter: &Choice<Value>) -> Rule<'_, Value> {
        let formula = self.0[self.slot_of(parameter)].formula.as_ref();
        formula.map_or_else(|| Rule::Named(self.choice(parameter)), Rule::Formula)
    }

    pub(crate) fn ties(&self) -> Ties {
        self.choice(&TIES)
    }

    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Arc<Formula>> {
        self.0.iter().filter_map(|setting| setting.formula.as_ref())
    }

    fn constants(&self) -> BTreeMap<&str, String> {
        self.formulas().flat_map(|formula| formula.constants()).collect()
    }

    /// The name of the parameter whose formula does the job of this one, if there is any.
    fn replacement_of(&self, setting: &Setting) -> Option<&'static str> {
        let replaces =
            |other: &&Setting| other.parameter.declaration().formula_replaces == Some(setting.name());
        self.0.iter().filter(|other| other.formula.is_some()).find(replaces).map(Setting::name)
    }

    fn slot_named(&self, key: &str) -> Option<usize> {
        self.0.iter().position(|setting| setting.name().eq_ignore_ascii_case(key))
    }

    fn slot_of(&self, parameter: &dyn Parameter) -> usize {
        let slot = self.0.iter().position(|setting| setting.name() == parameter.declaration().name);
        slot.expect("an algorithm uses only the parameters that it declares")
    }
}

/// Whether a value is meant as one of a choice's words, although it may be misspelt, and not as a formula.
fn is_word(text: &str, given: &[(&str, &str)]) -> bool {
    let is_plain = text.chars().all(|mark| mark.is_ascii_alphanumeric() || mark == '-');
    let first_part = text.split('-').next().unwrap_or(text);
    is_plain
        && !text.starts_with(|first: char| !first.is_ascii_alphabetic())
        && !formula::is_variable(first_part)
        && given.iter().all(|(key, _)| *key != first_part)
}
