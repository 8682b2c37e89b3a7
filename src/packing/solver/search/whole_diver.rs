//! A few dives on the whole of a large instance, which take turns with the repacking of its parts.

use super::dive::Diver;
use super::incumbent::Incumbent;
use super::task::SearchTask;
use crate::packing::random::Stream;
use crate::packing::work::WorkBudget;

/// Further dives seldom beat the best of these, after the parts have improved on it.
const MOST_DIVES: usize = 3;
/// A dive takes about this much work for each item type. It is not started unless the budget allows that.
const WORK_OF_A_DIVE_PER_TYPE: u64 = 150_000;

pub(super) struct WholeDiver<'a> {
    diver: Diver<'a>,
    stream: Stream,
    dives_left: usize,
    /// The work by which its last turn ran over, which shortens the next ones.
    debt: u64,
}

impl<'a> WholeDiver<'a> {
    /// Returns `None` if diving is not promising, or if the budget is too small for one dive.
    pub(super) fn new(
        task: &SearchTask<'a>,
        incumbent: &Incumbent,
        stream: &mut Stream,
        budget: &WorkBudget,
    ) -> Option<Self> {
        let items = task.items_for_diving(incumbent.bins.len())?;
        (items.types.len() as u64 * WORK_OF_A_DIVE_PER_TYPE <= budget.left()).then(|| Self {
            diver: Diver::new(items, &incumbent.bins, task.simd),
            stream: stream.fork(),
            dives_left: MOST_DIVES,
            debt: 0,
        })
    }

    pub(super) fn has_work(&self) -> bool {
        self.dives_left > 0
    }

    pub(super) fn take_turn(&mut self, incumbent: &mut Incumbent, budget: &mut WorkBudget) {
        let granted = budget.left();
        while self.has_work() && self.debt < budget.left() && !incumbent.is_optimal() {
            if let Some(bins) = self.diver.step(incumbent, &mut self.stream, budget) {
                self.dives_left -= 1;
                incumbent.offer(bins);
            }
        }
        self.debt = (self.debt + budget.spent()).saturating_sub(granted);
    }
}
