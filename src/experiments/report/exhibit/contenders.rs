//! The sides of a comparison that goes instance by instance, and whether they have equal chances.

use std::collections::HashMap;

use super::input::ExhibitInput;
use crate::experiments::analysis::{Selection, group_copies};
use crate::experiments::manifest::{Budget, ConfigurationChoice};
use crate::experiments::outcomes::Judge;
use crate::wording::{counted, thousands};

/// A label, or one of its configurations.
pub(crate) struct Contender {
    pub(crate) name: String,
    /// A name that has the label and only the parameters that vary within it.
    pub(crate) short_name: String,
    pub(crate) label: usize,
    /// Its bins on each selected instance, times the analysis's denominator.
    pub(crate) bins: Vec<i64>,
    /// The number of results of which it takes the best on each instance.
    tries: u64,
}

/// The results that an exhibit compares.
pub(crate) struct Field<'a> {
    input: &'a ExhibitInput<'a>,
    /// The results, by instance and configuration.
    results: HashMap<(usize, usize), i64>,
}

impl<'a> Field<'a> {
    pub(crate) fn new(input: &'a ExhibitInput<'a>) -> Self {
        let all = Selection::new(input.instances(), &input.selected, &[]);
        Self { input, results: input.analysis.judged(&all, input.judge) }
    }

    /// Those that the exhibit's `configuration` makes of some labels.
    pub(crate) fn contenders(&self, labels: &[usize]) -> Vec<Contender> {
        let of_label = |&label: &usize| -> Vec<Contender> {
            let own = &self.input.protocol().labels[label].configurations;
            let singly = own.iter().filter_map(|&configuration| self.contender(label, &[configuration]));
            match self.input.configuration {
                ConfigurationChoice::Each => singly.collect(),
                ConfigurationChoice::BestOverall => {
                    singly.min_by_key(|it| it.bins.iter().sum::<i64>()).into_iter().collect()
                }
                ConfigurationChoice::BestPerInstance => self.contender(label, own).into_iter().collect(),
            }
        };
        labels.iter().flat_map(of_label).collect()
    }

    /// The best of some configurations on each instance. None if they have no results.
    fn contender(&self, label: usize, configurations: &[usize]) -> Option<Contender> {
        let ExhibitInput { manifest, selected, judge, .. } = self.input;
        let protocol = self.input.protocol();
        let best = |&instance: &usize| {
            configurations.iter().filter_map(|&at| self.results.get(&(instance, at)).copied()).min()
        };
        let tries = |&at: &usize| if *judge == Judge::Best { protocol.configurations[at].runs } else { 1 };
        // The budget goes to a whole label, however that divides it. Under tuning, it goes to each configuration.
        let has_one_budget = match manifest.written.tuning {
            Some(_) => configurations.len() == 1,
            None => configurations == protocol.labels[label].configurations,
        };
        let tries = match manifest.budget.filter(|_| has_one_budget) {
            Some(Budget::Runs(runs)) if *judge == Judge::Best => runs,
            Some(Budget::Time(_)) => configurations.iter().map(tries).fold(1, u64::max),
            _ => configurations.iter().map(tries).sum(),
        };
        let name = match configurations {
            &[only] if protocol.labels[label].configurations.len() > 1 => {
                protocol.configurations[only].spec.as_str()
            }
            _ => &protocol.labels[label].name,
        };
        Some(Contender {
            name: name.to_owned(),
            short_name: match configurations {
                &[only] => protocol.short_name(label, only),
                _ => name.to_owned(),
            },
            label,
            bins: selected.iter().map(best).collect::<Option<_>>()?,
            tries,
        })
    }

    /// The distinct instances among some selected ones. Each is the positions of its copies in a contender's bins.
    pub(crate) fn distinct(&self, instances: &[usize]) -> Vec<Vec<usize>> {
        let position_of: HashMap<usize, usize> = self.input.selected.iter().copied().zip(0..).collect();
        let groups = group_copies(self.input.instances(), instances).into_iter();
        groups.map(|copies| copies.iter().map(|at| position_of[at]).collect()).collect()
    }

    /// What a test of significance must say if some of the selected instances are copies of each other.
    pub(crate) fn note_on_copies(&self) -> Option<String> {
        let (all, distinct) = (self.input.selected.len(), self.distinct(&self.input.selected).len());
        (distinct < all).then(|| {
            format!(
                "Copies of an instance, such as one file under several seeds, count once and with their mean, so the {} count as {}.",
                counted(all, "instance"),
                thousands(distinct)
            )
        })
    }

    /// What a contender's result on an instance is.
    pub(crate) fn explanation(&self) -> String {
        let judge = self.input.judge.name();
        match self.input.configuration {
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

/// A warning if, in any pair, one side takes the best of more results than the other.
pub(crate) fn lopsidedness<'a>(pairs: impl Iterator<Item = [&'a Contender; 2]>) -> Option<String> {
    let mut uneven = pairs.filter(|[first, second]| first.tries != second.tries);
    let [first, second] = uneven.next()?;
    let [more, fewer] = if first.tries > second.tries { [first, second] } else { [second, first] };
    let others = match uneven.count() {
        0 => String::new(),
        others => format!(" The same goes for {}.", counted(others, "other pair")),
    };
    Some(format!(
        "This comparison is lopsided: on each instance, {} takes the best of {} results, and {} has only {}.{others} \
         For a fair one, set “judge: mean” and “configuration: each”.",
        more.name,
        thousands(more.tries),
        fewer.name,
        thousands(fewer.tries)
    ))
}
