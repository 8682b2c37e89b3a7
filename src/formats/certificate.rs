//! Certificates as JSON files. `docs/certificates.md` describes the format.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::json::from_json;
use super::syntax::text;
use crate::error::{Error, Result, bail, error};
use crate::packing::problem::{Certificate, Proof};

const KIND: &str = "vecpack certificate";
const VERSION: u32 = 1;

/// The fields that every version has.
#[derive(Deserialize)]
struct Header {
    kind: Option<String>,
    version: Option<u32>,
    #[cfg_attr(
        not(feature = "cli"),
        expect(dead_code, reason = "only `verify` must tell kinds of files apart")
    )]
    proof: Option<IgnoredAny>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CertificateFile<'a> {
    kind: Cow<'a, str>,
    version: u32,
    instance: String,
    lower_bound: usize,
    proof: Cow<'a, Proof>,
    /// The hash of the file without this field. A file from another program need not have one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checksum: Option<String>,
}

impl CertificateFile<'_> {
    /// The hash is of the compact JSON, so it survives a change of spacing or of the order of fields.
    fn hash(&self) -> io::Result<String> {
        let mut hash = io::BufWriter::new(Sha256::new());
        serde_json::to_writer(&mut hash, self)?;
        Ok(format!("{:x}", hash.into_inner()?.finalize()))
    }
}

/// Writes a certificate as JSON. [`Certificate`] has an example.
///
/// # Errors
/// It fails if `out` does.
pub fn write_certificate(certificate: &Certificate, mut out: impl Write) -> io::Result<()> {
    let mut file = CertificateFile {
        kind: KIND.into(),
        version: VERSION,
        instance: certificate.digest.iter().map(|byte| format!("{byte:02x}")).collect(),
        lower_bound: certificate.lower_bound,
        proof: Cow::Borrowed(&certificate.proof),
        checksum: None,
    };
    file.checksum = Some(file.hash()?);
    serde_json::to_writer(&mut out, &file)?;
    writeln!(out)
}

/// Reads a certificate from a file. Only [`verify_certificate`](crate::verify_certificate) says whether it proves
/// anything.
///
/// # Errors
/// It fails with [`ErrorKind::BadInput`](crate::ErrorKind::BadInput) if the file cannot be read or is not a
/// certificate, and with [`ErrorKind::FailedCheck`](crate::ErrorKind::FailedCheck) if it does not match its checksum.
pub fn read_certificate(path: impl AsRef<Path>) -> Result<Certificate> {
    let path: &Path = path.as_ref();
    parse_certificate(&text::read_bytes(path)?).map_err(|error| error.in_file(text::display(path)))
}

/// Does the same as [`read_certificate`] for the bytes of a file.
///
/// # Errors
/// It fails in the same ways as [`read_certificate`].
pub fn parse_certificate(bytes: &[u8]) -> Result<Certificate> {
    let text: &str = &text::decode(bytes, None)?.content;
    match from_json(text)? {
        Header { kind, .. } if kind.as_deref() != Some(KIND) => {
            bail!("this is not a certificate: its `kind` must be `{KIND}`")
        }
        Header { version: Some(version), .. } if version != VERSION => {
            bail!("format version {version} is unknown; this release reads version {VERSION}")
        }
        Header { .. } => {}
    }

    let mut file: CertificateFile<'_> = from_json(text)?;
    let digest =
        parse_digest(&file.instance).ok_or_else(|| error!("`instance` must be 64 hexadecimal digits"))?;
    if let Some(checksum) = file.checksum.take()
        && !checksum.eq_ignore_ascii_case(&file.hash().map_err(Error::new)?)
    {
        return Err(Error::failed_check(
            "the certificate does not match its checksum, so it has been altered",
        ));
    }
    Ok(Certificate { digest, lower_bound: file.lower_bound, proof: Arc::new(file.proof.into_owned()) })
}

/// Whether a file that may be a packing or a certificate is meant as a certificate.
#[cfg(feature = "cli")]
pub(crate) fn looks_like_certificate(bytes: &[u8]) -> bool {
    // An item in a packing could have this name too, so the fields of a whole document decide.
    let Ok(text::Text { content, .. }) = text::decode(bytes, None) else { return false };
    super::json::looks_like_json(&content)
        && match from_json::<Header>(&content) {
            Ok(header) => {
                header.kind.as_deref() == Some(KIND)
                    || (header.proof.is_some() && !content.contains("\"packing\""))
            }
            Err(_) => content.contains(KIND),
        }
}

fn parse_digest(text: &str) -> Option<[u8; 32]> {
    let digits: Vec<u32> = text.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let (pairs, []) = digits.as_chunks::<2>() else { return None };
    pairs.iter().map(|[high, low]| (high * 16 + low) as u8).collect::<Vec<u8>>().try_into().ok()
}
