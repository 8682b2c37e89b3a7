//! Sharing tasks among threads in such a way that the number of threads does not show in the result.

use std::sync::{Mutex, PoisonError};
use std::thread::{self, ScopedJoinHandle};

/// Applies `work` to each task, and returns the results in the order of the tasks.
///
/// A free thread takes the next task, so the longest ones should come first. The calling thread takes part. All
/// other threads have ended when this returns.
pub(crate) fn in_parallel<Task: Send, Output: Send>(
    threads: usize,
    tasks: &mut [Task],
    work: impl Fn(&mut Task) -> Output + Sync,
) -> Vec<Output> {
    let helpers = threads.min(tasks.len()).saturating_sub(1);
    let queue = Mutex::new(tasks.iter_mut().enumerate());
    let work_through = || -> Vec<(usize, Output)> {
        let taken = std::iter::from_fn(|| queue.lock().unwrap_or_else(PoisonError::into_inner).next());
        taken.map(|(position, task)| (position, work(task))).collect()
    };

    let mut results = thread::scope(|scope| {
        let others: Vec<ScopedJoinHandle<'_, Vec<(usize, Output)>>> =
            (0..helpers).map(|_| scope.spawn(work_through)).collect();
        let mut results = work_through();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, output)| output).collect()
}
