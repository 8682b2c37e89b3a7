//! An instance while it is being read. Every reader feeds a [`WorkloadBuilder`], so all formats share the same
//! exact scaling, the same limits and the same messages.

use std::ops::Range;

use super::Resource;
use super::rounding::Rounding;
use crate::error::{Result, bail, error};
use crate::formats::amounts::capacities::{Capacities, Capacity};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::fleet::{BinRows, RowRules};
use crate::formats::syntax::file_lines::FileLines;
use crate::packing::problem::limits::{self, MAX_QUANTITY};
use crate::wording::{counted, quoted};

pub(in crate::formats) struct WorkloadBuilder {
    pub(in crate::formats) name: Option<String>,
    pub(in crate::formats) optimum: Option<usize>,
    pub(in crate::formats) notes: Vec<String>,
    pub(in crate::formats) unchecked: Vec<String>,
    /// The rules of pods that are among the `rules`, in the words of `unchecked`.
    pub(in crate::formats) pod_rules: Vec<String>,
    pub(in crate::formats) resources: Vec<Resource>,
    pub(in crate::formats) capacities: Vec<u64>,
    pub(in crate::formats) bin_rows: Option<BinRows>,
    /// The cost of identical bins, if their file gives one.
    pub(in crate::formats) cost_of_each_bin: Option<Quantity>,
    /// Without this, a demand with too many decimals is an error.
    pub(in crate::formats) rounding: Option<Rounding>,
    /// How to ask for that rounding, if the format has it.
    pub(in crate::formats) rounding_option: Option<String>,
    /// What runs on each bin type and is no item. One entry stands for all of them, and none for nothing.
    pub(in crate::formats) overheads: Vec<Vec<Quantity>>,
    pub(in crate::formats) rules: RowRules,
    /// Row by row. Copies are expanded only when their total is known to be within the limits. A demand may still be
    /// larger than the capacity, and saturates if it is beyond all limits.
    pub(in crate::formats) demands: Vec<u64>,
    pub(in crate::formats) row_ends: Vec<u32>,
    pub(in crate::formats) row_lines: Vec<usize>,
    pub(in crate::formats) files: FileLines,
    pub(in crate::formats) row_names: Vec<String>,
    /// For each row of pods, the namespace and the name of the object that made it. Other rows have none.
    pub(in crate::formats) row_owners: Vec<String>,
    /// For each row, the cells that the options want to be kept. This is empty if they want none.
    pub(in crate::formats) annotations: Vec<Vec<String>>,
}

pub(in crate::formats) struct PlainRow {
    pub(in crate::formats) line: usize,
    pub(in crate::formats) name: String,
    pub(in crate::formats) amounts: Vec<Quantity>,
    pub(in crate::formats) annotations: Vec<String>,
}

impl WorkloadBuilder {
    pub(in crate::formats) fn new(capacities: &[Capacity]) -> Result<Self> {
        limits::check_size(0, capacities.len() as u64)?;
        let resources = capacities.iter().enumerate().map(|(dimension, capacity)| {
            let Capacity { name, quantity, unit, counted_in, word } = capacity;
            Resource {
                counted_in: *counted_in,
                word: word.clone(),
                ..Resource::new(name.as_deref(), dimension, quantity.decimals, *unit)
            }
        });
        Ok(Self {
            name: None,
            optimum: None,
            notes: Vec::new(),
            unchecked: Vec::new(),
            pod_rules: Vec::new(),
            resources: resources.collect(),
            capacities: capacities.iter().map(|capacity| capacity.quantity.digits as u64).collect(),
            demands: Vec::new(),
            row_ends: Vec::new(),
            row_names: Vec::new(),
            row_lines: Vec::new(),
            files: FileLines::default(),
            annotations: Vec::new(),
            bin_rows: None,
            cost_of_each_bin: None,
            rounding: None,
            rounding_option: None,
            overheads: Vec::new(),
            rules: RowRules::default(),
            row_owners: Vec::new(),
        })
    }

    /// Puts the items of a file that has its own capacities into other bins. No demand may be added afterwards.
    pub(in crate::formats) fn replace_capacities(&mut self, given: &Capacities) -> Result<()> {
        if self.bin_rows.is_some() {
            bail!("the file has several bin types, whose capacities cannot be replaced");
        }
        for Capacity { name, quantity, .. } in &given.0 {
            let name = name.as_deref().unwrap_or_default();
            let Some(dimension) = self.resources.iter().position(|resource| resource.name == name) else {
                bail!(
                    "there is no {}: the file has {}",
                    quoted(name),
                    counted(self.resources.len(), "dimension")
                );
            };
            // Decimals that no demand has cannot be used anyway.
            match quantity.rounded_down(self.resources[dimension].decimals) {
                Some(capacity) if (1..=MAX_QUANTITY.into()).contains(&capacity) => {
                    self.capacities[dimension] = capacity as u64
                }
                _ => bail!("{quantity} is too small or too large as the capacity of {}", quoted(name)),
            }
        }
        self.optimum = None;
        Ok(())
    }

    pub(in crate::formats) fn dimensions(&self) -> usize {
        self.capacities.len()
    }

    pub(in crate::formats) fn items(&self) -> u64 {
        self.row_ends.last().copied().unwrap_or(0).into()
    }

    /// The rows that have at least one copy.
    pub(in crate::formats) fn rows(&self) -> usize {
        self.row_ends.len()
    }

