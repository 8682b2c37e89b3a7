//! The runs of external programs on one thread.

use std::collections::HashMap;
use std::fmt::{self, Display};
use std::fs::{self, File};
use std::process::Command;
use std::time::{Duration, Instant};

use super::dependencies::executable;
use super::line_protocol::{self, Listener};
use super::process::{Ending, MAX_OUTPUT_BYTES, Process};
use crate::error::{Error, Result, error};
use crate::experiments::files::output;
use crate::experiments::manifest::algorithms::program::{INSTANCE, OUTPUT, Program, SEED};
use crate::experiments::outcomes::{Failure, FailureKind};
use crate::formats::{self, Format, ReadOptions, Workload};
use crate::packing::random::Stream;
use crate::{Instance, Packing};

/// A persistent program has this long to finish after its input has been closed.
const TIME_TO_LEAVE: Duration = Duration::from_secs(2);
/// Of the last line of standard error, which stands in `failures.csv`.
const MOST_DETAIL_CHARACTERS: usize = 120;

/// It keeps each persistent program alive from one run to the next, whatever its parameters are.
#[derive(Default)]
pub(crate) struct Session {
    alive: HashMap<String, Persistent>,
}

struct Persistent {
    process: Process,
    requests: u64,
    /// The digest of the instance that it has been sent last.
    instance: Option<[u8; 32]>,
}

/// A run that gave no valid packing.
#[derive(Clone)]
pub(crate) struct FailedRun {
    pub(crate) failure: Failure,
    /// The last lines of the program's standard error.
    pub(crate) log: Vec<String>,
}

type Verdict = Result<Packing, FailedRun>;

impl Session {
    /// Makes one run. The outer error is a fault of the machine, such as a full disk, and not of the program.
    pub(crate) fn pack(
        &mut self,
        program: &Program,
        instance: &Instance,
        digest: &[u8; 32],
        seed: u64,
        run: u64,
    ) -> Result<Verdict> {
        // Its seed fits into the signed 32 bits that most programs read.
        let own_seed = Stream::of_run(seed, digest, &program.spec, run).below(i32::MAX as u32);
        match program.is_persistent {
            true => self.ask(program, instance, digest, own_seed),
            false => run_once(program, instance, own_seed),
        }
    }

    /// After any failure the process is ended, so that nothing of it can spoil the next run.
    fn ask(
        &mut self,
        program: &Program,
        instance: &Instance,
        digest: &[u8; 32],
        seed: u32,
    ) -> Result<Verdict> {
        let mut own = match self.alive.remove(&program.name) {
            Some(alive) => alive,
            None => Persistent { process: start(program, &[])?, requests: 0, instance: None },
        };
        own.requests += 1;
        let is_new = own.instance.replace(*digest) != Some(*digest);
        own.process.send(line_protocol::request(own.requests, program, seed, is_new.then_some(instance))?);

        let mut listener = Listener::default();
        let ending = own.process.wait(program.timeout, None, |output| listener.read(output, own.requests));
        let ending = ending.map_err(|cause| cannot_run(program, &cause))?;

        let failure = match listener.answer.map(|bins| line_protocol::verified(instance, &bins?)) {
            Some(Ok(packing)) => {
                self.alive.insert(program.name.clone(), own);
                return Ok(Ok(packing));
            }
            Some(Err(cause)) => Failure { kind: FailureKind::Invalid, detail: cause.to_string() },
            // A program may leave between two runs.
            None if matches!(ending, Ending::Exited(status) if status.success())
                && own.requests > 1
                && !own.process.has_printed() =>
            {
                return self.ask(program, instance, digest, seed);
            }
            None => {
                let mut failure = failure_of(&ending, program);
                if failure.kind == FailureKind::Timeout {
                    failure.detail +=
                        "; an answer is a line of JSON with `id` and `bins`, and must be flushed";
                    failure
                        .detail
                        .extend(listener.passed_over.map(|line| format!("; the last line was {line}")));
                }
                failure
            }
        };
        Ok(Err(FailedRun::new(failure, own.process.into_log())))
    }
}

