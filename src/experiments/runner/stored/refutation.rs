//! Evidence that an edit has changed an algorithm, although it packs the small samples as before.
//!
//! The paper's experiments are recomputed all the time, and they share instances with the studies. If a row that the present
//! code gave differs from a study's, then all that the study's code of this algorithm gave is out of date.

use std::collections::{HashMap, HashSet};

use super::Stored;
use crate::experiments::outcomes::{InstanceFacts, SpecParts};

/// Algorithms by their names, each with the hash of an earlier code that gave other results.
#[derive(Default)]
pub(crate) struct Refuted(HashSet<(String, String)>);

impl Refuted {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Compares the rows that two folders share. The present code has computed those of `current`.
    pub(crate) fn compare(&mut self, earlier: &Stored, current: &Stored) {
        let (Some(then), Some(now)) = (&earlier.origin, &current.origin) else { return };
        let instances = current.outcomes.instances.iter();
        let instances: HashMap<(u64, &str), &InstanceFacts> =
            instances.map(|facts| (now.key_of(facts), facts)).collect();

        for facts in &earlier.outcomes.instances {
            let Some(same) = instances.get(&then.key_of(facts)) else { continue };
            for (spec, runs) in earlier.outcomes.results_on(&facts.name) {
                let edited =
                    then.code.get(spec).filter(|&code| now.code.get(spec).is_some_and(|it| it != code));
                let Some(code) = edited.filter(|_| then.runs.get(spec) == now.runs.get(spec)) else {
                    continue;
                };
                // Either side may have kept only its fewest bins, so the shorter one must be the start of the other.
                let mut pairs =
                    runs.iter().zip(current.outcomes.histogram(&same.name, spec).into_iter().flatten());
                if pairs.any(|(then, now)| then != now) {
                    self.0.insert((SpecParts::of(spec).name.to_owned(), code.clone()));
                }
            }
        }
    }

    /// Makes the refuted algorithms of some outcomes count as changed, with all their parameters.
    pub(crate) fn apply_to(&self, stored: &mut Stored) {
        let Some(origin) = &mut stored.origin else { return };
        for (spec, code) in &origin.code {
            if self.0.contains(&(SpecParts::of(spec).name.to_owned(), code.clone())) {
                origin.behaviour.insert(SpecParts::of(spec).method.to_owned(), "refuted".to_owned());
            }
        }
    }
}
