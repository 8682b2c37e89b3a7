//! Exact amounts as people write them, and the capacities of a bin.

pub(super) mod capacities;
pub(super) mod locale;
pub(super) mod price;
pub(crate) mod quantity;
pub(super) mod unit;
pub(super) mod word;
pub(super) mod written;
