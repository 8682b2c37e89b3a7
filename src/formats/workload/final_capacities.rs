//! What the items may use of a bin, after the reserve, the overcommit and the DaemonSets.

use super::Resource;
use super::builder::WorkloadBuilder;
use crate::error::{Result, bail};
use crate::formats::ReadOptions;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::fleet::{BinRow, BinRows};
use crate::packing::problem::limits::MAX_QUANTITY;
use crate::wording::{quoted, some_names};

impl WorkloadBuilder {
    /// What the items may use of each bin type, or of the one kind of bin if there is no table.
    pub(super) fn final_capacities(
        &mut self,
        table: Option<&mut BinRows>,
        options: &ReadOptions,
    ) -> Result<Vec<Vec<u64>>> {
        let mut own: Vec<Quantity> =
            self.resources.iter().zip(&self.capacities).map(|(it, &amount)| it.plain(amount)).collect();
        let rows: &mut [BinRow] = table.map_or(&mut [], |table| &mut table.rows);
        let has_table = !rows.is_empty();
        let mut bins: Vec<&mut Vec<Quantity>> =
            if has_table { rows.iter_mut().map(|row| &mut row.capacities).collect() } else { vec![&mut own] };
        self.notes.extend(options.headroom().apply(&self.resources, &mut bins, options.file.binary_units)?);

        // DaemonSets are pods like any other, so they take their share after the reserve and the overcommit.
        let mut too_small: Vec<usize> = Vec::new();
        for (position, (bin, overheads)) in bins.iter_mut().zip(self.overheads.iter().cycle()).enumerate() {
            for ((capacity, &overhead), resource) in bin.iter_mut().zip(overheads).zip(&self.resources) {
                *capacity = match capacity.minus(overhead) {
                    Some(rest) => rest,
                    None if has_table => {
                        too_small.push(position);
                        Quantity::ZERO
                    }
                    None => bail!(
                        "the DaemonSets alone need {} of {} on each node, which is more than its capacity",
                        resource.shown(overhead),
                        quoted(&resource.name)
                    ),
                };
            }
        }
        let capacities = self.in_whole_numbers(&bins)?;

        too_small.dedup();
        too_small.iter().for_each(|&position| rows[position].count = Some(0));
        let names = some_names(too_small.iter().map(|&position| rows[position].name.as_str()));
        self.notes.extend(
            (!names.is_empty()).then(|| format!("left out what is too small for the DaemonSets: {names}")),
        );
        Ok(capacities)
    }

    /// Scales capacities as the demands are scaled. If their decimals cannot all be kept, they are rounded down. That
    /// changes no packing, because no demand has finer ones.
    fn in_whole_numbers(&mut self, bins: &[&mut Vec<Quantity>]) -> Result<Vec<Vec<u64>>> {
        for dimension in 0..self.dimensions() {
            let capacities = bins.iter().map(|bin| bin[dimension]);
            let largest = capacities.clone().fold(Quantity::ZERO, Quantity::max);
            let finest = capacities.max_by_key(|capacity| capacity.decimals).unwrap_or(Quantity::ZERO);
            let scaled =
                |decimals: u32| largest.rounded_down(decimals).filter(|&it| it <= u128::from(MAX_QUANTITY));

            let resource = &self.resources[dimension];
            let Some(whole) = scaled(resource.decimals) else {
                bail!(
                    "the capacity of {} is above the limit of {}",
                    quoted(&resource.name),
                    resource.plain(MAX_QUANTITY)
                );
            };
            self.capacities[dimension] = whole as u64;
            if finest.decimals > resource.decimals && scaled(finest.decimals).is_some() {
                // This fails only for more than 19 decimals, which are then rounded off.
                _ = self.refine(dimension, finest);
            }
        }
        let whole = |(capacity, resource): (&Quantity, &Resource)| {
            capacity.rounded_down(resource.decimals).unwrap_or(0) as u64
        };
        Ok(bins.iter().map(|bin| bin.iter().zip(&self.resources).map(whole).collect()).collect())
    }
}
