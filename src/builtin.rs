//! The project's own files, embedded so that the binary works outside a checkout.

use include_dir::{Dir, include_dir};

pub(crate) static EXPERIMENTS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/experiments");
pub(crate) static PUBLISHED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/data/published");
pub(crate) static TEMPLATES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/templates");

/// The folder, within `experiments/`, of the manifests that take long or need other people's data.
pub(crate) const STUDIES: &str = "studies";
/// Their committed outcomes, from which the report is rebuilt without running them.
pub(crate) static STUDY_OUTCOMES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/data/outcomes/studies");
