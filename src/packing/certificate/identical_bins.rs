//! The proofs that are about identical bins.

use super::knapsack::Verdict;
use super::subproblem::Subproblem;
use super::{tree, witness};
use crate::packing::problem::{Instance, Proof};

/// The bins that a proof shows to be needed.
pub(super) fn bound(instance: &Instance, proof: &Proof, steps_left: &mut u64) -> Verdict<u128> {
    match proof {
        Proof::DualValues(duals) => Subproblem::of(instance).bound(duals, steps_left),
        Proof::Branching(nodes) => tree::bound(Subproblem::of(instance), nodes, steps_left),
        Proof::Clique { items } => witness::clique_bound(instance, items, steps_left),
        &Proof::Volume { dimension } => witness::volume(instance, dimension),
        &Proof::MartelloToth { dimension, threshold } => {
            witness::martello_toth(instance, dimension, threshold)
        }
        &Proof::FeketeSchepers { dimension, k } => witness::fekete_schepers(instance, dimension, k),
        &Proof::CarlierClautiauxMoukrim { dimension, threshold } => {
            witness::carlier_clautiaux_moukrim(instance, dimension, threshold)
        }
        Proof::Fleet(_) => Err("the proof is about bin types, but the bins are identical".to_owned()),
    }
}
