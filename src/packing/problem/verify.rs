//! The verifier. It adds up the instance's own demands and shares no code with the algorithms.

use std::fmt::{self, Display};

use super::packing::{Objective, UNPACKED};
use super::{Instance, Packing};

/// Why a list of bins is not a packing. Items, bins, bin types and dimensions are counted from 0.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields' names say it all")]
pub enum Violation {
    /// A bin lists an item that the instance does not have.
    UnknownItem { item: usize, bin: usize },
    /// An item is listed twice.
    RepeatedItem { item: usize, first_bin: usize, second_bin: usize },
    /// An item is in no bin.
    MissingItem { item: usize },
    /// A bin holds nothing, so the count of bins is wrong.
    EmptyBin { bin: usize },
    /// The items of a bin need more than its capacity.
    Overload { bin: usize, dimension: usize, load: u128, capacity: u64 },
    /// A bin has no type, or one that the problem does not have.
    UnknownBinType { bin: usize },
    /// More bins of a type are used than there are.
    OutOfStock { bin_type: usize, used: u64, count: u64 },
    /// An item is not on the host to which it is pinned.
    NotOnItsHost { item: usize, host: usize },
    /// An item is in a bin of a type that it may not use.
    NotAllowed { item: usize, bin: usize },
    /// Two items that must be kept apart share a bin.
    NotApart { first_item: usize, second_item: usize, bin: usize },
    /// Two items that must be kept together are in different bins, or only one of them is in a bin.
    NotTogether { first_item: usize, second_item: usize },
}

/// Checks that `bins`, each a list of item positions, hold every item once and within capacity.
///
/// ```
/// use vecpack::{Instance, Violation, verify};
///
/// let instance = Instance::new([10], [[6], [5], [4]])?;
/// assert!(verify(&instance, &[vec![0, 2], vec![1]]).is_ok());
/// assert_eq!(verify(&instance, &[vec![0, 2]]), Err(Violation::MissingItem { item: 1 }));
/// # Ok::<(), vecpack::Error>(())
/// ```
///
/// # Errors
/// It returns the first violation that it finds.
pub fn verify(instance: &Instance, bins: &[Vec<usize>]) -> Result<Packing, Violation> {
    Verifier::default().packing(instance, &assignment(instance, bins)?)
}

/// The bin of each item, unless a bin is empty or an item is unknown or repeated.
pub(super) fn assignment(instance: &Instance, bins: &[Vec<usize>]) -> Result<Vec<u32>, Violation> {
    let mut bin_of: Vec<u32> = vec![UNPACKED; instance.len()];
    for (bin, items) in bins.iter().enumerate() {
        if items.is_empty() {
            return Err(Violation::EmptyBin { bin });
        }
        for &item in items {
            let slot = bin_of.get_mut(item).ok_or(Violation::UnknownItem { item, bin })?;
            if *slot != UNPACKED {
                let first_bin = *slot as usize;
                return Err(Violation::RepeatedItem { item, first_bin, second_bin: bin });
            }
            *slot = bin as u32;
        }
    }
    Ok(bin_of)
}

/// Checks assignments of items to bins, keeping its buffers from one to the next.
#[derive(Default)]
pub(crate) struct Verifier {
    loads: Vec<u64>,
    occupied: Vec<bool>,
}

impl Verifier {
    pub(crate) fn packing(&mut self, instance: &Instance, bin_of: &[u32]) -> Result<Packing, Violation> {
        let bins = self.count(instance, bin_of)?;
        Ok(Packing {
            bin_of: bin_of.to_vec(),
            bins,
            bin_types: Vec::new(),
            objective: Objective::of_bins(bins),
        })
    }

