//! What identifies this build of the program.
//!
//! These values change with every edit of the source. They are functions that are never inlined, because a constant
//! would be copied into its users, and all of those would be compiled again after each edit.

use crate::Algorithm;
use crate::packing::solver::REGISTRY;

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

/// A hash of the code that the lower bound rests on. `build/code_hashes.rs` says which code that is.
pub(crate) fn code_of_bound() -> &'static str {
    code_hash(Some(0))
}

/// The same for an algorithm, with any parameters.
pub(crate) fn code_of(algorithm: &Algorithm) -> &'static str {
    code_hash(
        REGISTRY
            .iter()
            .position(|definition| definition.name == algorithm.name())
            .map(|position| position + 1),
    )
}

#[inline(never)]
fn code_hash(position: Option<usize>) -> &'static str {
    let hashes: Vec<&str> = env!("VECPACK_CODE_HASHES").split(' ').collect();
    // If the build script has misread the registry, the whole source counts.
    position.filter(|_| hashes.len() == REGISTRY.len() + 1).map_or(source_hash(), |position| hashes[position])
}
