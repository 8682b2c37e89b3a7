//! The pattern LP, solved by column generation (Gilmore and Gomory, "A linear programming approach to the
//! cutting-stock problem", 1961).
//!
//! A pattern is a set of items that fits into one bin. The LP covers all items with as few patterns as it
//! can, and may take fractions of them. There are far too many patterns to list, so two steps take turns:
//!
//! - `master` solves the LP over the patterns that are known so far. This gives each item type a dual value.
//! - `pricing` looks for violated patterns, whose dual values add up to more than one bin, and adds them.
//!
//! The invariant behind every bound is weak duality. If no pattern is violated, then each bin of a packing
//! holds dual values of at most 1, so the sum over all items is a lower bound on the number of bins. Floating
//! point only proposes the dual values. Pricing establishes in whole numbers that no pattern is violated.
//!
//! The constants that trade speed against quality were chosen by trial on the tuning instances, which
//! `docs/algorithms.md` names. None of them can make a bound invalid.

mod coordinate_descent;
mod distinct_demands;
mod fractional_knapsack;
mod grouped_items;
mod item_types;
mod long_patterns;
mod master;
mod pattern;
mod pricing;
mod pricing_tables;
mod restricted_lp;
mod supply;
mod sweep;

pub(super) use fractional_knapsack::{Candidate, FractionalKnapsack};
pub(super) use grouped_items::{GroupedItems, take_bin};
pub(super) use item_types::ItemTypes;
pub(super) use master::RestrictedMaster;
pub(super) use pattern::{Column, Pattern};
pub(super) use pricing::Pricer;
pub(super) use pricing_tables::{NEGLIGIBLE, ONE_BIN};
pub(super) use restricted_lp::RestrictedLp;
pub(super) use supply::{Offer, Supply};
pub(super) use sweep::{PricingLimits, Sweep};
