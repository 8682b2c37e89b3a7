//! What an experiment ran on each instance. This is all that analysis needs to know about a manifest.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use num_integer::Integer;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::spec::SpecParts;
use crate::error::{Result, error};
use crate::wording::{listed, quoted};

pub(crate) type SpecsByLabel = BTreeMap<String, BTreeSet<String>>;

/// The configurations of an experiment, the labels and groups that they form, and their runs.
#[derive(Debug, Clone)]
pub(crate) struct Protocol {
    /// Each distinct configuration once, in the order of the manifest.
    pub(crate) configurations: Vec<ConfigurationFacts>,
    position_of_spec: HashMap<String, usize>,
    pub(crate) labels: Vec<Label>,
    pub(crate) groups: Option<GroupLabels>,
    pub(crate) record: Record,
}

/// A configuration is an algorithm with its parameters, or an external program.
#[derive(Debug, Clone)]
pub(crate) struct ConfigurationFacts {
    /// Its name in outcome files.
    pub(crate) spec: String,
    pub(crate) is_randomised: bool,
    /// The runs on each instance.
    pub(crate) runs: u64,
}

/// The name under which tables and figures show some configurations together.
#[derive(Debug, Clone)]
pub(crate) struct Label {
    pub(crate) name: String,
    /// Positions in [`Protocol::configurations`].
    pub(crate) configurations: Vec<usize>,
}

/// One of the three groups of algorithms that the paper's five categories compare.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Group {
    Ffd,
    Geometric,
    New,
}

/// The labels of each [`Group`], as positions in [`Protocol::labels`].
#[derive(Debug, Clone)]
pub(crate) struct GroupLabels {
    pub(crate) ffd: Vec<usize>,
    pub(crate) geometric: Vec<usize>,
    pub(crate) new: Vec<usize>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Record {
    /// Every run.
    #[default]
    All,
    /// Only the best result of each group of the `categories`, which is enough to count them.
    Best,
    /// Only the best result of each label.
    Labels,
}

impl Group {
    pub(crate) const ALL: [Self; 3] = [Self::Ffd, Self::Geometric, Self::New];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ffd => "ffd",
            Self::Geometric => "geometric",
            Self::New => "new",
        }
    }
}

impl GroupLabels {
    pub(crate) fn of(&self, group: Group) -> &[usize] {
        match group {
            Group::Ffd => &self.ffd,
            Group::Geometric => &self.geometric,
            Group::New => &self.new,
        }
    }
}

impl Protocol {
    /// A protocol that has no groups yet.
    pub(crate) fn new(configurations: Vec<ConfigurationFacts>, labels: Vec<Label>, record: Record) -> Self {
        let position_of_spec = configurations.iter().map(|it| it.spec.clone()).zip(0..).collect();
        Self { configurations, position_of_spec, labels, groups: None, record }
    }

    /// Every mean times this is a whole number, so that equal means tie exactly. If that would take more than nine
    /// digits, means are rounded to nine decimals instead.
    pub(crate) fn denominator(&self) -> u64 {
        const LARGEST: u64 = 1_000_000_000;
        let mut runs = self.configurations.iter().map(|configuration| configuration.runs);
        runs.try_fold(1, |multiple, runs| Some(runs.lcm(&multiple)).filter(|&it| it <= LARGEST))
            .unwrap_or(LARGEST)
    }

    /// The position of the label with this name.
    pub(crate) fn label(&self, name: &str) -> Result<usize> {
        self.labels.iter().position(|label| label.name == name).ok_or_else(|| {
            let known = listed(self.labels.iter().map(|label| quoted(&label.name)));
            error!("`algorithms` has no label {}; expected one of {known}", quoted(name))
        })
    }

    /// Whether any configuration of a label is randomised.
    pub(crate) fn is_randomised(&self, label: usize) -> bool {
        self.configurations_of(&[label]).any(|configuration| configuration.is_randomised)
    }

    pub(crate) fn configurations_of(
        &self,
        labels: &[usize],
    ) -> impl Iterator<Item = &ConfigurationFacts> + use<'_> {
        let positions: Vec<usize> =
            labels.iter().flat_map(|&label| self.labels[label].configurations.clone()).collect();
        positions.into_iter().map(|position| &self.configurations[position])
    }

    pub(crate) fn specs_of(&self, labels: &[usize]) -> impl Iterator<Item = &str> + use<'_> {
        self.configurations_of(labels).map(|configuration| configuration.spec.as_str())
    }

    pub(crate) fn specs_by_label(&self) -> SpecsByLabel {
        let specs = |label: usize| self.specs_of(&[label]).map(str::to_owned).collect();
        self.labels.iter().enumerate().map(|(at, label)| (label.name.clone(), specs(at))).collect()
    }

    /// The parts of a configuration's spec that set it apart from the others of its label, such as `k=2`.
    pub(crate) fn distinguishing_parts(&self, label: usize, configuration: usize) -> Vec<&str> {
        let parts = |at: usize| SpecParts::of(&self.configurations[at].spec).all();
        let is_common =
            |part: &str| self.labels[label].configurations.iter().all(|&at| parts(at).any(|it| it == part));
        parts(configuration).filter(|part| !is_common(part)).collect()
    }

    /// A name for one of a label's configurations that is short enough for a figure.
    pub(crate) fn short_name(&self, label: usize, configuration: usize) -> String {
        // A word says by itself what it is, but a number or a truth value needs its key.
        let parts = self.distinguishing_parts(label, configuration).into_iter().map(|part| {
            match part.split_once('=') {
                Some((_, value)) if value.parse::<f64>().is_err() && value.parse::<bool>().is_err() => {
                    value.trim_matches('"')
                }
                _ => part,
            }
        });
        [self.labels[label].name.as_str()].into_iter().chain(parts).collect::<Vec<&str>>().join(" ")
    }

    pub(crate) fn position_of(&self, spec: &str) -> Option<usize> {
        self.position_of_spec.get(spec).copied()
    }

    /// Returns 0 for a spec that is not in the protocol.
    pub(crate) fn runs_of_spec(&self, spec: &str) -> u64 {
        self.position_of(spec).map_or(0, |position| self.configurations[position].runs)
    }

    /// The sets of specs of which the outcome files keep only the best result on each instance. Returns `None`
    /// if they keep every run.
    pub(crate) fn recorded_sets(&self) -> Option<Vec<Vec<&str>>> {
        let specs = |labels: &[usize]| self.specs_of(labels).collect::<Vec<&str>>();
        match self.record {
            Record::All => None,
            Record::Best => {
                self.groups.as_ref().map(|groups| Group::ALL.map(|group| specs(groups.of(group))).into())
            }
            Record::Labels => Some((0..self.labels.len()).map(|label| specs(&[label])).collect()),
        }
    }

    /// Whether the outcome files tell the best result among these specs.
    pub(crate) fn records_best_of(&self, specs: &[&str]) -> bool {
        self.recorded_sets().is_none_or(|sets| {
            let within = sets.iter().filter(|set| set.iter().all(|spec| specs.contains(spec)));
            specs.iter().all(|spec| within.clone().any(|set| set.contains(spec)))
        })
    }

    /// The specs that the five categories compare, in sorted order, each with its group.
    pub(crate) fn group_members(&self) -> Vec<(String, Group)> {
        let Some(groups) = &self.groups else { return Vec::new() };
        let members_of =
            |group: Group| self.specs_of(groups.of(group)).map(move |spec| (spec.to_owned(), group));
        Group::ALL
            .into_iter()
            .flat_map(members_of)
            .collect::<BTreeSet<(String, Group)>>()
            .into_iter()
            .collect()
    }
}
