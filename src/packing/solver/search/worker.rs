//! A worker looks for better packings, by the overload search or by diving.

use super::dive::Diver;
use super::incumbent::{Bins, Incumbent};
use super::overload::OverloadSearch;
use super::task::SearchTask;
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// Where diving applies, it saves more bins for its work than the overload search alone, so it gets more work.
const SHARES_OF_A_DIVER: u64 = 3;
/// The packing of a dive is polished by the overload search for half of the dive's work, and at least this.
const LEAST_POLISHING_WORK: u64 = 10 * MILLISECOND;

/// A worker without a diver runs the overload search on the incumbent. A worker with one takes turns between
/// diving and polishing the packing of its last dive.
pub(super) struct Worker<'a> {
    task: &'a SearchTask<'a>,
    /// Workers of the same kind start the overload search with different strategies.
    first_strategy: usize,
    stream: Stream,
    diver: Option<Diver<'a>>,
    overload_search: Option<OverloadSearch<'a>>,
    work_on_dive: u64,
    polishing_work_left: u64,
}

impl<'a> Worker<'a> {
    /// If diving is promising, every other worker is a diver.
    pub(super) fn new(
        task: &'a SearchTask<'a>,
        number: usize,
        incumbent: &Incumbent,
        stream: Stream,
    ) -> Self {
        let items = task.items_for_diving(incumbent.bins.len());
        Self {
            task,
            first_strategy: if items.is_some() { number / 2 } else { number },
            stream,
            diver: items
                .filter(|_| number.is_multiple_of(2))
                .map(|it| Diver::new(it, &incumbent.bins, task.simd)),
            overload_search: None,
            work_on_dive: 0,
            polishing_work_left: 0,
        }
    }

    /// Its shares of the work that all workers do.
    pub(super) fn shares(&self) -> u64 {
        if self.diver.is_some() { SHARES_OF_A_DIVER } else { 1 }
    }

    /// Works on its own copy of the incumbent until the budget is spent.
    pub(super) fn take_turn(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        while !incumbent.is_optimal() && !budget.is_spent() {
            match self.diver {
                None => self.follow_incumbent(incumbent, budget),
                Some(_) if self.polishing_work_left > 0 => self.polish(incumbent, budget),
                Some(_) => self.dive(incumbent, budget),
            }
        }
    }

    /// Runs the overload search, and restarts it if another worker has already reached its goal.
    fn follow_incumbent(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        if self.overload_search.as_ref().is_none_or(|search| search.bin_count() >= incumbent.bins.len()) {
            self.continue_from(incumbent.bins.clone(), incumbent, budget);
        }
        self.search_overloads(incumbent, budget);
    }

    /// Takes one step of a dive. At the end of the dive, the polishing of its packing begins.
    fn dive(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        let spent_before = budget.spent();
        let packing = self.diver.as_mut().and_then(|diver| diver.step(incumbent, &mut self.stream, budget));
        self.work_on_dive += budget.spent() - spent_before;
        if let Some(bins) = packing {
            self.polishing_work_left = LEAST_POLISHING_WORK.max(std::mem::take(&mut self.work_on_dive) / 2);
            self.continue_from(bins, incumbent, budget);
        }
    }

    fn polish(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        let spent_before = budget.spent();
        budget.step(self.polishing_work_left, |budget| self.search_overloads(incumbent, budget));
        self.polishing_work_left =
            self.polishing_work_left.saturating_sub((budget.spent() - spent_before).max(1));
    }

    fn search_overloads(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        let search = self.overload_search.as_mut();
        if let Some(mut bins) =
            search.and_then(|search| search.advance(self.task.simd, &mut self.stream, budget))
        {
            bins.retain(|items| !items.is_empty());
            self.continue_from(bins, incumbent, budget);
        }
    }

    /// Keeps a packing if it is the best so far, and starts an overload search with one bin fewer than it has.
    fn continue_from(&mut self, bins: Bins, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        if bins.len() < incumbent.bins.len() {
            incumbent.bins.clone_from(&bins);
        }
        self.overload_search = (!incumbent.is_optimal())
            .then(|| OverloadSearch::new(self.task.instance, bins, self.first_strategy, budget));
    }
}
