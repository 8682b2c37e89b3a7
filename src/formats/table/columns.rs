//! Which columns hold the resources, the names and the counts.

use super::headings::{CAPACITY_SUFFIX, Heading, key, same_heading, tells_time};
use super::slurm::SlurmColumns;
use crate::error::{Error, Result, bail, error};
use crate::formats::ReadOptions;
use crate::formats::amounts::unit::Unit;
use crate::formats::options::{Annotation, Filter, ReadOption};
use crate::wording::{listed, quoted, some_names};

/// Usual headings, in groups. A later group counts only if the table has none of an earlier one.
type Usual = [&'static [&'static str]; 2];

pub(in crate::formats) const NAME_HEADINGS: Usual = [
    &["name", "id"],
    &[
        "vm",
        "vmname",
        "virtualmachine",
        "pod",
        "podname",
        "jobid",
        "jobidraw",
        "jobname",
        "job",
        "instancename",
        "instanceid",
        "servername",
        "server",
        "machine",
        "hostname",
        "workload",
        "service",
        "application",
        "app",
        "itemname",
    ],
];
pub(in crate::formats) const COUNT_HEADINGS: Usual = [
    &["count", "quantity", "copies", "replicas"],
    &[
        "qty",
        "qty.",
        "instances",
        "instancecount",
        "replicacount",
        "vmcount",
        "#ofvms",
        "numberofvms",
        "#ofinstances",
        "numberofinstances",
        "anzahl",
    ],
];
/// RVTools gives `Memory` in MiB without saying so. Its sheet `vInfo` is known by these headings.
const RVTOOLS: [&str; 4] = ["vm", "powerstate", "cpus", "memory"];
/// Stands for a column that a record lacks, whose cells are all empty.
const NOWHERE: usize = usize::MAX;

pub(in crate::formats) struct Columns {
    pub(super) headings: Vec<String>,
    pub(in crate::formats) resources: Vec<ResourceColumn>,
    pub(super) name: Option<usize>,
    pub(super) count: Option<usize>,
    /// The column that says what a row is: that of the names, or else the first if it holds no demands.
    pub(super) caption: Option<usize>,
    pub(super) slurm: SlurmColumns,
    pub(in crate::formats) filter: Filter,
    /// The wanted columns that a record lacks.
    pub(in crate::formats) absent: Vec<String>,
    /// The position of each of the options' annotations, and whether it holds numbers. This is empty if none is wanted.
    pub(in crate::formats) annotations: Vec<(usize, bool)>,
    /// What the note says about them.
    purposes: Vec<String>,
    /// Those that choose rows, which the note does not call ignored.
    conditions: Vec<usize>,
    notes: Vec<String>,
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct ResourceColumn {
    pub(in crate::formats) position: usize,
    /// That of its bare numbers.
    pub(in crate::formats) unit: Unit,
}

impl Columns {
    /// Refuses a header that lacks a wanted column.
    pub(in crate::formats) fn find<'a>(
        headings: &[String],
        resources: impl Iterator<Item = &'a str>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let columns = Self::find_some(headings, resources, options)?;
        columns.absent.first().map(|wanted| columns.lacks(wanted)).map_or(Ok(columns), Err)
    }

    /// Finds the columns of a record, which may leave out keys.
    pub(in crate::formats) fn find_some<'a>(
        headings: &[String],
        resources: impl Iterator<Item = &'a str>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let (mut absent, mut notes): (Vec<String>, Vec<String>) = Default::default();
        let mut wanted = |name: &str| -> Result<usize> {
            Ok(locate(headings, name)?.unwrap_or_else(|| {
                absent.push(name.to_owned());
                NOWHERE
            }))
        };
        let mut found: Vec<ResourceColumn> = Vec::new();
        for name in resources {
            let position = wanted(name)?;
            if position != NOWHERE && found.iter().any(|other| other.position == position) {
                bail!("two capacities are for the column {}; give it one", quoted(&headings[position]));
            }
            found.push(ResourceColumn { position, unit: unit_of(headings, position, name, &mut notes) });
        }
        let (mut annotations, mut purposes): (Vec<(usize, bool)>, Vec<String>) = Default::default();
        for Annotation { column, purpose, is_number } in
            options.annotations().into_iter().filter(|_| options.has_annotations())
        {
            annotations.push((column.as_deref().map_or(Ok(NOWHERE), &mut wanted)?, is_number));
            purposes.extend(column.map(|column| format!("{purpose} from {}", quoted(&column))));
        }