    pub(in crate::formats) fn add(
        &mut self,
        line: usize,
        name: Option<&str>,
        demands: &[Quantity],
        copies: u64,
    ) -> Result<()> {
        debug_assert_eq!(demands.len(), self.dimensions());
        if copies == 0 {
            return Ok(());
        }
        let items = self.items().saturating_add(copies);
        limits::check_size(items, self.dimensions() as u64).map_err(|error| error.at_line(line))?;

        // Scale each demand to a whole number. More decimals than before rescale the whole resource.
        for (dimension, mut demand) in demands.iter().copied().enumerate() {
            let decimals = self.resources[dimension].decimals;
            if let Some(rounding) = self.rounding.as_mut().filter(|_| demand.decimals > decimals) {
                demand = rounding.apply(demand, self.capacities[dimension], decimals);
            }
            if demand.decimals > decimals {
                self.refine(dimension, demand).map_err(|error| error.at_line(line))?;
            }
            let scaled = demand.scaled(self.resources[dimension].decimals);
            self.demands.push(scaled.and_then(|scaled| scaled.try_into().ok()).unwrap_or(u64::MAX));
        }

        // Earlier rows without a name get an empty one.
        if let Some(name) = name {
            self.row_names.resize(self.row_ends.len(), String::new());
            self.row_names.push(name.to_owned());
        }
        self.row_ends.push(items as u32);
        self.row_lines.push(line);
        Ok(())
    }

    /// Does the same as [`add`](Self::add), and keeps the annotations of the row if there are any.
    #[inline]
    pub(in crate::formats) fn add_annotated(
        &mut self,
        line: usize,
        name: Option<&str>,
        demands: &[Quantity],
        copies: u64,
        annotations: &[String],
    ) -> Result<()> {
        if !annotations.is_empty() && copies > 0 {
            self.annotations.push(annotations.to_vec());
        }
        self.add(line, name, demands, copies)
    }

    /// Moves the last rows to where they stood in the file. Each of `places` is the number of the other
    /// rows that come before one of them.
    pub(in crate::formats) fn move_last_rows(&mut self, places: &[usize]) {
        if places.is_empty() {
            return;
        }
        let (others, dimensions) = (self.rows() - places.len(), self.dimensions());
        let mut order: Vec<usize> = (0..self.rows()).collect();
        order.sort_by_key(|&row| row.checked_sub(others).map_or((row, 1), |moved| (places[moved], 0)));

        let demands_of = |&row: &usize| &self.demands[row * dimensions..][..dimensions];
        self.demands = order.iter().flat_map(demands_of).copied().collect();
        let copies = |row: usize| self.row_ends[row] - self.row_ends[..row].last().unwrap_or(&0);
        let ends = order.iter().scan(0, |end: &mut u32, &row| {
            *end += copies(row);
            Some(*end)
        });
        self.row_ends = ends.collect();
        self.row_lines = order.iter().map(|&row| self.row_lines[row]).collect();
        self.annotations =
            order.iter().filter_map(|&row| self.annotations.get_mut(row).map(std::mem::take)).collect();
        if !self.row_names.is_empty() {
            self.row_names.resize(order.len(), String::new());
            self.row_names = order.iter().map(|&row| std::mem::take(&mut self.row_names[row])).collect();
        }
    }

    /// Rescales a dimension so that `demand` is a whole number in it.
    pub(super) fn refine(&mut self, dimension: usize, demand: Quantity) -> Result<()> {
        let dimensions = self.dimensions();
        let (resource, capacity) = (&mut self.resources[dimension], &mut self.capacities[dimension]);
        let factor = 10_u64.checked_pow(demand.decimals - resource.decimals);
        let Some(factor) = factor.filter(|&factor| *capacity <= MAX_QUANTITY / factor) else {
            let (name, capacity) = (quoted(&resource.name), resource.in_unit(*capacity));
            let or = self
                .rounding_option
                .as_ref()
                .map_or_else(String::new, |option| format!(", or give {option}"));
            bail!(
                "{name}: {demand} has too many decimals to be added exactly up to {capacity}; round it{or}"
            );
        };
        resource.decimals = demand.decimals;
        *capacity *= factor;
        self.demands
            .iter_mut()
            .skip(dimension)
            .step_by(dimensions)
            .for_each(|demand| *demand = demand.saturating_mul(factor));
        Ok(())
    }

    /// The rows as they were added, for a table whose rows are not items.
    pub(in crate::formats) fn into_rows(self) -> Result<Vec<PlainRow>> {
        let row = |row: usize| {
            let amounts = self.demands_of(row).iter().zip(&self.resources).map(|(&amount, resource)| match amount {
                ..=MAX_QUANTITY => Ok(resource.plain(amount)),
                _ => Err(error!(at self.row_lines[row], "{} is above the limit of {}", quoted(&resource.name), resource.plain(MAX_QUANTITY))),
            });
            Ok(PlainRow {
                line: self.row_lines[row],
                name: self.row_names.get(row).cloned().unwrap_or_default(),
                amounts: amounts.collect::<Result<_>>()?,
                annotations: self.annotations.get(row).cloned().unwrap_or_default(),
            })
        };
        (0..self.rows()).map(row).collect()
    }

    /// What a message calls a row.
    pub(in crate::formats) fn name_of(&self, row: usize) -> String {
        self.row_names
            .get(row)
            .map_or_else(|| format!("item {}", self.items_of(row).start), |name| quoted(name))
    }

    pub(super) fn demands_of(&self, row: usize) -> &[u64] {
        &self.demands[row * self.dimensions()..][..self.dimensions()]
    }

    pub(in crate::formats) fn items_of(&self, row: usize) -> Range<usize> {
        self.row_ends[..row].last().map_or(0, |&end| end as usize)..self.row_ends[row] as usize
    }
}
