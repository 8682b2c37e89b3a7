//! One constructor for each family of instances. Each checks its parameters.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::bad::Bad;
use super::correlated::Correlated;
use super::generator::{Family, Generator};
use super::known_optimum::KnownOptimum;
use super::mixture::{ItemClass, Mixture};
use super::ranges::{check_range, widened};
use super::sample::Sample;
use super::triplets::{SMALLEST_CAPACITY, Triplets};
use super::uniform::Uniform;
use crate::error::{Result, bail};
use crate::packing::problem::{Instance, limits};
use crate::wording::{counted, thousands};

impl Generator {
    /// Every demand is drawn independently and uniformly (section 5.1, classes 1 to 8).
    ///
    /// # Errors
    /// It fails if the range is empty or above the capacity, or the size is beyond the limits.
    pub fn uniform(
        capacity: u64,
        demand: RangeInclusive<u64>,
        dimensions: usize,
        items: usize,
    ) -> Result<Self> {
        check_range("the demand", widened(&demand), capacity)?;
        Self::new(capacity, dimensions, items as u64, Family::Uniform(Uniform { demand, items }))
    }

    /// Dimensions come in pairs. The first demand is uniform, and the second is `slope` times the
    /// first plus a uniform `offset` (section 5.2, classes 9 and 10).
    ///
    /// # Errors
    /// It fails if the dimensions are odd, a demand could be negative or above the capacity, or the size is
    /// beyond the limits.
    pub fn correlated(
        capacity: u64,
        first: RangeInclusive<u64>,
        slope: i64,
        offset: RangeInclusive<i64>,
        dimensions: usize,
        items: usize,
    ) -> Result<Self> {
        if !dimensions.is_multiple_of(2) {
            bail!("correlated dimensions come in pairs; expected an even number, found {dimensions}");
        }
        if offset.is_empty() {
            bail!(
                "the offset runs from {} down to {}; expected [smallest, largest]",
                offset.start(),
                offset.end()
            );
        }
        check_range("the first demand", widened(&first), capacity)?;
        let [a, b] = [first.start(), first.end()].map(|&end| i128::from(end) * i128::from(slope));
        let second = a.min(b) + i128::from(*offset.start())..=a.max(b) + i128::from(*offset.end());
        check_range("the second demand", second, capacity)?;
        Self::new(
            capacity,
            dimensions,
            items as u64,
            Family::Correlated(Correlated { first, slope, offset, items }),
        )
    }

    /// Full bins cut into random pieces and shuffled; only the last may have room left (section 5.3).
    ///
    /// # Errors
    /// It fails if there is no bin, or the size is beyond the limits.
    pub fn known_optimum(capacity: u64, dimensions: usize, bins: usize) -> Result<Self> {
        if bins == 0 {
            bail!("expected at least one bin");
        }
        Self::new(capacity, dimensions, bins as u64, Family::KnownOptimum(KnownOptimum { bins }))
    }

    /// Each dimension has its own capacity and distribution. With several classes of items, each draw first picks one.
    ///
    /// ```
    /// use vecpack::generate::{Distribution, Generator, ItemClass};
    ///
    /// let cores = Distribution::sizes([(1, 5.0), (2, 3.0), (8, 1.0)]);
    /// let machines = ItemClass::new([cores, Distribution::exponential(12.0)]).correlation(0.7);
    /// let instance = Generator::random([64, 256], [machines], 500)?.generate(1, "machines")?;
    /// assert_eq!((instance.len(), instance.capacities()), (500, &[64, 256][..]));
    /// # Ok::<(), vecpack::Error>(())
    /// ```
    ///
    /// # Errors
    /// It fails if a parameter is impossible, a demand could be above its capacity, or the size is beyond the limits.
    pub fn random(
        capacities: impl Into<Vec<u64>>,
        classes: impl Into<Vec<ItemClass>>,
        items: usize,
    ) -> Result<Self> {
        let mixture = Mixture { capacities: capacities.into(), classes: classes.into(), items };
        let generator = Self::with_capacities(&mixture.capacities, items, Family::Mixture(mixture.clone()))?;
        mixture.check().map(|()| generator)
    }

    /// Full bins cut into three items each and shuffled. Every demand is above a quarter and below half of its capacity.
    ///
    /// # Errors
    /// It fails unless `items` is a positive multiple of 3 within the limits, and every capacity is at least 9.
    pub fn triplets(capacities: impl Into<Vec<u64>>, items: usize) -> Result<Self> {
        let capacities: Vec<u64> = capacities.into();
        if items == 0 || !items.is_multiple_of(3) {
            bail!("triplets need a positive multiple of 3 items, found {items}");
        }
        if let Some(capacity) = capacities.iter().find(|&&capacity| capacity < SMALLEST_CAPACITY) {
            bail!("triplets need capacities of at least {SMALLEST_CAPACITY}, found {capacity}");
        }
        let triplets = Triplets { capacities: capacities.clone(), bins: items / 3 };
        Self::with_capacities(&capacities, items, Family::Triplets(triplets))
    }

    /// Items drawn uniformly from another instance, with its capacities. With replacement, an item can come up again.
    ///
    /// # Errors
    /// It fails if there are too few items to draw from, or the size is beyond the limits.
    pub fn sample(
        population: impl Into<Arc<Instance>>,
        items: usize,
        with_replacement: bool,
    ) -> Result<Self> {
        let population: Arc<Instance> = population.into();
        if population.is_empty() || (!with_replacement && items > population.len()) {
            let manner = if with_replacement { "" } else { " without replacement" };
            bail!("{} cannot be drawn from {}{manner}", counted(items, "item"), thousands(population.len()));
        }
        let sample =
            Sample { population: population.clone(), digest: population.digest(), items, with_replacement };
        Self::with_capacities(population.capacities(), items, Family::Sample(sample))
    }

    /// Example 1: items (1/3, 1/6) and (1/6, 1/3). FFD needs 4/3 of the optimal `bins`.
    ///
    /// # Errors
    /// It fails unless `bins` is a positive multiple of 3, which makes that ratio exact.
    pub fn bad_example1(bins: usize) -> Result<Self> {
        Self::bad(6, vec![2, 1], bins, 2, 3)
    }

    /// Example 2: items (1/3, 1/3 − ε, 1/3 + ε) and their rotations, with ε = 1/`capacity`. FFD
    /// needs 3/2 of the optimal `bins`.
    ///
    /// # Errors
    /// It fails unless `bins` is positive and even, and `capacity` is a multiple of 3 from 15 up.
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
    /// It fails unless `dimensions` and `k` are at least 2, and `bins` is a positive multiple of `k`.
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
