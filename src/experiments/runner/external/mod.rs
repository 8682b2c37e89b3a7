//! External programs as algorithms. Their packings are verified like any other, and a run that fails costs only itself.
//!
//! A `session` makes the runs of one thread. It starts a `process` for each, or keeps one alive and speaks the
//! `line_protocol` with it. `dependencies` tells whether stored results still hold. `docs/programs.md` is the manual.

pub(crate) mod dependencies;
mod line_protocol;
mod process;
mod process_group;
mod session;

pub(crate) use process_group::exit_with_all;
pub(crate) use session::{FailedRun, Session};
