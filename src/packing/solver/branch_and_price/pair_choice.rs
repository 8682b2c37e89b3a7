//! The choice of the pair to branch on.
//!
//! The affinity of two types is the number of bins in which the LP puts them together. A pair with a fractional
//! affinity is a candidate, because both branches then cut off the LP's solution.

use std::collections::BTreeMap;

use super::node::{Node, Pair};
use crate::packing::random::Stream;

/// An amount or an affinity that is this close to a whole number counts as that number.
pub(super) const ROUNDING: f64 = 1e-3;
/// Each score is raised by a random share of up to this, so that no two starts of the search are alike.
const MOST_PERTURBATION: f64 = 0.1;
/// Each reward is this much larger than the one before, so that old ones fade.
const REWARD_GROWTH: f64 = 1.02;
/// All rewards are scaled down when they reach this, long before they could overflow.
const LARGEST_REWARD: f64 = 1e50;

/// What one start of the search is after. No single rule is good at both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// A small tree. It prefers large items about which the LP is undecided, and pairs that have pruned before.
    Proof,
    /// A packing. It prefers the pair that the LP is surest of, so that the first branch changes the LP least.
    Packing,
}

/// Remembers the pairs whose two branches were both pruned, as SAT solvers do with the activity of variables.
pub(super) struct History {
    /// The rewards of each pair. It is keyed by types of the root, since a node's own numbers change.
    activities: BTreeMap<Pair, f64>,
    last_reward: f64,
}

impl History {
    pub(super) fn new() -> Self {
        Self { activities: BTreeMap::new(), last_reward: 1.0 }
    }

    pub(super) fn reward(&mut self, node: &Node, pair: Pair) {
        self.last_reward *= REWARD_GROWTH;
        *self.activities.entry(key(node, pair)).or_default() += self.last_reward;
        if self.last_reward > LARGEST_REWARD {
            self.activities.values_mut().for_each(|activity| *activity /= LARGEST_REWARD);
            self.last_reward /= LARGEST_REWARD;
        }
    }

    /// Returns `None` if no column with a fractional amount has two items. Rounding up then gives a packing.
    pub(super) fn best_pair(&self, node: &Node, aim: Aim, stream: &mut Stream) -> Option<Pair> {
        let scored = affinities(node).into_iter().map(|(pair, affinity)| {
            let fraction = affinity - affinity.floor();
            let perturbation = 1.0 + MOST_PERTURBATION * f64::from(stream.below(1024)) / 1024.0;
            let score = match aim {
                Aim::Packing => fraction * perturbation,
                Aim::Proof => {
                    let size: f64 = pair.iter().map(|&it| node.master.item_types.mean_share(it)).sum();
                    let activity =
                        self.activities.get(&key(node, pair)).map_or(0.0, |it| it / self.last_reward);
                    size * 4.0 * fraction * (1.0 - fraction) * perturbation + activity
                }
            };
            (is_fractional(fraction), score, pair)
        });

        // With several copies of a type, every affinity can be whole. Merging any pair then still makes progress.
        scored.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(.., pair)| pair)
    }
}

fn is_fractional(fraction: f64) -> bool {
    (ROUNDING..1.0 - ROUNDING).contains(&fraction)
}

/// A merged item is known by the last type of the root in it.
fn key(node: &Node, pair: Pair) -> Pair {
    let [a, b] = pair.map(|item_type| node.contents[item_type as usize].iter().copied().max().unwrap_or(0));
    [a.min(b), a.max(b)]
}

/// The affinity of each pair, from the fractional parts of the amounts alone.
fn affinities(node: &Node) -> BTreeMap<Pair, f64> {
    let mut affinities: BTreeMap<Pair, f64> = BTreeMap::new();
    for column in &node.master.lp.columns {
        let fraction = column.amount - column.amount.floor();
        if !is_fractional(fraction) {
            continue;
        }
        for (position, (first, copies)) in column.entries().enumerate() {
            let partners =
                column.entries().skip(position).filter(|&(second, _)| second != first || copies > 1);
            partners.for_each(|(second, _)| {
                *affinities.entry([first as u32, second as u32]).or_default() += fraction
            });
        }
    }
    affinities
}
