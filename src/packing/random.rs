//! Named random streams.
//!
//! A stream depends only on its key, never on what ran before it, so results do not depend on
//! threads or order. Sampling is defined here on ChaCha's raw words because `rand` may change its
//! own between minor releases, which would change every committed outcome.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

pub(crate) struct Stream(ChaCha8Rng);

impl Stream {
    /// The stream keyed by the SHA-256 of the seed and of each part, preceded by its length.
    pub(crate) fn new(seed: u64, parts: &[&[u8]]) -> Self {
        let mut hash = Sha256::new();
        hash.update(seed.to_le_bytes());
        for part in parts {
            hash.update((part.len() as u64).to_le_bytes());
            hash.update(part);
        }
        Self(ChaCha8Rng::from_seed(hash.finalize().into()))
    }

    /// The stream of one run of an algorithm on the instance with this digest.
    pub(crate) fn of_run(seed: u64, digest: &[u8; 32], spec: &str, run: u64) -> Self {
        Self::new(seed, &[b"run", digest, spec.as_bytes(), &run.to_le_bytes()])
    }

    /// An independent stream, for work that another thread may do.
    pub(crate) fn fork(&mut self) -> Self {
        Self(ChaCha8Rng::from_rng(&mut self.0))
    }

    /// Uniform in `0..bound`, without bias (Lemire's multiply-and-reject).
    #[inline(always)]
    pub(crate) fn below(&mut self, bound: u32) -> u32 {
        debug_assert!(bound > 0);
        loop {
            let product = u64::from(self.0.next_u32()) * u64::from(bound);
            let fraction = product as u32;
            if fraction >= bound || fraction >= bound.wrapping_neg() % bound {
                return (product >> 32) as u32;
            }
        }
    }

    /// Uniform in `low..=high`, by the same method on 64-bit words.
    #[inline]
    pub(crate) fn between(&mut self, low: u64, high: u64) -> u64 {
        let bound = high - low + 1;
        loop {
            let product = u128::from(self.0.next_u64()) * u128::from(bound);
            let fraction = product as u64;
            if fraction >= bound || fraction >= bound.wrapping_neg() % bound {
                return low + (product >> 64) as u64;
            }
        }
    }

    /// Uniform from 0 up to but not including 1, in steps of 2⁻⁵³.
    pub(crate) fn fraction(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Fills each position in turn with a uniformly random one of the next `window` elements.
    /// A window as long as the slice is a Fisher-Yates shuffle.
    #[inline]
    pub(crate) fn shuffle_within<T>(&mut self, elements: &mut [T], window: usize) {
        for position in 0..elements.len() {
            let choices = window.min(elements.len() - position);
            elements.swap(position, position + self.below(choices as u32) as usize);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_are_pinned() {
        let mut stream = Stream::new(1, &[b"pinned"]);
        let small = [2, 10, 1000, u32::MAX].map(|bound| stream.below(bound));
        let large = stream.between(5, 1 << 62);
        let mut shuffled = [0, 1, 2, 3, 4, 5];
        stream.shuffle_within(&mut shuffled, 6);
        insta::assert_snapshot!(format!("{small:?} {large} {shuffled:?}"), @"[1, 4, 889, 4054571965] 1717413905565725137 [5, 4, 3, 2, 1, 0]");
    }

    #[test]
    fn parts_do_not_run_together() {
        let first = |parts: &[&[u8]]| Stream::new(1, parts).below(u32::MAX);
        assert_ne!(first(&[b"ab", b"c"]), first(&[b"a", b"bc"]));
    }

    #[test]
    fn a_bound_that_does_not_divide_the_word_shows_no_bias() {
        // Without rejection, multiples of 3 would come up half of the time.
        let mut stream = Stream::new(1, &[]);
        let multiples = (0..30_000).filter(|_| stream.below(3 << 30).is_multiple_of(3)).count();
        assert!((9_600..10_400).contains(&multiples), "{multiples}");
    }
}
