//! The working state of a run, and the steps that a heuristic can take on it.

use std::sync::Arc;

use super::bin_completion;
use super::bin_filler::{BinFiller, Pick, Ranking};
use super::first_fit::FirstFit;
use super::orders::{Orders, Ties};
use super::score::Score;
use super::simd::SimdPath;
use crate::packing::heuristics::formula::Formula;
use crate::packing::problem::{Instance, LowerBound, UNPACKED};
use crate::packing::random::Stream;
use crate::packing::work::{StopSignal, Stopped, Unfinished, WorkBudget};

/// A workspace serves many runs on one instance. It builds each sorted order and each index when a run
/// first needs it, and keeps it for the later runs.
pub(crate) struct Workspace<'a> {
    pub(crate) instance: &'a Instance,
    /// The items in the order in which they are offered to the bins.
    pub(crate) order: Vec<u32>,
    /// The bin of each item, which is the result of the run.
    pub(crate) bin_of: Vec<u32>,
    /// The lower bound that the last run has proved, if it proved any.
    pub(crate) proved_bound: Option<LowerBound>,
    /// The most work that a geometric heuristic may take before it gives up.
    pub(crate) geometric_budget: u64,
    /// The counted work of all runs so far.
    pub(crate) work: u64,
    /// Every step gives up soon after this is raised.
    pub(crate) stop: StopSignal,
    pub(crate) simd: SimdPath,
    orders: Orders<'a>,
    spare_order: Vec<u32>,
    scan_is_faster: Option<bool>,
    first_fit: Option<FirstFit<'a>>,
    bin_filler: Option<BinFiller<'a>>,
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(instance: &'a Instance, simd: SimdPath) -> Self {
        Self {
            instance,
            order: Vec::new(),
            bin_of: vec![UNPACKED; instance.len()],
            proved_bound: None,
            geometric_budget: u64::MAX,
            work: 0,
            stop: StopSignal::NEVER,
            simd,
            orders: Orders::new(instance),
            spare_order: Vec::new(),
            scan_is_faster: None,
            first_fit: None,
            bin_filler: None,
        }
    }

    /// A workspace for another thread of the same run, with the same ties and limits.
    pub(crate) fn sibling(&self) -> Self {
        let mut sibling = Self::new(self.instance, self.simd);
        sibling.orders.random_ties.clone_from(&self.orders.random_ties);
        sibling.geometric_budget = self.geometric_budget;
        sibling.stop = self.stop.clone();
        sibling
    }

    /// Forgets the last packing, and draws the new run's order of ties if that is random.
    pub(crate) fn start_run(&mut self, ties: Ties, stream: &mut Stream) {
        if ties == Ties::Random {
            self.orders.draw_ties(stream);
        }
        self.proved_bound = None;
        self.unpack_all();
    }

    pub(crate) fn unpack_all(&mut self) {
        self.bin_of.fill(UNPACKED);
    }

    /// The number of bins, once every item is packed.
    pub(crate) fn bin_count(&self) -> usize {
        self.bin_of.iter().max().map_or(0, |&last| last as usize + 1)
    }

    /// Sets the order to the items by descending weight.
    pub(crate) fn sort(&mut self, weight: Score, ties: Ties) -> Result<(), Stopped> {
        self.orders.get(Some(weight), ties, &self.stop)?.clone_into(&mut self.order);
        Ok(())
    }

    /// Sorts the order stably by descending weight.
    pub(crate) fn sort_by_formula(
        &mut self,
        weight: &Arc<Formula>,
        stream: &mut Stream,
    ) -> Result<(), Unfinished> {
        self.order = self.orders.sorted_by_formula(&self.order, weight, self.simd, stream, &self.stop)?;
        Ok(())
    }

    /// Sets the order to that of the ties alone.
    pub(crate) fn leave_unsorted(&mut self, ties: Ties) -> Result<(), Stopped> {
        self.orders.get(None, ties, &self.stop)?.clone_into(&mut self.order);
        Ok(())
    }

    /// Replaces the order by what `rule` writes into its second argument. The first argument is the old
    /// order, which the rule may overwrite.
    pub(crate) fn reorder(&mut self, rule: impl FnOnce(&mut [u32], &mut [u32])) {
        self.spare_order.resize(self.order.len(), 0);
        rule(&mut self.order, &mut self.spare_order);
        std::mem::swap(&mut self.order, &mut self.spare_order);
    }

    /// Puts each item of the order into the first bin that has room for it.
    pub(crate) fn first_fit(&mut self) -> Result<(), Stopped> {
        if *self.scan_is_faster.get_or_insert_with(|| FirstFit::suits(self.instance)) {
            let first_fit = match &mut self.first_fit {
                Some(first_fit) => first_fit,
                none => none.insert(FirstFit::new(self.instance, &self.stop)?),
            };
            first_fit.pack(&self.order, &mut self.bin_of, &self.stop)
        } else {
            self.fill_bins_in_order(Pick::BEST)
        }
    }

    /// Fills one bin at a time. Each step picks among the first items of the order that fit.
    pub(crate) fn fill_bins_in_order(&mut self, pick: Pick<'_>) -> Result<(), Stopped> {
        self.fill_bins(None, pick, &mut WorkBudget::new(u64::MAX, &self.stop))
    }

    /// Fills one bin at a time. Each step picks among the items that fit and have the best score.
    pub(crate) fn fill_bins_by(&mut self, score: Score, ties: Ties, pick: Pick<'_>) -> Result<(), Stopped> {
        self.sort(score, ties)?;
        self.orders.get(None, ties, &self.stop)?.clone_into(&mut self.spare_order);

        let mut budget = WorkBudget::new(self.geometric_budget, &self.stop);
        let filled = self.fill_bins(Some(score), pick, &mut budget);
        self.work += budget.spent();
        filled
    }

    /// Fills one bin at a time with the best of many random tries, and returns the work that this took.
    pub(crate) fn complete_bins(
        &mut self,
        ties: Ties,
        work_per_bin: u64,
        stream: &mut Stream,
    ) -> Result<u64, Stopped> {
        self.sort(Score::Sum, ties)?;
        let filler = built(&mut self.bin_filler, self.instance, &self.orders, self.simd, &self.stop)?;
        let mut budget = WorkBudget::new(u64::MAX, &self.stop);
        bin_completion::pack(filler, &self.order, work_per_bin, &mut self.bin_of, stream, &mut budget)?;
        Ok(budget.spent())
    }

    /// With a score, the spare order must hold the order of the ties.
    fn fill_bins(
        &mut self,
        score: Option<Score>,
        pick: Pick<'_>,
        budget: &mut WorkBudget,
    ) -> Result<(), Stopped> {
        let denominator = &self.orders.denominator;
        let filler = built(&mut self.bin_filler, self.instance, &self.orders, self.simd, &self.stop)?;
        let by_rank = if score.is_some() { &self.spare_order } else { &self.order };
        let ranking = Ranking { score, by_rank, for_empty_bin: &self.order, denominator };
        filler.fill(ranking, pick, &mut self.bin_of, budget)
    }
}

/// The filler in a slot, which is built if the slot is still empty.
fn built<'s, 'a>(
    slot: &'s mut Option<BinFiller<'a>>,
    instance: &'a Instance,
    orders: &Orders<'_>,
    simd: SimdPath,
    stop: &StopSignal,
) -> Result<&'s mut BinFiller<'a>, Stopped> {
    match slot {
        Some(filler) => Ok(filler),
        none => Ok(none.insert(BinFiller::new(instance, &orders.denominator, simd, stop)?)),
    }
}
