//! Experiments and their report. A `manifest` goes through the `runner`, which gives `outcomes`. The `analysis` turns
//! those into numbers, and the `report` into tables, figures and pages.

pub(crate) mod analysis;
pub(crate) mod files;
pub(crate) mod folder;
mod legacy;
pub(crate) mod manifest;
pub(crate) mod outcomes;
pub(crate) mod report;
pub(crate) mod runner;
