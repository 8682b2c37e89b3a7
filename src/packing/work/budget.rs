//! Budgets that count work instead of time, so that they end at the same point on every machine.
//!
//! One unit of work is about one nanosecond on the machine of `docs/performance.md`. Each step of the
//! solver charges a formula in its loop counts, whose factors are rough estimates of the time for one
//! pass. The factors need not be accurate, but a change to any of them changes the results of `search`.

use super::stop::StopSignal;

/// The work that one unit of `effort` stands for.
pub(crate) const MILLISECOND: u64 = 1_000_000;

#[derive(Debug)]
pub(crate) struct WorkBudget {
    limit: u64,
    spent: u64,
    stop: StopSignal,
}

impl WorkBudget {
    /// A budget that also counts as spent once `stop` is raised.
    pub(crate) fn new(limit: u64, stop: &StopSignal) -> Self {
        Self { limit, spent: 0, stop: stop.clone() }
    }

    /// A separate budget for one step. The caller charges what the step has spent to this one.
    pub(crate) fn for_step(&self, limit: u64) -> Self {
        Self::new(limit, &self.stop)
    }

    /// Does one step with at most this much of the budget, and charges what the step has spent.
    pub(crate) fn step<Output>(&mut self, limit: u64, step: impl FnOnce(&mut Self) -> Output) -> Output {
        let mut own = self.for_step(limit.min(self.left()));
        let output = step(&mut own);
        self.spent += own.spent;
        output
    }

    pub(crate) fn stop_signal(&self) -> &StopSignal {
        &self.stop
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) {
        self.spent += work as u64;
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn left(&self) -> u64 {
        if self.is_stopped() { 0 } else { self.limit.saturating_sub(self.spent) }
    }

    #[inline]
    pub(crate) fn is_spent(&self) -> bool {
        self.spent >= self.limit || self.is_stopped()
    }

    /// Whether even a step that may overrun the budget must end now.
    #[inline]
    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.is_raised()
    }
}
