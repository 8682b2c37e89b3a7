//! The option that writes the proof of a lower bound.

use std::path::PathBuf;

use clap::Args;

use crate::experiments::files::output;
use crate::formats::write_certificate;
use crate::{Certificate, Result};

#[derive(Args)]
pub(super) struct CertificateOutput {
    /// Also write the proof of the lower bound, which `vecpack verify` checks
    #[arg(long = "certificate", id = "certificate", value_name = "FILE.json", value_parser = file_path)]
    pub(super) path: Option<PathBuf>,
}

impl CertificateOutput {
    pub(super) fn write(&self, certificate: Option<&Certificate>) -> Result<()> {
        let Some((path, certificate)) = self.path.as_ref().zip(certificate) else { return Ok(()) };
        output::save_with(path, |out| write_certificate(certificate, out))
    }
}

fn file_path(text: &str) -> Result<PathBuf, &'static str> {
    if text == "-" {
        Err("standard output has the answer; expected the name of a file")
    } else {
        Ok(text.into())
    }
}
