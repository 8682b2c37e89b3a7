use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;

use super::answer::{Answer, AnswerOutput, FleetFacts, Measure};
use super::certificate::CertificateOutput;
use super::problem_input::ProblemInput;
use crate::cli::machine::Machine;
use crate::cli::terminal;
use crate::formats::Workload;
use crate::packing::heuristics::next_fit::NEXT_FIT;
use crate::wording::{counted, parse_duration, quoted, thousands};
use crate::{
    Algorithm, Cancellation, PackingSource, Progress, Result, Solution, SolveOptions, StopReason, solve,
};

/// Pack one instance, and print the verified result. Ctrl-C prints the best packing so far
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack pack vms.csv --capacity cpu=64,memory=256Gi
  vecpack pack vms.csv --capacity cpu=64,memory=256Gi --out placement.csv --plot loads.svg
  vecpack pack vms.csv --bins prices.csv --reserve memory=10% --apart-column service
  vecpack pack pods.json --bins nodes.json --pin-column node
  vecpack pack manifests/ extra.yaml --capacity cpu=16,memory=64Gi
  vecpack pack hard.vbp --time-limit 30s --certificate proof.json
  vecpack pack hard.vbp -a 'ffd:weight=\"sum(s^p)\",p=2'
  vecpack pack class1.vbp -a ffd-bg:groups=6,box=4 --runs 100 --format json")]
pub(in crate::cli) struct Arguments {
    /// The algorithm, written as name or as name:key=value,key=value. `vecpack algorithms` lists them
    #[arg(short, long, value_name = "SPEC", default_value = "search")]
    algorithm: Algorithm,
    /// The seed of a randomised algorithm
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Run this many times and keep the best packing
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=10_000_000))]
    runs: u64,
    /// Stop after this time, such as 500ms or 2min. `search` then ignores its effort and uses all of the time
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    output: AnswerOutput,
    #[command(flatten)]
    certificate: CertificateOutput,
    #[command(flatten)]
    machine: Machine,
    #[command(flatten)]
    input: ProblemInput,
    /// Further files or folders of Kubernetes objects
    #[arg(value_name = "MORE")]
    more_files: Vec<PathBuf>,
}

impl Arguments {
    pub(in crate::cli) fn run(mut self) -> Result<()> {
        let start = Instant::now();
        self.input.more_files = std::mem::take(&mut self.more_files);
        self.input.rules.ignore_pod_rules |= !self.algorithm.is_anytime();
        let outputs: Vec<&PathBuf> = self.output.paths().chain(&self.certificate.path).collect();
        let (workload, _) = self.input.read(outputs)?;
        let solution = self.solve(&workload, start)?;

        if solution.stop_reason() == StopReason::Cancelled {
            terminal::note("interrupted; this is the best packing so far");
        }
        let (algorithm, run): (Algorithm, u64) = match solution.source() {
            PackingSource::Run(run) => (self.algorithm.clone(), run),
            PackingSource::WarmStart => unreachable!("`pack` gives no warm start"),
            PackingSource::NextFit => {
                terminal::note(format!(
                    "`{}` had no packing yet, so this is a poor one by `next-fit`",
                    self.algorithm
                ));
                (NEXT_FIT.name.parse()?, 0)
            }
        };

        // A run that was stopped counts with its best packing.
        let mut histogram = solution.histogram().clone();
        histogram.entry(solution.bin_count()).or_insert(1);
        let spec =
            if self.time_limit.is_some() { algorithm.spec_without_effort() } else { algorithm.to_string() };
        let certificate = solution.certificate().cloned();
        let answer = Answer {
            workload: &workload,
            algorithm: &spec,
            is_randomised: algorithm.is_randomised(),
            seed: self.seed,
            run,
            time_limit: self.time_limit,
            lower_bound: solution.lower_bound(),
            fleet: (!workload.bin_types().is_empty()).then(|| FleetFacts::of(&solution)),
            packing: solution.into_packing(),
            histogram,
            max_items_per_bin: self.input.items.options.max_items_per_bin,
        };
        self.output.write(&answer)?;
        self.certificate.write(certificate.as_ref())?;
        answer.check_all_placed()
    }

    /// The time limit counts from `start`, so it includes reading the file.
    fn solve(&self, workload: &Workload, start: Instant) -> Result<Solution> {
        let cancellation = Cancellation::new();
        let on_interrupt = cancellation.clone();
        terminal::on_interrupt(move || {
            // A second Ctrl-C ends the process at once.
            let is_first = !on_interrupt.is_cancelled();
            on_interrupt.cancel();
            is_first
        });

        let spinner = terminal::spinner("packing");
        let mut options = SolveOptions::default()
            .algorithm(self.algorithm.clone())
            .seed(self.seed)
            .runs(self.runs)
            .threads(self.machine.threads())
            .simd(self.machine.simd())
            .certificate(self.certificate.path.is_some())
            .cancellation(&cancellation)
            .on_progress(|progress| spinner.set_message(self.status(workload, progress)));
        if let Some(limit) = self.time_limit {
            options = options.time_limit(limit.saturating_sub(start.elapsed()));
        }
        solve(workload, options)
            .map_err(|error| error.with_item_name(|item| workload.item_name(item).map(quoted)))
    }

    fn status(&self, workload: &Workload, progress: &Progress) -> String {
        let (measure, reached, bound) =
            (Measure::of(workload), progress.packing().objective(), progress.cost_bound());
        let mut status = format!(
            "{}, lower bound {}, gap {}",
            measure.named(reached.cost),
            measure.number(bound),
            measure.gap(reached.cost, bound)
        );
        if reached.unplaced > 0 {
            status += &format!(", {} unplaced", thousands(reached.unplaced));
        }
        match self.runs {
            1 => status,
            runs => format!("{status}, {} of {}", thousands(progress.finished_runs()), counted(runs, "run")),
        }
    }
}
