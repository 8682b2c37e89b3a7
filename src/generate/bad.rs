//! The instances of section 3 on which FFD does badly, scaled to whole numbers.
//!
//! Each has d types of item, which are rotations of one another and so weigh the same. They stand
//! type by type, so FFD fills bins with one type where the optimum mixes them.

use super::{Family, Generator};
use crate::error::{Result, bail};
use crate::problem::limits;

#[derive(Debug, Clone)]
pub(super) struct Bad {
    /// The optimum.
    pub(super) bins: usize,
    first_type: Vec<u64>,
    copies: usize,
}

impl Generator {
    /// Example 1: items (1/3, 1/6) and (1/6, 1/3). FFD needs 4/3 of the optimal `bins`.
    ///
    /// # Errors
    /// Unless `bins` is a positive multiple of 3, which makes that ratio exact.
    pub fn bad_example1(bins: usize) -> Result<Self> {
        Self::bad(6, vec![2, 1], bins, 2, 3)
    }

    /// Example 2: items (1/3, 1/3 − ε, 1/3 + ε) and their rotations, with ε = 1/`capacity`. FFD
    /// needs 3/2 of the optimal `bins`.
    ///
    /// # Errors
    /// Unless `bins` is positive and even, and `capacity` is a multiple of 3 from 15 up.
    pub fn bad_example2(capacity: u64, bins: usize) -> Result<Self> {
        if !capacity.is_multiple_of(3) || capacity < 15 {
            bail!("expected a capacity that is a multiple of 3 from 15 up, found {capacity}");
        }
        let third = capacity / 3;
        Self::bad(capacity, vec![third, third - 1, third + 1], bins, 1, 2)
    }

    /// The family of Panigrahy et al.: 1/k in one dimension and 1/((d − 1)(k − 1)k) in the others.
    /// FFD needs (1 − 1/k)·d times the optimal `bins`.
    ///
    /// # Errors
    /// Unless `dimensions` and `k` are at least 2, and `bins` is a positive multiple of `k`.
    pub fn bad_family(dimensions: usize, k: usize, bins: usize) -> Result<Self> {
        if dimensions < 2 || k < 2 {
            bail!("expected `dimensions` and `k` of at least 2, found {dimensions} and {k}");
        }
        limits::check_size(k as u64, dimensions as u64)?;
        let mut first_type: Vec<u64> = vec![1; dimensions];
        first_type[0] = (dimensions as u64 - 1) * (k as u64 - 1);
        Self::bad(first_type[0] * k as u64, first_type, bins, k - 1, k)
    }

    fn bad(
        capacity: u64,
        first_type: Vec<u64>,
        bins: usize,
        copies_per_bin: usize,
        multiple: usize,
    ) -> Result<Self> {
        if bins == 0 || !bins.is_multiple_of(multiple) {
            bail!(
                "expected a positive multiple of {multiple} bins, so that FFD's last bins are full, found {bins}"
            );
        }
        let (dimensions, copies) = (first_type.len(), bins.saturating_mul(copies_per_bin));
        let items = copies.saturating_mul(dimensions) as u64;
        Self::new(capacity, dimensions, items, Family::Bad(Bad { bins, first_type, copies }))
    }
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
