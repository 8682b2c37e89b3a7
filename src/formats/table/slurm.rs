//! The forms that Slurm's `sacct` prints: job steps, pending arrays, and memory for each CPU or node.

use crate::error::{Result, bail, error};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::meaning::same_heading;
use crate::formats::rows::Row;
use crate::wording::quoted;

const STEP_NAMES: [&str; 3] = ["batch", "extern", "interactive"];
/// What was given comes before what was asked for. A job that waits has been given 0.
const CPUS: [&str; 3] = ["AllocCPUS", "NCPUS", "ReqCPUS"];
const NODES: [&str; 3] = ["AllocNodes", "NNodes", "ReqNodes"];

/// The positions of `sacct`'s columns, if a table has any.
pub(super) struct SlurmColumns {
    id: Option<usize>,
    name: Option<usize>,
    partition: Option<usize>,
    cpus: Vec<usize>,
    nodes: Vec<usize>,
}

/// What a row's `JobID` makes it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum JobRow {
    Job,
    /// A step runs within what its job was given.
    Step,
    /// `71.0` is a step, or else the job 71 as a data frame saves it.
    NumberedStep,
    /// The ID was cut off where a step's name would start, and no other cell tells.
    PossibleStep,
    Other,
}

impl SlurmColumns {
    pub(super) fn find(headings: &[String]) -> Self {
        let column = |name: &str| headings.iter().position(|heading| same_heading(heading, name));
        Self {
            id: column("JobID").or_else(|| column("JobIDRaw")),
            name: column("JobName"),
            partition: column("Partition"),
            cpus: CPUS.into_iter().filter_map(column).collect(),
            nodes: NODES.into_iter().filter_map(column).collect(),
        }
    }

    #[inline]
    pub(super) fn kind_of(&self, row: &Row) -> JobRow {
        self.id.map_or(JobRow::Other, |column| self.kind_by_id(row.text(column), row))
    }

    /// `sacct` cuts a value that is too long for its column, and ends it with a plus.
    fn kind_by_id(&self, id: &str, row: &Row) -> JobRow {
        let (job, step) = id.split_once('.').map_or((id, None), |(job, step)| (job, Some(step)));
        let is_named = |step: &str| {
            STEP_NAMES
                .iter()
                .any(|name| step.strip_suffix('+').map_or(*name == step, |cut| name.starts_with(cut)))
        };
        match step {
            _ if !is_numbered(job) => JobRow::Other,
            Some(step) if is_numbered(step) => JobRow::NumberedStep,
            Some(step) if is_named(step) => JobRow::Step,
            Some(_) => JobRow::Other,
            None if !job.ends_with('+') => JobRow::Job,
            // Every job has a partition, and no step has one.
            None => match self.partition {
                Some(column) if row.text(column).is_empty() => JobRow::Step,
                Some(_) => JobRow::Job,
                None if self.name.is_some_and(|column| is_named(row.text(column))) => JobRow::Step,
                None => JobRow::PossibleStep,
            },
        }
    }

    /// The jobs that a row stands for. The tasks of an array that still wait share one, as in `900_[1-50,60%4]`.
    #[inline]
    pub(super) fn jobs(&self, row: &Row) -> Result<u64> {
        self.id.map_or(Ok(1), |column| jobs_of(row.text(column)))
    }

    /// For memory such as `4000Mc` or `16Gn`, the amount and the job's number of CPUs or nodes, by which it is multiplied.
    #[inline]
    pub(super) fn split_memory<'r>(&self, cell: &'r str, row: &Row) -> Result<Option<(&'r str, Quantity)>> {
        let (columns, each, heading) = match cell.as_bytes() {
            [.., b'0'..=b'9', b'K' | b'M' | b'G' | b'T' | b'P', b'c'] => (&self.cpus, "CPU", "NCPUS"),
            [.., b'0'..=b'9', b'K' | b'M' | b'G' | b'T' | b'P', b'n'] => (&self.nodes, "node", "NNodes"),
            _ => return Ok(None),
        };
        // Large counts are printed as `2K`, which means 2,048.
        let count = |&column: &usize| {
            let (count, unit) = Quantity::parse(row.value(column)).ok()?;
            count.converted(unit.binary(), unit).filter(|count| *count != Quantity::ZERO)
        };
        let Some(count) = columns.iter().find_map(count) else {
            bail!(
                "{} is for each {each}, but the row has no number of those; add `{heading}` to sacct's --format",
                quoted(cell)
            );
        };
        Ok(Some((&cell[..cell.len() - 1], count)))
    }
}

/// Whether a text is a job's number, perhaps with that of a task after `_` or of a component after `+`.
fn is_numbered(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_digit() || b"_+".contains(&byte))
}

fn jobs_of(id: &str) -> Result<u64> {
    let Some((_, tasks)) = id.split_once("_[").filter(|(job, _)| is_numbered(job)) else { return Ok(1) };
    count_tasks(tasks).ok_or_else(|| {
        error!("the tasks of the array {} cannot be counted; sacct --array lists each on its own", quoted(id))
    })
}

/// Counts `1-9:2,20%4]`. The limit after `%` only says how many run at once. None if the list is cut off.
fn count_tasks(tasks: &str) -> Option<u64> {
    let ranges = tasks.strip_suffix(']')?.split('%').next()?.split(',');
    let count = |range: &str| -> Option<u64> {
        let (range, stride) = range.split_once(':').unwrap_or((range, "1"));
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let [first, last, stride] = [first, last, stride].map(|number| number.parse::<u32>().ok());
        Some(u64::from(last?.checked_sub(first?)?.checked_div(stride?)?) + 1)
    };
    ranges.map(count).sum()
}
