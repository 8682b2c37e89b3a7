//! The packing library: problems, the algorithms that solve them, and the checks of their answers. It knows no file.

pub(crate) mod certificate;
pub mod generate;
pub(crate) mod heuristics;
pub(crate) mod problem;
pub(crate) mod random;
pub(crate) mod solver;
mod work;
