//! Checking the bounds of a problem with bin types and rules.
//!
//! A valuation gives each item a value, and each bin class the most that one of its bins can hold. The bins of any
//! packing must then cover the value of its items. `residual` merges blocks and sets the pinned items aside, `valuation`
//! establishes the values, and `cover` finds the lowest cost at which the bins can cover them.

mod cover;
mod patterns;
mod proof;
mod residual;
mod valuation;

pub(super) use proof::check;
