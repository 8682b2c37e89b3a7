//! Where the columns of a plan stand in a table, or in one record.

use std::collections::HashMap;

use super::slurm::SlurmColumns;
use crate::error::{Error, Result, bail};
use crate::formats::ReadOptions;
use crate::formats::amounts::unit::Unit;
use crate::formats::meaning::{Heading, Plan, Role, key, locate, no_such_column, same_heading};
use crate::formats::options::{Filter, Purpose};
use crate::wording::quoted;

/// Stands for a column that a record lacks, whose cells are all empty.
const NOWHERE: usize = usize::MAX;

pub(in crate::formats) struct Columns {
    pub(super) headings: Vec<String>,
    pub(in crate::formats) resources: Vec<ResourceColumn>,
    pub(in crate::formats) name: Option<usize>,
    pub(in crate::formats) count: Option<usize>,
    /// The column that says what a row is: that of the names, or else the first if it holds no demands.
    pub(super) caption: Option<usize>,
    pub(super) slurm: SlurmColumns,
    pub(in crate::formats) filter: Filter,
    /// The wanted columns that a record lacks.
    pub(in crate::formats) absent: Vec<String>,
    /// The position of each of the plan's annotations, and whether it holds numbers.
    pub(in crate::formats) annotations: Vec<(usize, bool)>,
    /// Each column that is a leftover, with its position among those of the plan.
    pub(in crate::formats) leftovers: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct ResourceColumn {
    pub(in crate::formats) position: usize,
    /// That of its bare numbers.
    pub(in crate::formats) unit: Unit,
}

/// The leftovers among headings that stand in a row from the column `first` on.
pub(in crate::formats) fn leftovers_among(
    headings: &[String],
    first: usize,
    plan: &Plan,
) -> impl Iterator<Item = (usize, usize)> {
    (first..)
        .zip(headings)
        .filter_map(|(column, heading)| Some((column, plan.leftovers.get_index_of(&key(heading))?)))
}

impl Columns {
    /// Refuses a header that lacks a wanted column.
    pub(in crate::formats) fn find(headings: &[String], plan: &Plan, options: &ReadOptions) -> Result<Self> {
        let columns = Self::find_some(headings, plan, true, options)?;
        columns.absent.first().map(|wanted| columns.lacks(wanted)).map_or(Ok(columns), Err)
    }

    /// Finds the columns of a record, which may leave out keys, or have its demands in a list and no `resources`.
    pub(in crate::formats) fn find_some(
        headings: &[String],
        plan: &Plan,
        has_resources: bool,
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut absent: Vec<String> = Vec::new();
        let mut wanted = |name: &str| -> Result<usize> {
            Ok(locate(headings, name)?.unwrap_or_else(|| {
                absent.push(name.to_owned());
                NOWHERE
            }))
        };
        let mut resources: Vec<ResourceColumn> = Vec::new();
        for resource in plan.resources.iter().filter(|_| has_resources) {
            let position = wanted(&resource.wanted)?;
            if position != NOWHERE && resources.iter().any(|other| other.position == position) {
                bail!("two capacities are for the column {}; give it one", quoted(&headings[position]));
            }
            // One record may have `memory`, and the next `memory_gb`.
            let other = headings.get(position).filter(|heading| !same_heading(heading, &resource.heading));
            let unit = other.map_or(resource.notation.unit, |heading| Heading::parse(heading).unit);
            resources.push(ResourceColumn { position, unit });
        }
        let mut annotations: Vec<(usize, bool)> = Vec::new();
        for annotation in &plan.annotations {
            annotations.push((wanted(&annotation.column)?, annotation.purpose.is_number()));
        }
        let filter = Filter::new(&options.file.conditions, |name| wanted(name).map(Some))?;

        let positions: HashMap<String, usize> =
            headings.iter().enumerate().rev().map(|(position, heading)| (key(heading), position)).collect();
        let position = |heading: &String| positions.get(&key(heading)).copied();
        let mut of_role = |role: &Role| match role {
            Role::Given(name) => wanted(name).map(Some),
            Role::Guessed(usual) => Ok(usual.iter().find_map(position)),
        };
        let (name, count) = (of_role(&plan.name)?, of_role(&plan.count)?);
        let is_free = |&first: &usize| {
            resources.iter().all(|it| it.position != first)
                && plan
                    .annotations
                    .iter()
                    .zip(&annotations)
                    .all(|(it, &(column, _))| it.purpose != Purpose::Pins || column != first)
                && count != Some(first)
        };
        Ok(Self {
            headings: headings.to_vec(),
            caption: name.or(Some(0).filter(is_free)),
            resources,
            name,
            count,
            slurm: SlurmColumns::find(headings),
            filter,
            absent,
            annotations,
            leftovers: leftovers_among(headings, 0, plan).collect(),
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
}
