//! Short hashes, by which stored files are recognised and checked.

use serde::Serialize;
use sha2::{Digest, Sha256};

/// The first 16 bytes, in hexadecimal, of the SHA-256 of some parts, each preceded by its length.
pub(crate) fn fingerprint(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update((part.as_ref().len() as u64).to_le_bytes());
        hash.update(part);
    }
    format!("{:.32x}", hash.finalize())
}

/// The same for parts whose order does not matter.
pub(crate) fn unordered_fingerprint<Part: AsRef<[u8]> + Ord>(
    parts: impl IntoIterator<Item = Part>,
) -> String {
    let mut parts: Vec<Part> = parts.into_iter().collect();
    parts.sort();
    fingerprint(parts)
}

/// How a manifest's choice stands in a text that is hashed: `head_to_head` as `HeadToHead`. It comes from the word in
/// the manifest, which is public and stays, and not from the name in the source.
pub(crate) fn hashed_name(choice: &impl Serialize) -> String {
    let word = serde_json::to_value(choice).unwrap_or_default();
    let parts = word.as_str().unwrap_or_default().split('_');
    parts
        .filter_map(|part| part.split_at_checked(1))
        .map(|(first, rest)| first.to_uppercase() + rest)
        .collect()
}
