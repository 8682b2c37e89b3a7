//! What all parts of an experiment need for their files: finding them, hashing them and writing them safely.

pub(super) mod fingerprint;
pub(super) mod glob;
pub(crate) mod output;
pub(crate) mod project;
