//! Full bins cut into three items each, after Falkenauer's triplets. The optimum is known, and it wastes nothing.

use crate::packing::random::Stream;

/// From this capacity on, there is always a way to cut it.
pub(super) const SMALLEST_CAPACITY: u64 = 9;

#[derive(Debug, Clone)]
pub(super) struct Triplets {
    pub(super) capacities: Vec<u64>,
    pub(super) bins: usize,
}

impl Triplets {
    pub(super) fn demands(&self, stream: &mut Stream) -> Vec<u64> {
        let mut pieces: Vec<u64> = Vec::new();
        for _ in 0..self.bins {
            let cuts: Vec<[u64; 3]> = self.capacities.iter().map(|&capacity| cut(capacity, stream)).collect();
            pieces.extend((0..3).flat_map(|item| cuts.iter().map(move |cut| cut[item])));
        }

        // In the order in which they were cut, first fit would find the optimum.
        let mut items: Vec<&[u64]> = pieces.chunks_exact(self.capacities.len()).collect();
        stream.shuffle_within(&mut items, usize::MAX);
        items.concat()
    }
}

/// A uniformly random one of the ways to cut a capacity into three parts above a quarter and below a half.
fn cut(capacity: u64, stream: &mut Stream) -> [u64; 3] {
    let (smallest, largest) = (capacity / 4 + 1, (capacity - 1) / 2);
    loop {
        let [first, second] = [(); 2].map(|()| stream.between(smallest, largest));
        let third = capacity - first - second;
        if (smallest..=largest).contains(&third) {
            return [first, second, third];
        }
    }
}
