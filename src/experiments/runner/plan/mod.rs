//! The plan: every instance and configuration that a manifest asks for.

mod collection;
pub(crate) mod data;
mod instance_files;
pub(crate) mod planned_instance;
pub(super) mod references;
pub(crate) mod sources;

use std::collections::BTreeMap;
use std::path::PathBuf;

use indexmap::IndexSet;

use super::external::dependencies::{Dependencies, declared_files};
use crate::error::Result;
use crate::experiments::files::fingerprint::{fingerprint, hashed_name};
use crate::experiments::manifest::{Configuration, InstanceSet, Manifest, Method};
use crate::formats::Workload;
use crate::formats::instance::interchange::fits_other_programs;
use crate::wording::quoted;
use collection::Collection;
use data::Roots;
use planned_instance::{PlannedInstance, Supply};

pub(crate) struct Plan<'a> {
    pub(crate) manifest: &'a Manifest,
    /// The instances, sorted by name.
    pub(crate) instances: Vec<PlannedInstance>,
    /// The configurations, sorted by spec, each with what identifies it in the journal.
    pub(crate) configurations: Vec<(&'a Configuration, String)>,
    /// What the readers of the files recognised or assumed.
    pub(crate) notes: Vec<String>,
    /// The commit of each source, with a remark if the folder could not be checked against it.
    pub(crate) source_commits: BTreeMap<String, String>,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(manifest: &'a Manifest, roots: &Roots) -> Result<Self> {
        let mut plan = Self::of_instances(manifest, roots)?;
        let mut dependencies = Dependencies::default();
        for configuration in &manifest.configurations {
            plan.configurations.push(match &configuration.method {
                Method::Own(_) => (configuration, configuration.spec().to_owned()),
                Method::External(program) => {
                    (configuration, format!("{} {}", configuration.spec(), dependencies.identity(program)?))
                }
            });
        }
        plan.configurations.sort_by(|a, b| a.1.cmp(&b.1));
        plan.notes.extend(dependencies.notes);
        plan.notes.extend(manifest.programs().filter_map(|program| program.note_on_braces()));
        plan.notes.extend(plan.warning_for_programs()?);
        Ok(plan)
    }

    /// A plan without configurations, which therefore needs no external program to be installed.
    pub(crate) fn of_instances(manifest: &'a Manifest, roots: &Roots) -> Result<Self> {
        let Collection { mut instances, mut notes, .. } = Collection::of(manifest, roots)?;
        notes.extend(roots.note_on_sources());

        // A published optimum takes the place of a planted one.
        let published = references::published(manifest, instances.iter().map(|it| it.name.as_str()), roots)?;
        for (instance, [optimum, best_known]) in instances.iter_mut().zip(published) {
            (instance.optimum, instance.best_known) = (optimum.or(instance.optimum), best_known);
        }

        // With several seeds, each has its own copy of every instance.
        if manifest.seeds().count() > 1 {
            let under = |seed: u64| {
                instances.iter().map(move |it| PlannedInstance {
                    name: format!("seed{seed}/{}", it.name),
                    seed,
                    ..it.clone()
                })
            };
            instances = manifest.seeds().flat_map(under).collect();
        }

        instances.sort_by(|a, b| a.name.cmp(&b.name));
        // A file that is read under several capacities has the same notes each time.
        let notes = IndexSet::<String>::from_iter(notes).into_iter().collect();
        let source_commits = manifest.sources.iter().map(|(name, (source, _))| {
            let remark = if roots.unchecked_sources.contains(name) { " (not checked)" } else { "" };
            (name.clone(), format!("{}{remark}", source.commit))
        });
        Ok(Self {
            manifest,
            instances,
            configurations: Vec::new(),
            notes,
            source_commits: source_commits.collect(),
        })
    }

    /// Says if external programs will get numbers that they may misread.
    fn warning_for_programs(&self) -> Result<Option<String>> {
        if self.manifest.programs().all(|program| program.is_persistent) {
            return Ok(None);
        }
        for planned in self.instances.iter().filter(|it| !fits_other_programs(it.largest_capacity())) {
            let reduced = Workload::from(planned.load()?.into_owned()).for_other_programs(false)?;
            if let Some(note) = reduced.warning {
                return Ok(Some(format!("{}: {note}", quoted(&planned.name))));
            }
        }
        Ok(None)
    }

    /// For each configuration of a program, a hash of all that its results rest on, on this machine.
    pub(crate) fn program_hashes(&self) -> BTreeMap<String, String> {
        let of_programs =
            self.configurations.iter().filter(|(configuration, _)| configuration.method.program().is_some());
        of_programs
            .map(|(configuration, identity)| (configuration.spec().to_owned(), fingerprint([identity])))
            .collect()
    }

    /// A job is all runs of one configuration on one instance.
    pub(crate) fn jobs(&self) -> usize {
        self.instances.len() * self.configurations.len()
    }

    pub(crate) fn total_runs(&self) -> u64 {
        self.configurations.iter().map(|(configuration, _)| configuration.runs).sum::<u64>()
            * self.instances.len() as u64
    }

    /// A hash of everything that the outcomes depend on. Comments, order and exhibits are not.
    /// Stored folders are checked by it, so its text must not change. Only numbers, texts and their tuples are
    /// formatted by `Debug`, because our own types would bring their private names into it.
    pub(crate) fn fingerprint(&self, build: &str) -> String {
        let written = &self.manifest.written;
        let settings = format!("{build} {} {}", written.bound_effort, hashed_name(&written.record));

        // A generated instance is known by its rule and seed, and one from a file by its content.
        let instances = self.instances.iter().map(|instance| {
            let content = match &instance.supply {
                Supply::Generated(generator) => generator.identity(),
                Supply::Read(instance) => format!("{:?}", instance.digest()),
            };
            format!(
                "{:?}",
                (
                    &instance.name,
                    &instance.class,
                    instance.seed,
                    instance.optimum,
                    instance.best_known,
                    content
                )
            )
        });

        fingerprint(
            [settings]
                .into_iter()
                .chain(self.configurations.iter().map(|(it, identity)| format!("{identity} {}", it.runs)))
                .chain(instances),
        )
    }
}

/// The files that a manifest reads, as far as they are at hand.
pub(crate) fn all_inputs(manifest: &Manifest, roots: &Roots) -> Vec<PathBuf> {
    let written = &manifest.written;
    let tables = written.references.iter().map(|it| &it.path).chain(written.logs.iter().map(|it| &it.path));
    let programs = manifest.programs().flat_map(|program| declared_files(program).unwrap_or_default());
    let file_sets = manifest
        .sets
        .iter()
        .filter_map(|listed| if let InstanceSet::Files(files) = &listed.set { Some(&**files) } else { None });
    let instances = file_sets.flat_map(|files| {
        files.paths.iter().flat_map(|pattern| roots.instance_files(files, pattern).unwrap_or_default())
    });
    manifest
        .bundle
        .paths()
        .cloned()
        .chain(instances.map(|(path, _)| path))
        .chain(tables.filter_map(|path| roots.file(path).ok()))
        .chain(programs)
        .collect()
}
