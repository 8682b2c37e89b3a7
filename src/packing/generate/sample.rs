//! Instances that are random samples of the items of another, such as a table of real machines.

use std::fmt::{self, Debug};
use std::sync::Arc;

use crate::packing::problem::Instance;
use crate::packing::random::Stream;

#[derive(Clone)]
pub(super) struct Sample {
    pub(super) population: Arc<Instance>,
    pub(super) digest: [u8; 32],
    pub(super) items: usize,
    pub(super) with_replacement: bool,
}

impl Sample {
    pub(super) fn demands(&self, stream: &mut Stream) -> Vec<u64> {
        let size = self.population.len() as u32;
        let positions: Vec<u32> = if self.with_replacement {
            (0..self.items).map(|_| stream.below(size)).collect()
        } else {
            let mut all: Vec<u32> = (0..size).collect();
            stream.shuffle_within(&mut all, usize::MAX);
            all[..self.items].to_vec()
        };
        positions.into_iter().flat_map(|position| self.population.item(position as usize)).copied().collect()
    }
}

/// The digest stands for the population, which may have millions of items.
impl Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Sample").field(&self.digest).field(&self.items).field(&self.with_replacement).finish()
    }
}
