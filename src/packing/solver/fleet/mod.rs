//! `search` for a problem with bin types or placement rules.
//!
//! The methods are those for identical bins, and so is their machinery: the restricted LP with its two solvers, pricing
//! by branch and bound, and the overload search. What this module adds is the choice of the mix, which is the number
//! of bins of each class (Alves and Valério de Carvalho, "A stabilized branch-and-price-and-cut algorithm for the
//! multiple length cutting stock problem", 2008).
//!
//! - `grouping` makes one item of each block, sets the pinned items aside, and merges equal items and equal bins into a
//!   `model`.
//! - `greedy` and `single_class` make the first `allocation`. The second one runs the search for identical bins.
//! - The `diver` and the workers on its `parts` improve it by `dive` and `repack`, and `team` lets them take turns
//!   with the `prover`.
//! - The `prover` grows a `mix_tree` on one of two relaxations, `resource_lp` and `pattern_lp`.
//!
//! The invariant behind every bound is in `bound`. Floating point only proposes a value for each item. It is then
//! established in whole numbers how much value each bin can hold, and what bins that hold all of it must cost.
//!
//! The constants were chosen by trial on the fleets that `docs/algorithms.md` names. They affect the quality of a
//! result, and never its validity.

mod allocation;
mod bound;
mod branching;
mod dive;
mod diver;
mod forcing;
mod greedy;
mod grouping;
mod incumbent;
mod mix_tree;
mod model;
mod new_bins;
mod parts;
mod pattern_lp;
mod pressure;
mod pricing;
mod pricing_round;
mod prover;
mod relaxation;
mod repack;
mod resource_lp;
mod run;
mod single_class;
mod table_patterns;
mod table_pricing;
mod team;
mod translator;

pub(super) use incumbent::FleetBounds;
pub(super) use run::{FleetFindings, FleetRun};
