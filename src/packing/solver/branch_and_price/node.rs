//! A node of the tree is a packing problem of its own, with merged items and with conflicts.
//!
//! In the branch where two items share a bin, they are replaced by one item of a new type, which has the conflicts
//! of both. In the other branch, no bin may hold items of both types. `docs/certificates.md` says how the types are
//! numbered, because a checker has to follow that.

use crate::packing::solver::column_generation::{Column, ItemTypes, Pattern, RestrictedMaster};

/// Two item types, the lower number first. They are the same if a type is paired with itself.
pub(super) type Pair = [u32; 2];

pub(super) struct Node {
    pub(super) master: RestrictedMaster,
    /// For each type, the types of the root that one of its items consists of.
    pub(super) contents: Vec<Vec<u32>>,
}

/// How the types of a node are numbered after two of its items have been merged.
struct Merger {
    pair: Pair,
    /// The old number of each type that has copies left. The merged type follows these.
    kept: Vec<u32>,
    new_numbers: Vec<Option<u32>>,
    /// The copies of each new type.
    copies: Vec<u32>,
}

impl Node {
    pub(super) fn root(master: RestrictedMaster) -> Self {
        Self {
            contents: (0..master.item_types.len() as u32).map(|item_type| vec![item_type]).collect(),
            master,
        }
    }

    /// The child in which one item of each type of the pair share a bin.
    pub(super) fn together(&self, pair: Pair) -> Self {
        let (types, merger) = (&self.master.item_types, Merger::new(&self.master.item_types, pair));
        let [first, second] = pair.map(|item_type| item_type as usize);

        let sums = types.demands(pair[0]).iter().zip(types.demands(pair[1])).map(|(a, b)| a + b);
        let demands = merger.kept.iter().flat_map(|&old| types.demands(old)).copied().chain(sums).collect();
        let child_types =
            ItemTypes::new(&types.capacities, demands, merger.copies.clone(), merger.conflicts(types));

        // With the sum of the two dual values for the merged item, no pattern becomes violated.
        let duals = &self.master.lp.duals;
        let duals = merger.kept.iter().map(|&old| duals[old as usize]).chain([duals[first] + duals[second]]);
        let columns =
            self.master.lp.columns.iter().flat_map(|column| merger.columns_in_child(column)).collect();
        let contents = merger.kept.iter().map(|&old| self.contents[old as usize].clone());
        Self {
            master: self.master.for_types(child_types, columns, duals.collect()),
            contents: contents
                .chain([[&self.contents[first][..], &self.contents[second]].concat()])
                .collect(),
        }
    }

    /// The child in which no bin holds both types of the pair.
    pub(super) fn apart(&self, pair: Pair) -> Self {
        let types = &self.master.item_types;
        let child_types = types.with_conflicts(types.conflicts.iter().copied().chain([pair]).collect());

        let columns =
            self.master.lp.columns.iter().filter(|it| without_pair(&it.pattern, pair).is_none()).cloned();
        Self {
            master: self.master.for_types(child_types, columns.collect(), self.master.lp.duals.clone()),
            contents: self.contents.clone(),
        }
    }

    /// The patterns of a child that `together` made from this node and this pair, in the types of this node.
    pub(super) fn patterns_of_merged(&self, pair: Pair, child: Self) -> Vec<Pattern> {
        let merger = Merger::new(&self.master.item_types, pair);
        child.master.lp.columns.into_iter().map(|column| merger.pattern_in_parent(column.pattern)).collect()
    }
}

impl Merger {
    fn new(types: &ItemTypes, pair: Pair) -> Self {
        let mut copies_left = types.copies.clone();
        pair.iter().for_each(|&item_type| copies_left[item_type as usize] -= 1);

        let kept: Vec<u32> = (0..types.len() as u32).filter(|&old| copies_left[old as usize] > 0).collect();
        let mut new_numbers: Vec<Option<u32>> = vec![None; types.len()];
        kept.iter().zip(0..).for_each(|(&old, new)| new_numbers[old as usize] = Some(new));
        let copies = kept.iter().map(|&old| copies_left[old as usize]).chain([1]).collect();
        Self { pair, kept, new_numbers, copies }
    }

    fn merged_type(&self) -> u32 {
        self.kept.len() as u32
    }

    /// The old conflicts, and for each that involves the pair, the same one for the merged item.
    fn conflicts(&self, types: &ItemTypes) -> Vec<Pair> {
        let successors = |old: u32| {
            self.new_numbers[old as usize]
                .into_iter()
                .chain(self.pair.contains(&old).then_some(self.merged_type()))
        };
        let all = types.conflicts.iter().flat_map(|&[a, b]| {
            successors(a).flat_map(move |a| successors(b).map(move |b| [a.min(b), a.max(b)]))
        });
        let mut conflicts: Vec<Pair> = all.collect();
        conflicts.sort_unstable();
        conflicts.dedup();
        conflicts
    }

    /// A column as it is, and with the merged item in place of the pair, as far as the child has the copies for that.
    fn columns_in_child(&self, column: &Column) -> impl Iterator<Item = Column> {
        let merged = without_pair(&column.pattern, self.pair).and_then(|rest| {
            let mut pattern = self.renumbered(&rest)?;
            pattern.push(self.merged_type());
            Some(pattern)
        });
        self.renumbered(&column.pattern)
            .into_iter()
            .chain(merged)
            .map(|pattern| Column { pattern, ..*column })
    }

    fn renumbered(&self, pattern: &[u32]) -> Option<Pattern> {
        let new: Pattern =
            pattern.iter().map(|&old| self.new_numbers[old as usize]).collect::<Option<_>>()?;
        new.chunk_by(u32::eq).all(|same| same.len() <= self.copies[same[0] as usize] as usize).then_some(new)
    }

    fn pattern_in_parent(&self, mut pattern: Pattern) -> Pattern {
        let has_merged = pattern.pop_if(|last| *last == self.merged_type()).is_some();
        pattern.iter_mut().for_each(|item_type| *item_type = self.kept[*item_type as usize]);
        if has_merged {
            pattern.extend(self.pair);
            pattern.sort_unstable();
        }
        pattern
    }
}

/// The rest of a pattern, if it has an item of each type of the pair.
fn without_pair(pattern: &[u32], [first, second]: Pair) -> Option<Pattern> {
    let first_at = pattern.iter().position(|&item_type| item_type == first)?;
    let second_at =
        pattern.iter().rposition(|&item_type| item_type == second).filter(|&at| at != first_at)?;
    Some([&pattern[..first_at], &pattern[first_at + 1..second_at], &pattern[second_at + 1..]].concat())
}
