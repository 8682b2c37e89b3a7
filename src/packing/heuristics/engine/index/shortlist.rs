//! The shortlist has the `k` best items that a search has met, and every further item that may be behind
//! them only because of rounding.

use super::merit::{Merit, Tolerance};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Candidate {
    merit: f32,
    pub(crate) rank: u32,
    pub(crate) item_type: u32,
    /// Its position among the unpacked copies of its type.
    pub(crate) copy: u32,
}

/// An item matters if its merit is above this one, or equal with a lower rank.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Cutoff {
    pub(super) merit: f32,
    pub(super) rank: f32,
}

impl Cutoff {
    /// Admits only a higher merit than this.
    #[inline]
    pub(crate) fn above(merit: f32) -> Self {
        Self { merit, rank: 0.0 }
    }

    #[inline]
    fn admits(self, merit: f32, rank: u32) -> bool {
        merit > self.merit || (merit == self.merit && (rank as f32) < self.rank)
    }
}

#[derive(Default)]
pub(crate) struct Shortlist {
    /// Sorted by descending merit, and then by rank.
    candidates: Vec<Candidate>,
    k: usize,
    tolerance: Tolerance,
    cutoff: Cutoff,
}

impl Shortlist {
    #[inline]
    pub(crate) fn restart(&mut self, k: usize, tolerance: Tolerance) {
        self.candidates.clear();
        (self.k, self.tolerance) = (k, tolerance);
        self.cutoff = Cutoff { merit: f32::MIN, rank: f32::INFINITY };
    }

    #[inline]
    pub(crate) fn cutoff(&self) -> Cutoff {
        self.cutoff
    }

    #[inline]
    pub(crate) fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// Considers the copies of one item type, given by their ascending ranks.
    #[inline(always)]
    pub(crate) fn offer<M: Merit>(&mut self, item_type: usize, merit: f32, ranks: &[u32]) {
        for (&rank, copy) in ranks.iter().take(self.k).zip(0..) {
            let merit = M::of_copy(merit, rank);
            if !self.cutoff.admits(merit, rank) {
                break;
            }
            self.insert(Candidate { merit, rank, item_type: item_type as u32, copy });
        }
    }

    #[inline(always)]
    fn insert(&mut self, new: Candidate) {
        // One step of insertion sort, as the list is short.
        let mut position = self.candidates.len();
        self.candidates.push(new);
        while let Some(&before) = self.candidates[..position].last()
            && (new.merit, before.rank) > (before.merit, new.rank)
        {
            self.candidates[position] = before;
            position -= 1;
        }
        self.candidates[position] = new;

        // Once there are k candidates, the k-th sets the cutoff, and those below the cutoff leave.
        let Some(&kth) = self.candidates.get(self.k - 1) else { return };
        self.cutoff = match self.is_exact() {
            true => Cutoff { merit: kth.merit, rank: kth.rank as f32 },
            false => Cutoff { merit: self.lowered(kth.merit), rank: f32::INFINITY },
        };
        while let Some(last) = self.candidates[self.k..].last()
            && !self.cutoff.admits(last.merit, last.rank)
        {
            self.candidates.pop();
        }
    }

    /// Whether exact arithmetic could put another candidate at this position.
    #[inline]
    pub(crate) fn is_too_close_to_call(&self, position: usize) -> bool {
        let chosen = self.candidates[position];
        let close = |other: &Candidate| {
            other.merit >= self.lowered(chosen.merit) && self.lowered(other.merit) <= chosen.merit
        };
        !self.is_exact()
            && self.candidates.iter().any(|other| other.item_type != chosen.item_type && close(other))
    }

    #[inline]
    fn is_exact(&self) -> bool {
        self.tolerance == Tolerance::default()
    }

    #[inline]
    fn lowered(&self, merit: f32) -> f32 {
        merit - merit.abs() * self.tolerance.relative - self.tolerance.absolute
    }
}