    /// The number of bins, if the assignment is a packing.
    pub(crate) fn count(&mut self, instance: &Instance, bin_of: &[u32]) -> Result<usize, Violation> {
        assert_eq!(bin_of.len(), instance.len());
        let Some(last) = bin_of.iter().copied().max() else { return Ok(0) };
        if last == UNPACKED {
            let item = bin_of.iter().take_while(|&&bin| bin != UNPACKED).count();
            return Err(Violation::MissingItem { item });
        }

        let bins = last as usize + 1;
        // A constant number of dimensions lets the compiler unroll the sums.
        let overloaded = match instance.dimensions() {
            1 => self.add_up(instance, bin_of, bins, 1),
            2 => self.add_up(instance, bin_of, bins, 2),
            3 => self.add_up(instance, bin_of, bins, 3),
            4 => self.add_up(instance, bin_of, bins, 4),
            6 => self.add_up(instance, bin_of, bins, 6),
            dimensions => self.add_up(instance, bin_of, bins, dimensions),
        };

        if overloaded {
            return Err(self.first_overload(instance, bin_of));
        }
        match self.occupied.iter().position(|&occupied| !occupied) {
            Some(bin) => Err(Violation::EmptyBin { bin }),
            None => Ok(bins),
        }
    }

    /// Sums the loads and says whether any is above its capacity.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "the default build does not inline `zip`")]
    fn add_up(&mut self, instance: &Instance, bin_of: &[u32], bins: usize, dimensions: usize) -> bool {
        self.loads.clear();
        self.loads.resize(bins * dimensions, 0);
        self.occupied.clear();
        self.occupied.resize(bins, false);
        let (loads, occupied) = (&mut self.loads[..], &mut self.occupied[..]);
        let (demands, capacities) = (instance.demands(), &instance.capacities()[..dimensions]);
        for (item, &bin) in bin_of.iter().enumerate() {
            occupied[bin as usize] = true;
            let (load, item) = (
                &mut loads[bin as usize * dimensions..][..dimensions],
                &demands[item * dimensions..][..dimensions],
            );
            for at in 0..dimensions {
                // A saturated load is above every allowed capacity.
                load[at] = load[at].saturating_add(item[at]);
            }
        }
        let mut overloaded = false;
        for load in loads.chunks_exact(dimensions) {
            for at in 0..dimensions {
                overloaded |= load[at] > capacities[at];
            }
        }
        overloaded
    }

    fn first_overload(&self, instance: &Instance, bin_of: &[u32]) -> Violation {
        let capacities = instance.capacities();
        let within = self.loads.iter().zip(capacities.iter().cycle());
        let cell = within.take_while(|(load, capacity)| load <= capacity).count();
        let (bin, dimension) = (cell / capacities.len(), cell % capacities.len());
        let members = instance.items().zip(bin_of).filter(|&(_, &holder)| holder as usize == bin);
        let load: u128 = members.map(|(item, _)| u128::from(item[dimension])).sum();
        Violation::Overload { bin, dimension, load, capacity: capacities[dimension] }
    }
}

impl Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownItem { item, bin } => write!(f, "bin {bin} holds item {item}, which does not exist"),
            Self::RepeatedItem { item, first_bin, second_bin } => {
                write!(f, "item {item} is packed twice, in bin {first_bin} and in bin {second_bin}")
            }
            Self::MissingItem { item } => write!(f, "item {item} is in no bin"),
            Self::EmptyBin { bin } => write!(f, "bin {bin} is empty"),
            Self::Overload { bin, dimension, load, capacity } => {
                write!(f, "bin {bin} is over capacity in dimension {}: {load} of {capacity}", dimension + 1)
            }
            Self::UnknownBinType { bin } => write!(f, "bin {bin} has none of the problem's bin types"),
            Self::OutOfStock { bin_type, used, count } => {
                write!(f, "bin type {bin_type} is used {used} times, but its count is {count}")
            }
            Self::NotOnItsHost { item, host } => {
                write!(f, "item {item} is not on bin type {host}, to which it is pinned")
            }
            Self::NotAllowed { item, bin } => write!(f, "item {item} may not use the type of bin {bin}"),
            Self::NotApart { first_item, second_item, bin } => {
                write!(f, "items {first_item} and {second_item} must be kept apart, but share bin {bin}")
            }
            Self::NotTogether { first_item, second_item } => {
                write!(f, "items {first_item} and {second_item} must be kept together, but share no bin")
            }
        }
    }
}

impl std::error::Error for Violation {}
