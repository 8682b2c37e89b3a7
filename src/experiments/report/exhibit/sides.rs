//! What an exhibit sets against each other: labels, or single configurations of them.

use std::collections::HashMap;

use super::input::ExhibitInput;
use crate::Result;
use crate::experiments::analysis::{Gap, Selection};
use crate::experiments::manifest::ConfigurationChoice;
use crate::experiments::outcomes::Protocol;

/// Some configurations of a label, of which the best counts on each instance.
pub(crate) struct Side {
    /// The label, and for one of its several configurations also what sets that apart.
    pub(crate) name: String,
    pub(crate) label: usize,
    pub(crate) configurations: Vec<usize>,
}

/// The name of a spec under the first label that has it.
pub(crate) fn name_of_spec(protocol: &Protocol, spec: &str) -> String {
    let name = protocol.position_of(spec).and_then(|at| {
        let label = protocol.labels.iter().position(|label| label.configurations.contains(&at))?;
        Some(protocol.short_name(label, at))
    });
    name.unwrap_or_else(|| spec.to_owned())
}

impl ExhibitInput<'_> {
    /// Those that the exhibit's `configuration` makes of some labels.
    pub(crate) fn sides(&self, labels: &[usize]) -> Vec<Side> {
        self.sides_by(self.configuration, labels)
    }

    /// Each randomised configuration on its own, and the best of each deterministic label.
    pub(crate) fn sides_of_single_runs(&self) -> Vec<Side> {
        let choice = |label: usize| match self.protocol().is_randomised(label) {
            true => ConfigurationChoice::Each,
            false => ConfigurationChoice::BestPerInstance,
        };
        self.labels().into_iter().flat_map(|label| self.sides_by(choice(label), &[label])).collect()
    }

    /// Configurations without results are left out.
    pub(crate) fn sides_by(&self, choice: ConfigurationChoice, labels: &[usize]) -> Vec<Side> {
        let protocol = self.protocol();
        let totals: Vec<Option<i64>> = match choice {
            ConfigurationChoice::BestOverall => self.analysis.judged_totals(&self.selected, self.judge),
            _ => Vec::new(),
        };
        let of_label = |&label: &usize| -> Vec<Side> {
            let own = protocol.labels[label].configurations.iter().copied();
            let usable = own.filter(|&at| self.analysis.has_run(&protocol.configurations[at].spec));
            let single =
                |at: usize| Side { name: protocol.short_name(label, at), label, configurations: vec![at] };
            match choice {
                ConfigurationChoice::Each => usable.map(single).collect(),
                ConfigurationChoice::BestOverall => {
                    usable.min_by_key(|&at| totals[at]).map(single).into_iter().collect()
                }
                ConfigurationChoice::BestPerInstance => {
                    vec![Side {
                        name: self.label_name(label).to_owned(),
                        label,
                        configurations: usable.collect(),
                    }]
                }
            }
        };
        labels.iter().flat_map(of_label).filter(|side| !side.configurations.is_empty()).collect()
    }

    /// The gaps, by side and column.
    pub(crate) fn gaps(&self, sides: &[Side], selection: &Selection) -> Result<HashMap<(usize, usize), Gap>> {
        let sets: Vec<&[usize]> = sides.iter().map(|side| &side.configurations[..]).collect();
        self.analysis.gaps(&sets, selection)
    }

    /// What a side's result on an instance is.
    pub(crate) fn explanation_of_sides(&self) -> String {
        let judge = self.judge.name();
        match self.configuration {
            ConfigurationChoice::Each => {
                format!("Each configuration is fixed, and counts on each instance with its {judge}.")
            }
            ConfigurationChoice::BestOverall => format!(
                "An algorithm is its one configuration with the fewest bins on these instances together, which \
                 counts on each instance with its {judge}."
            ),
            ConfigurationChoice::BestPerInstance => {
                format!("On each instance, an algorithm counts with the {judge} of its best configuration.")
            }
        }
    }
}
