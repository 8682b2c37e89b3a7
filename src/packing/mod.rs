//! The packing library: problems, the algorithms that solve them, and the checks of their answers. It knows no file.

pub(crate) mod certificate;
pub mod generate;
// A `cfg` on that export is better, but changes every algorithm's hash. It can come when the studies are next run anyway.
#[cfg_attr(
    not(any(feature = "cli", feature = "python")),
    expect(unused_imports, reason = "only the front ends use the export of `Parameter`")
)]
pub(crate) mod heuristics;
pub(crate) mod problem;
pub(crate) mod random;
pub(crate) mod solver;
mod work;
