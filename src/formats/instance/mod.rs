//! Instances in any format: telling the formats apart, and calling the right reader or writer.

pub(super) mod detect;
pub(super) mod files;
pub(super) mod format;
#[cfg(feature = "cli")]
pub(crate) mod interchange;
