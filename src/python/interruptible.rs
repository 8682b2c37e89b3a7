//! Long work without the GIL, which Ctrl-C ends at once.
//!
//! Python runs its signal handlers only on the main thread, and only when asked to. So the work gets a thread of its
//! own, while the caller waits, asks every few milliseconds, and runs whatever callbacks the work wants.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::{Cancellation, Result};

const INTERVAL: Duration = Duration::from_millis(20);

enum Message<Update, Output> {
    Update(Update),
    Done(Result<Output>),
}

/// Does work that has nothing to tell on the way.
pub(super) fn run<Output: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancellation) -> Result<Output> + Send + 'static,
) -> PyResult<Output> {
    run_with_updates(py, |cancellation, _| work(cancellation), |(), _| Ok(()))
}

/// `on_update` is called on the caller's thread, with whatever `work` passes to its second argument.
///
/// An exception is raised without waiting for the work, which is cancelled. A step that cannot be cancelled, such as
/// reading a file, runs to its end in the background.
pub(super) fn run_with_updates<Update: Send + 'static, Output: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancellation, &dyn Fn(Update)) -> Result<Output> + Send + 'static,
    mut on_update: impl FnMut(Update, &Cancellation) -> PyResult<()>,
) -> PyResult<Output> {
    let cancellation = Cancellation::new();
    let (sender, mut receiver): (Sender<Message<Update, Output>>, _) = mpsc::channel();
    let of_worker = cancellation.clone();
    std::thread::Builder::new().spawn(move || {
        // Sending fails only if the caller has left.
        let output = work(&of_worker, &|update| _ = sender.send(Message::Update(update)));
        _ = sender.send(Message::Done(output));
    })?;

    loop {
        let waiting = &mut receiver;
        let handled = match py.detach(move || waiting.recv_timeout(INTERVAL)) {
            Ok(Message::Done(output)) => return Ok(output?),
            Ok(Message::Update(update)) => on_update(update, &cancellation),
            Err(RecvTimeoutError::Timeout) => Ok(()),
            Err(RecvTimeoutError::Disconnected) => {
                Err(PyRuntimeError::new_err("the solver failed, which is a bug in vecpack"))
            }
        };
        handled.and_then(|()| py.check_signals()).inspect_err(|_| cancellation.cancel())?;
    }
}
