//! A packing as `pack` and `replay` print it.

mod content;
mod json;
mod measure;
mod summary;
mod unplaced;

use std::path::PathBuf;

use clap::{Args, ValueEnum};

pub(in crate::cli) use content::{Answer, FleetFacts};
pub(in crate::cli) use measure::Measure;
pub(in crate::cli) use summary::unchecked_lines;

use crate::Result;
use crate::cli::terminal;
use crate::experiments::files::output;
use crate::experiments::report::figures::{hosts, loads};
use crate::formats::{PackingFormat, write_packing};

#[derive(Args)]
pub(in crate::cli) struct AnswerOutput {
    /// What to print [default: by the output's extension, else text]
    #[arg(long)]
    format: Option<AnswerFormat>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE", alias = "output")]
    out: Option<PathBuf>,
    /// Also draw each bin's load per resource. With --bins or rules, its items are named too
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum AnswerFormat {
    /// A summary to read
    Text,
    /// The summary and the packing
    Json,
    /// Each item's name and bin
    Csv,
}

impl AnswerOutput {
    /// The files to be written.
    pub(in crate::cli) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.out.iter().chain(&self.plot)
    }

    pub(in crate::cli) fn write(&self, answer: &Answer<'_>) -> Result<()> {
        let by_extension = || AnswerFormat::from_str(self.out.as_ref()?.extension()?.to_str()?, true).ok();
        terminal::emit(self.out.as_deref(), |out| {
            match self.format.or_else(by_extension).unwrap_or(AnswerFormat::Text) {
                AnswerFormat::Text => {
                    summary::write(answer, out).and_then(|()| summary::write_bins(answer, out))
                }
                AnswerFormat::Json => json::write(answer, out),
                AnswerFormat::Csv => write_packing(answer.workload, &answer.packing, PackingFormat::Csv, out),
            }
        })?;
        if self.out.as_ref().is_some_and(|out| out.is_file()) {
            terminal::emit(None, |out| summary::write(answer, out))?;
        }
        let Some(path) = &self.plot else { return Ok(()) };
        let draw = if answer.workload.required_fleet().is_some() { hosts::draw } else { loads::draw };
        output::save(path, draw(answer.workload, &answer.packing)?.as_bytes())
    }
}

fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    if text.to_lowercase().ends_with(".svg") {
        Ok(text.into())
    } else {
        Err("the plot is SVG; expected a name that ends in .svg")
    }
}
