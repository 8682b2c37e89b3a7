//! Running and timing whole processes in a temporary folder.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const VECPACK: &str = env!("CARGO_BIN_EXE_vecpack");

pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    /// Runs a program to its end, and gives its standard output and the seconds it took.
    pub fn run(&self, program: impl AsRef<OsStr>, arguments: &str) -> (String, f64) {
        self.run_with(program, arguments.split(' '))
    }

    /// Does the same as [`run`](Self::run) for arguments that may hold spaces.
    pub fn run_with<'a>(
        &self,
        program: impl AsRef<OsStr>,
        arguments: impl IntoIterator<Item = &'a str>,
    ) -> (String, f64) {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path()).stdin(Stdio::null());
        let start = Instant::now();
        let output = command.output().expect("the program starts");
        let seconds = start.elapsed().as_secs_f64();
        assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
        (String::from_utf8_lossy(&output.stdout).into_owned(), seconds)
    }

    /// The median times of a short and a long command. They take turns, so that a slow spell of
    /// the machine hits both.
    pub fn time_both(&self, short: (&OsStr, &str), long: (&OsStr, &str)) -> (f64, f64) {
        let (mut short_times, mut long_times): (Vec<f64>, Vec<f64>) = Default::default();
        for _ in 0..3 {
            short_times.extend((0..5).map(|_| self.run(short.0, short.1).1));
            long_times.push(self.run(long.0, long.1).1);
        }
        (median(short_times), median(long_times))
    }

    /// vecpack's peak resident memory in megabytes, if GNU time is there to tell.
    pub fn peak_megabytes(&self, arguments: &str) -> Option<f64> {
        self.run_for_peak(VECPACK, arguments).map(|(_, megabytes)| megabytes)
    }

    /// The same for any program, after its standard output.
    pub fn run_for_peak(&self, program: impl AsRef<OsStr>, arguments: &str) -> Option<(String, f64)> {
        let mut command = Command::new("time");
        command.args(["--format", "%M"]).arg(program).args(arguments.split(' ')).current_dir(self.0.path());
        let output = command.output().ok()?;
        assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
        let kibibytes: f64 = String::from_utf8_lossy(&output.stderr).lines().last()?.parse().ok()?;
        Some((String::from_utf8_lossy(&output.stdout).into_owned(), kibibytes * 1024.0 / 1e6))
    }

    /// Generates an instance and gives its file's name.
    pub fn instance(&self, class: &str, dimensions: usize, items: usize) -> String {
        let file = format!("{class}-{dimensions}-{items}.vbp");
        if !self.path(&file).exists() {
            self.run(VECPACK, &format!("generate {class} -d {dimensions} -n {items} -o {file}"));
        }
        file
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// A file or folder of the benchmark data.
pub fn data_path(relative: &str) -> PathBuf {
    let data: PathBuf =
        std::env::var_os("VECPACK_DATA").expect("VECPACK_DATA names the benchmark data").into();
    std::path::absolute(data.join(relative)).expect("a path")
}
