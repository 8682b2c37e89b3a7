//! Short hashes, by which stored files are recognised and checked.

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
