//! Outcomes as sorted CSV files. `docs/formats.md` lists their columns.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::rows::{read_rows, stage_rows};
use super::{Failure, FailureKind, Group, InstanceFacts, Outcomes, Tally};
use crate::error::{Result, bail, error};
use crate::experiment::fingerprint;
use crate::experiment::plan::class_of;
use crate::formats::table::{guard, unguard};
use crate::output::{self, Staged};
use crate::problem::limits::MAX_ITEMS;
use crate::wording::quoted;

pub(crate) const OUTCOMES_FILE: &str = "outcomes.csv";
const INSTANCES_FILE: &str = "instances.csv";
const FAILURES_FILE: &str = "failures.csv";
const AGREEMENT_FILE: &str = "agreement.csv";
const GROUPS_FILE: &str = "groups.csv";

#[derive(Serialize, Deserialize)]
struct ResultRow {
    instance: String,
    algorithm: String,
    bins: u64,
    runs: u64,
}

#[derive(Serialize, Deserialize)]
struct FailureRow {
    instance: String,
    algorithm: String,
    failure: FailureKind,
    runs: u64,
    detail: String,
}

#[derive(Serialize, Deserialize)]
struct GroupRow {
    algorithm: String,
    group: Group,
}

impl Outcomes {
    /// All files are written in full before any replaces its predecessor.
    pub(crate) fn save(&self, folder: &Path) -> Result<()> {
        let text = |text: &str| guard(text).into_owned();
        let instances = self.instances.iter().map(|facts| InstanceFacts {
            name: text(&facts.name),
            class: text(&facts.class),
            ..facts.clone()
        });
        let results = self.results.iter().flat_map(|((instance, algorithm), histogram)| {
            histogram.iter().map(move |(&bins, &runs)| ResultRow {
                instance: text(instance),
                algorithm: algorithm.clone(),
                bins,
                runs,
            })
        });
        let failures =
            self.failures.iter().map(|((instance, algorithm, Failure { kind, detail }), &runs)| FailureRow {
                instance: text(instance),
                algorithm: algorithm.clone(),
                failure: *kind,
                runs,
                detail: text(detail),
            });
        let groups = self
            .groups
            .iter()
            .map(|(algorithm, group)| GroupRow { algorithm: algorithm.clone(), group: *group });
        let mut staged = vec![
            stage_rows(
                &folder.join(INSTANCES_FILE),
                "instance,class,dimensions,items,lower_bound,best_bound,optimum,best_known,digest",
                instances,
            )?,
            stage_rows(&folder.join(OUTCOMES_FILE), "instance,algorithm,bins,runs", results)?,
        ];
        let optional = [(FAILURES_FILE, self.failures.is_empty()), (GROUPS_FILE, self.groups.is_empty())];
        if !self.failures.is_empty() {
            staged.push(stage_rows(
                &folder.join(FAILURES_FILE),
                "instance,algorithm,failure,runs,detail",
                failures,
            )?);
        }
        if !self.groups.is_empty() {
            staged.push(stage_rows(&folder.join(GROUPS_FILE), "algorithm,group", groups)?);
        }
        staged.into_iter().try_for_each(Staged::commit)?;
        let mut outdated = optional
            .iter()
            .filter(|(_, is_empty)| *is_empty)
            .map(|(file, _)| folder.join(file))
            .filter(|path| path.exists());
        outdated.try_for_each(|path| {
            std::fs::remove_file(&path).map_err(|cause| output::cannot_write(&path, &cause))
        })
    }

    pub(crate) fn fingerprint_of_files(folder: &Path) -> String {
        fingerprint(
            [OUTCOMES_FILE, INSTANCES_FILE, FAILURES_FILE]
                .map(|file| std::fs::read(folder.join(file)).unwrap_or_default()),
        )
    }

    /// Records how the outcomes compared with the logs, which not every reader has.
    pub(crate) fn save_agreement(&self, folder: &Path) -> Result<()> {
        if self.agreement.is_empty() {
            return Ok(());
        }
        stage_rows(&folder.join(AGREEMENT_FILE), "results,logged,agreeing", self.agreement.iter())?.commit()
    }

