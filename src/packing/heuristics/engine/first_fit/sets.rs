//! For each dimension and each of its levels, the set of the items that are on that level or below it. A set has one
//! bit for each position in the order of a run.

use super::levels::Levels;
use crate::packing::problem::Instance;
use crate::packing::work::{StopSignal, Stopped};

pub(super) const ITEMS_PER_WORD: usize = u64::BITS as usize;

pub(super) struct Sets {
    pub(super) dimensions: Vec<Dimension>,
    /// The level of each demand of the instance.
    item_levels: Vec<u8>,
    /// All sets, by dimension and then by level.
    words: Vec<u64>,
    pub(super) words_per_set: usize,
}

pub(super) struct Dimension {
    pub(super) levels: Levels,
    /// Where the set of its level 0 starts.
    first_word: usize,
}

impl Sets {
    pub(super) fn new(instance: &Instance, stop: &StopSignal) -> Result<Self, Stopped> {
        let (words_per_set, mut words) = (instance.len().div_ceil(ITEMS_PER_WORD), 0);
        let mut dimensions: Vec<Dimension> = Vec::new();
        for dimension in (0..instance.dimensions()).filter(|_| !instance.is_empty()) {
            stop.check()?;
            let added = dimensions
                .push_mut(Dimension { levels: Levels::new(instance, dimension), first_word: words });
            words += added.levels.count * words_per_set;
        }

        let mut item_levels: Vec<u8> = Vec::with_capacity(instance.demands().len());
        for item in instance.items() {
            stop.check()?;
            item_levels.extend((0..item.len()).map(|at| dimensions[at].levels.of(item[at])));
        }
        Ok(Self { dimensions, item_levels, words: vec![0; words], words_per_set })
    }

    /// Fills the sets for an order. The caller passes the number of dimensions, so that it can be a constant.
    #[inline(always)]
    pub(super) fn build(
        &mut self,
        order: &[u32],
        dimension_count: usize,
        stop: &StopSignal,
    ) -> Result<(), Stopped> {
        let (dimensions, item_levels) = (&self.dimensions[..dimension_count], &self.item_levels[..]);
        let (words, words_per_set) = (&mut self.words[..], self.words_per_set);
        words.fill(0);

        // Put each item into the set of its own level.
        for (word, items) in order.chunks(ITEMS_PER_WORD).enumerate() {
            stop.check()?;
            let mut bit: u64 = 1;
            for &item in items {
                let levels = &item_levels[item as usize * dimension_count..][..dimension_count];
                for at in 0..dimension_count {
                    words[dimensions[at].start_of(levels[at], words_per_set).wrapping_add(word)] |= bit;
                }
                bit <<= 1;
            }
        }

        // Add to each set the one below it.
        for dimension in dimensions {
            let mut own =
                words[dimension.first_word..].chunks_exact_mut(words_per_set).take(dimension.levels.count);
            let mut below: &[u64] = own.next().unwrap_or_default();
            for set in own {
                (0..words_per_set).for_each(|word| set[word] |= below[word]);
                below = set;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn get(&self, dimension: &Dimension, level: u8) -> &[u64] {
        &self.words[dimension.start_of(level, self.words_per_set)..][..self.words_per_set]
    }
}

impl Dimension {
    /// This cannot overflow, and is checked when it is used. So it does without the default build's check, which would
    /// cost a tenth of a run.
    #[inline(always)]
    fn start_of(&self, level: u8, words_per_set: usize) -> usize {
        self.first_word.wrapping_add(usize::from(level).wrapping_mul(words_per_set))
    }
}
