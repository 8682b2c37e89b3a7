//! A quantity, the instances to measure it on, and perhaps a rule that it must meet.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::estimate::Estimate;
use super::evidence::AllEvidence;
use super::quantity::{BySeed, Quantity};
use super::rule::{Rule, Ruling};
use crate::error::{Result, error};
use crate::experiments::analysis::statistics::PREDICTION_LEVEL;
use crate::experiments::files::glob::name_pattern;
use crate::experiments::outcomes::{InstanceFacts, seed_of};
use crate::wording::quoted;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Measurement {
    /// What a claim measures, worded as the start of a sentence.
    #[serde(default)]
    pub(super) what: String,
    /// The experiment. A claim names one for each of its two questions instead.
    #[serde(default)]
    of: String,
    #[serde(flatten)]
    subset: Subset,
    /// Other instances, whose value is subtracted.
    less: Option<Subset>,
    #[serde(flatten)]
    quantity: Quantity,
    #[serde(flatten)]
    pub(super) rule: Option<Rule>,
}

/// Some of an experiment's instances. A key that is left out excludes none.
#[derive(Debug, Deserialize)]
struct Subset {
    classes: Option<Vec<String>>,
    dimensions: Option<Vec<usize>>,
    /// A glob pattern for their names.
    instances: Option<String>,
}

impl Measurement {
    pub(crate) fn take(&self, evidence: &AllEvidence<'_>) -> Result<Estimate> {
        self.take_in(&self.of, evidence)
    }

    pub(super) fn take_in(&self, experiment: &str, evidence: &AllEvidence<'_>) -> Result<Estimate> {
        if let Some(constant) = self.quantity.constant(evidence.printed_tables) {
            return constant;
        }
        let found = evidence.experiments.iter().find(|it| it.name == experiment);
        let found = found.ok_or_else(|| error!("there are no outcomes of {}", quoted(experiment)))?;
        let on = |subset: &Subset| self.quantity.on(found, &subset.by_seed(&found.outcomes.instances)?);
        match &self.less {
            Some(other) => on(&self.subset)?.less(&on(other)?),
            None => on(&self.subset),
        }
    }

    /// The experiment that it names, if it needs one.
    pub(crate) fn experiment(&self) -> Option<&str> {
        Some(self.of.as_str()).filter(|name| !name.is_empty())
    }

    pub(crate) fn has_rule(&self) -> bool {
        self.rule.is_some()
    }

    pub(crate) fn is_met_by(&self, estimate: &Estimate) -> bool {
        self.rule.is_none_or(|rule| rule.apply(estimate, PREDICTION_LEVEL) != Ruling::Failed)
    }

    /// The rule in words, such as `must be above 50%`.
    pub(crate) fn rule_text(&self) -> String {
        let unit = if self.quantity.is_percentage() && self.less.is_none() { "%" } else { "" };
        self.rule.map_or_else(String::new, |rule| rule.text(unit))
    }
}

impl Subset {
    fn by_seed(&self, all: &[InstanceFacts]) -> Result<BySeed> {
        let pattern = self.instances.as_deref().map(name_pattern).transpose()?;
        let is_chosen = |facts: &InstanceFacts| {
            self.classes.as_ref().is_none_or(|classes| classes.contains(&facts.class))
                && self.dimensions.as_ref().is_none_or(|dimensions| dimensions.contains(&facts.dimensions))
                && pattern.as_ref().is_none_or(|pattern| pattern.is_match(&facts.name))
        };
        let mut seeds: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (position, facts) in all.iter().enumerate().filter(|(_, facts)| is_chosen(facts)) {
            seeds.entry(seed_of(&facts.name)).or_default().push(position);
        }

        // A sentence about three classes must not pass on the two that an edit has left.
        let is_missing =
            |class: &&String| seeds.values().flatten().all(|&position| all[position].class != **class);
        match self.classes.iter().flatten().find(is_missing) {
            Some(class) => Err(error!("there is no such instance of the class {}", quoted(class))),
            None => Ok(seeds.into_values().collect()),
        }
    }
}
