//! What a reader asks once it has the outline of its file.

use super::header::HeaderScore;
use super::outline::Outline;
use super::plan::Plan;
use super::vocabulary::SHEET_OF_ITEMS;
use super::with_bins::names_of_pair;
use super::with_capacities::plan_for_capacities;
use crate::error::{Result, error};
use crate::formats::{BinTable, Capacities, ReadOptions};

/// Gives the plan for an outline, and for the capacities that its file may have.
type Decision<'a> = Box<dyn Fn(&Outline, Option<&Capacities>) -> Result<Plan> + 'a>;

/// What a reader needs beside its file: how to know the header, and whom to ask what the columns mean.
pub(in crate::formats) struct Planner<'a> {
    pub(in crate::formats) header: HeaderScore,
    decide: Decision<'a>,
}

impl<'a> Planner<'a> {
    /// For identical bins, whose capacities are among the options or else in the file.
    pub(in crate::formats) fn for_capacities(options: &'a ReadOptions) -> Self {
        let given = options.capacities.as_ref();
        let decide = move |items: &Outline, own: Option<&Capacities>| {
            let capacities = given.or(own).ok_or_else(|| error!("there are no capacities"))?;
            plan_for_capacities(items, capacities, given.is_none(), options)
        };
        Self {
            header: given.map_or(HeaderScore::OwnCapacities, |it| HeaderScore::of_names(it.names())),
            decide: Box::new(decide),
        }
    }

    /// For the items that go into a table of bins.
    pub(in crate::formats) fn for_table(
        bins: &Outline,
        table: &BinTable,
        decide: impl Fn(&Outline) -> Result<Plan> + 'a,
    ) -> Self {
        let header = match &table.options.resources[..] {
            [] => HeaderScore::of_partners(bins),
            given => HeaderScore::of_names(given.iter().map(|pair| names_of_pair(pair, bins)[0])),
        };
        Self { header, decide: Box::new(move |items, _| decide(items)) }
    }

    /// For a file whose plan has been made.
    pub(in crate::formats) fn following(plan: &'a Plan) -> Self {
        let header = HeaderScore::of_names(plan.resources.iter().map(|resource| resource.wanted.as_str()));
        Self { header, decide: Box::new(|_, _| Ok(plan.clone())) }
    }

    /// The sheet to read if several would do. A workbook that has the bins too is meant as a whole.
    pub(in crate::formats) fn usual_sheet(&self) -> &'static str {
        if matches!(self.header, HeaderScore::Partners(..)) { SHEET_OF_ITEMS } else { "" }
    }

    pub(in crate::formats) fn needs_own_capacities(&self) -> bool {
        matches!(self.header, HeaderScore::OwnCapacities)
    }

    pub(in crate::formats) fn plan(&self, items: &Outline, own: Option<&Capacities>) -> Result<Plan> {
        (self.decide)(items, own)
    }
}
