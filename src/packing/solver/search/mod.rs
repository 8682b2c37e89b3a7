//! `search` is an anytime algorithm. It starts from the packing of `quick` and improves it, until the number
//! of bins meets a lower bound or its effort is spent.
//!
//! Three methods share the incumbent, which is the best packing so far:
//!
//! - `overload` is a local search that packs the items into one bin fewer, and then removes the overloads.
//! - `dive` rounds the solution of the pattern LP to a packing.
//! - `prover` raises the lower bound, by the pattern LP and then by branch-and-price.
//!
//! `start` makes the first incumbent, and `team` lets the methods take turns on it. `parts` applies a team to pieces
//! of a large instance.
//!
//! The incumbent is always a valid packing, and its bound is always proved, so the search can stop at any
//! time. Its constants were chosen by trial on the tuning instances, which `docs/algorithms.md` names, unless
//! a comment gives another reason. They affect the quality of the result, and never its validity.

mod by_type;
mod dive;
mod incumbent;
mod overload;
mod parts;
mod prover;
mod run;
mod start;
mod subproblem;
mod swap_table;
mod task;
mod team;
mod whole_diver;
mod worker;

pub(super) use overload::{MayJoin, OverloadSearch};
pub(super) use run::{EFFORT, SEARCH};
pub(super) use start::START_WORK_PER_DEMAND;
