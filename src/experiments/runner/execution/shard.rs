//! A shard is one of several parts of an experiment, which can run on different machines.

use std::fmt::{self, Display};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, error};

pub(crate) const MAX_SHARDS: usize = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 0, count: 1 };

    /// Jobs are dealt out diagonally, so every shard gets its share of each slow algorithm.
    pub(super) fn owns(self, instance: usize, job: usize) -> bool {
        (instance + job) % self.count == self.index
    }

    /// On how many of the instances it [owns](Self::owns) a job.
    pub(super) fn instances_owned(self, instances: usize, job: usize) -> usize {
        let first = (self.index + self.count - job % self.count) % self.count;
        instances.saturating_sub(first).div_ceil(self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let shard = text
            .split_once('/')
            .and_then(|(index, count)| Some(Self { index: index.parse().ok()?, count: count.parse().ok()? }));
        let shard = shard.filter(|shard| shard.index < shard.count && shard.count <= MAX_SHARDS);
        shard.ok_or_else(|| error!("expected I/N with I from 0 to N − 1, and N at most {MAX_SHARDS}"))
    }
}

impl Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
