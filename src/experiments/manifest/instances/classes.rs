//! The classes of generated instances that a manifest defines.

use std::num::NonZeroU32;

use super::name_filter::NameFilter;
use super::random_classes::{ClassSet, capacities};
use super::{Bad, Correlated, InstanceSet, KnownOptimum, ListedSet, Uniform};
use crate::error::{Result, bail};
use crate::formats::syntax::yaml::Place;
use crate::packing::generate::{Generator, ItemClass};
use crate::wording::thousands;

pub(crate) const MAX_INSTANCES: usize = 1_000_000;

/// A class of generated instances, and the sizes in which the manifest wants it.
#[derive(Debug)]
pub(crate) struct Class {
    pub(crate) name: String,
    pub(crate) place: Place,
    pub(super) rule: Rule,
    /// `None` stands for a size that the rule fixes.
    pub(super) dimensions: Vec<Option<usize>>,
    pub(super) items: Vec<Option<usize>>,
    pub(crate) examples: u32,
    /// An import may take only some of its instances.
    pub(crate) filter: NameFilter,
}

#[derive(Debug)]
pub(super) enum Rule {
    Uniform(Uniform),
    Correlated(Correlated),
    KnownOptimum(KnownOptimum),
    Bad(Bad),
    /// The capacities as they are listed, and the classes of items with their weights.
    Random(Vec<u64>, Vec<(ItemClass, f64)>),
    Triplets(Vec<u64>),
}

/// The classes of all generated sets, each checked in each of its sizes.
pub(crate) fn of(sets: &[ListedSet], seeds: usize, place: &Place) -> Result<Vec<Class>> {
    if sets.is_empty() {
        return Err(place.error("expected at least one set of instances"));
    }

    let mut classes: Vec<Class> = Vec::new();
    // Every instance is generated once for each seed, and all of them count towards the limit.
    let mut room = MAX_INSTANCES / seeds;
    for ListedSet { set, place, filter } in sets {
        let Some(in_set) = classes_in(set, place)? else { continue };
        if in_set.is_empty() {
            return Err(place.error("expected at least one class"));
        }

        for class in in_set {
            room = room.checked_sub(class.instance_count()).ok_or_else(|| {
                let limit = thousands(MAX_INSTANCES);
                class.place.error(format!("the manifest has more than the limit of {limit} instances"))
            })?;
            for (dimensions, items) in class.sizes() {
                class.place.check(class.generator(dimensions, items))?;
            }
            classes.push(Class { filter: filter.clone(), ..class });
        }
    }
    Ok(classes)
}

/// The unchecked classes of a set, or `None` if its instances are read from files.
fn classes_in(set: &InstanceSet, place: &Place) -> Result<Option<Vec<Class>>> {
    let under = |family: &str, name: &str| place.at(family).at("classes").at(name);

    // The families differ in which sizes the manifest chooses, and which the rule fixes.
    Ok(Some(match set {
        InstanceSet::Uniform(set) => (set.classes.iter())
            .map(|(name, &rule)| Class::new(name, under("uniform", name), Rule::Uniform(rule)))
            .map(|class| class.in_sizes(&set.dimensions, &set.items, set.examples))
            .collect(),
        InstanceSet::Correlated(set) => (set.classes.iter())
            .map(|(name, &rule)| Class::new(name, under("correlated", name), Rule::Correlated(rule)))
            .map(|class| class.in_sizes(&set.dimensions, &set.items, set.examples))
            .collect(),
        InstanceSet::KnownOptimum(set) => (set.classes.iter())
            .map(|(name, &rule)| {
                Class::new(name, under("known_optimum", name), Rule::KnownOptimum(rule)).in_sizes(
                    &set.dimensions,
                    &[],
                    rule.examples,
                )
            })
            .collect(),
        InstanceSet::BadForFfd(set) => (set.iter())
            .map(|(name, &rule)| Class::new(name, place.at("bad_for_ffd").at(name), Rule::Bad(rule)))
            .collect(),
        InstanceSet::Random(set) => (set.classes.iter())
            .map(|(name, class)| {
                let place = under("random", name);
                let rule = Rule::Random(class.capacity.to_vec(), place.check(class.item_classes(set))?);
                Ok(Class::new(name, place, rule).in_sizes_of(set, class.listed_dimensions(set)))
            })
            .collect::<Result<_>>()?,
        InstanceSet::Triplets(set) => (set.classes.iter())
            .map(|(name, class)| {
                let rule = Rule::Triplets(class.capacity.to_vec());
                Class::new(name, under("triplets", name), rule).in_sizes_of(set, class.capacity.len())
            })
            .collect(),
        InstanceSet::Files(_) => return Ok(None),
    }))
}