        // A column of hosts may have a heading that is also usual for names.
        let pins = annotations.first().map(|&(column, _)| column);
        let is_free = |column: &usize| {
            found.iter().all(|resource| resource.position != *column) && pins != Some(*column)
        };
        let mut conditions: Vec<usize> = Vec::new();
        let filter = Filter::new(&options.file.conditions, |name| {
            wanted(name).inspect(|&it| conditions.push(it)).map(Some)
        })?;

        // The column that an option names, or else those with a usual heading.
        let mut candidates = |given: &Option<String>, usual: Usual| -> Result<Vec<usize>> {
            match given.as_deref() {
                Some("") => Ok(Vec::new()),
                Some(name) => Ok(vec![wanted(name)?]),
                None => usual_columns(headings, usual, is_free),
            }
        };
        let name = candidates(&options.file.name_column, NAME_HEADINGS)?.first().copied();
        let counts = candidates(&options.file.count_column, COUNT_HEADINGS)?;
        if let [first, second, ..] = counts[..] {
            let (first, second) = (quoted(&headings[first]), quoted(&headings[second]));
            bail!(
                "both {first} and {second} could count the copies; say which with {}",
                options.name(ReadOption::Key("count_column"))
            );
        }
        let count = counts.first().copied();
        let caption = name.or(Some(0).filter(|first| is_free(first) && count != Some(0)));
        let slurm = SlurmColumns::find(headings);
        let headings = headings.to_vec();
        Ok(Self {
            headings,
            resources: found,
            name,
            count,
            caption,
            slurm,
            filter,
            absent,
            annotations,
            purposes,
            conditions,
            notes,
        })
    }

    pub(in crate::formats) fn lacks(&self, wanted: &str) -> Error {
        no_such_column(&self.headings, wanted)
    }

    /// The last of the columns that hold numbers.
    pub(super) fn last_of_numbers(&self) -> usize {
        self.of_amounts().chain(self.count).max().unwrap_or(0)
    }

    /// The columns of numbers that may have decimals.
    pub(super) fn of_amounts(&self) -> impl Iterator<Item = usize> {
        let others = self.annotations.iter().filter(|&&(column, is_number)| is_number && column != NOWHERE);
        self.resources.iter().map(|resource| resource.position).chain(others.map(|&(column, _)| column))
    }

    pub(super) fn holds_numbers(&self, column: usize) -> bool {
        self.count == Some(column)
            || self.annotations.contains(&(column, true))
            || self.resources.iter().any(|resource| resource.position == column)
    }

    pub(super) fn heading(&self, column: usize) -> String {
        quoted(self.headings.get(column).map_or("", String::as_str))
    }

    /// Says which columns were taken for names, counts and resources of another name, and which were not used.
    pub(in crate::formats) fn notes(&self) -> Vec<String> {
        let is_used = |column: usize| {
            self.holds_numbers(column)
                || self.name == Some(column)
                || self.conditions.contains(&column)
                || self.annotations.iter().any(|it| it.0 == column)
        };
        let is_ours =
            |heading: &str| heading.is_empty() || heading == "demands" || heading.ends_with(CAPACITY_SUFFIX);
        let ignored = (0..self.headings.len()).filter(|&it| !is_used(it) && !is_ours(&self.headings[it]));
        let of_time = ignored
            .clone()
            .map(|column| self.headings[column].as_str())
            .filter(|heading| tells_time(heading));
        let of_time = Some(some_names(of_time)).filter(|names| !names.is_empty()).map(|names| {
            format!(
                "times are not modelled, such as those in {names}: all rows are packed at once and stay for ever, \
                 and a row that records a departure counts as another item"
            )
        });
        let ignored: Vec<String> = ignored.take(40).map(|column| self.heading(column)).collect();
        let parts = [
            self.name.map(|column| format!("names from {}", self.heading(column))),
            self.count.map(|column| format!("counts from {}", self.heading(column))),
            (!self.purposes.is_empty()).then(|| self.purposes.join("; ")),
            (!ignored.is_empty()).then(|| format!("ignoring {}", listed(&ignored))),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        (!parts.is_empty())
            .then(|| parts.join("; "))
            .into_iter()
            .chain(self.notes.iter().cloned())
            .chain(of_time)
            .collect()
    }
}

