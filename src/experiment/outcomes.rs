//! Outcome files: `outcomes.csv` for the results and `instances.csv` for what they were run on.
//!
//! Both are sorted and hold nothing about the machine, so the same manifest gives the same bytes.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::manifest::Manifest;
use super::plan::PlannedInstance;
use crate::error::{Result, bail, error};
use crate::formats::table::{self, Sheet, guard, unguard};
use crate::formats::text;
use crate::problem::limits::MAX_ITEMS;
use crate::wording::quoted;
use crate::{Instance, output, volume_bound};

const FORMAT: u32 = 1;
pub(crate) const OUTCOMES_FILE: &str = "outcomes.csv";
const INSTANCES_FILE: &str = "instances.csv";

/// Runs by number of bins.
pub(crate) type Histogram = BTreeMap<u64, u64>;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Outcomes {
    /// By name.
    pub(crate) instances: Vec<InstanceFacts>,
    /// By the instance's name and the algorithm's canonical spec.
    pub(crate) results: BTreeMap<(String, String), Histogram>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct InstanceFacts {
    #[serde(rename = "instance")]
    pub(crate) name: String,
    pub(crate) class: String,
    pub(crate) dimensions: usize,
    pub(crate) items: usize,
    /// The paper's bound.
    pub(crate) lower_bound: u64,
    pub(crate) optimum: Option<u64>,
    /// The first 8 bytes of the instance's digest, in hexadecimal.
    pub(crate) digest: String,
}

#[derive(Serialize, Deserialize)]
struct ResultRow {
    instance: String,
    algorithm: String,
    bins: u64,
    runs: u64,
}

/// The last column of both files.
#[derive(Serialize)]
struct Version {
    format: u32,
}

impl InstanceFacts {
    pub(crate) fn new(planned: &PlannedInstance, instance: &Instance) -> Self {
        Self {
            name: planned.name.clone(),
            class: planned.class.clone(),
            dimensions: instance.dimensions(),
            items: instance.len(),
            lower_bound: volume_bound(instance) as u64,
            optimum: planned.optimum.map(|optimum| optimum as u64),
            digest: instance.digest()[..8].iter().map(|byte| format!("{byte:02x}")).collect(),
        }
    }
}

impl Outcomes {
    pub(crate) fn save(&self, folder: &Path) -> Result<()> {
        let instances = self.instances.iter().map(|facts| InstanceFacts {
            name: guard(&facts.name).into_owned(),
            class: guard(&facts.class).into_owned(),
            ..facts.clone()
        });
        let results = self.results.iter().flat_map(|((instance, algorithm), histogram)| {
            histogram.iter().map(|(&bins, &runs)| ResultRow {
                instance: guard(instance).into_owned(),
                algorithm: algorithm.clone(),
                bins,
                runs,
            })
        });
        save_rows(&folder.join(INSTANCES_FILE), instances)?;
        save_rows(&folder.join(OUTCOMES_FILE), results)
    }

    /// Reads a folder, and checks that it has all runs of the manifest's configurations.
    pub(crate) fn read_for(manifest: &Manifest, folder: &Path) -> Result<Self> {
        let outcomes = Self::read(folder)?;
        let stale = |cause: String| {
            error!("{cause}; run the manifest again").in_file(folder.join(OUTCOMES_FILE).display())
        };
        if outcomes.instances.is_empty() {
            return Err(stale("there is no instance".to_owned()));
        }
        for facts in &outcomes.instances {
            for algorithm in &manifest.grid.configurations {
                let found: u64 =
                    outcomes.histogram(&facts.name, algorithm.spec()).map_or(0, |runs| runs.values().sum());
                let wanted = manifest.runs_of(algorithm);
                if found != wanted {
                    return Err(stale(format!(
                        "{} has {found} of {wanted} runs of `{algorithm}`",
                        quoted(&facts.name)
                    )));
                }
            }
        }
        Ok(outcomes)
    }

    fn read(folder: &Path) -> Result<Self> {
        let mut outcomes = Self::default();
        let mut names: HashSet<String> = HashSet::new();
        read_rows(&folder.join(INSTANCES_FILE), |facts: InstanceFacts| {
            let facts = InstanceFacts {
                name: unguard(&facts.name).to_owned(),
                class: unguard(&facts.class).to_owned(),
                ..facts
            };
            if facts.lower_bound.max(facts.optimum.unwrap_or(0)) > MAX_ITEMS.min(facts.items as u64) {
                bail!("the bound or the optimum is above the number of items");
            }
            if !names.insert(facts.name.clone()) {
                bail!("the instance {} is listed twice", quoted(&facts.name));
            }
            outcomes.instances.push(facts);
            Ok(())
        })?;
        outcomes.instances.sort_by(|a, b| a.name.cmp(&b.name));
        read_rows(&folder.join(OUTCOMES_FILE), |row: ResultRow| {
            let instance = unguard(&row.instance).to_owned();
            if !names.contains(&instance) {
                bail!("{INSTANCES_FILE} has no instance {}", quoted(&instance));
            }
            if row.bins > MAX_ITEMS || !(1..=MAX_ITEMS).contains(&row.runs) {
                bail!("{} bins in {} runs is impossible", row.bins, row.runs);
            }
            match outcomes.results.entry((instance, row.algorithm)).or_default().insert(row.bins, row.runs) {
                Some(_) => bail!("this instance, algorithm and number of bins are listed twice"),
                None => Ok(()),
            }
        })?;
        Ok(outcomes)
    }

    pub(crate) fn histogram(&self, instance: &str, algorithm: &str) -> Option<&Histogram> {
        self.results.get(&(instance.to_owned(), algorithm.to_owned()))
    }
}

fn save_rows(path: &Path, mut rows: impl Iterator<Item = impl Serialize>) -> Result<()> {
    output::save_with(path, |out| {
        let mut writer = csv::Writer::from_writer(out);
        rows.try_for_each(|row| writer.serialize((row, Version { format: FORMAT })))
            .map_err(table::io_error)?;
        writer.flush()
    })
}

/// Reads through the table reader, so that a file which went through a spreadsheet still opens.
fn read_rows<T: DeserializeOwned>(path: &Path, mut accept: impl FnMut(T) -> Result<()>) -> Result<()> {
    let bytes = text::read_bytes(path)?;
    let mut read = || -> Result<()> {
        let text = text::decode(&bytes, None)?;
        let is = |cell: &String, heading: &str| cell.eq_ignore_ascii_case(heading);
        let sheet = Sheet::find(&text.content, table::DELIMITERS, |cells| {
            cells.iter().filter(|cell| is(cell, "instance")).count()
        })?;
        let headings: csv::StringRecord =
            sheet.headings.iter().map(|heading| heading.to_lowercase()).collect();
        let format_column = sheet.headings.iter().position(|heading| is(heading, "format"));
        let mut rows = sheet.rows();
        while let Some(row) = rows.next_row()? {
            if let Some(format) =
                format_column.map(|column| row.value(column)).filter(|format| format.parse() != Ok(FORMAT))
            {
                bail!(at row.line, "format {} is unknown; this release reads format {FORMAT}", quoted(format));
            }
            let record: csv::StringRecord = (0..headings.len()).map(|column| row.text(column)).collect();
            let value =
                record.deserialize(Some(&headings)).map_err(|cause| explained(&cause, &headings, &record));
            value.and_then(&mut accept).map_err(|error| error.at_line(row.line))?;
        }
        Ok(())
    };
    read().map_err(|error| error.in_file(path.display()))
}

fn explained(cause: &csv::Error, headings: &csv::StringRecord, record: &csv::StringRecord) -> crate::Error {
    match cause.kind() {
        csv::ErrorKind::Deserialize { err, .. } => match err.field() {
            Some(column) => {
                error!("`{}` cannot be {}", &headings[column as usize], quoted(&record[column as usize]))
            }
            None => error!("{}", err.kind()),
        },
        _ => error!("{cause}"),
    }
}
