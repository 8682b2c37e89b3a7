//! What identifies this build of the program.
//!
//! These values change with every edit of the source. They are functions that are never inlined, because a constant
//! would be copied into its users, and all of those would be compiled again after each edit.

/// A hash of the program's source and locked dependencies. A journal or a shard counts only for the same build.
#[inline(never)]
pub(crate) fn source_hash() -> &'static str {
    env!("VECPACK_SOURCE_HASH")
}

/// The commit that was built, followed by `-modified` if the source differed from it. Empty if it is unknown.
#[inline(never)]
pub(crate) fn commit() -> &'static str {
    env!("VECPACK_COMMIT")
}
