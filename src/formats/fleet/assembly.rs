//! Putting the rows of a table of bins and the rules of the items together as a fleet.

use super::bin_names::BinNames;
use super::bin_rows::BinRows;
use super::rule_columns::RuleColumns;
use crate::error::{Error, Result};
use crate::formats::ReadOptions;
use crate::formats::workload::builder::WorkloadBuilder;
use crate::packing::problem::{BinType, Contradiction, Fleet, Instance};
use crate::wording::{quoted, some_names};

impl WorkloadBuilder {
    /// The bin types with the rules, or `None` if the bins are identical and no rule has any effect.
    pub(in crate::formats) fn fleet(
        &mut self,
        instance: &Instance,
        table: Option<&BinRows>,
        capacities: Vec<Vec<u64>>,
        options: &ReadOptions,
    ) -> Result<Option<Fleet>> {
        let mut fleet = match table {
            Some(BinRows { rows, costs, .. }) => {
                let all = rows.iter().zip(costs).zip(capacities);
                let bin_types = all.map(|((row, &cost), capacities)| BinType {
                    name: row.name.clone(),
                    capacities,
                    cost,
                    count: row.count,
                });
                Fleet::new(instance, bin_types.collect())?
            }
            None => Fleet::of_identical_bins(instance),
        };
        let mut rules = std::mem::take(&mut self.rules);
        let columns = RuleColumns {
            cells: &self.annotations,
            names: BinNames::new(&fleet),
            bins: table.map_or(&[], |table| &table.rows),
            options,
            lines: &self.row_lines,
        };
        self.notes.extend(columns.add_to(&mut rules)?);
        rules.apply(&mut fleet, |row| self.items_of(row));
        self.rules = rules;

        // What is too large for identical bins is an error, whether it is one item or a block.
        let oversize = || table.is_none().then(|| Contradiction::oversize_block(instance, &fleet))?;
        if let Some(contradiction) = Contradiction::find(instance, &fleet).or_else(oversize) {
            return Err(self.explained(&contradiction, &fleet));
        }
        match table {
            Some(table) => self.leave_out_cordoned(instance, table, &mut fleet),
            None if fleet.has_rules() => fleet.is_optional = !options.has_annotations(),
            None => return Ok(None),
        }
        Ok(Some(fleet))
    }

    fn explained(&self, contradiction: &Contradiction, fleet: &Fleet) -> Error {
        let row_of = |item: usize| self.row_ends.partition_point(|&end| end as usize <= item);
        let item_name = |item: usize| {
            format!("{} ({})", self.name_of(row_of(item)), self.files.place(self.row_lines[row_of(item)]))
        };
        let amount = |at: usize, amount: u128| {
            format!("{} of {}", self.resources[at].in_unit(amount), quoted(&self.resources[at].name))
        };
        contradiction
            .explained(fleet, item_name, amount)
            .at_line(self.row_lines[row_of(contradiction.items[0])])
    }

    fn leave_out_cordoned(&mut self, instance: &Instance, table: &BinRows, fleet: &mut Fleet) {
        let mut has_pins: Vec<bool> = vec![false; table.rows.len()];
        (0..instance.len())
            .filter_map(|item| fleet.rules(item).pin)
            .for_each(|host| has_pins[host as usize] = true);
        let cordoned = (0..table.rows.len()).filter(|&host| table.rows[host].is_cordoned);
        let (kept, left_out): (Vec<usize>, Vec<usize>) = cordoned.partition(|&host| has_pins[host]);
        left_out.iter().for_each(|&host| fleet.bin_types[host].count = Some(0));
        self.rules.closed_hosts.clone_from(&left_out);

        for (hosts, remark) in [
            (left_out, "left out the hosts that are in maintenance or cordoned"),
            (kept, "used although they are in maintenance or cordoned, because items are pinned there"),
        ] {
            let names = some_names(hosts.iter().map(|&host| table.rows[host].name.as_str()));
            self.notes.extend((!names.is_empty()).then(|| format!("{remark}: {names}")));
        }
    }
}
