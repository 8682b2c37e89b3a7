//! Instances that are made by cutting full bins into pieces, so that their optimum is known (section 5.3).

use crate::error::Result;
use crate::packing::problem::limits;
use crate::packing::random::Stream;

#[derive(Debug, Clone)]
pub(super) struct KnownOptimum {
    pub(super) bins: usize,
}

impl KnownOptimum {
    pub(super) fn demands(&self, capacity: u64, dimensions: usize, stream: &mut Stream) -> Result<Vec<u64>> {
        let mut pieces: Vec<u64> = Vec::new();
        let mut room: Vec<u64> = vec![0; dimensions];
        for bin in 1..=self.bins {
            // Cut pieces off until one would use up a dimension. The rest of the bin is then the last piece.
            room.fill(capacity);
            for cut in 0_u32.. {
                let (start, mut uses_up) = (pieces.len(), false);
                for &left in &room {
                    uses_up |= *pieces.push_mut(stream.between(1, left)) == left;
                }
                if uses_up {
                    pieces[start..].copy_from_slice(&room);
                    break;
                }

                // The last bin may stay partly empty.
                if bin == self.bins && cut > 0 && stream.below(2) == 0 {
                    pieces.truncate(start);
                    break;
                }
                for (dimension, left) in room.iter_mut().enumerate() {
                    *left -= pieces[start + dimension];
                }
            }
            limits::check_size((pieces.len() / dimensions) as u64, dimensions as u64)?;
        }

        let mut items: Vec<&[u64]> = pieces.chunks_exact(dimensions).collect();
        stream.shuffle_within(&mut items, usize::MAX);
        Ok(items.concat())
    }
}
