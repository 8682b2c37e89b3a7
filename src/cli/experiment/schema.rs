use clap::Args;

use crate::Result;
use crate::cli::terminal;
use crate::experiments::manifest::schema;

/// Print the JSON Schema of manifests
#[derive(Args)]
pub(in crate::cli) struct Arguments {}

impl Arguments {
    pub(in crate::cli) fn run(self) -> Result<()> {
        terminal::emit(None, |out| out.write_all(schema::text().as_bytes()))
    }
}
