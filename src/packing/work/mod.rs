//! How long a computation may go on, and on how many threads.
//!
//! There are two kinds of limit. A [`WorkBudget`] counts steps, so it ends at the same point on every
//! machine. A [`StopSignal`] is raised from outside, by the clock or by the user, at any point.

mod budget;
mod stop;
mod threads;

pub(crate) use budget::{MILLISECOND, WorkBudget};
pub(crate) use stop::{StopSignal, Stopped, Unfinished};
pub(crate) use threads::in_parallel;
