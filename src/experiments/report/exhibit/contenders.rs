//! The sides of a comparison that goes instance by instance, with their results.

use std::collections::HashMap;

use super::input::ExhibitInput;
use super::sides::Side;
use crate::experiments::analysis::{Selection, group_copies};
use crate::wording::{counted, thousands};

pub(crate) struct Contender {
    pub(crate) side: Side,
    /// Its bins on each selected instance, times the analysis's denominator.
    pub(crate) bins: Vec<i64>,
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
        let contender = |side: Side| {
            let best = |&instance: &usize| {
                side.configurations.iter().filter_map(|&at| self.results.get(&(instance, at)).copied()).min()
            };
            Some(Contender { bins: self.input.selected.iter().map(best).collect::<Option<_>>()?, side })
        };
        self.input.sides(labels).into_iter().filter_map(contender).collect()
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
}
