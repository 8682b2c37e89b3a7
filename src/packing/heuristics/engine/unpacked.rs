//! The unpacked items, grouped by item type, so that many copies cost no more to search than one.
//!
//! Items with the same demands are copies of one type. The rank of an item is its position in the order
//! that breaks ties.

use crate::packing::problem::Instance;

/// For each item type, the ranks of its unpacked copies, in ascending order.
pub(super) struct UnpackedItems {
    type_of: Vec<u32>,
    /// The part of `ranks` that belongs to each type.
    queues: Vec<Queue>,
    ranks: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Queue {
    start: u32,
    end: u32,
}

impl UnpackedItems {
    /// `first_copy` is from [`first_copies`]. `examples` has the first copy of each type, and the types
    /// are numbered in that order. The queues stay empty until [`refill`](Self::refill).
    pub(super) fn new(first_copy: &[u32], examples: &[u32]) -> Self {
        let mut type_of: Vec<u32> = vec![0; first_copy.len()];
        for (&example, item_type) in examples.iter().zip(0..) {
            type_of[example as usize] = item_type;
        }

        // Count the copies of each type.
        let mut queues: Vec<Queue> = vec![Queue { start: 0, end: 0 }; examples.len()];
        for (item, &example) in first_copy.iter().enumerate() {
            type_of[item] = type_of[example as usize];
            queues[type_of[item] as usize].end += 1;
        }

        // Lay the queues out one after another.
        let mut end: u32 = 0;
        for queue in &mut queues {
            end += queue.end;
            *queue = Queue { start: end, end };
        }
        Self { type_of, queues, ranks: vec![0; first_copy.len()] }
    }

    /// Marks all items as unpacked, and ranks them by their positions in `order`.
    pub(super) fn refill(&mut self, order: &[u32]) {
        for queue in &mut self.queues {
            queue.start = queue.end;
        }
        for (rank, &item) in order.iter().enumerate().rev() {
            let queue = &mut self.queues[self.type_of[item as usize] as usize];
            queue.start -= 1;
            self.ranks[queue.start as usize] = rank as u32;
        }
    }

    pub(super) fn type_count(&self) -> usize {
        self.queues.len()
    }

    #[inline]
    pub(super) fn type_of(&self, item: u32) -> usize {
        self.type_of[item as usize] as usize
    }

    #[inline]
    pub(super) fn ranks_of(&self, item_type: usize) -> &[u32] {
        let Queue { start, end } = self.queues[item_type];
        &self.ranks[start as usize..end as usize]
    }

    /// Removes the copy at a position among those of its type. The time grows with that position.
    #[inline]
    pub(super) fn remove(&mut self, item_type: usize, copy: usize) {
        let start = self.queues[item_type].start as usize;
        if copy > 0 {
            self.ranks.copy_within(start..start + copy, start + 1);
        }
        self.queues[item_type].start += 1;
    }
}

/// For each item, the first item that has the same demands.
pub(super) fn first_copies(instance: &Instance) -> Vec<u32> {
    // Sorting by a hash brings copies together. The hash fills the high half of a word and the item's
    // number the low half, because single words sort fastest. The factor is 2^64 ÷ the golden ratio.
    let mix = |hash: u64, &demand: &u64| (hash.rotate_left(23) ^ demand).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let hash_of = |demands: &[u64]| demands.iter().fold(1, mix) >> 32;
    let mut entries: Vec<u64> =
        instance.items().zip(0..).map(|(demands, item)| hash_of(demands) << 32 | item).collect();
    entries.sort_unstable();

    // Different items can have the same hash, so the demands decide among those.
    let demands = |entry: &u64| instance.item(*entry as u32 as usize);
    let mut first_copy: Vec<u32> = (0..instance.len() as u32).collect();
    for same_hash in entries.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|same_hash| same_hash.len() > 1) {
        same_hash.sort_by_key(demands);
        for copies in same_hash.chunk_by(|a, b| demands(a) == demands(b)) {
            for &copy in copies {
                first_copy[copy as u32 as usize] = copies[0] as u32;
            }
        }
    }
    first_copy
}