/// The end of its input tells a persistent program to leave, so that it can close its files.
impl Drop for Session {
    fn drop(&mut self) {
        self.alive.values_mut().for_each(|own| own.process.close_input());
        let start = Instant::now();
        for own in self.alive.values_mut() {
            let _ = own.process.wait(TIME_TO_LEAVE.saturating_sub(start.elapsed()), None, |_| false);
        }
    }
}

impl FailedRun {
    fn new(mut failure: Failure, log: Vec<String>) -> Self {
        if let Some(last) = log.last().filter(|_| failure.kind == FailureKind::Crash) {
            failure.detail.extend("; ".chars().chain(last.trim().chars().take(MOST_DETAIL_CHARACTERS)));
        }
        Self { failure, log }
    }
}

impl Display for FailedRun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.failure.kind.title(), self.failure.detail)?;
        self.log.iter().try_for_each(|line| write!(f, "\n  | {line}"))
    }
}

/// Starts the program for this run alone. It is given a `.vbp` file, and answers in Vectorpack's format.
fn run_once(program: &Program, instance: &Instance, seed: u32) -> Result<Verdict> {
    let scratch = tempfile::tempdir().map_err(|cause| output::cannot_write(&std::env::temp_dir(), &cause))?;
    let [input, answer] = ["instance.vbp", "packing.txt"].map(|name| scratch.path().join(name));
    let workload = Workload::from(instance.clone());
    let reduced = workload.for_other_programs(false)?.workload;
    let written = File::create(&input)
        .and_then(|file| output::buffered(file, |out| formats::write(&reduced, Format::Vbp, out)));
    written.map_err(|cause| output::cannot_write(&input, &cause))?;

    let values = [
        (SEED, &*seed.to_string()),
        (OUTPUT, &answer.to_string_lossy()),
        (INSTANCE, &input.to_string_lossy()),
    ];
    let mut process = start(program, &values)?;
    process.close_input();
    let ending = process
        .wait(program.timeout, Some(&answer), |_| false)
        .map_err(|cause| cannot_run(program, &cause))?;

    let failure = match ending {
        Ending::Exited(status) if status.success() => {
            let in_file = program.mentions(OUTPUT).then(|| fs::read(&answer).unwrap_or_default());
            match formats::parse_packing(
                in_file.as_ref().unwrap_or(&process.output),
                &workload,
                &ReadOptions::default(),
            ) {
                Ok(packing) => return Ok(Ok(packing)),
                Err(cause) => Failure { kind: FailureKind::Invalid, detail: cause.to_string() },
            }
        }
        _ => failure_of(&ending, program),
    };
    // The name of the temporary folder would make the outcomes differ from run to run.
    let folder = scratch.path().to_string_lossy();
    let log = process.into_log().iter().map(|line| line.replace(&*folder, "…")).collect();
    Ok(Err(FailedRun::new(Failure { detail: failure.detail.replace(&*folder, "…"), ..failure }, log)))
}

/// `values` fill the placeholders of its command.
fn start(program: &Program, values: &[(&str, &str)]) -> Result<Process> {
    let mut command = Command::new(executable(program)?);
    command.args(&program.filled_command(values)[1..]).current_dir(&program.folder);
    Process::start(&mut command).map_err(|cause| cannot_run(program, &cause))
}

/// What it means that a program ended in this way without an answer.
fn failure_of(ending: &Ending, program: &Program) -> Failure {
    let (kind, detail): (FailureKind, String) = match ending {
        Ending::TimedOut => {
            (FailureKind::Timeout, format!("no answer in {}", humantime::format_duration(program.timeout)))
        }
        Ending::Flooded => {
            (FailureKind::Invalid, format!("more than {} MiB of output", MAX_OUTPUT_BYTES >> 20))
        }
        Ending::Exited(status) if status.success() => {
            (FailureKind::Crash, "it left without a whole answer".to_owned())
        }
        Ending::Exited(status) => (FailureKind::Crash, status.to_string()),
        Ending::Answered => unreachable!("there is no answer"),
    };
    Failure { kind, detail }
}

fn cannot_run(program: &Program, cause: &std::io::Error) -> Error {
    error!("`{}` cannot be run: {cause}", program.spec)
}
