//! The `instances` of a manifest, as they are written. The files beside this one check each kind of set.

mod class_facts;
pub(super) mod classes;
pub(super) mod files;
pub(super) mod name_filter;
mod random_classes;
pub(super) mod reference;
pub(super) mod source;

use std::num::NonZeroU32;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::yaml::ranges::{Ends, Numbers, one};
use crate::formats::syntax::yaml::Place;
use files::InstanceFiles;
use name_filter::NameFilter;
use random_classes::{ClassSet, RandomClass, TripletClass};

/// A set with the place where it is written, and those of its instances that the manifest takes.
#[derive(Debug)]
pub(crate) struct ListedSet {
    pub(crate) set: InstanceSet,
    pub(crate) place: Place,
    pub(crate) filter: NameFilter,
}

/// Instances from one generator, or from files.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum InstanceSet {
    /// Independent uniform demands.
    Uniform(SizedSet<Uniform>),
    /// Demands that are correlated in pairs of dimensions.
    Correlated(SizedSet<Correlated>),
    /// Full bins cut into pieces.
    KnownOptimum(KnownOptimumSet),
    /// The constructions on which FFD does badly, by class name.
    BadForFfd(IndexMap<String, Bad>),
    /// A capacity and a distribution for each dimension, with correlation, copies and mixtures.
    Random(ClassSet<RandomClass>),
    /// Full bins cut into three items each, so that the optimum is a third of the `items`.
    Triplets(ClassSet<TripletClass>),
    /// Instance files in any format that `vecpack pack` reads.
    Files(Box<InstanceFiles>),
}

/// Every class in every combination of `dimensions` and `items`, `examples` times.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SizedSet<T> {
    pub(super) dimensions: Numbers,
    pub(super) items: Numbers,
    #[serde(default = "one")]
    pub(super) examples: NonZeroU32,
    pub(super) classes: IndexMap<String, T>,
}

#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Uniform {
    pub(super) capacity: u64,
    /// The smallest and the largest demand.
    pub(super) demand: Ends<u64>,
}

/// The second demand of a pair is `slope` × the first + `offset`.
#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Correlated {
    pub(super) capacity: u64,
    pub(super) first: Ends<u64>,
    pub(super) slope: i64,
    pub(super) offset: Ends<i64>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct KnownOptimumSet {
    pub(super) dimensions: Numbers,
    pub(super) classes: IndexMap<String, KnownOptimum>,
}

#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct KnownOptimum {
    pub(super) capacity: u64,
    /// The optimum.
    pub(super) bins: usize,
    #[serde(default = "one")]
    pub(super) examples: NonZeroU32,
}

/// A construction from section 3 of the paper. `bins` is the optimum.
#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum Bad {
    Example1 { bins: usize },
    Example2 { bins: usize, capacity: u64 },
    Family { bins: usize, dimensions: usize, k: usize },
}
