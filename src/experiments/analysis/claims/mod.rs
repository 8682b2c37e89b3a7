//! The paper's claims as data, and their verdicts from the outcomes.
//!
//! A claim has a rule, which is applied twice. On the authors' instances it shows whether the claim
//! reproduces, and on fresh ones whether it generalises.

mod claim;
mod estimate;
mod evidence;
mod measurement;
mod printed;
mod quantity;
mod rule;
mod terms;

pub(crate) use claim::{Answer, Claim};
pub(crate) use evidence::{AllEvidence, Evidence};
pub(crate) use measurement::Measurement;
pub(crate) use rule::Verdict;
