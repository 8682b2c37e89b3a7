//! The geometric heuristics of Panigrahy et al., with Grasp\[k\] (section 4.2): keep one bin open
//! and add the item that best matches the room left in it.

use crate::algorithms::engine::Measure;
use crate::algorithms::{Definition, Parameter};

const K: Parameter = Parameter::count("k", 1, "Pack the k-th best item that fits, or the last if fewer fit");

pub(crate) const DOTP: Definition = Definition {
    name: "dotp",
    summary: "Fill one bin at a time by the largest dot product of demand and room",
    parameters: &[K],
    randomised: false,
    run: |algorithm, workspace, _| {
        workspace.fill_bins_by(Measure::Dot, algorithm.ties(), algorithm.count(&K))
    },
};

pub(crate) const L2: Definition = Definition {
    name: "l2",
    summary: "Fill one bin at a time by the smallest Euclidean distance between demand and room",
    run: |algorithm, workspace, _| workspace.fill_bins_by(Measure::L2, algorithm.ties(), algorithm.count(&K)),
    ..DOTP
};

pub(crate) const L1: Definition = Definition {
    name: "l1",
    summary: "Fill one bin at a time by the smallest sum of differences between demand and room",
    // For an item that fits, Σ|demand − room| is Σroom − Σdemand, so the ranking never changes.
    run: |algorithm, workspace, _| {
        workspace.sort(Measure::Sum, algorithm.ties());
        workspace.fill_bins_in_order(algorithm.count(&K));
    },
    ..DOTP
};

pub(crate) const LINF: Definition = Definition {
    name: "linf",
    summary: "Fill one bin at a time by the smallest largest difference between demand and room",
    run: |algorithm, workspace, _| {
        workspace.fill_bins_by(Measure::Linf, algorithm.ties(), algorithm.count(&K))
    },
    ..DOTP
};
