//! What exists only for the files, folders and templates that earlier releases gave to users.
//!
//! Nothing that this release writes needs any of it. `tests/released/` has the files that do.

pub(crate) mod outcomes;
pub(crate) mod reports;
pub(crate) mod templates;
