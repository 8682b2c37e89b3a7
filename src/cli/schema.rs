use clap::Args;

use super::terminal;
use crate::Result;
use crate::experiments::manifest::schema;

/// Print the JSON Schema of manifests
#[derive(Args)]
pub(super) struct Arguments {}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        terminal::emit(None, |out| out.write_all(schema::text().as_bytes()))
    }
}
