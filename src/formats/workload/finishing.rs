//! From the rows that have been read to a workload: the final capacities, the check that the items fit, and the rules.

use super::builder::WorkloadBuilder;
use super::rounding::Rounding;
use super::{Pricing, Resource};
use crate::error::{Error, Result, bail, error};
use crate::formats::amounts::unit::Unit;
use crate::formats::fleet::BinRows;
use crate::formats::meaning::summed_up;
use crate::formats::options::ReadOption;
use crate::formats::{ReadOptions, Workload};
use crate::packing::problem::Instance;
use crate::packing::problem::limits::{self, MAX_QUANTITY};
use crate::wording::{counted, listed, quoted};

const OVERSIZE_ITEMS_LISTED: usize = 50;

/// Turns a file's builders into workloads. The limits hold for the file as a whole.
pub(in crate::formats) fn finish_all(
    builders: Vec<WorkloadBuilder>,
    options: &ReadOptions,
) -> Result<Vec<Workload>> {
    limits::check_size(builders.iter().map(WorkloadBuilder::items).sum(), 1)?;
    builders.into_iter().map(|builder| builder.finish(options)).collect()
}

impl WorkloadBuilder {
    fn finish(mut self, options: &ReadOptions) -> Result<Workload> {
        let mut table = self.bin_rows.take();
        check_options(table.as_ref(), options)?;
        let mut bins = self.final_capacities(table.as_mut(), options)?;

        // An item that is too large for identical bins is an error. With a table of bins it only stays unplaced,
        // and the capacities of the instance are as large as anything in it.
        if table.is_none() {
            self.capacities = bins.remove(0);
            self.check_sizes(&self.capacities)?;
            self.drop_absent_resources()?;
        } else {
            self.check_sizes(&vec![MAX_QUANTITY; self.dimensions()])?;
            let amounts =
                || bins.iter().map(Vec::as_slice).chain(self.demands.chunks_exact(self.resources.len()));
            self.capacities =
                (0..self.dimensions()).map(|at| amounts().map(|it| it[at]).fold(1, u64::max)).collect();
        }

        let instance = self.instance(options)?;
        bins.iter_mut().for_each(|bin| bin.extend_from_slice(&instance.capacities()[bin.len()..]));
        let fleet = self.fleet(&instance, table.as_ref(), bins, options)?;
        if !self.row_names.is_empty() {
            self.row_names.resize(self.row_ends.len(), String::new());
        }

        self.notes.extend(self.rounding.as_ref().and_then(Rounding::note));
        // This note matters most, so it comes last.
        self.notes.extend(summed_up(self.unchecked.iter().cloned()).map(|it| format!("not checked: {it}")));
        let pricing = table.map(|table| table.cost_decimals.map_or(Pricing::ByCount, Pricing::WithDecimals));
        let pricing = pricing.or(self.cost_of_each_bin.map(Pricing::ForEachBin));
        let optimum = self.optimum.filter(|_| fleet.is_none() && options.headroom().is_empty());
        let Self { name, notes, unchecked, resources, row_ends, row_names, row_owners, rules, .. } = self;
        Ok(Workload {
            instance,
            fleet,
            rules,
            pricing,
            name,
            resources,
            row_ends,
            #[cfg(feature = "python")]
            row_lines: self.row_lines,
            row_names,
            row_owners,
            optimum,
            notes,
            unchecked,
            pod_rules: self.pod_rules,
            #[cfg(feature = "cli")]
            files: self.files,
        })
    }

