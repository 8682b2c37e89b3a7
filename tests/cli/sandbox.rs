//! A temporary folder to run the binary in.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Sandbox(tempfile::TempDir);

pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A file of the repository.
pub fn project_file(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn signal(child: &std::process::Child, name: &str) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success()
    );
}

/// The limit only keeps a broken test from hanging.
#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = std::time::Instant::now();
    while !is_done() {
        assert!(start.elapsed().as_secs() < 120, "it never happened");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A copy of all that `reproduce` reads in a checkout.
    pub fn checkout() -> Self {
        let folders = ["experiments", "templates", "data/published", "data/outcomes/studies"];
        folders.into_iter().fold(Self::new(), |sandbox, folder| sandbox.with_copy(folder, folder))
    }

    /// Leaves out all studies but these. Reading the large ones is most of the time of a report.
    pub fn with_only_studies(self, names: &[&str]) -> Self {
        for entry in fs::read_dir(self.path("experiments/studies")).unwrap() {
            let path = entry.unwrap().path();
            if !names.iter().any(|name| path.file_stem().unwrap() == *name) {
                fs::remove_file(path).unwrap();
            }
        }
        self
    }

    /// With a copy of one of the repository's folders.
    pub fn with_copy(self, from: &str, to: &str) -> Self {
        self.with_files_of(project_file(from).as_ref(), to)
    }

    pub fn copy(&self) -> Self {
        Self::new().with_files_of(self.0.path(), "")
    }

    fn with_files_of(self, root: &Path, to: &str) -> Self {
        for entry in
            walkdir::WalkDir::new(root).into_iter().map(Result::unwrap).filter(|it| it.path().is_file())
        {
            let path = Path::new(to).join(entry.path().strip_prefix(root).unwrap());
            self.write(path.to_str().unwrap(), fs::read(entry.path()).unwrap());
        }
        self
    }

    #[track_caller]
    pub fn edit(&self, path: &str, old: &str, new: &str) {
        assert!(self.read(path).contains(old), "{path} has no {old:?}");
        self.write(path, self.read(path).replacen(old, new, 1));
    }

    pub fn remove(&self, path: &str) {
        fs::remove_file(self.path(path)).unwrap();
    }

    pub fn with(self, path: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(path, content);
        self
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|cause| panic!("{path}: {cause}"))
    }

    /// The rows of a CSV file, each by the headings of its cells.
    pub fn records(&self, path: &str) -> Vec<BTreeMap<String, String>> {
        csv::Reader::from_reader(self.read(path).as_bytes()).deserialize().map(Result::unwrap).collect()
    }

    /// Every file under a folder with its content, but for those that record times.
    pub fn files(&self, folder: &str) -> BTreeMap<PathBuf, String> {
        let root = self.path(folder);
        let entries = walkdir::WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path());
        let relative = |path: &Path| path.strip_prefix(&root).unwrap().to_owned();
        entries
            .filter(|path| {
                path.is_file()
                    && !path.ends_with("provenance.json")
                    && !path.parent().unwrap().ends_with(".vecpack")
            })
            .map(|path| (relative(&path), fs::read_to_string(&path).unwrap()))
            .collect()
    }

    /// The binary with arguments that hold no spaces, to which more can be added.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vecpack"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("VECPACK_DATA").env_remove("VECPACK_SIMD");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

impl From<std::process::Output> for Outcome {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Outcome {
    /// Standard output, after checking for success.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    #[track_caller]
    pub fn fails(self, status: i32, cause: &str) {
        assert!(self.stderr.contains(cause), "expected {cause:?} in:\n{}", self.stderr);
        assert_eq!(self.status, Some(status), "{}", self.stderr);
    }
}
