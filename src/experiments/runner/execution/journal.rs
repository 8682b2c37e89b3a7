//! The journal: results by a hash of all that they depend on, appended as they are computed.
//!
//! Each line carries a checksum, so one that a crash or a full disk cut short is simply not there.

use std::collections::HashMap;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::Result;
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::files::output::{self, Lock};
use crate::experiments::outcomes::Histogram;
use crate::experiments::runner::build_stamp;

const HEADER: &str = "vecpack journal 1";
const CHECKSUM_LENGTH: usize = 8;

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct JournalEntry {
    pub(super) seconds: f64,
    pub(super) histogram: Histogram,
    /// A lower bound whose certificate has been checked, or 0.
    pub(super) lower_bound: u64,
}

/// The default journal keeps nothing.
#[derive(Default)]
pub(crate) struct Journal {
    earlier: HashMap<String, JournalEntry>,
    file: Option<(Mutex<File>, PathBuf)>,
}

impl Journal {
    /// The journal of a locked folder. It starts anew if asked to, or if another build wrote it.
    pub(crate) fn open(lock: &Lock, anew: bool) -> Result<Self> {
        let path = lock.private_file("journal");
        Self::open_file(&path, anew).map_err(|cause| output::cannot_write(&path, &cause))
    }

    fn open_file(path: &Path, anew: bool) -> io::Result<Self> {
        // Not opened for appending, because Windows cannot shorten such a file.
        let mut file = OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path)?;
        let header = format!("{HEADER} {}\n", build_stamp::source_hash());
        let (mut reader, mut line) = (BufReader::new(&file), Vec::new());
        let mut earlier: HashMap<String, JournalEntry> = HashMap::new();
        let mut whole_lines = reader.read_until(b'\n', &mut line)?;
        if anew || line != header.as_bytes() {
            whole_lines = 0;
        }
        while whole_lines > 0 {
            line.clear();
            reader.read_until(b'\n', &mut line)?;
            let Some(content) = line.strip_suffix(b"\n") else { break };
            whole_lines += line.len();
            earlier.extend(parse(content));
        }
        file.set_len(whole_lines as u64)?;
        file.seek(SeekFrom::End(0))?;
        if whole_lines == 0 {
            file.write_all(header.as_bytes())?;
        }
        Ok(Self { earlier, file: Some((Mutex::new(file), path.to_owned())) })
    }

    pub(super) fn get(&self, key: &str) -> Option<&JournalEntry> {
        self.earlier.get(key)
    }

    pub(super) fn append(&self, key: &str, entry: &JournalEntry) -> Result<()> {
        let Some((file, path)) = &self.file else { return Ok(()) };
        let results: String = entry.histogram.iter().map(|(bins, runs)| format!(" {bins}:{runs}")).collect();
        let content = format!("{key} {:.9} {}{results}", entry.seconds, entry.lower_bound);
        let line = format!("{} {content}\n", &fingerprint([&content])[..CHECKSUM_LENGTH]);
        let written = file.lock().unwrap_or_else(PoisonError::into_inner).write_all(line.as_bytes());
        written.map_err(|cause| output::cannot_write(path, &cause))
    }
}

fn parse(line: &[u8]) -> Option<(String, JournalEntry)> {
    let (checksum, content) = str::from_utf8(line).ok()?.split_once(' ')?;
    let mut fields =
        Some(content).filter(|content| fingerprint([content])[..CHECKSUM_LENGTH] == *checksum)?.split(' ');
    let (key, seconds) = (fields.next()?.to_owned(), fields.next()?.parse().ok()?);
    let lower_bound = fields.next()?.parse().ok()?;
    let results = fields.map(|result| {
        result.split_once(':').and_then(|(bins, runs)| Some((bins.parse().ok()?, runs.parse().ok()?)))
    });
    Some((key, JournalEntry { seconds, lower_bound, histogram: results.collect::<Option<Histogram>>()? }))
}