    /// Refuses the items that need more than these capacities, with one message for several of them.
    fn check_sizes(&self, capacities: &[u64]) -> Result<()> {
        let is_oversize = |&row: &usize| {
            self.demands_of(row).iter().zip(capacities).any(|(demand, capacity)| demand > capacity)
        };
        let describe = |row: usize| {
            let amounts = self.demands_of(row).iter().zip(capacities).zip(&self.resources);
            let excesses = amounts.filter(|((demand, capacity), _)| demand > capacity).map(
                |((&demand, &capacity), resource)| {
                    let more = if demand == u64::MAX { "more than " } else { "" };
                    format!(
                        "{more}{} of {} (capacity {})",
                        resource.in_unit(demand),
                        quoted(&resource.name),
                        resource.in_unit(capacity)
                    )
                },
            );
            let excesses = excesses.collect::<Vec<String>>().join(" and ");
            error!(at self.row_lines[row], "{} is larger than the bin: it needs {excesses}", self.name_of(row))
        };

        let mut oversize = (0..self.rows()).filter(is_oversize);
        let mut errors: Vec<Error> = oversize
            .by_ref()
            .take(OVERSIZE_ITEMS_LISTED)
            .map(|row| self.files.locate(describe(row)))
            .collect();
        let more = oversize.count();
        match errors.len() {
            0 => Ok(()),
            1 => Err(errors.remove(0)),
            shown => {
                let lines =
                    errors.iter().map(Error::to_string).chain((more > 0).then(|| format!("and {more} more")));
                let lines = lines.collect::<Vec<String>>().join("\n  ");
                bail!("{} do not fit into an empty bin\n  {lines}", counted(shown + more, "item"))
            }
        }
    }

    /// A resource of which a bin has none is no dimension, once no item is known to need it.
    fn drop_absent_resources(&mut self) -> Result<()> {
        let is_present: Vec<bool> = self.capacities.iter().map(|&capacity| capacity > 0).collect();
        if !is_present.contains(&false) {
            return Ok(());
        }
        let absent = self.resources.iter().zip(&is_present).filter(|(_, is_present)| !**is_present);
        let absent = listed(absent.map(|(resource, _)| quoted(&resource.name)));
        self.notes.push(format!("a bin has none of {absent}, and no item needs any"));
        fn keep<T>(values: &mut Vec<T>, is_present: &[bool]) {
            let mut is_present = is_present.iter().cycle();
            values.retain(|_| is_present.next() == Some(&true));
        }
        keep(&mut self.demands, &is_present);
        keep(&mut self.resources, &is_present);
        keep(&mut self.capacities, &is_present);
        limits::check_size(0, self.dimensions() as u64)
    }

    /// Expands the copies, and adds the resource that limits the items in a bin.
    fn instance(&mut self, options: &ReadOptions) -> Result<Instance> {
        let (dimensions, rows) = (self.dimensions(), std::mem::take(&mut self.demands));
        let slot: &[u64] = if options.file.max_items_per_bin.is_some() { &[1] } else { &[] };
        if let Some(limit) = options.file.max_items_per_bin {
            self.resources.push(Resource::new(Some("items per bin"), dimensions, 0, Unit::NONE));
            self.capacities.push(limit.get().min(MAX_QUANTITY));
            self.optimum = None;
            limits::check_size(self.items(), self.dimensions() as u64)?;
        }
        if slot.is_empty() && self.items() as usize == self.rows() {
            return Instance::from_flat(self.capacities.clone(), rows);
        }

        let mut expanded: Vec<u64> = Vec::with_capacity(self.items() as usize * self.dimensions());
        for (row, &end) in rows.chunks_exact(dimensions).zip(&self.row_ends) {
            while expanded.len() < end as usize * self.capacities.len() {
                expanded.extend(row.iter().chain(slot));
            }
        }
        Instance::from_flat(self.capacities.clone(), expanded)
    }
}

fn check_options(table: Option<&BinRows>, options: &ReadOptions) -> Result<()> {
    if let Some(table) = table.filter(|_| !options.accepts_bin_types) {
        let remedy = options.wording.remedy_for_bin_types();
        bail!(at table.rows[0].line, "several bin types or a limited supply are not supported here; {remedy}");
    }
    let rules = [
        ("pin_column", options.rules.pin_column.is_some(), "names"),
        ("allowed_column", options.rules.allowed_column.is_some(), "names"),
        ("match_column", !options.rules.match_column.is_empty(), "chooses"),
    ];
    match rules.into_iter().find(|&(_, is_given, _)| is_given && table.is_none()) {
        Some((key, _, verb)) => {
            let [option, bins] = [key, "bins"].map(|key| options.name(ReadOption::Key(key)));
            bail!("{option} {verb} bins, so it needs {bins}")
        }
        None => Ok(()),
    }
}