impl Class {
    /// A class of one instance, whose size the rule fixes.
    fn new(name: &str, place: Place, rule: Rule) -> Self {
        Self {
            name: name.to_owned(),
            place,
            rule,
            dimensions: vec![None],
            items: vec![None],
            examples: 1,
            filter: NameFilter::default(),
        }
    }

    /// The same class in the given sizes. An empty list leaves that size to the rule.
    fn in_sizes(self, dimensions: &[usize], items: &[usize], examples: NonZeroU32) -> Self {
        let choices = |list: &[usize]| {
            if list.is_empty() { vec![None] } else { list.iter().copied().map(Some).collect() }
        };
        Self { dimensions: choices(dimensions), items: choices(items), examples: examples.get(), ..self }
    }

    /// The same for a set that may leave the dimensions to the class's lists.
    fn in_sizes_of<T>(self, set: &ClassSet<T>, listed_dimensions: usize) -> Self {
        let own = [listed_dimensions];
        self.in_sizes(
            if set.dimensions.is_empty() { &own } else { &set.dimensions },
            &set.items,
            set.examples,
        )
    }

    fn instance_count(&self) -> usize {
        (self.dimensions.len() * self.items.len()).saturating_mul(self.examples as usize)
    }

    /// Every pair of a number of dimensions and a number of items.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = (Option<usize>, Option<usize>)> {
        self.dimensions
            .iter()
            .flat_map(|&dimensions| self.items.iter().map(move |&items| (dimensions, items)))
    }

    /// A name such as `class4_2d_800_3`. It keys the instance's random stream.
    pub(crate) fn instance_name(
        &self,
        dimensions: Option<usize>,
        items: Option<usize>,
        example: u32,
    ) -> String {
        match (dimensions, items) {
            (Some(dimensions), Some(items)) => format!("{}_{dimensions}d_{items}_{example}", self.name),
            (Some(dimensions), None) => format!("{}_{dimensions}d_{example}", self.name),
            (None, _) => self.name.clone(),
        }
    }

    pub(crate) fn generator(&self, dimensions: Option<usize>, items: Option<usize>) -> Result<Generator> {
        match (&self.rule, dimensions, items) {
            // The manifest chooses both sizes of a random class.
            (&Rule::Uniform(Uniform { capacity, demand }), Some(dimensions), Some(items)) => {
                Generator::uniform(capacity, demand.range(), dimensions, items)
            }
            (
                &Rule::Correlated(Correlated { capacity, first, slope, offset }),
                Some(dimensions),
                Some(items),
            ) => Generator::correlated(capacity, first.range(), slope, offset.range(), dimensions, items),
            (Rule::Random(listed, classes), Some(dimensions), Some(items)) => {
                let weighted = classes.iter().map(|(class, weight)| class.clone().weight(*weight));
                Generator::random(
                    capacities(listed, dimensions)?,
                    weighted.collect::<Vec<ItemClass>>(),
                    items,
                )
            }
            (Rule::Triplets(listed), Some(dimensions), Some(items)) => {
                Generator::triplets(capacities(listed, dimensions)?, items)
            }

            // A construction fixes one size or both.
            (Rule::KnownOptimum(rule), Some(dimensions), None) => {
                Generator::known_optimum(rule.capacity, dimensions, rule.bins)
            }
            (&Rule::Bad(Bad::Example1 { bins }), None, None) => Generator::bad_example1(bins),
            (&Rule::Bad(Bad::Example2 { bins, capacity }), None, None) => {
                Generator::bad_example2(capacity, bins)
            }
            (&Rule::Bad(Bad::Family { bins, dimensions, k }), None, None) => {
                Generator::bad_family(dimensions, k, bins)
            }

            // A size was given that the construction does not take.
            (Rule::Bad(_), ..) => bail!("the construction of `{}` fixes its dimensions and items", self.name),
            _ => bail!("the construction of `{}` decides its number of items", self.name),
        }
    }
}
