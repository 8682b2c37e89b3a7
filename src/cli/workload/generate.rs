use std::path::PathBuf;

use clap::Args;

use super::options::{InstanceOutput, keep_safe};
use crate::Instance;
use crate::cli::experiment::options::Data;
use crate::error::{Result, bail};
use crate::experiments::files::project::Project;
use crate::experiments::manifest::{Class, Manifest};
use crate::experiments::runner::plan::{Plan, all_inputs};
use crate::wording::{listed, quoted};

/// Write an instance of one of the paper's classes, or any class or instance of a manifest
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack generate class1 --dimensions 4 --items 100000 --out big.vbp
  vecpack generate class6_3d_1000_1 --format csv    The very instance of that name in the report
  vecpack generate opt100 -d 2 --seed 7             An instance whose optimum is 100 bins
  vecpack generate vms_500_3 --manifest mine.yaml   A sample that a manifest draws from a table")]
pub(in crate::cli) struct Arguments {
    /// A class, or the name of one of an experiment's instances
    class: String,
    /// The number of dimensions [default: the manifest's first]
    #[arg(short, long, value_name = "D")]
    dimensions: Option<usize>,
    /// The number of items [default: the manifest's first]
    #[arg(short = 'n', long, value_name = "N")]
    items: Option<usize>,
    /// The number of the example, as a class has several independent instances of each size [default: 1]
    #[arg(long, value_name = "N")]
    example: Option<u32>,
    /// The seed [default: the manifest's]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The manifest that defines the class [default: the paper's]
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,
    #[command(flatten)]
    output: InstanceOutput,
    #[command(flatten)]
    data: Data,
}

type Size = (Option<usize>, Option<usize>);

impl Arguments {
    pub(in crate::cli) fn run(self, project: &Project) -> Result<()> {
        let mut manifests: Vec<Manifest> = match &self.manifest {
            Some(path) => vec![Manifest::read(path, project)?],
            None => Manifest::of_paper(project)?,
        };
        keep_safe(manifests.iter().flat_map(|manifest| manifest.bundle.paths().cloned()), &self.output.out)?;
        let classes = || {
            manifests
                .iter()
                .flat_map(|manifest| manifest.classes.iter().map(|class| (*manifest.seeds().start(), class)))
        };
        let found = classes().find_map(|(seed, class)| Some((seed, class, self.member_of(class)?)));
        let instance = match found {
            Some((seed, class, ((dimensions, items), example))) => {
                let (dimensions, items) = (self.dimensions.or(dimensions), self.items.or(items));
                let name = class.instance_name(dimensions, items, self.example.unwrap_or(example));
                class.generator(dimensions, items)?.generate(self.seed.unwrap_or(seed), &name)?
            }
            None if self.manifest.is_some() => self.planned_instance(manifests.remove(0))?,
            None => {
                let known = listed(classes().map(|(_, class)| &class.name));
                bail!("unknown class {}; expected one of {known}", quoted(&self.class))
            }
        };
        self.output.write(&instance.into())
    }

    /// An instance that only the manifest's plan knows: a sample, a file, or one under one of several seeds.
    fn planned_instance(&self, manifest: Manifest) -> Result<Instance> {
        let manifest = manifest.with_seed(self.seed)?;
        let roots = self.data.roots(&manifest)?;
        keep_safe(all_inputs(&manifest, &roots), &self.output.out)?;

        let plan = Plan::of_instances(&manifest, &roots)?;
        let Some(planned) = plan.instances.iter().find(|it| it.name == self.class) else {
            let classes = match &manifest.classes[..] {
                [] => String::new(),
                classes => format!("one of {}, or ", listed(classes.iter().map(|class| &class.name))),
            };
            let example = quoted(plan.instances.first().map_or("", |first| &first.name));
            bail!("unknown class {}; expected {classes}an instance such as {example}", quoted(&self.class));
        };
        if self.dimensions.is_some() || self.items.is_some() || self.example.is_some() {
            bail!(
                "--dimensions, --items and --example choose within a class, but {} is one instance",
                quoted(&self.class)
            );
        }
        Ok(planned.load()?.into_owned())
    }

    /// The size and example that the argument names in a class: the first, if it names the class.
    fn member_of(&self, class: &Class) -> Option<(Size, u32)> {
        let mut members =
            class.sizes().flat_map(|size| (1..=class.examples).map(move |example| (size, example)));
        members.find(|&((dimensions, items), example)| {
            class.name == self.class || class.instance_name(dimensions, items, example) == self.class
        })
    }
}
