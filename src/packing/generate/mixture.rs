//! Instances with a capacity and a distribution for each dimension, whose items come from one class or from several.

use std::ops::RangeInclusive;

use super::copula::{Copula, Correlation};
use super::distribution::{Distribution, Sampler, WeightedChoice};
use crate::error::{Result, bail};
use crate::packing::problem::limits::MAX_ITEMS;
use crate::packing::random::Stream;
use crate::wording::{counted, listed, thousands};

/// How some of the items of [`Generator::random`](super::Generator::random) are drawn.
#[derive(Debug, Clone)]
#[must_use]
pub struct ItemClass {
    pub(super) demands: Vec<Distribution>,
    pub(super) correlation: Option<Correlation>,
    pub(super) copies: RangeInclusive<u64>,
    pub(super) weight: f64,
}

impl ItemClass {
    /// Independent demands, from one distribution for each dimension or from one for all of them.
    pub fn new(demands: impl Into<Vec<Distribution>>) -> Self {
        Self { demands: demands.into(), correlation: None, copies: 1..=1, weight: 1.0 }
    }

    /// Gives every two dimensions this rank correlation, from −1 to 1.
    pub fn correlation(self, correlation: f64) -> Self {
        Self { correlation: Some(Correlation::Equal(correlation)), ..self }
    }

    /// Gives each pair of dimensions its own rank correlation. The matrix is symmetric, with 1 on its diagonal.
    pub fn correlations(self, matrix: Vec<Vec<f64>>) -> Self {
        Self { correlation: Some(Correlation::Matrix(matrix)), ..self }
    }

    /// Repeats each drawn item, a uniformly random number of times from this range.
    pub fn copies(self, copies: RangeInclusive<u64>) -> Self {
        Self { copies, ..self }
    }

    /// In a mixture, the chance of a class at each draw is proportional to its weight, which is 1 by default.
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    fn sampler(&self, capacities: &[u64]) -> Result<ClassSampler> {
        let dimensions = capacities.len();
        if ![1, dimensions].contains(&self.demands.len()) {
            let (given, dimensions) =
                (counted(self.demands.len(), "distribution"), counted(dimensions, "dimension"));
            bail!("there are {given} for {dimensions}; expected one for each, or one for all");
        }
        if self.copies.is_empty() || *self.copies.start() == 0 || *self.copies.end() > MAX_ITEMS {
            bail!("the copies must be a number or an ascending range from 1 to {}", thousands(MAX_ITEMS));
        }

        let demands =
            self.demands.iter().cycle().zip(capacities).zip(1..).map(|((demand, &capacity), dimension)| {
                demand
                    .sampler(capacity, dimensions)
                    .map_err(|error| error.about(format!("dimension {dimension}")))
            });
        Ok(ClassSampler {
            demands: demands.collect::<Result<_>>()?,
            copula: self.correlation.as_ref().map(|it| Copula::new(it, dimensions)).transpose()?,
            copies: self.copies.clone(),
        })
    }
}

impl std::fmt::Display for ItemClass {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&listed(&self.demands))?;
        match &self.correlation {
            Some(Correlation::Equal(correlation)) => write!(f, "; correlation {correlation}")?,
            Some(Correlation::Matrix(rows)) => write!(f, "; correlations {rows:?}")?,
            None => {}
        }
        match self.copies.clone().into_inner() {
            (1, 1) => Ok(()),
            (low, high) if low == high => write!(f, "; {low} copies"),
            (low, high) => write!(f, "; {low} to {high} copies"),
        }
    }
}

struct ClassSampler {
    demands: Vec<Sampler>,
    copula: Option<Copula>,
    copies: RangeInclusive<u64>,
}

#[derive(Debug, Clone)]
pub(super) struct Mixture {
    pub(super) capacities: Vec<u64>,
    pub(super) classes: Vec<ItemClass>,
    pub(super) items: usize,
}

impl Mixture {
    pub(super) fn check(&self) -> Result<()> {
        self.samplers().map(drop)
    }

    fn samplers(&self) -> Result<WeightedChoice<ClassSampler>> {
        let weighted = self.classes.iter().map(|class| Ok((class.sampler(&self.capacities)?, class.weight)));
        WeightedChoice::new(weighted.collect::<Result<Vec<(ClassSampler, f64)>>>()?.into_iter())
    }

    /// Copies stand together, and those of the last item are cut off at the number of items.
    pub(super) fn demands(&self, stream: &mut Stream) -> Result<Vec<u64>> {
        let (classes, dimensions) = (self.samplers()?, self.capacities.len());
        let mut demands: Vec<u64> = Vec::with_capacity(self.items * dimensions);
        while demands.len() < self.items * dimensions {
            let (class, start) = (classes.draw(stream), demands.len());
            match &class.copula {
                Some(copula) => demands
                    .extend(class.demands.iter().zip(copula.draw(stream)).map(|(it, at)| it.quantile(at))),
                None => demands.extend(class.demands.iter().map(|demand| demand.draw(stream))),
            }

            let (fewest, most) = class.copies.clone().into_inner();
            let copies = if fewest == most { most } else { stream.between(fewest, most) };
            for _ in 1..(copies as usize).min(self.items - start / dimensions) {
                demands.extend_from_within(start..start + dimensions);
            }
        }
        Ok(demands)
    }
}
