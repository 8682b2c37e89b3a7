//! What this build's algorithms give on a few small instances, as hashes. They change when an algorithm does, and not
//! with every edit of the source.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use crate::experiments::files::fingerprint::{fingerprint, unordered_fingerprint};
use crate::experiments::manifest::{Manifest, Method};
use crate::experiments::outcomes::BOUND;
use crate::packing::generate::Generator;
use crate::{Algorithm, Bounds, ErrorKind, Instance, Result};

/// Enough for every phase of `search` and of the pattern LP to take part, in a few milliseconds.
const SAMPLE_EFFORT: u32 = 20;

/// A hash for each of the manifest's own configurations, and for the bound if it asks for that.
pub(super) fn of(manifest: &Manifest) -> Result<BTreeMap<String, String>> {
    let sample =
        |(demands, dimensions)| Generator::uniform(100, demands, dimensions, 90)?.generate(0, "sample");
    let samples: Vec<Instance> =
        [(20..=50, 1), (1..=70, 2), (5..=45, 5)].into_iter().map(sample).collect::<Result<_>>()?;
    let brief_search = Algorithm::default().with_effort(SAMPLE_EFFORT);

    let mut hashes: BTreeMap<String, String> = BTreeMap::new();
    for configuration in &manifest.configurations {
        let Method::Own(algorithm) = &configuration.method else { continue };
        let brief = if algorithm.is_anytime() { &brief_search } else { algorithm };
        hashes.insert(algorithm.to_string(), once(brief.spec(), || of_packings(brief, &samples))?);
    }
    if manifest.written.bound_effort > 0 {
        let bounds = samples.iter().map(|sample| Bounds::new(sample, SAMPLE_EFFORT).best().to_string());
        hashes.insert(BOUND.to_owned(), once(BOUND, || Ok(fingerprint(bounds)))?);
    }
    Ok(hashes)
}

fn of_packings(algorithm: &Algorithm, samples: &[Instance]) -> Result<String> {
    let packed = |sample: &Instance| match algorithm.pack(sample, 0) {
        Ok(packing) => Ok(unordered_fingerprint(packing.bins().iter().map(|items| format!("{items:?}")))),
        // A formula need only give numbers for the manifest's own instances.
        Err(error) if error.kind() == ErrorKind::BadInput => Ok(String::new()),
        Err(error) => Err(error),
    };
    Ok(fingerprint(samples.iter().map(packed).collect::<Result<Vec<String>>>()?))
}

/// The paper's manifests share most of their algorithms, so a process computes each hash only once.
fn once(spec: &str, compute: impl FnOnce() -> Result<String>) -> Result<String> {
    static KNOWN: Mutex<BTreeMap<String, String>> = Mutex::new(BTreeMap::new());
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(hash) = known().get(spec) {
        return Ok(hash.clone());
    }
    compute().inspect(|hash| _ = known().insert(spec.to_owned(), hash.clone()))
}
