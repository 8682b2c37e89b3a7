//! The core of a manifest: those of its instances and configurations that a published protocol has.
//!
//! Everything else in the manifest is an addition. It is run like the rest, but an exhibit or an import can leave it out.

use std::path::Path;

use indexmap::IndexMap;
use serde::Deserialize;

use super::algorithms::{AlgorithmEntry, grids};
use super::bundle::Bundle;
use super::instances::name_filter::NameFilter;
use super::written::WrittenCore;
use super::yaml;
use crate::error::Result;
use crate::experiments::files::project::Project;
use crate::experiments::outcomes::{Protocol, SpecParts};
use crate::formats::List;
use crate::formats::syntax::yaml::Place;
use crate::wording::listed;

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a grid under the key `algorithms`")]
struct GridFile {
    version: Option<u32>,
    /// Of each randomised configuration.
    runs: Option<u64>,
    algorithms: IndexMap<String, List<AlgorithmEntry>>,
}

/// What the key `core` lists.
pub(super) struct CoreList {
    pub(super) instances: NameFilter,
    runs: Option<u64>,
    /// The canonical specs of each label.
    pub(super) labels: IndexMap<String, Vec<String>>,
}

#[derive(Debug)]
pub(crate) struct Core {
    pub(crate) instances: NameFilter,
    /// The manifest's protocol, in which each label has lost its additions. An added label is left empty.
    pub(crate) protocol: Protocol,
    /// Says which labels lack something that the list has, or have other runs, if any do.
    pub(crate) departure: Option<String>,
}

impl CoreList {
    /// `path` is that of the manifest, and `place` that of its key.
    pub(super) fn read(
        core: &WrittenCore,
        path: &Path,
        place: &Place,
        bundle: &mut Bundle,
        project: &Project,
    ) -> Result<Self> {
        let instances = NameFilter::new(&core.instances, &place.at("instances"))?;
        let (path, text) = place.at("algorithms").check(bundle.grid(path, &core.algorithms, project))?;
        let (written, place): (GridFile, Place) = yaml::parse(&text, &path)?;
        if let Some(version) = written.version.filter(|&version| version != VERSION) {
            return Err(place
                .at("version")
                .error(format!("version {version} is unknown; expected {VERSION}")));
        }

        let of_labels = place.at("algorithms");
        let entries = written.algorithms.into_iter().map(|(label, entries)| {
            let place = of_labels.at(&label);
            (label, (entries, place))
        });
        let labels = grids::expand(&entries.collect(), &IndexMap::new(), &of_labels)?.into_iter();
        Ok(Self {
            instances,
            runs: written.runs,
            labels: labels
                .map(|label| (label.name.clone(), label.specs().map(str::to_owned).collect()))
                .collect(),
        })
    }

    pub(super) fn within(self, protocol: &Protocol) -> Core {
        let mut core = protocol.clone();
        let spec_of = |at: &usize| SpecParts::of(&protocol.configurations[*at].spec).method;
        let mut changed: Vec<&String> =
            self.labels.keys().filter(|name| protocol.label(name).is_err()).collect();
        let has_other_runs = |at: &usize| {
            let configuration = &protocol.configurations[*at];
            configuration.is_randomised && self.runs.is_some_and(|runs| runs != configuration.runs)
        };
        for label in &mut core.labels {
            match self.labels.get_key_value(&label.name) {
                Some((name, specs))
                    if !remove_additions(&mut label.configurations, specs, spec_of)
                        || label.configurations.iter().any(has_other_runs) =>
                {
                    changed.push(name)
                }
                Some(_) => {}
                None => label.configurations.clear(),
            }
        }
        let departure = (!changed.is_empty()).then(|| {
            let labels = listed(changed);
            format!(
                "The configurations or runs of {labels} have been changed, so this is not the published protocol."
            )
        });
        Core { instances: self.instances, protocol: core, departure }
    }
}

/// Keeps those of a label's members that are listed, and says whether it has them all. A label that lacks one has been
/// changed, and not added to, so it stays as it is written.
pub(super) fn remove_additions<Member, Spec: AsRef<str>>(
    members: &mut Vec<Member>,
    listed: &[String],
    spec_of: impl Fn(&Member) -> Spec,
) -> bool {
    let has_all = listed.iter().all(|spec| members.iter().any(|member| spec_of(member).as_ref() == spec));
    if has_all {
        members.retain(|member| listed.iter().any(|spec| spec_of(member).as_ref() == spec));
    }
    has_all
}
