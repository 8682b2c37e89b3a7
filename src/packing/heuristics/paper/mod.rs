//! The algorithms of Kolozsi and Balogh's paper. Each file names the paper's section, and
//! `docs/algorithms.md` has the exact rules.

pub(crate) mod ffd;
pub(crate) mod ffd_bg;
pub(crate) mod ffd_ratio;
pub(crate) mod ffd_skip;
pub(crate) mod ffd_val;
pub(crate) mod geometric;
