//! Talking to a running program without ever waiting for it beyond a deadline.
//!
//! A pipe blocks if the other side does not read or write, so each of the three has a thread of its own.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use super::process_group::Supervised;
use crate::wording::printable;

/// Enough for the largest instance, at a line for each item.
pub(super) const MAX_OUTPUT_BYTES: usize = 128 << 20;
const CHUNK_BYTES: usize = 64 << 10;
/// Of standard error, only the end is kept, where a traceback is.
const KEPT_LOG_BYTES: usize = 16 << 10;
const KEPT_LOG_LINES: usize = 40;
/// A program's end and the size of its output are looked at so often, if nothing comes from it.
const POLLING: Duration = Duration::from_millis(20);
/// What has left the process group can hold a pipe open, so the wait for its end is limited.
const LAST_WAIT: Duration = Duration::from_secs(1);

pub(super) struct Process {
    program: Supervised,
    /// Dropping this closes the program's standard input.
    input: Option<Sender<Vec<u8>>>,
    chunks: Receiver<Vec<u8>>,
    /// Its standard output, as far as it has not been taken.
    pub(super) output: Vec<u8>,
    log: Arc<Mutex<Log>>,
    /// This is disconnected once the log is complete.
    log_is_open: Receiver<()>,
    /// The bytes of standard output in this run.
    received: usize,
}

/// Its standard error.
#[derive(Default)]
struct Log {
    end: VecDeque<u8>,
    length: usize,
}

pub(super) enum Ending {
    Answered,
    Exited(ExitStatus),
    TimedOut,
    Flooded,
}

impl Process {
    pub(super) fn start(command: &mut Command) -> io::Result<Self> {
        let mut program =
            Supervised::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()))?;
        let child = &mut program.child;
        let (Some(mut stdin), Some(stdout), Some(stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            unreachable!("all three have been asked for")
        };

        // Each thread ends when its pipe or its channel is closed.
        let (input, requests) = mpsc::channel::<Vec<u8>>();
        thread::Builder::new()
            .spawn(move || requests.iter().try_for_each(|request| stdin.write_all(&request)))?;

        let (to_chunks, chunks) = mpsc::sync_channel::<Vec<u8>>(16);
        thread::Builder::new()
            .spawn(move || read_chunks(stdout, |chunk| to_chunks.send(chunk.to_vec()).is_ok()))?;

        let (log, (keeps_open, log_is_open)) = (Arc::<Mutex<Log>>::default(), mpsc::channel::<()>());
        let shared = log.clone();
        thread::Builder::new().spawn(move || {
            read_chunks(stderr, |chunk| {
                let mut log = locked(&shared);
                log.length += chunk.len();
                log.end.extend(chunk);
                let excess = log.end.len().saturating_sub(KEPT_LOG_BYTES);
                log.end.drain(..excess);
                true
            });
            drop(keeps_open);
        })?;
        Ok(Self { program, input: Some(input), chunks, output: Vec::new(), log, log_is_open, received: 0 })
    }

    /// Starts a run by sending its request. The limits on the output count from here.
    pub(super) fn send(&mut self, request: Vec<u8>) {
        (self.received, locked(&self.log).length) = (0, 0);
        // If the program has ended, the wait for its answer will tell.
        let _ = self.input.as_ref().map(|input| input.send(request));
    }

    pub(super) fn close_input(&mut self) {
        self.input = None;
    }

    /// Collects its output until that has an answer, or until the program ends. `has_answer` is asked whenever a line
    /// is complete, and may take away what it has read. `file` is one that the program may write.
    pub(super) fn wait(
        &mut self,
        timeout: Duration,
        file: Option<&Path>,
        mut has_answer: impl FnMut(&mut Vec<u8>) -> bool,
    ) -> io::Result<Ending> {
        let start = Instant::now();
        let mut exit: Option<(ExitStatus, Instant)> = None;
        loop {
            let event = self.chunks.recv_timeout(POLLING.min(timeout));
            if let Ok(chunk) = &event {
                self.received += chunk.len();
                self.output.extend(chunk);
                if chunk.contains(&b'\n') && has_answer(&mut self.output) {
                    return Ok(Ending::Answered);
                }
            }
            if exit.is_none()
                && let Some(status) = self.program.child.try_wait()?
            {
                // What it has printed may still be in the pipe, which closes once all that it started has ended too.
                self.program.end();
                exit = Some((status, Instant::now()));
            }

            let written = file.and_then(|file| fs::metadata(file).ok()).map_or(0, |file| file.len() as usize);
            let is_closed = event == Err(RecvTimeoutError::Disconnected);
            match exit {
                _ if self.received.max(written).max(locked(&self.log).length) > MAX_OUTPUT_BYTES => {
                    return Ok(Ending::Flooded);
                }
                Some((status, since)) if is_closed || (event.is_err() && since.elapsed() > LAST_WAIT) => {
                    return Ok(Ending::Exited(status));
                }
                None if start.elapsed() > timeout => return Ok(Ending::TimedOut),
                // A program that has closed its output usually exits at once, but it may also work on for long.
                None if is_closed => {
                    thread::sleep((start.elapsed() / 50).clamp(Duration::from_micros(50), POLLING))
                }
                _ => {}
            }
        }
    }

    /// Whether it has printed anything to standard output in this run.
    pub(super) fn has_printed(&self) -> bool {
        self.received > 0
    }

    /// Ends it, and gives the last lines of its standard error.
    pub(super) fn into_log(mut self) -> Vec<String> {
        self.program.end();
        let _ = self.log_is_open.recv_timeout(LAST_WAIT);
        let end = Vec::from(std::mem::take(&mut locked(&self.log).end));
        let text = String::from_utf8_lossy(&end);
        let mut lines: Vec<String> =
            text.lines().map(|line| printable(line.replace('\t', "    ").trim_end())).collect();
        lines.retain(|line| !line.is_empty());
        lines.split_off(lines.len().saturating_sub(KEPT_LOG_LINES))
    }
}

/// Reads a pipe to its end, or until `take` returns false.
fn read_chunks(mut pipe: impl Read, mut take: impl FnMut(&[u8]) -> bool) {
    let mut buffer: Vec<u8> = vec![0; CHUNK_BYTES];
    loop {
        match pipe.read(&mut buffer) {
            Ok(length @ 1..) if take(&buffer[..length]) => {}
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}

fn locked(log: &Mutex<Log>) -> MutexGuard<'_, Log> {
    log.lock().unwrap_or_else(PoisonError::into_inner)
}
