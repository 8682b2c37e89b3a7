//! Outcomes as sorted CSV files. `docs/formats.md` lists their columns.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::file_names::{
    AGREEMENT_FILE, FAILURES_FILE, GROUPS_FILE, INSTANCES_FILE, OUTCOMES_FILE, TIMES_FILE, header,
    is_outcome_file,
};
use super::instances::{InstanceFacts, class_of};
use super::protocol::Group;
use super::results::{Failure, FailureKind, Histogram, LogAgreement, Outcomes};
use super::rows::{read_rows, rows_as_csv};
use crate::error::{Result, bail, error};
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::files::output::Files;
use crate::formats::syntax::formula::{guard, unguard};
use crate::packing::problem::limits::MAX_ITEMS;
use crate::wording::{counted, quoted};

fn file(name: &str, rows: impl Iterator<Item = impl Serialize>) -> Result<(String, Vec<u8>)> {
    Ok((name.to_owned(), rows_as_csv(header(name).unwrap_or_default(), rows)?))
}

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
    pub(crate) fn files(&self) -> Result<Files> {
        // Names are guarded, so that a spreadsheet does not take them for formulas.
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

        // Failures, groups and times have a file only if there are any.
        let mut files = Files::from([file(INSTANCES_FILE, instances)?, file(OUTCOMES_FILE, results)?]);
        files.extend((!self.failures.is_empty()).then(|| file(FAILURES_FILE, failures)).transpose()?);
        files.extend((!self.groups.is_empty()).then(|| file(GROUPS_FILE, groups)).transpose()?);
        files.extend(self.times_file()?);
        Ok(files)
    }

    fn times_file(&self) -> Result<Option<(String, Vec<u8>)>> {
        (!self.times.is_empty()).then(|| file(TIMES_FILE, self.times.rows(&self.instances))).transpose()
    }

    /// The hash of the times that `provenance.json` holds.
    pub(crate) fn fingerprint_of_times(&self) -> Result<Option<String>> {
        Ok(self.times_file()?.map(|(_, content)| fingerprint([content])))
    }

    /// The hash that `origin.json` and `provenance.json` hold, of files whose contents `read` gives.
    pub(crate) fn fingerprint<Content: AsRef<[u8]> + Default>(
        read: impl Fn(&str) -> Option<Content>,
    ) -> String {
        fingerprint([OUTCOMES_FILE, INSTANCES_FILE, FAILURES_FILE].map(|name| read(name).unwrap_or_default()))
    }

    /// Whether these outcomes, which were read from `folder`, are those that had this hash. A file that was
    /// only saved anew, with other line ends or quotes, still is.
    pub(crate) fn have_fingerprint(&self, wanted: &str, folder: &Path) -> Result<bool> {
        if Self::fingerprint(|name| std::fs::read(folder.join(name)).ok()) == wanted {
            return Ok(true);
        }
        let files = self.files()?;
        Ok(Self::fingerprint(|name| files.get(name).map(Vec::as_slice)) == wanted)
    }

    /// How the outcomes compared with the logs, which not every reader has.
    pub(crate) fn agreement_file(&self) -> Result<(String, Vec<u8>)> {
        file(AGREEMENT_FILE, self.agreement.iter())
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
            let bins = [facts.best_bound, facts.optimum, facts.best_known].into_iter().flatten();
            let most_bins = bins.fold(facts.lower_bound, u64::max);
            if most_bins > MAX_ITEMS
                || facts.proved_bound().max(facts.reference()).max(facts.lower_bound) > facts.items as u64
            {
                bail!("{most_bins} bins are impossible for {}", counted(facts.items, "item"));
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
        // The results are gathered by instance, because a large sorted map is slow to fill one row at a time.
        let names = self.instances.iter().map(|facts| (facts.name.clone(), BTreeMap::new()));
        let mut by_instance: IndexMap<String, BTreeMap<String, Histogram>> = names.collect();
        let exists = read_rows(path, |row: ResultRow| {
            let instance = unguard(&row.instance);
            let position = match by_instance.get_index_of(instance) {
                Some(position) => position,
                None if must_be_listed => bail!("{INSTANCES_FILE} has no instance {}", quoted(instance)),
                None => by_instance.insert_full(instance.to_owned(), BTreeMap::new()).0,
            };
            if must_be_listed {
                let (items, bound) =
                    (self.instances[position].items, self.instances[position].proved_bound());
                if !(bound..=items as u64).contains(&row.bins) {
                    let (bins, items) = (counted(row.bins, "bin"), counted(items, "item"));
                    bail!("{bins} are impossible for {items} with a lower bound of {bound}");
                }
            }

            if row.bins > MAX_ITEMS || !(1..=MAX_ITEMS).contains(&row.runs) {
                bail!("{} bins in {} runs is impossible", row.bins, row.runs);
            }
            match by_instance[position].entry(row.algorithm).or_default().insert(row.bins, row.runs) {
                Some(_) => bail!("this instance, algorithm and number of bins are listed twice"),
                None => Ok(()),
            }
        })?;

        let results = by_instance.into_iter().flat_map(|(instance, results)| {
            results.into_iter().map(move |(spec, histogram)| ((instance.clone(), spec), histogram))
        });
        self.results = results.collect();
        Ok(exists)
    }

    fn read_optional(&mut self, folder: &Path) -> Result<()> {
        read_if_ours(folder, FAILURES_FILE, |row: FailureRow| {
            let failure = Failure { kind: row.failure, detail: unguard(&row.detail).to_owned() };
            *self.failures.entry((unguard(&row.instance).to_owned(), row.algorithm, failure)).or_default() +=
                row.runs.min(MAX_ITEMS);
            Ok(())
        })?;
        read_if_ours(folder, TIMES_FILE, |row| self.times.add_row(row))?;
        read_if_ours(folder, AGREEMENT_FILE, |tally: LogAgreement| {
            self.agreement.push(tally);
            Ok(())
        })?;
        read_if_ours(folder, GROUPS_FILE, |row: GroupRow| {
            self.groups.push((row.algorithm, row.group));
            Ok(())
        })?;
        Ok(())
    }
}

/// A user's own file may have the name of one that these outcomes do not need.
fn read_if_ours<T: DeserializeOwned>(
    folder: &Path,
    name: &str,
    accept: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let path = folder.join(name);
    if path.is_file() && std::fs::read(&path).is_ok_and(|content| is_outcome_file(name, &content)) {
        read_rows(&path, accept)?;
    }
    Ok(())
}
