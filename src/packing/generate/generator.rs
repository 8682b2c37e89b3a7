//! A recipe for instances of any family.

use super::{bad, correlated, known_optimum, mixture, sample, triplets, uniform};
use crate::error::Result;
use crate::packing::problem::limits;
use crate::packing::random::Stream;
use crate::{Instance, volume_bound};

/// A recipe for instances, which is checked when it is made. It gives the same instances on every platform.
///
/// ```
/// use vecpack::generate::Generator;
///
/// let generator = Generator::known_optimum(100, 2, 10)?;
/// assert_eq!(generator.optimum(), Some(10));
/// assert_eq!(generator.generate(1, "first")?, generator.generate(1, "first")?);
/// assert_ne!(generator.generate(1, "first")?, generator.generate(1, "second")?);
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Generator {
    capacity: u64,
    dimensions: usize,
    pub(super) family: Family,
}

#[derive(Debug, Clone)]
pub(super) enum Family {
    Uniform(uniform::Uniform),
    Correlated(correlated::Correlated),
    KnownOptimum(known_optimum::KnownOptimum),
    Bad(bad::Bad),
    Mixture(mixture::Mixture),
    Triplets(triplets::Triplets),
    Sample(sample::Sample),
}

impl Generator {
    pub(super) fn new(capacity: u64, dimensions: usize, items: u64, family: Family) -> Result<Self> {
        limits::check_size(items, dimensions as u64)?;
        limits::check_capacities(&[capacity])?;
        Ok(Self { capacity, dimensions, family })
    }

    /// For a family that holds a capacity for each dimension.
    pub(super) fn with_capacities(capacities: &[u64], items: usize, family: Family) -> Result<Self> {
        limits::check_capacities(capacities)?;
        Self::new(capacities.iter().copied().fold(0, u64::max), capacities.len(), items as u64, family)
    }

    /// The instance for a seed and a name. Different names give independent instances.
    ///
    /// # Errors
    /// It fails if an instance with a known optimum, whose size is random, grows past the limits.
    pub fn generate(&self, seed: u64, name: &str) -> Result<Instance> {
        let mut stream = Stream::new(seed, &[b"instance", name.as_bytes()]);
        let demands: Vec<u64> = match &self.family {
            Family::Uniform(family) => family.demands(self.dimensions, &mut stream),
            Family::Correlated(family) => family.demands(self.dimensions, &mut stream),
            Family::KnownOptimum(family) => family.demands(self.capacity, self.dimensions, &mut stream)?,
            Family::Bad(family) => family.demands(self.dimensions),
            Family::Mixture(family) => family.demands(&mut stream)?,
            Family::Triplets(family) => family.demands(&mut stream),
            Family::Sample(family) => family.demands(&mut stream),
        };
        let instance = Instance::from_flat(self.capacities(), demands)?;
        if let Some(optimum) = self.optimum() {
            assert_eq!(volume_bound(&instance), optimum, "the bound proves the planted optimum");
        }
        Ok(instance)
    }

    /// The fewest bins that its instances need, if the construction tells.
    pub fn optimum(&self) -> Option<usize> {
        match &self.family {
            Family::Uniform(_) | Family::Correlated(_) | Family::Mixture(_) | Family::Sample(_) => None,
            Family::Triplets(family) => Some(family.bins),
            Family::KnownOptimum(family) => Some(family.bins),
            Family::Bad(family) => Some(family.bins),
        }
    }

    /// The number of dimensions of its instances.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// A bin's capacity in each dimension.
    pub fn capacities(&self) -> Vec<u64> {
        match &self.family {
            Family::Mixture(family) => family.capacities.clone(),
            Family::Triplets(family) => family.capacities.clone(),
            Family::Sample(family) => family.population.capacities().to_vec(),
            _ => vec![self.capacity; self.dimensions],
        }
    }

    /// The largest of the [`capacities`](Self::capacities). In the paper's families they are all equal.
    pub fn capacity(&self) -> u64 {
        self.capacity
    }
}
