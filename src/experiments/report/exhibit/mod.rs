//! What every table and figure is made from, and the table of numbers that each of them gives.

pub(super) mod caveat;
pub(super) mod contenders;
mod decimals;
mod fairness;
pub(super) mod input;
pub(super) mod instance_patterns;
pub(super) mod published;
pub(super) mod ranked;
pub(super) mod seed_spread;
pub(super) mod sides;
pub(super) mod table;
pub(super) mod table_csv;
mod table_layout;
mod table_parts;
pub(super) mod timing;
