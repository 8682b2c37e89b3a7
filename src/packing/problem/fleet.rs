//! The bin types of a problem, and the rules that say where its items may go.

use indexmap::IndexSet;
use sha2::{Digest, Sha256};

use super::bin_type::BinType;
use super::instance::Instance;
use super::limits;
use crate::error::{Result, bail};
use crate::wording::{quoted, thousands};

#[derive(Debug, Clone)]
pub(crate) struct Fleet {
    pub(crate) bin_types: Vec<BinType>,
    /// The rules of each item. This is empty as long as no item has any.
    rules: Vec<Rules>,
    /// The sets of bin types to which items are limited, each in ascending order.
    pub(crate) allowed_sets: IndexSet<Vec<u32>>,
    pub(crate) group_count: u32,
}

/// The rules of one item.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rules {
    /// The bin type that it must be in, of which there is exactly one bin.
    pub(crate) pin: Option<u32>,
    /// The items of one group never share a bin.
    pub(crate) group: Option<u32>,
    /// A position in [`Fleet::allowed_sets`].
    pub(crate) allowed: Option<u32>,
}

impl Fleet {
    pub(crate) fn new(instance: &Instance, bin_types: Vec<BinType>) -> Result<Self> {
        limits::check_bin_types(bin_types.len())?;
        for BinType { name, capacities, cost, .. } in &bin_types {
            if capacities.len() != instance.dimensions() {
                let (given, needed) = (capacities.len(), instance.dimensions());
                bail!("the bin type {} has {given} capacities for {needed} dimensions", quoted(name));
            }
            if capacities.iter().chain([cost]).any(|&number| number > limits::MAX_QUANTITY) {
                let limit = thousands(limits::MAX_QUANTITY);
                bail!("the bin type {} has a capacity or a cost above the limit of {limit}", quoted(name));
            }
        }
        Ok(Self { bin_types, rules: Vec::new(), allowed_sets: IndexSet::new(), group_count: 0 })
    }

    /// The instance's own bins, as one type.
    pub(crate) fn of_identical_bins(instance: &Instance) -> Self {
        Self::new(instance, vec![BinType::new("bin", instance.capacities())]).expect("the instance is valid")
    }

    #[inline]
    pub(crate) fn rules(&self, item: usize) -> Rules {
        self.rules.get(item).copied().unwrap_or_default()
    }

    pub(crate) fn rules_mut(&mut self, item: usize) -> &mut Rules {
        if self.rules.len() <= item {
            self.rules.resize(item + 1, Rules::default());
        }
        &mut self.rules[item]
    }

    /// The number of the set of these bin types, which is the same for the same set in any order.
    pub(crate) fn allowed_set(&mut self, mut bin_types: Vec<u32>) -> u32 {
        bin_types.sort_unstable();
        bin_types.dedup();
        self.allowed_sets.insert_full(bin_types).0 as u32
    }

    /// Makes a group of these items. A single item needs none.
    pub(crate) fn keep_apart(&mut self, items: &[usize]) {
        if items.len() > 1 {
            let group = Some(self.group_count);
            items.iter().for_each(|&item| self.rules_mut(item).group = group);
            self.group_count += 1;
        }
    }

    /// Whether the allowed types of an item include this one.
    pub(crate) fn allows(&self, item: usize, bin_type: u32) -> bool {
        let set = self.rules(item).allowed.map(|set| &self.allowed_sets[set as usize]);
        set.is_none_or(|set| set.binary_search(&bin_type).is_ok())
    }

    /// The identity of an instance with this fleet, whatever anything is called.
    pub(crate) fn digest(&self, instance: &Instance) -> [u8; 32] {
        let mut hash = Sha256::new_with_prefix(instance.digest());
        let mut add = |number: u64| hash.update(number.to_le_bytes());
        add(self.bin_types.len() as u64);
        for BinType { capacities, cost, count, .. } in &self.bin_types {
            capacities.iter().copied().chain([*cost, count.unwrap_or(u64::MAX)]).for_each(&mut add);
        }

        add(self.allowed_sets.len() as u64);
        for set in &self.allowed_sets {
            add(set.len() as u64);
            set.iter().for_each(|&bin_type| add(bin_type.into()));
        }
        for Rules { pin, group, allowed } in (0..instance.len()).map(|item| self.rules(item)) {
            [pin, group, allowed].into_iter().for_each(|number| add(number.map_or(u64::MAX, u64::from)));
        }
        hash.finalize().into()
    }
}
