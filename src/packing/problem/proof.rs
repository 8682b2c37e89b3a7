//! The reasons for which a lower bound holds. The solver makes them, and the checker judges them.
//!
//! These types are only data, and are written to a certificate as they stand. `docs/certificates.md` says what
//! each of them proves.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::packing::Objective;

/// A number of bins that every packing needs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct LowerBound {
    pub(crate) bins: usize,
    /// A tree can be large, so it is kept only if a certificate is wanted. All other proofs are always kept.
    pub(crate) proof: Option<Arc<Proof>>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Proof {
    Volume {
        dimension: usize,
    },
    MartelloToth {
        dimension: usize,
        threshold: u64,
    },
    FeketeSchepers {
        dimension: usize,
        k: u32,
    },
    CarlierClautiauxMoukrim {
        dimension: usize,
        threshold: u64,
    },
    /// No two of these items fit into one bin.
    Clique {
        items: Vec<usize>,
    },
    DualValues(DualValues),
    /// The nodes are in preorder, and the branch in which two items are together comes first.
    Branching(Vec<TreeNode>),
    /// The bounds of a problem with bin types or rules.
    Fleet(FleetProof),
}

/// A solution of the dual of the pattern LP, in whole numbers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DualValues {
    /// No items that fit into one bin are together worth more than this.
    pub(crate) bin_value: u64,
    /// The value of one item of each type. The types are in ascending order of their demands.
    pub(crate) values: Vec<u32>,
    /// Roughly what the whole capacity of each dimension is worth. This only helps a checker to be fast.
    #[serde(default)]
    pub(crate) hints: Vec<u32>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TreeNode {
    /// Either some bin holds an item of each of these two types, or no bin does.
    Branch([u32; 2]),
    Leaf(DualValues),
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FleetProof {
    /// Every packing leaves out at least this many items, because all bins together cannot hold any more value.
    pub(crate) unplaced_bound: usize,
    pub(crate) shortage: Option<Valuation>,
    /// A packing that leaves out at most `unplaced` items costs at least `cost_bound`.
    pub(crate) unplaced: usize,
    pub(crate) cost_bound: u128,
    /// The nodes are in preorder, and the branch with fewer bins comes first. An empty tree proves only the cost of
    /// the hosts that items are pinned to.
    pub(crate) tree: Vec<MixNode>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum MixNode {
    /// Either at most this many bins of these classes are used, or more.
    Branch { classes: Vec<u32>, at_most: u32 },
    /// `multipliers` has the weight of each branch above the leaf, from the root down. Missing ones are zero.
    Leaf { valuation: Valuation, multipliers: Vec<u32> },
}

/// A value for each item, and for each bin class the most value that one bin can hold.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Valuation {
    /// Items and bins are worth their resources. `prices` are for the instance's whole capacity of each dimension.
    /// `group` is a group that is kept apart, with the price of the one place that each bin has for it.
    Prices { prices: Vec<u32>, group: Option<[u32; 2]> },
    /// The dual values of the pattern LP, for each item type and each bin class.
    Patterns {
        values: Vec<u32>,
        bin_values: Vec<u32>,
        /// For each class, the hints of [`DualValues`]. Any of them may be missing.
        #[serde(default)]
        hints: Vec<Vec<u32>>,
    },
    /// The items need this many identical bins, each of which is as large as any bin of the fleet.
    IdenticalBins { capacities: Vec<u64>, bins: usize, proof: Box<Proof> },
}

impl LowerBound {
    pub(crate) fn new(bins: usize, proof: Proof) -> Self {
        Self { bins, proof: Some(Arc::new(proof)) }
    }

    /// The bound of zero bins, which holds for any instance.
    pub(crate) fn trivial() -> Self {
        Self::new(0, Proof::Volume { dimension: 0 })
    }

    /// Takes the other bound if it is higher, so the first proof of the highest bound is kept.
    pub(crate) fn raise_to(&mut self, other: &Self) {
        if other.bins > self.bins {
            self.clone_from(other);
        }
    }
}

/// A proof of a lower bound, which can be stored and checked without trusting the solver.
///
/// ```
/// use vecpack::formats::{parse_certificate, write_certificate};
/// use vecpack::{Instance, SolveOptions, solve, verify_certificate};
///
/// let instance = Instance::new([100], [[34]; 7])?;
/// let solution = solve(&instance, SolveOptions::default().certificate(true))?;
/// let mut file: Vec<u8> = Vec::new();
/// write_certificate(solution.certificate().expect("it was asked for"), &mut file)?;
///
/// let certificate = parse_certificate(&file)?;
/// verify_certificate(&instance, &certificate)?;
/// assert_eq!(certificate.lower_bound(), 4);
/// assert!(verify_certificate(&Instance::new([100], [[33]; 7])?, &certificate).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Certificate {
    /// The digest of the instance that it is about.
    pub(crate) digest: [u8; 32],
    pub(crate) lower_bound: usize,
    pub(crate) proof: Arc<Proof>,
}

impl Certificate {
    pub(crate) fn new(digest: [u8; 32], bound: LowerBound) -> Self {
        let proof = bound.proof.expect("every proof is kept when a certificate is wanted");
        Self { digest, lower_bound: bound.bins, proof }
    }

    /// The number of bins that it claims to be needed.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The cost that it claims for any packing that leaves out no more items than the solution did.
    pub fn cost_bound(&self) -> u128 {
        self.bound().cost
    }

    /// The number of items that it claims to be left out by every packing.
    pub fn unplaced_bound(&self) -> usize {
        self.bound().unplaced
    }

    fn bound(&self) -> Objective {
        match &*self.proof {
            Proof::Fleet(proof) => Objective { unplaced: proof.unplaced_bound, cost: proof.cost_bound },
            _ => Objective::of_bins(self.lower_bound),
        }
    }

    /// The most items that a packing may leave out, for the bounds on its bins and its cost to hold.
    #[cfg(feature = "cli")]
    pub(crate) fn excused_items(&self) -> usize {
        if let Proof::Fleet(proof) = &*self.proof { proof.unplaced } else { 0 }
    }

    /// The kind of proof in a few words, such as `dual values of the pattern LP`.
    pub fn method(&self) -> &'static str {
        self.proof.method()
    }
}

impl Proof {
    fn method(&self) -> &'static str {
        match self {
            Proof::Volume { .. } => "the volume of the items",
            Proof::MartelloToth { .. } => "the bound of Martello and Toth",
            Proof::FeketeSchepers { .. } | Proof::CarlierClautiauxMoukrim { .. } => {
                "a dual feasible function"
            }
            Proof::Clique { .. } => "a set of conflicting items",
            Proof::DualValues(_) => "dual values of the pattern LP",
            Proof::Branching(_) => "a branch-and-price tree",
            Proof::Fleet(FleetProof { tree, shortage, cost_bound, .. }) => match (&tree[..], shortage) {
                ([MixNode::Leaf { valuation, .. }], _) | ([], Some(valuation)) => valuation.method(),
                ([], None) if *cost_bound == 0 => "the fact that no cost is negative",
                ([], None) => "the hosts that items are pinned to",
                _ => "a tree that branches on the numbers of bins",
            },
        }
    }
}

impl Valuation {
    fn method(&self) -> &'static str {
        match self {
            Self::Prices { .. } => "prices of the resources",
            Self::Patterns { .. } => "dual values of the pattern LP",
            Self::IdenticalBins { proof, .. } => proof.method(),
        }
    }
}
