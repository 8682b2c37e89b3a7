//! The benchmark formats of the literature: lines of numbers separated by spaces.
//!
//! They are read line by line, not as a stream of numbers, so that one missing value is an error
//! on its line instead of a shift of everything after it. Only VPSolver's formats fall back on a stream,
//! in `free_layout`.

pub(super) mod authors;
pub(super) mod bpplib;
mod free_layout;
pub(super) mod hard28;
mod lines;
pub(super) mod mvp;
pub(super) mod orlib;
pub(super) mod vbp;
mod vpsolver_options;

pub(super) use lines::Lines;
