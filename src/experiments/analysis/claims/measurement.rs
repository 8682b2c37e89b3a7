//! A quantity, the instances to measure it on, and perhaps a rule that it must meet.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::estimate::Estimate;
use super::evidence::{AllEvidence, Evidence};
use super::quantity::{BySeed, Quantity};
use super::rule::{Rule, Verdict};
use super::terms::{self, Condition};
use crate::error::{Result, error};
use crate::experiments::files::glob::name_pattern;
use crate::experiments::outcomes::{InstanceFacts, seed_of};
use crate::wording::quoted;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Measurement {
    /// What a claim measures, worded as the start of a sentence.
    #[serde(default)]
    pub(crate) what: String,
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
    #[serde(rename = "where")]
    condition: Option<String>,
}

impl Measurement {
    /// Returns `None` if it needs a result that is out of date.
    pub(crate) fn take(&self, evidence: &AllEvidence<'_>) -> Result<Option<Estimate>> {
        self.take_in(&self.of, evidence)
    }

    pub(super) fn take_in(&self, experiment: &str, evidence: &AllEvidence<'_>) -> Result<Option<Estimate>> {
        if let Some(constant) = self.quantity.constant(evidence.printed_tables) {
            return constant.map(Some);
        }
        let Some(found) = evidence.experiments.iter().find(|it| it.name == experiment) else {
            return match evidence.out_of_date.contains(&experiment) {
                true => Ok(None),
                false => Err(error!("there are no outcomes of {}", quoted(experiment))),
            };
        };

        let on = |subset: &Subset| -> Result<Option<Estimate>> {
            let mut seeds = subset.by_seed(found)?;
            let of_condition =
                subset.condition.iter().flat_map(|text| terms::named_specs(text, found.protocol));
            if found
                .outcomes
                .lack_specs(self.quantity.rests_on(found.protocol).into_iter().chain(of_condition))
                || seeds.iter().any(|instances| found.outcomes.lack_instances(instances))
            {
                return Ok(None);
            }
            if let Some(text) = &subset.condition {
                let condition = Condition::evaluate(text, found)?;
                seeds.iter_mut().for_each(|instances| instances.retain(|&at| condition.on(at) == Some(true)));
            }
            self.quantity.on(found, &seeds).map(Some)
        };
        match &self.less {
            Some(other) => on(&self.subset)?.zip(on(other)?).map(|(own, other)| own.less(&other)).transpose(),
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
        self.rule.is_none_or(|rule| rule.apply(estimate) == Verdict::Confirmed)
    }

    /// The rule in words, such as `must be above 50%`.
    pub(crate) fn rule_text(&self) -> String {
        self.rule.map_or_else(String::new, |rule| rule.text(self.unit()))
    }

    /// The values that the rule allows, such as `> 50%`.
    pub(crate) fn allowed_text(&self) -> String {
        self.rule.map_or_else(String::new, |rule| rule.short_text(self.unit()))
    }

    fn unit(&self) -> &'static str {
        if self.quantity.is_percentage() && self.less.is_none() { "%" } else { "" }
    }
}

impl Subset {
    fn by_seed(&self, evidence: &Evidence<'_>) -> Result<BySeed> {
        let all: &[InstanceFacts] = &evidence.outcomes.instances;
        let pattern = self.instances.as_deref().map(name_pattern).transpose()?;
        let is_chosen = |facts: &InstanceFacts| {
            self.classes.as_ref().is_none_or(|classes| classes.contains(&facts.class))
                && self.dimensions.as_ref().is_none_or(|dimensions| dimensions.contains(&facts.dimensions))
                && pattern.as_ref().is_none_or(|pattern| pattern.is_match(&facts.name))
        };
        let mut seeds: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for &position in evidence.instances.iter().filter(|&&position| is_chosen(&all[position])) {
            seeds.entry(seed_of(&all[position].name)).or_default().push(position);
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
