//! A sweep is one round of pricing over all leaders. It collects violated patterns, and tries to prove a bound.
//!
//! Whenever pricing finds a violated pattern, it lowers the dual values of that pattern's items. The invariant is
//! that dual values only fall. A leader that has no violated pattern therefore never gets one again, and after the
//! last leader the dual values are feasible. By weak duality, their sum is a bound.
//!
//! The bound is rounded up to whole bins, which leaves some slack. So a pattern may be worth a little more than one
//! bin, if the sum is divided by as much (Farley, "A note on bounding a class of linear programming problems,
//! including cutting stock problems", 1990). This spares the search all patterns that are only just violated.

use super::pattern::Pattern;
use super::pricing::Pricer;
use super::pricing_tables::ONE_BIN;
use crate::packing::problem::DualValues;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The precise dual values are off by less than this, so a pattern that is violated by no more is not new.
const LEAST_VIOLATION: u64 = ONE_BIN >> 22;

pub(crate) struct Sweep {
    pricer: Pricer,
    next_leader: usize,
    /// The bound that is to be beaten, and whether the dual values can still do so.
    known_bound: usize,
    can_prove: bool,
    /// The most that a pattern may be worth.
    bin_value: u64,
    /// The sum of the present dual values of all copies.
    total: u64,
    result: SweepResult,
}

#[derive(Default)]
pub(crate) struct SweepResult {
    /// A bound above the known one, with its proof.
    pub(crate) bound: Option<(usize, DualValues)>,
    pub(crate) violated: Vec<Pattern>,
    /// Whether a search ran out of work, so that there may be violated patterns that it did not find.
    pub(crate) was_cut_short: bool,
}

/// The most work for the search of one leader. The limits start low, and grow when they stand in the way.
#[derive(Clone, Copy)]
pub(crate) struct PricingLimits {
    for_proof: u64,
    /// This applies once a sweep can prove nothing any more, and only collects patterns.
    for_patterns: u64,
}

impl PricingLimits {
    pub(crate) const FIRST: Self = Self { for_proof: 20 * MILLISECOND, for_patterns: 50_000 };
    /// A sweep has stalled if it was cut short, and added fewer columns than one for this many item types.
    const TYPES_PER_COLUMN_WHEN_STALLED: usize = 10;
    /// This is about a day, and keeps sums of limits from overflowing.
    const LARGEST: u64 = 100_000_000 * MILLISECOND;

    /// Raises the limits after a sweep that was cut short, if it has added only few columns.
    pub(crate) fn raise_if_stalled(&mut self, added_columns: usize, item_types: usize) {
        if added_columns <= item_types / Self::TYPES_PER_COLUMN_WHEN_STALLED {
            self.for_patterns = (4 * self.for_patterns).min(Self::LARGEST);
            self.for_proof = self.for_proof.max(self.for_patterns);
        }
    }
}

impl Sweep {
    /// `slack_share` is how much of the slack goes into the value of a bin. The rest pays for lowered dual values.
    pub(super) fn new(pricer: Pricer, known_bound: usize, slack_share: f64) -> Self {
        let total = total_value(&pricer);
        let one_bin_fewer = (total.div_ceil(ONE_BIN).saturating_sub(1)).max(1);
        let slack = (total.saturating_sub(1) / one_bin_fewer).saturating_sub(ONE_BIN);
        let bin_value = ONE_BIN + ((slack as f64 * slack_share) as u64).max(LEAST_VIOLATION);
        let can_prove = total > known_bound as u64 * bin_value;
        Self {
            pricer,
            next_leader: 0,
            known_bound,
            can_prove,
            bin_value,
            total,
            result: SweepResult::default(),
        }
    }

    /// Whether the dual values are still high enough to beat the known bound.
    pub(crate) fn can_prove(&self) -> bool {
        self.can_prove
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.next_leader == self.pricer.ranked.len()
    }

    /// Searches the patterns of the next leader.
    pub(crate) fn step(&mut self, limits: PricingLimits, budget: &mut WorkBudget) {
        if self.is_finished() {
            return;
        }
        let (pricer, leader) = (&mut self.pricer, self.next_leader);
        self.next_leader += 1;

        if self.can_prove {
            pricer.work_limit = pricer.work + limits.for_proof.min(budget.left()) as usize;
            self.make_feasible(leader);
        } else {
            pricer.work_limit = pricer.work + limits.for_patterns.min(budget.left()) as usize;
            self.result.violated.extend(pricer.find_and_repair(leader, ONE_BIN + LEAST_VIOLATION));
        }
        self.result.was_cut_short |= self.pricer.was_cut_short;
        budget.spend(std::mem::take(&mut self.pricer.work));
    }

    /// Lowers dual values until no pattern of a leader is violated.
    fn make_feasible(&mut self, leader: usize) {
        let (pricer, patterns) = (&mut self.pricer, &mut self.result.violated);
        let patterns_before = patterns.len();
        while let Some(pattern) = pricer.find_and_repair(leader, self.bin_value) {
            patterns.push(pattern);
        }

        // If the search could not finish, the leader's dual value becomes zero. Each of its patterns is then worth
        // as much as the same pattern without it, and that one has a later leader.
        if pricer.was_cut_short {
            pricer.ranked[leader].dual = 0;
        }
        if pricer.was_cut_short || patterns.len() > patterns_before {
            pricer.work += pricer.ranked.len();
            self.total = total_value(pricer);
            self.can_prove = self.total > self.known_bound as u64 * self.bin_value;
        }
    }

    /// Ends the sweep. It has proved a bound only if it is finished.
    pub(crate) fn into_result(mut self) -> SweepResult {
        if self.is_finished() && self.can_prove {
            let bins = self.total.div_ceil(self.bin_value);
            self.result.bound = Some((bins as usize, self.dual_values(bins)));
        }
        self.result.was_cut_short |= !self.is_finished();
        self.result
    }

    fn dual_values(&self, bins: u64) -> DualValues {
        let Pricer { item_types, ranked, .. } = &self.pricer;
        let mut values: Vec<u32> = vec![0; item_types.len()];
        ranked.iter().for_each(|it| values[it.item_type as usize] = it.dual);

        // A higher value of a bin is easier to check, so this is the highest that gives the same bound.
        DualValues {
            bin_value: (self.total - 1).checked_div(bins - 1).unwrap_or(self.bin_value),
            values,
            hints: self.pricer.hints(),
        }
    }
}

fn total_value(pricer: &Pricer) -> u64 {
    pricer.ranked.iter().map(|it| u64::from(it.dual) * u64::from(it.copies)).sum()
}
