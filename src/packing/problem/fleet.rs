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
    /// The items of each block, in no order. A block that has been merged into another is empty.
    blocks: Vec<Vec<usize>>,
    /// Whether the bins are the instance's own, and the rules came with the items without being asked for. What knows no
    /// rules may then work on the items alone.
    pub(crate) is_optional: bool,
}

/// The rules of one item.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Rules {
    /// The bin type that it must be in, of which there is exactly one bin.
    pub(crate) pin: Option<u32>,
    /// Its groups, in ascending order. The items of one group never share a bin.
    pub(crate) groups: Vec<u32>,
    /// The items of one block are all in one bin, or all in none.
    pub(crate) block: Option<u32>,
    /// A position in [`Fleet::allowed_sets`].
    pub(crate) allowed: Option<u32>,
}

static NO_RULES: Rules = Rules { pin: None, groups: Vec::new(), block: None, allowed: None };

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
        Ok(Self {
            bin_types,
            rules: Vec::new(),
            allowed_sets: IndexSet::new(),
            group_count: 0,
            blocks: Vec::new(),
            is_optional: false,
        })
    }

    /// The instance's own bins, as one type.
    pub(crate) fn of_identical_bins(instance: &Instance) -> Self {
        Self::new(instance, vec![BinType::new("bin", instance.capacities())]).expect("the instance is valid")
    }

    #[inline]
    pub(crate) fn rules(&self, item: usize) -> &Rules {
        self.rules.get(item).unwrap_or(&NO_RULES)
    }

    pub(crate) fn rules_mut(&mut self, item: usize) -> &mut Rules {
        if self.rules.len() <= item {
            self.rules.resize(item + 1, NO_RULES.clone());
        }
        &mut self.rules[item]
    }

    pub(crate) fn has_rules(&self) -> bool {
        !self.rules.is_empty()
    }

    /// The number of the set of these bin types, which is the same for the same set in any order.
    pub(crate) fn allowed_set(&mut self, mut bin_types: Vec<u32>) -> u32 {
        bin_types.sort_unstable();
        bin_types.dedup();
        self.allowed_sets.insert_full(bin_types).0 as u32
    }

    /// Makes a group of these distinct items. A single item needs none.
    pub(crate) fn keep_apart(&mut self, items: &[usize]) {
        if items.len() > 1 {
            let group = self.group_count;
            items.iter().for_each(|&item| self.rules_mut(item).groups.push(group));
            self.group_count += 1;
        }
    }

    /// Makes one block of these distinct items, and of all that are already kept together with one of them.
    pub(crate) fn keep_together(&mut self, items: &[usize]) {
        if items.len() < 2 {
            return;
        }
        // The largest block takes in the others, so no item changes its block often.
        let known = items.iter().filter_map(|&item| self.rules(item).block);
        let block = known.max_by_key(|&block| self.blocks[block as usize].len()).unwrap_or_else(|| {
            self.blocks.push(Vec::new());
            self.blocks.len() as u32 - 1
        });
        for &item in items {
            let newcomers = match self.rules(item).block {
                Some(own) if own == block => continue,
                Some(own) => std::mem::take(&mut self.blocks[own as usize]),
                None => vec![item],
            };
            newcomers.iter().for_each(|&item| self.rules_mut(item).block = Some(block));
            self.blocks[block as usize].extend(newcomers);
        }
    }

    /// The items that are kept together with this one, and it among them. There are none if it is in no block.
    pub(crate) fn block_of(&self, item: usize) -> &[usize] {
        self.rules(item).block.map_or(&[], |block| &self.blocks[block as usize])
    }

    /// The items of each block in ascending order, and the blocks in the order of their first items.
    pub(crate) fn blocks(&self) -> Vec<Vec<usize>> {
        let mut blocks: Vec<Vec<usize>> = self.blocks.iter().filter(|it| !it.is_empty()).cloned().collect();
        blocks.iter_mut().for_each(|items| items.sort_unstable());
        blocks.sort_unstable();
        blocks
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
        for Rules { pin, groups, allowed, .. } in (0..instance.len()).map(|item| self.rules(item)) {
            let numbers = [*pin, groups.first().copied(), *allowed];
            numbers.into_iter().for_each(|number| add(number.map_or(u64::MAX, u64::from)));
        }

        // Further groups and blocks come last, so they change no digest of a problem without them. No item has the number
        // with which a block starts.
        for (item, rules) in self.rules.iter().enumerate() {
            rules.groups.iter().skip(1).flat_map(|&group| [item as u64, group.into()]).for_each(&mut add);
        }
        for items in self.blocks() {
            add(u64::MAX);
            items.into_iter().for_each(|item| add(item as u64));
        }
        hash.finalize().into()
    }
}
