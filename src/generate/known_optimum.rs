use super::{Family, Generator};
use crate::error::{Result, bail};
use crate::problem::limits;
use crate::random::Stream;

#[derive(Debug, Clone)]
pub(super) struct KnownOptimum {
    pub(super) bins: usize,
}

impl Generator {
    /// Full bins cut into random pieces and shuffled; only the last may have room left (section 5.3).
    ///
    /// # Errors
    /// If there is no bin, or the size is beyond the limits.
    pub fn known_optimum(capacity: u64, dimensions: usize, bins: usize) -> Result<Self> {
        if bins == 0 {
            bail!("expected at least one bin");
        }
        Self::new(capacity, dimensions, bins as u64, Family::KnownOptimum(KnownOptimum { bins }))
    }
}

impl KnownOptimum {
    pub(super) fn demands(&self, capacity: u64, dimensions: usize, stream: &mut Stream) -> Result<Vec<u64>> {
        let mut pieces: Vec<u64> = Vec::new();
        for bin in 1..=self.bins {
            let mut room: Vec<u64> = vec![capacity; dimensions];
            for cut in 0_u32.. {
                let piece: Vec<u64> = room.iter().map(|&left| stream.between(1, left)).collect();
                if piece.iter().zip(&room).any(|(demand, left)| demand == left) {
                    pieces.extend(room);
                    break;
                }
                if bin == self.bins && cut > 0 && stream.below(2) == 0 {
                    break;
                }
                room.iter_mut().zip(&piece).for_each(|(left, demand)| *left -= demand);
                pieces.extend(piece);
            }
            limits::check_size((pieces.len() / dimensions) as u64, dimensions as u64)?;
        }
        let mut items: Vec<&[u64]> = pieces.chunks_exact(dimensions).collect();
        stream.shuffle_within(&mut items, usize::MAX);
        Ok(items.concat())
    }
}
