use std::path::{Path, PathBuf};

use clap::Args;

use crate::cli::terminal;
use crate::error::{Result, bail};
use crate::experiments::files::output;
use crate::experiments::files::project::{Project, TEMPLATES};
use crate::experiments::manifest::schema;
use crate::wording::listed;

/// Write a commented starter manifest, and beside it the schema that gives editors completion
#[derive(Args)]
#[command(
    after_help = "Example:\n  vecpack new my-experiment.yaml && vecpack run my-experiment.yaml --out results"
)]
pub(in crate::cli) struct Arguments {
    /// The manifest to create. Use - to print it instead
    #[arg(default_value = "experiment.yaml")]
    file: PathBuf,
    /// Also copy the report's templates into this folder, to be edited and passed to --templates
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Replace files that are there already
    #[arg(long)]
    force: bool,
}

const STARTER: &str = "starter.yaml";

impl Arguments {
    pub(in crate::cli) fn run(self, project: &Project) -> Result<()> {
        let template = |name: &str| project.read_text(Path::new(TEMPLATES).join(name));
        let starter = template(STARTER)?;
        if self.file == Path::new("-") {
            return terminal::emit(None, |out| out.write_all(starter.as_bytes()));
        }
        let manifest =
            if self.file.extension().is_some() { self.file } else { self.file.with_extension("yaml") };
        let mut files: Vec<(PathBuf, String)> = vec![(manifest.clone(), starter)];
        if let Some(folder) = &self.templates {
            for name in project.file_names(TEMPLATES).into_iter().filter(|name| name != STARTER) {
                files.push((folder.join(&name), template(&name)?));
            }
        }

        // The schema of an earlier release may be replaced, as nobody edits that.
        let schema_path = manifest.with_file_name(schema::FILE);
        let is_our_schema = |path: &Path| {
            path == schema_path && std::fs::read_to_string(path).is_ok_and(|it| schema::is_ours(&it))
        };
        files.push((schema_path.clone(), schema::text()));
        let in_the_way =
            files.iter().map(|(path, _)| path).filter(|path| path.exists() && !is_our_schema(path));
        let in_the_way: Vec<String> = in_the_way.map(|path| path.display().to_string()).collect();
        if !in_the_way.is_empty() && !self.force {
            let exist = if in_the_way.len() == 1 { "exists" } else { "exist" };
            bail!("{} {exist} already; choose another name or folder, or add --force", listed(in_the_way));
        }
        files.iter().try_for_each(|(path, content)| output::save(path, content.as_bytes()))?;
        terminal::print(format!("Wrote {}", manifest.display()))
    }
}
