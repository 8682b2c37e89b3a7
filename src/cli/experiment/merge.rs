use std::path::PathBuf;

use clap::Args;

use super::destination::{Destination, Rendered};
use super::options::{Data, Overwriting, Rendering};
use crate::error::{Result, bail, error};
use crate::experiments::files::project::Project;
use crate::experiments::folder::Part;
use crate::experiments::manifest::Manifest;
use crate::experiments::runner::plan;
use crate::experiments::runner::stored::origin::Origin;
use crate::experiments::runner::stored::{self, Stored, merge};

/// Join the shards of a run into what one run would have written
#[derive(Args)]
#[command(after_help = "Example:\n  vecpack merge part0 part1 part2 --out results")]
pub(in crate::cli) struct Arguments {
    /// The folders of all shards
    #[arg(value_name = "DIR", required = true)]
    shards: Vec<PathBuf>,
    /// The folder for the merged outcomes and their report
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    /// Take the tables and figures from this manifest [default: the one that the shards ran]
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    rendering: Rendering,
    #[command(flatten)]
    overwriting: Overwriting,
}

impl Arguments {
    pub(in crate::cli) fn run(self, project: &Project) -> Result<()> {
        let renderer = self.rendering.renderer(project)?;
        let merged = merge::merge(&self.shards)?;
        if self.shards.iter().any(|shard| shard.canonicalize().ok() == self.out.canonicalize().ok()) {
            bail!("{} is one of the shards; choose another folder for the whole", self.out.display());
        }
        let manifest = match &self.manifest {
            Some(path) => Manifest::read(path, project)?,
            None => Manifest::of_bundle(merged.manifest.clone(), project)?,
        };
        let manifest = manifest.with_seed(Origin::given_seed(&self.shards[0]))?;
        let roots = self.data.roots_for_report(&manifest)?;
        let provenance = merged.provenance.clone();
        let mut stored = Stored::of_shards(merged, &manifest, &self.shards[0])?;
        // The shards' own manifest fits them, whatever has become of the files that it names.
        if self.manifest.is_some() {
            let checked = stored.check(&manifest, &roots);
            checked.map_err(|cause| error!("{cause}\nLeave out --manifest, or run the shards again."))?;
        }

        let origin = stored.origin.clone().map_or_else(|| Origin::of(&manifest), Ok)?;
        let files = stored::files(&stored.outcomes, origin, provenance)?;
        let permission = self.overwriting.permission(plan::all_inputs(&manifest, &roots), &renderer);
        let destination = Destination::new(&self.out, None, &permission);
        stored.take_fingerprint_of(&files);
        let rendered = Rendered::new(&manifest, &roots, &mut stored, &renderer)?;
        destination.check(&manifest, rendered.report())?;
        let _locks = destination.lock()?;
        destination.outcomes.save(Part::Outcomes, &files)?;
        destination.save(&rendered, &stored)
    }
}
