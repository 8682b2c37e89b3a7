//! The classes of a `random` or a `triplets` set, which have a capacity for each dimension.

use std::num::NonZeroU32;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::error::{Result, bail};
use crate::experiments::manifest::yaml::ranges::{Ends, NumberOrEnds, Numbers, one};
use crate::formats::List;
use crate::packing::generate::{Distribution, ItemClass};
use crate::wording::{counted, listed, quoted};

/// Every class in every combination of `dimensions` and `items`, `examples` times.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ClassSet<T> {
    /// By default, each class has as many dimensions as it lists capacities or distributions.
    #[serde(default)]
    pub(super) dimensions: Numbers,
    pub(super) items: Numbers,
    #[serde(default = "one")]
    pub(super) examples: NonZeroU32,
    pub(super) classes: IndexMap<String, T>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct TripletClass {
    /// One capacity for all dimensions, or one for each.
    pub(super) capacity: List<u64>,
}

/// A class has either a `demand` or a `mixture`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct RandomClass {
    /// One capacity for all dimensions, or one for each.
    pub(super) capacity: List<u64>,
    /// One distribution for all dimensions, or one for each.
    #[serde(default)]
    demand: List<WrittenDistribution>,
    /// The rank correlation between every two dimensions, from -1 to 1, or a matrix of them.
    correlation: Option<List<List<f64>>>,
    /// How often each drawn item is repeated: a number or a range.
    copies: Option<NumberOrEnds>,
    /// The classes of items to mix.
    #[serde(default)]
    mixture: Vec<Component>,
}

/// One part of a mixture. It has either a `demand` or a `class`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Component {
    /// Its chance at each draw is proportional to this. By default, 1.
    weight: Option<f64>,
    /// Another class of this set, whose `demand`, `correlation` and `copies` it takes.
    class: Option<String>,
    /// One distribution for all dimensions, or one for each.
    #[serde(default)]
    demand: List<WrittenDistribution>,
    /// By default, that of the mixture.
    correlation: Option<List<List<f64>>>,
    /// By default, those of the mixture.
    copies: Option<NumberOrEnds>,
}

/// Only values within the `range` come up. By default, it is from 1 to the capacity.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
#[schemars(rename = "Distribution")]
enum WrittenDistribution {
    /// The smallest and the largest demand.
    Uniform(Ends<u64>),
    /// A normal distribution, rounded to whole numbers.
    Normal { mean: f64, deviation: f64, range: Option<Ends<u64>> },
    /// An exponential distribution, rounded to whole numbers.
    Exponential { mean: f64, range: Option<Ends<u64>> },
    /// A Weibull distribution, rounded to whole numbers.
    Weibull { shape: f64, scale: f64, range: Option<Ends<u64>> },
    /// The k-th value of the range has a chance proportional to 1 ÷ k to the power of the `exponent`.
    Zipf { exponent: f64, range: Option<Ends<u64>> },
    /// Each size with its weight, as in `{ 1: 50, 2: 30, 8: 5 }`.
    Sizes(IndexMap<u64, f64>),
}

impl WrittenDistribution {
    fn distribution(&self) -> Distribution {
        let (distribution, range) = match *self {
            Self::Uniform(ends) => (Distribution::uniform(ends.range()), None),
            Self::Normal { mean, deviation, range } => (Distribution::normal(mean, deviation), range),
            Self::Exponential { mean, range } => (Distribution::exponential(mean), range),
            Self::Weibull { shape, scale, range } => (Distribution::weibull(shape, scale), range),
            Self::Zipf { exponent, range } => (Distribution::zipf(exponent), range),
            Self::Sizes(ref sizes) => (Distribution::sizes(sizes.clone()), None),
        };
        range.into_iter().fold(distribution, |distribution, ends| distribution.within(ends.range()))
    }
}

impl RandomClass {
    /// The dimensions that its longest list suggests.
    pub(super) fn listed_dimensions(&self, set: &ClassSet<Self>) -> usize {
        let named = self.mixture.iter().filter_map(|it| set.classes.get(it.class.as_ref()?));
        let demands = self.mixture.iter().map(|it| it.demand.len()).chain(named.map(|it| it.demand.len()));
        demands.chain([self.demand.len()]).fold(self.capacity.len(), usize::max)
    }

    /// The classes of its items, each with its weight.
    pub(super) fn item_classes(&self, set: &ClassSet<Self>) -> Result<Vec<(ItemClass, f64)>> {
        match (self.demand.is_empty(), self.mixture.is_empty()) {
            (false, true) => {
                Ok(vec![(item_class(&self.demand, self.correlation.as_ref(), self.copies), 1.0)])
            }
            (true, false) => self.mixture.iter().map(|component| self.mixed_in(component, set)).collect(),
            _ => bail!("expected either `demand` or `mixture`"),
        }
    }

    /// What a component does not say comes from the class that it names, or else from the mixture.
    fn mixed_in(&self, component: &Component, set: &ClassSet<Self>) -> Result<(ItemClass, f64)> {
        let unmixed = || set.classes.iter().filter(|(_, class)| !class.demand.is_empty());
        let (demand, named) = match &component.class {
            None if !component.demand.is_empty() => (&component.demand, self),
            Some(name) if component.demand.is_empty() => match unmixed().find(|(own, _)| *own == name) {
                Some((_, class)) => (&class.demand, class),
                None => {
                    let known = listed(unmixed().map(|(name, _)| quoted(name)));
                    bail!("this set has no class {} with a `demand`; expected one of {known}", quoted(name))
                }
            },
            _ => bail!("each part of a `mixture` needs either `demand` or `class`"),
        };
        let correlation =
            [&component.correlation, &named.correlation, &self.correlation].into_iter().flatten().next();
        let class = item_class(demand, correlation, component.copies.or(named.copies).or(self.copies));
        Ok((class, component.weight.unwrap_or(1.0)))
    }
}

fn item_class(
    demand: &[WrittenDistribution],
    correlation: Option<&List<List<f64>>>,
    copies: Option<NumberOrEnds>,
) -> ItemClass {
    let demands: Vec<Distribution> = demand.iter().map(WrittenDistribution::distribution).collect();
    let class = ItemClass::new(demands).copies(copies.map_or(1..=1, Ends::range));
    match correlation.map(|rows| &rows[..]) {
        None => class,
        Some([row]) if row.len() == 1 => class.correlation(row[0]),
        Some(rows) => class.correlations(rows.iter().map(|row| row.to_vec()).collect()),
    }
}

/// One capacity for each dimension, from a list that may have one for all.
pub(super) fn capacities(listed: &[u64], dimensions: usize) -> Result<Vec<u64>> {
    crate::packing::problem::limits::check_size(0, dimensions as u64)?;
    match listed {
        &[capacity] => Ok(vec![capacity; dimensions]),
        _ if listed.len() == dimensions => Ok(listed.to_vec()),
        _ => bail!(
            "there are {} capacities for {}; expected one for each, or one for all",
            listed.len(),
            counted(dimensions, "dimension")
        ),
    }
}
