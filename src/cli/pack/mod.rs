mod json;
mod summary;

use std::collections::BTreeMap;
use std::num::NonZeroU64;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::options::{Input, Machine};
use super::terminal;
use crate::experiment::repeat::{self, BestRun};
use crate::formats::{Workload, placement};
use crate::report::figures::loads;
use crate::{Algorithm, Packer, Packing, Result, output, volume_bound};

/// Pack one instance and print the verified result
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack pack vms.csv --capacity cpu=64,memory=256Gi
  vecpack pack vms.csv --capacity cpu=64,memory=256Gi --out placement.csv --plot loads.svg
  vecpack pack class1.vbp -a ffd-bg:groups=6,box=4 --runs 100 --format json")]
pub(super) struct Arguments {
    /// The algorithm, as name or name:key=value,...; `vecpack algorithms` lists them
    #[arg(short, long, value_name = "SPEC", default_value = "quick")]
    algorithm: Algorithm,
    /// The seed of a randomised algorithm
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Run this many times and keep the best packing
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=10_000_000))]
    runs: u64,
    /// What to print [default: by the output's extension, else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE", alias = "output")]
    out: Option<PathBuf>,
    /// Also draw each bin's load per resource
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    machine: Machine,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A summary to read
    Text,
    /// The summary and the packing
    Json,
    /// Each item's name and bin
    Csv,
}

/// Everything that the output formats show.
struct Answer<'a> {
    workload: &'a Workload,
    algorithm: &'a Algorithm,
    seed: u64,
    /// The first of the best runs.
    run: u64,
    packing: Packing,
    histogram: BTreeMap<u64, u64>,
    lower_bound: usize,
    max_items_per_bin: Option<NonZeroU64>,
}

/// How much of one resource a packing uses.
struct Use {
    total: u128,
    /// The bins that this resource alone would fill.
    bins_needed: f64,
    /// Of the capacity of the bins used.
    share: f64,
    /// Whether no other resource would fill more bins.
    is_binding: bool,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        self.input.keep_safe_from(self.out.as_deref())?;
        let workload = self.input.read()?;
        let instance = workload.instance();
        let BestRun { run, packing, histogram } = if self.runs > 1 && self.algorithm.is_randomised() {
            self.machine.start_threads()?;
            let progress = terminal::progress_bar(self.runs, "runs");
            repeat::best_of(instance, &self.algorithm, self.seed, self.runs, self.machine.simd(), &progress)?
        } else {
            let packing =
                Packer::with_simd(instance, self.machine.simd()).pack(&self.algorithm, self.seed, 0)?;
            BestRun { run: 0, histogram: BTreeMap::from([(packing.bin_count() as u64, self.runs)]), packing }
        };
        let answer = Answer {
            workload: &workload,
            algorithm: &self.algorithm,
            seed: self.seed,
            run,
            packing,
            histogram,
            lower_bound: volume_bound(instance).max(instance.len().min(1)),
            max_items_per_bin: self.input.max_items_per_bin,
        };
        let by_extension = || Format::from_str(self.out.as_ref()?.extension()?.to_str()?, true).ok();
        let format = self.format.or_else(by_extension).unwrap_or(Format::Text);
        terminal::emit(self.out.as_deref(), |out| match format {
            Format::Text => summary::write(&answer, out).and_then(|()| summary::write_bins(&answer, out)),
            Format::Json => json::write(&answer, out),
            Format::Csv => placement::write_csv(&workload, &answer.packing, out),
        })?;
        if self.out.as_ref().is_some_and(|out| out.is_file()) {
            terminal::emit(None, |out| summary::write(&answer, out))?;
        }
        match &self.plot {
            Some(path) => output::save(path, loads::draw(&workload, &answer.packing)?.as_bytes()),
            None => Ok(()),
        }
    }
}

fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    if text.to_lowercase().ends_with(".svg") {
        Ok(text.into())
    } else {
        Err("the plot is SVG; expected a name that ends in .svg")
    }
}

impl Answer<'_> {
    fn uses(&self) -> Vec<Use> {
        let instance = self.workload.instance();
        let totals = instance.totals();
        let needed: Vec<f64> = totals
            .iter()
            .zip(instance.capacities())
            .map(|(&total, &capacity)| total as f64 / capacity as f64)
            .collect();
        let most = needed.iter().copied().fold(0.0, f64::max);
        let uses = totals.into_iter().zip(needed).map(|(total, bins_needed)| Use {
            total,
            bins_needed,
            share: bins_needed / self.packing.bin_count().max(1) as f64,
            is_binding: bins_needed == most && most > 0.0,
        });
        uses.collect()
    }

    fn gap(&self) -> usize {
        self.packing.bin_count() - self.lower_bound
    }
}