    pub(crate) fn read(folder: &Path) -> Result<Self> {
        if let Some(missing) =
            [OUTCOMES_FILE, INSTANCES_FILE].map(|file| folder.join(file)).iter().find(|path| !path.exists())
        {
            return Err(error!("cannot be read: there is no such file").in_file(missing.display()));
        }
        let mut outcomes = Self::default();
        outcomes.read_instances(folder)?;
        outcomes.read_results(&folder.join(OUTCOMES_FILE), true)?;
        outcomes.read_optional(folder).map(|()| outcomes)
    }

    /// An outcome file of any name. Only `outcomes.csv` is read together with the files beside it;
    /// instances that those do not describe get the class that their name suggests.
    pub(crate) fn read_file(path: &Path) -> Result<Self> {
        let (folder, mut outcomes) = (path.parent().unwrap_or(path), Self::default());
        if path.ends_with(OUTCOMES_FILE) {
            outcomes.read_instances(folder)?;
            outcomes.read_optional(folder)?;
        }
        if !outcomes.read_results(path, false)? {
            bail!("{}: cannot be read: there is no such file", path.display());
        }
        let mut unknown: BTreeSet<&String> = outcomes.results.keys().map(|(instance, _)| instance).collect();
        outcomes.instances.iter().for_each(|facts| _ = unknown.remove(&facts.name));

        let guessed: Vec<InstanceFacts> = unknown
            .into_iter()
            .map(|name| InstanceFacts {
                name: name.clone(),
                class: class_of(name).to_owned(),
                ..InstanceFacts::default()
            })
            .collect();
        outcomes.absorb(Self { instances: guessed, ..Self::default() });
        Ok(outcomes)
    }

    fn read_instances(&mut self, folder: &Path) -> Result<()> {
        let mut names: HashSet<String> = HashSet::new();
        read_rows(&folder.join(INSTANCES_FILE), |facts: InstanceFacts| {
            let facts = InstanceFacts {
                name: unguard(&facts.name).to_owned(),
                class: unguard(&facts.class).to_owned(),
                ..facts
            };
            if [facts.best_bound, facts.optimum, facts.best_known]
                .into_iter()
                .flatten()
                .fold(facts.lower_bound, u64::max)
                > MAX_ITEMS
            {
                bail!("a number of bins is above the limit");
            }
            if !names.insert(facts.name.clone()) {
                bail!("the instance {} is listed twice", quoted(&facts.name));
            }
            self.instances.push(facts);
            Ok(())
        })?;
        self.instances.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(())
    }

    fn read_results(&mut self, path: &Path, must_be_listed: bool) -> Result<bool> {
        read_rows(path, |row: ResultRow| {
            let instance = unguard(&row.instance).to_owned();
            if must_be_listed && self.instances.binary_search_by(|facts| facts.name.cmp(&instance)).is_err() {
                bail!("{INSTANCES_FILE} has no instance {}", quoted(&instance));
            }
            if row.bins > MAX_ITEMS || !(1..=MAX_ITEMS).contains(&row.runs) {
                bail!("{} bins in {} runs is impossible", row.bins, row.runs);
            }
            match self.results.entry((instance, row.algorithm)).or_default().insert(row.bins, row.runs) {
                Some(_) => bail!("this instance, algorithm and number of bins are listed twice"),
                None => Ok(()),
            }
        })
    }

    fn read_optional(&mut self, folder: &Path) -> Result<()> {
        read_rows(&folder.join(FAILURES_FILE), |row: FailureRow| {
            let failure = Failure { kind: row.failure, detail: unguard(&row.detail).to_owned() };
            *self.failures.entry((unguard(&row.instance).to_owned(), row.algorithm, failure)).or_default() +=
                row.runs.min(MAX_ITEMS);
            Ok(())
        })?;
        read_rows(&folder.join(AGREEMENT_FILE), |tally: Tally| {
            self.agreement.push(tally);
            Ok(())
        })?;
        read_rows(&folder.join(GROUPS_FILE), |row: GroupRow| {
            self.groups.push((row.algorithm, row.group));
            Ok(())
        })?;
        Ok(())
    }
}
