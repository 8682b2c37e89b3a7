//! Reading a table of bins. Its rows go through the same reader as items do, with their capacities as the demands.

use super::bin_rows::{BinRow, BinRows};
use super::cost_and_count::{Costs, parse_count};
use super::skim::skim;
use crate::error::{Error, Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::instance::detect;
use crate::formats::meaning::{Outline, Plan, Planner, check_currency, check_names, plan_both};
use crate::formats::options::{Purpose, ReadOption};
use crate::formats::table::Tally;
use crate::formats::{BinTable, ReadOptions, kubernetes};
use crate::wording::quoted;

/// A table of bins that has been skimmed, and waits for the outline of the items.
pub(in crate::formats) struct SkimmedBins<'a> {
    table: &'a BinTable,
    /// Those of the items, and those of the bins.
    options: &'a ReadOptions,
    own_options: ReadOptions,
    outline: Outline,
    nodes: Option<kubernetes::Nodes>,
}

impl<'a> SkimmedBins<'a> {
    pub(in crate::formats) fn new(table: &'a BinTable, options: &'a ReadOptions) -> Result<Self> {
        if options.capacities.is_some() {
            let [capacity, bins] = ["capacity", "bins"].map(|key| options.name(ReadOption::Key(key)));
            bail!("give either {capacity} or {bins}, not both");
        }
        let own_options = options.for_bins(table);
        let (outline, nodes) =
            skim(&table.bytes, &own_options).map_err(|error| error.in_file(&table.source))?;
        Ok(Self { table, options, own_options, outline, nodes })
    }

    pub(in crate::formats) fn planner(&self) -> Planner<'_> {
        Planner::for_table(&self.outline, self.table, |items| self.plan_for(items))
    }

    /// Reads the bins. The items are then read as if for bins that are as large as any of those.
    fn plan_for(&self, items: &Outline) -> Result<Plan> {
        let in_table = |error: Error| error.in_file(&self.table.source);
        let [mut plan, own] = plan_both(items, &self.outline, self.table, self.options)?;
        let mut notes: Vec<String> = Vec::new();
        let bins = match &self.nodes {
            Some(nodes) => {
                nodes.rows(own.resources.iter().map(|it| it.heading.as_str()), self.options, &mut notes)
            }
            None => self.rows(&own, &mut notes),
        };
        let bins = bins.map_err(in_table)?;
        plan.nodes = self.nodes.as_ref().map(kubernetes::Nodes::traits).unwrap_or_default();
        // Only pods say what they tolerate.
        if !items.is_of_kubernetes() || self.options.rules.ignore_pod_rules {
            plan.unchecked.extend(kubernetes::NodeTraits::unchecked_taints(&plan.nodes));
        }

        for (dimension, resource) in plan.resources.iter_mut().enumerate() {
            let amounts = bins.rows.iter().map(|row| row.capacities[dimension]);
            resource.capacity.quantity = amounts.fold(Quantity::ZERO, Quantity::max);
            resource.capacity = resource.capacity.as_meant(false).map_err(in_table)?;
        }
        plan.closing_notes.extend(notes.into_iter().map(|note| format!("{}: {note}", self.table.source)));
        Ok(Plan { bins: Some(bins), ..plan })
    }

    fn rows(&self, plan: &Plan, notes: &mut Vec<String>) -> Result<BinRows> {
        let options = self.own_options.clone().capacities(plan.capacities()).count_column("");
        let mut builder =
            detect::read_any(&self.table.bytes, None, &options, &Planner::following(plan))?.remove(0);
        notes.append(&mut builder.notes);
        let position = |purpose: Purpose| plan.annotations.iter().position(|it| it.purpose == purpose);
        let [cost, count] =
            [Purpose::Costs, Purpose::Counts].map(|it| Some(quoted(&plan.annotations[position(it)?].column)));
        if cost.is_some() && count.is_none() {
            notes.push("there is no `count`, so any number of each type may be used".to_owned());
        }

        let (mut rows, mut costs, mut unpriced): (Vec<BinRow>, Costs, Tally) = Default::default();
        for row in builder.into_rows()? {
            let blame = |error: Error, column: &Option<String>| {
                error.about(column.as_deref().unwrap_or_default()).at_line(row.line)
            };
            let cell = |purpose: Purpose| position(purpose).map_or("", |at| row.annotations[at].as_str());
            let [price, stock, is_closed] = [Purpose::Costs, Purpose::Counts, Purpose::Maintenance].map(cell);
            let labels =
                (0..self.options.rules.match_column.len()).map(|it| cell(Purpose::Match(it)).to_owned());
            let price =
                cost.as_ref().map(|_| costs.parse(price)).transpose().map_err(|error| blame(error, &cost))?;
            let stock = parse_count(stock, cost.is_some()).map_err(|error| blame(error, &count))?;
            let is_cordoned = ["true", "1"].iter().any(|word| word.eq_ignore_ascii_case(is_closed));
            match price.unwrap_or(Some(Quantity::new(1, 0))) {
                Some(cost) => rows.push(BinRow {
                    labels: labels.collect(),
                    line: row.line,
                    name: row.name,
                    capacities: row.amounts,
                    cost,
                    count: stock,
                    is_cordoned,
                }),
                None => unpriced.add(row.line),
            }
        }
        let subject = cost.as_deref().unwrap_or_default();
        if let Some(note) = unpriced.note(|rows| format!("left out {rows} without a price under {subject}")) {
            if rows.is_empty() {
                let option = options.name(ReadOption::Key("cost_column"));
                bail!(at self.outline.header_line, "no row has a price under {subject}; name another column with {option}, or none");
            }
            notes.push(note);
        }
        if cost.is_some() {
            check_currency(&self.outline, &options)?;
        }
        check_names(&rows, &self.outline, plan, &options)?;
        BinRows::new(rows, cost.is_some())
    }
}
