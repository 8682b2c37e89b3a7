//! The command line, with one file for each subcommand. This is not part of the library's API.

mod completions;
mod experiment;
mod machine;
mod terminal;
mod workload;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use experiment::{diff, merge, new, recheck, replay, report, reproduce, run, schema};
use workload::{algorithms, bound, convert, generate, pack, verify};

use crate::ErrorKind;
use crate::experiments::files::project::{BuiltIn, Project};

/// Vector bin packing, and a reproduction of Kolozsi and Balogh's study of randomised FFD
#[derive(Parser)]
#[command(
    name = "vecpack",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  vecpack pack vms.csv --capacity cpu=64,memory=256Gi    Place machines on hosts
  vecpack pack vms.csv --bins prices.csv                 Find the cheapest mix of host types
  vecpack reproduce                                      Regenerate the paper's tables
  vecpack run my-experiment.yaml --out results           Run an experiment of your own

Exit status: 0 on success, 1 if items do not fit or a check finds a difference, an invalid packing or a
false proof, and 2 on bad input."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Pack(pack::Arguments),
    Bound(bound::Arguments),
    Verify(verify::Arguments),
    Convert(convert::Arguments),
    Generate(generate::Arguments),
    Algorithms(algorithms::Arguments),
    Reproduce(reproduce::Arguments),
    New(new::Arguments),
    Run(run::Arguments),
    Merge(merge::Arguments),
    Report(report::Arguments),
    Diff(diff::Arguments),
    Recheck(recheck::Arguments),
    Replay(replay::Arguments),
    Schema(schema::Arguments),
    Completions(completions::Arguments),
}

/// Runs the command that the process was started with.
pub fn main(built_in: &'static BuiltIn) -> ExitCode {
    let project = &Project::find(built_in);
    let result = match Cli::parse().command {
        Command::Pack(arguments) => arguments.run(),
        Command::Bound(arguments) => arguments.run(),
        Command::New(arguments) => arguments.run(project),
        Command::Merge(arguments) => arguments.run(project),
        Command::Diff(arguments) => arguments.run(),
        Command::Recheck(arguments) => arguments.run(project),
        Command::Replay(arguments) => arguments.run(project),
        Command::Schema(arguments) => arguments.run(),
        Command::Verify(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run(project),
        Command::Algorithms(arguments) => arguments.run(),
        Command::Reproduce(arguments) => arguments.run(project),
        Command::Run(arguments) => arguments.run(project),
        Command::Report(arguments) => arguments.run(project),
        Command::Completions(arguments) => arguments.run(Cli::command()),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    let (prefix, status) = match error.kind() {
        ErrorKind::FailedCheck => ("check failed", 1),
        ErrorKind::BadInput => ("error", 2),
    };
    terminal::tell(format!("{prefix}: {error}"));
    ExitCode::from(status)
}
