//! Constructive heuristics, which build a packing in one pass and never move an item again.
//!
//! `paper/` states each rule of Kolozsi and Balogh's study in a few lines. The rules are short because
//! `engine/` does the heavy work for all of them: exact sorting, first fit, and finding the best item.
//! `classic/` has the weighted heuristics that other studies use as baselines, and `formula/` lets a user
//! write a weight or a score of their own.

pub(crate) mod classic;
mod definition;
pub(crate) mod engine;
pub(crate) mod formula;
pub(crate) mod next_fit;
pub(crate) mod paper;
mod parameter;
pub(crate) mod quick;
mod settings;

pub(crate) use definition::{AlgorithmDefinition, Control, Observer, Run};
pub use engine::SimdPath;
pub(crate) use parameter::Count;
#[cfg(any(feature = "cli", feature = "python"))]
pub(crate) use parameter::Parameter;
#[cfg(feature = "cli")]
pub(crate) use parameter::TIES;
pub(crate) use settings::{BadSetting, Settings};
