//! Exact amounts, their units, and the capacities of a bin.

pub(super) mod capacities;
pub(crate) mod quantity;
pub(super) mod unit;
