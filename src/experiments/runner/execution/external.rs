//! Running an external program. It is given a `.vbp` file and answers in Vectorpack's format, and its packing
//! is verified like any other.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::supervision::{Ending, MAX_OUTPUT_BYTES, supervise};
use crate::error::{Result, error};
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::files::output;
use crate::experiments::manifest::algorithms::program::{INSTANCE, OUTPUT, Program, SEED};
use crate::experiments::outcomes::{Failure, FailureKind};
use crate::formats::syntax::text;
use crate::formats::{self, Format, ReadOptions, Workload};
use crate::packing::random::Stream;
use crate::wording::{printable, quoted};
use crate::{Instance, Packing};

/// The verified packing of a run, or the reason why there is none.
pub(crate) type PackingOrFailure = Result<Packing, Failure>;

/// A hash that changes with the command, with the executable, and with every file that an argument names.
pub(crate) fn identity(program: &Program) -> Result<String> {
    let mut parts: Vec<String> = program.settings();
    for file in [executable(program)?].into_iter().chain(program.files_named_in(&program.command[1..])) {
        parts.push(fingerprint([text::read_bytes(&file)?]));
    }
    Ok(fingerprint(parts))
}

/// One hash of the command, and one of each file that it names and that exists. An executable on the PATH is
/// left out, because it differs from machine to machine.
pub(crate) fn portable_hashes(program: &Program) -> Result<Vec<String>> {
    let contents = program.files().map(|file| text::read_bytes(&file).map(|content| fingerprint([content])));
    [Ok(fingerprint(program.settings()))].into_iter().chain(contents).collect()
}

/// Runs the program once. The outer error is a fault of the machine, such as a full disk, and not of the program.
pub(crate) fn pack(program: &Program, instance: &Instance, seed: u64, run: u64) -> Result<PackingOrFailure> {
    // Write the instance into a temporary folder, which also takes all that the program prints.
    let scratch = tempfile::tempdir().map_err(|cause| output::cannot_write(&std::env::temp_dir(), &cause))?;
    let [input, answer, stdout, stderr] =
        ["instance.vbp", "packing.txt", "stdout", "stderr"].map(|name| scratch.path().join(name));
    let workload = Workload::from(instance.clone());
    let reduced = workload.for_other_programs(false)?.workload;
    let written = File::create(&input)
        .and_then(|file| output::buffered(file, |out| formats::write(&reduced, Format::Vbp, out)));
    written.map_err(|cause| output::cannot_write(&input, &cause))?;

    // Fill in the placeholders and run it. Its seed fits into the signed 32 bits that most programs read.
    let own_seed = Stream::of_run(seed, &instance.digest(), &program.spec, run).below(i32::MAX as u32);
    let arguments = program.command[1..].iter().map(|argument| {
        argument
            .replace(SEED, &own_seed.to_string())
            .replace(OUTPUT, &answer.to_string_lossy())
            .replace(INSTANCE, &input.to_string_lossy())
    });
    let mut command = Command::new(executable(program)?);
    command.args(arguments).current_dir(&program.folder).stdin(Stdio::null());
    let ending = supervise(command, program.timeout, [&stdout, &stderr, &answer]);

    // Judge how it ended.
    let (kind, detail): (FailureKind, String) = match ending
        .map_err(|cause| error!("`{}` cannot be run: {cause}", program.spec))?
    {
        Ending::TimedOut => {
            (FailureKind::Timeout, format!("no answer in {}", humantime::format_duration(program.timeout)))
        }
        Ending::Flooded => {
            (FailureKind::Invalid, format!("more than {} MiB of output", MAX_OUTPUT_BYTES >> 20))
        }
        Ending::Exited(status) if !status.success() => {
            (FailureKind::Crash, format!("{status}{}", last_words(&stderr)))
        }
        Ending::Exited(_) => {
            let bytes =
                fs::read(if program.mentions(OUTPUT) { &answer } else { &stdout }).unwrap_or_default();
            match formats::parse_packing(&bytes, &workload, &ReadOptions::default()) {
                Ok(packing) => return Ok(Ok(packing)),
                Err(cause) => (FailureKind::Invalid, cause.to_string()),
            }
        }
    };
    // The name of the temporary folder would make the outcomes differ from run to run.
    Ok(Err(Failure { kind, detail: detail.replace(&*scratch.path().to_string_lossy(), "…") }))
}

/// A path starts beside the manifest, and a bare name is looked for on the PATH.
fn executable(program: &Program) -> Result<PathBuf> {
    let name = Path::new(&program.command[0]);
    let folders: Vec<PathBuf> = match name.components().count() {
        1 => std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect(),
        _ => vec![program.folder.clone()],
    };
    let mut candidates = folders.iter().flat_map(|folder| {
        [folder.join(name), folder.join(name).with_added_extension(std::env::consts::EXE_EXTENSION)]
    });

    let found = candidates.find(|path| is_executable(path)).and_then(|path| std::path::absolute(path).ok());
    found.ok_or_else(|| {
        error!(
            "`{}`: there is no program {}; a program beside the manifest must be executable, and its name must start with ./",
            program.spec,
            quoted(&program.command[0])
        )
    })
}

fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    if fs::metadata(path)
        .is_ok_and(|file| std::os::unix::fs::PermissionsExt::mode(&file.permissions()) & 0o111 == 0)
    {
        return false;
    }
    path.is_file()
}

/// The last line that a program printed as an error, to be added to a message.
fn last_words(stderr: &Path) -> String {
    let bytes = fs::read(stderr).unwrap_or_default();
    let line = String::from_utf8_lossy(&bytes)
        .lines()
        .rfind(|line| !line.trim().is_empty())
        .map(|line| line.chars().take(120).collect::<String>());
    line.map_or_else(String::new, |line| format!("; {}", printable(line.trim())))
}
