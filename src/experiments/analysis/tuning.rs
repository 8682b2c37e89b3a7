//! Choosing each label's configuration on some instances, so that it can be judged on others.

use std::collections::HashSet;

use super::{Analysis, Selection};
use crate::error::{Result, bail};
use crate::experiments::outcomes::{Judge, Protocol};

pub(crate) struct Tuning {
    pub(crate) judge: Judge,
    /// Positions in the outcomes' instances.
    pub(crate) training: HashSet<usize>,
    pub(crate) held_out: HashSet<usize>,
    /// The number of training instances on which no program failed. Without any, nothing is chosen.
    pub(crate) chosen_on: usize,
    /// The experiment's protocol, in which each label has only its chosen configuration.
    pub(crate) protocol: Protocol,
}

impl Analysis<'_> {
    /// Of equally good configurations, the first in the manifest is chosen.
    pub(crate) fn tune(&self, training: Vec<usize>, judge: Judge) -> Result<Tuning> {
        // A copy of a training instance under another name, such as one file under two seeds, is not unseen.
        let instances = &self.outcomes.instances;
        let seen: HashSet<&str> = training.iter().map(|&at| instances[at].digest.as_str()).collect();
        let held_out: HashSet<usize> =
            (0..instances.len()).filter(|&at| !seen.contains(&*instances[at].digest)).collect();
        if held_out.is_empty() {
            bail!(
                "no instance is held out, because all are training instances or copies of those; narrow `train`"
            );
        }

        let is_complete = |at: &usize| !self.incomplete_instances.contains(&*instances[*at].name);
        let complete: Vec<usize> = training.iter().copied().filter(is_complete).collect();
        let totals = self.judged_totals(&complete, judge);
        let mut protocol = self.protocol.clone();
        for label in &mut protocol.labels {
            let chosen =
                label.configurations.iter().filter_map(|&at| Some((at, totals[at]?))).min_by_key(|it| it.1);
            label.configurations.retain(|&at| chosen.is_none_or(|(chosen, _)| at == chosen));
        }
        Ok(Tuning {
            judge,
            training: training.into_iter().collect(),
            held_out,
            chosen_on: complete.len(),
            protocol,
        })
    }

    /// For each configuration that has results, its bins on some instances together, times the denominator.
    pub(crate) fn judged_totals(&self, instances: &[usize], judge: Judge) -> Vec<Option<i64>> {
        let mut totals: Vec<Option<i64>> = vec![None; self.protocol.configurations.len()];
        for ((_, configuration), bins) in
            self.judged(&Selection::new(&self.outcomes.instances, instances, &[]), judge)
        {
            *totals[configuration].get_or_insert(0) += bins;
        }
        totals
    }
}
