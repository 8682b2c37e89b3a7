//! Measured times. They differ from run to run, so they have a file of their own, and no hash of the outcomes has them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::instances::InstanceFacts;
use crate::error::{Result, bail};
use crate::formats::syntax::formula::{guard, unguard};

/// The times, by the instance's name and the configuration's spec.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Times(BTreeMap<(String, String), Timing>);

#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Timing {
    runs: u64,
    /// The mean of a run.
    seconds: f64,
}

/// A row repeats the size of its instance, so that it can be plotted without a join.
#[derive(Serialize, Deserialize)]
pub(super) struct TimeRow {
    instance: String,
    class: String,
    dimensions: usize,
    items: usize,
    algorithm: String,
    runs: u64,
    seconds: f64,
}

/// Times are kept to a nanosecond. None is zero, because fits take their logarithms.
const TICKS_PER_SECOND: f64 = 1e9;

impl Times {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The mean time of a run.
    pub(crate) fn seconds(&self, instance: &str, spec: &str) -> Option<f64> {
        self.0.get(&(instance.to_owned(), spec.to_owned())).map(|timing| timing.seconds)
    }

    /// Adds some runs that took this long together.
    pub(crate) fn add(&mut self, key: (String, String), runs: u64, seconds: f64) {
        let timing = self.0.entry(key).or_default();
        let mean = (timing.seconds * timing.runs as f64 + seconds) / (timing.runs + runs) as f64;
        *timing = Timing {
            runs: timing.runs + runs,
            seconds: (mean * TICKS_PER_SECOND).round().max(1.0) / TICKS_PER_SECOND,
        };
    }

    pub(super) fn absorb(&mut self, other: Self) {
        other.0.into_iter().for_each(|(key, it)| self.add(key, it.runs, it.seconds * it.runs as f64));
    }

    pub(super) fn rows<'a>(&'a self, instances: &'a [InstanceFacts]) -> impl Iterator<Item = TimeRow> {
        instances.iter().flat_map(|facts| {
            let own = self.0.range((facts.name.clone(), String::new())..);
            own.take_while(|((name, _), _)| *name == facts.name).map(|((_, spec), timing)| TimeRow {
                instance: guard(&facts.name).into_owned(),
                class: guard(&facts.class).into_owned(),
                dimensions: facts.dimensions,
                items: facts.items,
                algorithm: spec.clone(),
                runs: timing.runs,
                seconds: timing.seconds,
            })
        })
    }

    pub(super) fn add_row(
        &mut self,
        TimeRow { instance, algorithm, runs, seconds, .. }: TimeRow,
    ) -> Result<()> {
        if runs == 0 || runs > u32::MAX.into() || !(seconds > 0.0 && seconds.is_finite()) {
            bail!("{seconds} seconds in {runs} runs is impossible");
        }
        match self.0.insert((unguard(&instance).to_owned(), algorithm), Timing { runs, seconds }) {
            Some(_) => bail!("this instance and algorithm are listed twice"),
            None => Ok(()),
        }
    }
}
