//! The instances of section 3 on which FFD does badly, scaled to whole numbers.
//!
//! Each has d types of item, which are rotations of one another and so weigh the same. They stand
//! type by type, so FFD fills bins with one type where the optimum mixes them.

#[derive(Debug, Clone)]
pub(super) struct Bad {
    /// The optimum.
    pub(super) bins: usize,
    pub(super) first_type: Vec<u64>,
    pub(super) copies: usize,
}

impl Bad {
    pub(super) fn demands(&self, dimensions: usize) -> Vec<u64> {
        let mut item = self.first_type.clone();
        let mut demands: Vec<u64> = Vec::new();
        for _ in 0..dimensions {
            demands.extend(item.repeat(self.copies));
            item.rotate_left(1);
        }
        demands
    }
}
