//! Counting, in nearly constant time, how many of the demands of one dimension fit into some room.

/// The lookup table has at most about this many entries, which is 8 KB and so stays in the fastest cache.
const BUCKETS: u64 = 4096;

pub(super) struct DistinctDemands {
    ascending: Vec<u64>,
    /// For each multiple of 2^`shift`, the number of demands that are at most that multiple.
    counts: Vec<u16>,
    shift: u32,
}

impl DistinctDemands {
    pub(super) fn new(demands: impl Iterator<Item = u64>, capacity: u64) -> Self {
        let mut ascending: Vec<u64> = demands.collect();
        ascending.sort_unstable();
        ascending.dedup();

        let shift = (capacity / BUCKETS).checked_ilog2().map_or(0, |bits| bits + 1);
        let count_up_to = |bucket: u64| ascending.partition_point(|&demand| demand <= bucket << shift) as u16;
        Self { counts: (0..=capacity >> shift).map(count_up_to).collect(), ascending, shift }
    }

    pub(super) fn len(&self) -> usize {
        self.ascending.len()
    }

    #[inline]
    pub(super) fn count_fitting(&self, room: u64) -> usize {
        let below_bucket = usize::from(self.counts[(room >> self.shift) as usize]);
        if self.shift == 0 {
            below_bucket
        } else {
            below_bucket + self.ascending[below_bucket..].iter().take_while(|&&demand| demand <= room).count()
        }
    }
}
