//! Runs another program so that it cannot outlast its timeout, fill the disk, or outlive vecpack.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Enough for the largest instance, at a line for each item.
pub(super) const MAX_OUTPUT_BYTES: u64 = 128 << 20;

/// The process groups that are running, to be ended if vecpack is interrupted.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

pub(super) enum Ending {
    Exited(ExitStatus),
    TimedOut,
    Flooded,
}

/// `outputs` are the files for standard output and standard error, and one that the program may write.
pub(super) fn supervise(mut command: Command, timeout: Duration, outputs: [&Path; 3]) -> io::Result<Ending> {
    command.stdout(File::create(outputs[0])?).stderr(File::create(outputs[1])?);
    #[cfg(unix)]
    let _group = Group::around(&mut command)?;
    let mut child: Child = {
        let _none_starts_during_an_exit = running();
        command.spawn()?
    };

    let start = Instant::now();
    let ending = loop {
        let status = child.try_wait();
        if outputs.iter().any(|path| fs::metadata(path).is_ok_and(|file| file.len() > MAX_OUTPUT_BYTES)) {
            break Ok(Ending::Flooded);
        }
        match status.transpose() {
            Some(status) => break status.map(Ending::Exited),
            None if start.elapsed() > timeout => break Ok(Ending::TimedOut),
            None => std::thread::sleep(
                (start.elapsed() / 20).clamp(Duration::from_micros(200), Duration::from_millis(20)),
            ),
        }
    };
    // It may well be gone already.
    let _ = child.kill().and_then(|()| child.wait());
    ending
}

/// A process group for a program and all that it starts. They end when this is dropped.
///
/// The group's leader is a shell that waits for its input to close, and then kills the group. The
/// system closes that input however vecpack ends, so this works after `kill -9` too.
#[cfg(unix)]
struct Group(Child);

#[cfg(unix)]
impl Group {
    fn around(command: &mut Command) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let mut watchdog = Command::new("/bin/sh");
        watchdog.args(["-c", "trap '' HUP INT TERM; read -r line; kill -s KILL 0"]).process_group(0);
        let leader = watchdog.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        running().push(leader.id());
        command.process_group(leader.id() as i32);
        Ok(Self(leader))
    }
}

#[cfg(unix)]
impl Drop for Group {
    fn drop(&mut self) {
        kill_group(self.0.id());
        running().retain(|&id| id != self.0.id());
        let _ = self.0.wait();
    }
}

fn running() -> MutexGuard<'static, Vec<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends all running programs, and then this process. The lock is kept, so no other can start, and
/// none that was killed here is recorded as a crash.
pub(crate) fn exit_with_all(status: i32) -> ! {
    let running = running();
    running.iter().copied().for_each(kill_group);
    std::process::exit(status)
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn kill_group(id: u32) {
    #[cfg(unix)]
    let _ =
        nix::sys::signal::killpg(nix::unistd::Pid::from_raw(id as i32), nix::sys::signal::Signal::SIGKILL);
}
