//! The paper's families of instances. The ranges of its classes are data in `experiments/`.
//!
//! ```
//! use vecpack::generate::Generator;
//!
//! let class1 = Generator::uniform(1000, 100..=400, 4, 800)?;
//! let instance = class1.generate(7, "my example")?;
//! assert_eq!((instance.dimensions(), instance.len()), (4, 800));
//! # Ok::<(), vecpack::Error>(())
//! ```

mod bad;
mod correlated;
mod known_optimum;
mod uniform;

use std::ops::RangeInclusive;

use crate::error::{Result, bail};
use crate::problem::limits;
use crate::random::Stream;
use crate::{Instance, volume_bound};

/// A recipe for instances, checked when it is made. Bins have one capacity in all dimensions.
#[derive(Debug, Clone)]
pub struct Generator {
    capacity: u64,
    dimensions: usize,
    family: Family,
}

#[derive(Debug, Clone)]
enum Family {
    Uniform(uniform::Uniform),
    Correlated(correlated::Correlated),
    KnownOptimum(known_optimum::KnownOptimum),
    Bad(bad::Bad),
}

impl Generator {
    fn new(capacity: u64, dimensions: usize, items: u64, family: Family) -> Result<Self> {
        limits::check_size(items, dimensions as u64)?;
        limits::check_capacities(&[capacity])?;
        Ok(Self { capacity, dimensions, family })
    }

    /// The instance for a seed and a name. Different names give independent instances.
    ///
    /// # Errors
    /// If an instance with a known optimum, whose size is random, grows past the limits.
    pub fn generate(&self, seed: u64, name: &str) -> Result<Instance> {
        let mut stream = Stream::new(seed, &[b"instance", name.as_bytes()]);
        let demands: Vec<u64> = match &self.family {
            Family::Uniform(family) => family.demands(self.dimensions, &mut stream),
            Family::Correlated(family) => family.demands(self.dimensions, &mut stream),
            Family::KnownOptimum(family) => family.demands(self.capacity, self.dimensions, &mut stream)?,
            Family::Bad(family) => family.demands(self.dimensions),
        };
        let instance = Instance::from_flat(vec![self.capacity; self.dimensions], demands)?;
        if let Some(optimum) = self.optimum() {
            assert_eq!(volume_bound(&instance), optimum, "the bound proves the planted optimum");
        }
        Ok(instance)
    }

    /// The fewest bins that its instances need, if the construction tells.
    pub fn optimum(&self) -> Option<usize> {
        match &self.family {
            Family::Uniform(_) | Family::Correlated(_) => None,
            Family::KnownOptimum(family) => Some(family.bins),
            Family::Bad(family) => Some(family.bins),
        }
    }

    /// The number of dimensions of its instances.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// A bin's capacity in each dimension.
    pub fn capacity(&self) -> u64 {
        self.capacity
    }
}

fn check_range(what: &str, range: RangeInclusive<i128>, capacity: u64) -> Result<()> {
    let (low, high) = range.into_inner();
    if low > high {
        bail!("{what} runs from {low} down to {high}; expected [smallest, largest]");
    }
    if low < 0 || high > i128::from(capacity) {
        bail!("{what} runs from {low} to {high}; expected it between 0 and the capacity, {capacity}");
    }
    Ok(())
}

fn widened(range: &RangeInclusive<u64>) -> RangeInclusive<i128> {
    (*range.start()).into()..=(*range.end()).into()
}
