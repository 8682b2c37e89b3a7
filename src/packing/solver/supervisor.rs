//! Watching a solve from the calling thread: the time limit, the cancellation and the progress callback.
//!
//! The work is done on another thread, so the callback needs no locks and may use data that belongs to the
//! caller's thread. That worker, with all threads that it starts, has ended when the supervisor returns.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::best_so_far::BestSoFar;
use super::options::{Cancellation, ProgressCallback};
use super::progress::Progress;
use crate::packing::problem::{Objective, StopReason};
use crate::packing::work::StopSignal;

/// How often the supervisor wakes up. A person does not notice this delay, and the work does not slow down.
const INTERVAL: Duration = Duration::from_millis(10);

pub(super) struct Supervisor<'a> {
    start: Instant,
    time_limit: Option<Duration>,
    cancellation: Option<Cancellation>,
    on_progress: Option<ProgressCallback<'a>>,
    /// The objective, its bound and the finished runs at the last call of the callback.
    last_reported: Option<(Objective, Objective, u64)>,
}

/// Raises the signal when it is dropped, so that the worker also stops if the callback panics.
struct StopOnDrop<'a>(&'a StopSignal);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.raise();
    }
}

impl<'a> Supervisor<'a> {
    /// The time limit counts from now.
    pub(super) fn new(
        time_limit: Option<Duration>,
        cancellation: Option<Cancellation>,
        on_progress: Option<ProgressCallback<'a>>,
    ) -> Self {
        Self { start: Instant::now(), time_limit, cancellation, on_progress, last_reported: None }
    }

    pub(super) fn has_duties(&self) -> bool {
        self.time_limit.is_some() || self.cancellation.is_some() || self.on_progress.is_some()
    }

    /// Does `work`, and raises its stop signal when that is due. Also returns the reason, if it was raised.
    pub(super) fn supervise<Output: Send>(
        &mut self,
        results: &BestSoFar,
        work: impl FnOnce(&StopSignal) -> Output + Send,
    ) -> (Output, Option<StopReason>) {
        if !self.has_duties() {
            return (work(&StopSignal::NEVER), None);
        }
        let stop = &StopSignal::new();
        let mut reason = self.reason_to_stop().inspect(|_| stop.raise());

        thread::scope(|scope| {
            // Nothing is ever sent. The channel closes when the worker ends, even if it ends by a panic.
            let (while_working, has_ended) = mpsc::channel::<()>();
            let worker = scope.spawn(move || {
                let _while_working = while_working;
                work(stop)
            });

            let stop_on_drop = StopOnDrop(stop);
            while reason.is_none()
                && has_ended.recv_timeout(self.time_to_wait()) == Err(RecvTimeoutError::Timeout)
            {
                self.report(results);
                reason = self.reason_to_stop();
            }
            drop(stop_on_drop);
            (worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), reason)
        })
    }

    /// Calls the callback if there is a packing, and something has changed since the last call.
    pub(super) fn report(&mut self, results: &BestSoFar) {
        let Some(callback) = &mut self.on_progress else { return };
        let progress = {
            let results = results.lock();
            let Some((_, packing)) = &results.best else { return };
            Progress {
                packing: packing.clone(),
                lower_bound: results.lower_bound.bins,
                objective_bound: results.objective_bound(),
                finished_runs: results.histogram.values().sum(),
                elapsed: self.start.elapsed(),
            }
        };

        let state = Some((progress.packing.objective(), progress.objective_bound, progress.finished_runs));
        if std::mem::replace(&mut self.last_reported, state) != state {
            callback(&progress);
        }
    }

    fn reason_to_stop(&self) -> Option<StopReason> {
        if self.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            return Some(StopReason::Cancelled);
        }
        self.time_limit.filter(|&limit| self.start.elapsed() >= limit).map(|_| StopReason::TimeLimit)
    }

    fn time_to_wait(&self) -> Duration {
        self.time_limit.map_or(INTERVAL, |limit| limit.saturating_sub(self.start.elapsed()).min(INTERVAL))
    }
}