pub(in crate::formats) fn no_such_column(headings: &[String], wanted: &str) -> Error {
    match listed_headings(headings) {
        none if none.is_empty() => error!("there is no column {}, nor any other", quoted(wanted)),
        known => error!("there is no column {}; the columns are {known}", quoted(wanted)),
    }
}

/// The first headings of a table, for a message.
pub(in crate::formats) fn listed_headings(headings: &[String]) -> String {
    listed(headings.iter().filter(|heading| !heading.is_empty()).take(40).map(|heading| quoted(heading)))
}

/// The unit of a resource's column, with a note on what was inferred.
fn unit_of(headings: &[String], position: usize, name: &str, notes: &mut Vec<String>) -> Unit {
    let Some(heading) = headings.get(position) else { return Unit::NONE };
    let has = |wanted: &&str| headings.iter().any(|heading| same_heading(heading, wanted));
    if same_heading(heading, "memory") && RVTOOLS.iter().all(has) {
        notes.push(format!(
            "this is a table of RVTools, so a bare number under {} is in MiB",
            quoted(heading)
        ));
        return Unit::MEBI;
    }
    if !same_heading(heading, name) {
        notes.push(format!("{} is the column {}", quoted(name), quoted(heading)));
    }
    Heading::parse(heading).unit
}

/// The first column with one of the usual headings.
pub(in crate::formats) fn usual_column(
    headings: &[String],
    usual: Usual,
    is_free: impl Fn(&usize) -> bool,
) -> Option<usize> {
    usual_columns(headings, usual, is_free).ok()?.first().copied()
}

fn usual_columns(
    headings: &[String],
    [main, others]: Usual,
    is_free: impl Fn(&usize) -> bool,
) -> Result<Vec<usize>> {
    let found: Vec<Option<usize>> = main.iter().map(|it| position(headings, it)).collect::<Result<_>>()?;
    let found: Vec<usize> = found.into_iter().flatten().filter(&is_free).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let keys: Vec<String> = headings.iter().map(|heading| key(heading)).collect();
    Ok(others.iter().filter_map(|usual| keys.iter().position(|key| key == usual)).filter(is_free).collect())
}

/// The column of that very heading, or else the only one that has it beside a unit or a remark in brackets.
pub(in crate::formats) fn locate(headings: &[String], wanted: &str) -> Result<Option<usize>> {
    if let Some(column) = position(headings, wanted)? {
        return Ok(Some(column));
    }
    let asked = Heading::parse(wanted);
    let fits = |&column: &usize| {
        let heading = Heading::parse(&headings[column]);
        let is_asked = same_heading(&heading.stem, wanted)
            || (same_heading(&heading.stem, &asked.stem)
                && asked.unit != Unit::NONE
                && asked.unit == heading.unit);
        is_asked && !heading.is_share && !heading.stem.is_empty()
    };
    match (0..headings.len()).filter(fits).take(2).collect::<Vec<usize>>()[..] {
        [first, second] => {
            let (first, second) = (quoted(&headings[first]), quoted(&headings[second]));
            bail!("both {first} and {second} could be {}; give the whole heading of one", quoted(wanted))
        }
        ref found => Ok(found.first().copied()),
    }
}

pub(super) fn position(headings: &[String], wanted: &str) -> Result<Option<usize>> {
    let mut matches = (0..headings.len())
        .filter(|&column| !headings[column].is_empty() && same_heading(&headings[column], wanted));
    match (matches.next(), matches.next()) {
        (Some(first), Some(second)) => {
            bail!("columns {} and {} are both called {}; rename one", first + 1, second + 1, quoted(wanted))
        }
        (found, _) => Ok(found),
    }
}
