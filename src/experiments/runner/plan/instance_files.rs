//! Reading the sets of files of a manifest, and naming their instances.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use super::data::Roots;
use crate::experiments::manifest::{InstanceFiles, InstanceSet, ListedSet, Manifest, NameFilter, Sampling};
use crate::experiments::outcomes::class_of;
use crate::formats::ReadOptions;
use crate::formats::syntax::yaml::Place;
use crate::wording::{counted, quoted};
use crate::{Error, Instance, Result, formats};

/// An instance from a file, with what its set says about it.
pub(super) struct ReadInstance<'a> {
    pub(super) name: String,
    pub(super) class: String,
    pub(super) optimum: Option<usize>,
    pub(super) instance: Arc<Instance>,
    pub(super) sampling: Option<&'a Sampling>,
    pub(super) filter: &'a NameFilter,
    /// That of its path, or of its `sample`.
    pub(super) place: Place,
    /// Its capacities as the manifest writes them, if it does.
    capacity: Option<String>,
}

/// Adds what the readers recognised or assumed to `notes`.
pub(super) fn read_all<'a>(
    manifest: &'a Manifest,
    roots: &Roots,
    notes: &mut Vec<String>,
) -> Result<Vec<ReadInstance<'a>>> {
    let mut instances: Vec<ReadInstance<'a>> = Vec::new();
    for ListedSet { set, place, filter } in &manifest.sets {
        let (InstanceSet::Files(files), place) = (set, place.at("files")) else { continue };
        place.at("except").check(files.exceptions())?;
        for (options, capacity) in files.read_options(&place)? {
            instances
                .extend(SetReader { files, filter, place: &place, options, capacity }.read(roots, notes)?);
        }
    }
    tell_namesakes_apart(&mut instances);
    Ok(instances)
}

/// One set under one of its capacities.
struct SetReader<'a, 'p> {
    files: &'a InstanceFiles,
    filter: &'a NameFilter,
    place: &'p Place,
    options: ReadOptions,
    capacity: Option<String>,
}

impl<'a> SetReader<'a, '_> {
    fn read(&self, roots: &Roots, notes: &mut Vec<String>) -> Result<Vec<ReadInstance<'a>>> {
        let files = self.files;
        let (mut instances, mut unreadable): (Vec<ReadInstance<'a>>, Vec<Error>) = Default::default();
        for (position, pattern) in files.paths.iter().enumerate() {
            let place = self.place.at("paths").at(position);
            let found = place.check(roots.instance_files(files, pattern))?;
            if found.is_empty() {
                return Err(place.error(format!("`except` leaves no file of {}", quoted(pattern))));
            }
            for (path, relative) in found {
                let stem = Path::new(&relative).with_extension("").to_string_lossy().into_owned();

                // The manifest may say that a number of files are invalid. One more than that is an error.
                let workloads = match formats::read_all(&path, &self.options) {
                    Err(cause) if unreadable.len() < files.invalid => {
                        unreadable.push(cause);
                        continue;
                    }
                    result => result?,
                };

                // A file may hold several instances, which are then named after the file and themselves.
                for workload in workloads {
                    notes.extend(workload.notes().iter().map(|note| format!("{}: {note}", path.display())));
                    let name =
                        workload.name().map_or_else(|| stem.clone(), |inner| format!("{stem}/{inner}"));
                    instances.push(ReadInstance {
                        class: files.class.as_deref().unwrap_or_else(|| class_of(&name)).to_owned(),
                        name,
                        optimum: workload.planted_optimum(),
                        instance: Arc::new(workload.into_instance()),
                        sampling: files.sample.as_ref(),
                        filter: self.filter,
                        place: if files.sample.is_some() { self.place.at("sample") } else { place.clone() },
                        capacity: self.capacity.clone(),
                    });
                }
            }
        }

        // Fewer invalid files than declared mean that the data is not what the manifest describes.
        if unreadable.len() < files.invalid {
            let expected = counted(files.invalid, "invalid file");
            return Err(self
                .place
                .at("invalid")
                .error(format!("expected {expected}, found {}", unreadable.len())));
        }
        let left_out = counted(unreadable.len(), "invalid file");
        notes.extend(unreadable.first().map(|first| format!("left out {left_out}, such as {first}")));
        Ok(instances)
    }
}

/// Different instances with one name, such as a file under several capacities, each get a folder: their class if all
/// of those differ, and otherwise their capacities. Equal ones keep their name, and are then refused as listed twice.
fn tell_namesakes_apart(instances: &mut [ReadInstance<'_>]) {
    // The names of samples have their sizes, so sets that draw other sizes from one file have no name in common.
    let mut namesakes: HashMap<(String, Option<usize>), Vec<usize>> = HashMap::new();
    for (position, read) in instances.iter().enumerate() {
        let smallest_sample = read.sampling.and_then(|sampling| sampling.items.iter().copied().min());
        namesakes.entry((read.name.clone(), smallest_sample)).or_default().push(position);
    }

    for positions in namesakes.into_values().filter(|positions| positions.len() > 1) {
        let all_differ = |key: &dyn Fn(&ReadInstance<'_>) -> Vec<u8>| {
            positions.iter().map(|&position| key(&instances[position])).collect::<HashSet<Vec<u8>>>().len()
                == positions.len()
        };
        if !all_differ(&|read| read.instance.digest().to_vec()) {
            continue;
        }
        let is_by_class = all_differ(&|read| read.class.clone().into_bytes());
        for position in positions {
            let read = &mut instances[position];
            let own_capacities =
                || Vec::from_iter(read.instance.capacities().iter().map(u64::to_string)).join("x");
            let folder = match is_by_class {
                true => read.class.clone(),
                false => format!("capacity-{}", read.capacity.clone().unwrap_or_else(own_capacities)),
            };
            read.name = format!("{folder}/{}", read.name);
        }
    }
}
