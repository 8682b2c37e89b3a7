//! The numbers of a packing problem.

use sha2::{Digest, Sha256};

use super::limits;
use crate::error::{Result, bail};

/// Items to pack, and the capacities of the identical bins that take them.
///
/// Every item fits into an empty bin, so every instance has a packing.
///
/// ```
/// use vecpack::Instance;
///
/// // Hosts with 8 cores and 32 GiB, and three machines.
/// let instance = Instance::new([8, 32], [[4, 8], [2, 24], [6, 8]])?;
/// assert_eq!((instance.len(), instance.dimensions(), instance.item(1)), (3, 2, &[2, 24][..]));
///
/// let too_large = Instance::new([8, 32], [[9, 1]]).unwrap_err();
/// assert_eq!(too_large.to_string(), "item 0 is larger than the bin: it needs 9 of 8 in dimension 1");
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Instance {
    capacities: Vec<u64>,
    /// The demands of the first item, then those of the second, and so on.
    demands: Vec<u64>,
}

impl Instance {
    /// An instance from one capacity per dimension and one list of demands per item.
    ///
    /// # Errors
    /// It fails if a capacity is zero, an item has the wrong number of demands or is larger than the bin,
    /// or the instance is beyond the limits in `docs/formats.md`.
    pub fn new(
        capacities: impl Into<Vec<u64>>,
        items: impl IntoIterator<Item = impl AsRef<[u64]>>,
    ) -> Result<Self> {
        let capacities: Vec<u64> = capacities.into();
        let dimensions = capacities.len();
        let mut demands: Vec<u64> = Vec::new();
        for (position, item) in items.into_iter().enumerate() {
            let item: &[u64] = item.as_ref();
            limits::check_size(position as u64 + 1, dimensions as u64)?;
            if item.len() != dimensions {
                bail!("item {position} has {} demands for {dimensions} capacities", item.len());
            }
            demands.extend_from_slice(item);
        }
        Self::from_flat(capacities, demands)
    }

    pub(crate) fn from_flat(capacities: Vec<u64>, demands: Vec<u64>) -> Result<Self> {
        limits::check_capacities(&capacities)?;
        assert!(demands.len().is_multiple_of(capacities.len()));
        let instance = Self { capacities, demands };
        limits::check_size(instance.len() as u64, instance.dimensions() as u64)?;
        let capacities = instance.capacities();
        for (position, item) in instance.items().enumerate() {
            if let Some(at) = (0..item.len()).find(|&at| item[at] > capacities[at]) {
                let (demand, capacity, dimension) = (item[at], capacities[at], at + 1);
                bail!(
                    "item {position} is larger than the bin: it needs {demand} of {capacity} in dimension {dimension}"
                );
            }
        }
        Ok(instance)
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.demands.len() / self.capacities.len()
    }

    /// Whether there is nothing to pack.
    pub fn is_empty(&self) -> bool {
        self.demands.is_empty()
    }

    /// The number of resources.
    pub fn dimensions(&self) -> usize {
        self.capacities.len()
    }

    /// A bin's capacity in each dimension.
    pub fn capacities(&self) -> &[u64] {
        &self.capacities
    }

    /// The demands of the item at a position, counted from 0.
    ///
    /// # Panics
    /// It panics if there is no such item.
    #[inline]
    pub fn item(&self, position: usize) -> &[u64] {
        &self.demands[position * self.dimensions()..][..self.dimensions()]
    }

    /// The demands of each item, in order.
    pub fn items(&self) -> impl ExactSizeIterator<Item = &[u64]> + Clone {
        self.demands.chunks_exact(self.dimensions())
    }

    pub(crate) fn demands(&self) -> &[u64] {
        &self.demands
    }

    /// The sum of all demands in each dimension.
    pub(crate) fn totals(&self) -> Vec<u128> {
        let mut totals: Vec<u128> = vec![0; self.dimensions()];
        for item in self.items() {
            for (dimension, total) in totals.iter_mut().enumerate() {
                *total += u128::from(item[dimension]);
            }
        }
        totals
    }

    /// The instance's identity, whatever its name or file format: the SHA-256 of the number of
    /// dimensions, the capacities and the demands, each as 8 little-endian bytes.
    pub(crate) fn digest(&self) -> [u8; 32] {
        let mut hash = Sha256::new();
        hash.update((self.dimensions() as u64).to_le_bytes());
        // The hash takes its bytes much faster in large pieces.
        let mut bytes = [[0; 8]; 256];
        for numbers in self.capacities.chunks(bytes.len()).chain(self.demands.chunks(bytes.len())) {
            bytes.iter_mut().zip(numbers).for_each(|(bytes, number)| *bytes = number.to_le_bytes());
            hash.update(bytes[..numbers.len()].as_flattened());
        }
        hash.finalize().into()
    }
}
