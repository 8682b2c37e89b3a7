//! Starts another program so that nothing that it starts in turn can outlive it, or vecpack.

use std::io;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The process groups that are running, to be ended if vecpack is interrupted.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// A running program, which is ended when this is dropped.
pub(super) struct Supervised {
    pub(super) child: Child,
    #[cfg(unix)]
    group: Option<Group>,
}

impl Supervised {
    pub(super) fn start(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        let group = Some(Group::around(command)?);
        let child = {
            let _none_starts_during_an_exit = running();
            command.spawn()
        };
        Ok(Self {
            child: child?,
            #[cfg(unix)]
            group,
        })
    }

    /// Ends the program and all that it has started, which closes their pipes.
    pub(super) fn end(&mut self) {
        #[cfg(unix)]
        drop(self.group.take());
        // It may well be gone already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

impl Drop for Supervised {
    fn drop(&mut self) {
        self.end();
    }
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
