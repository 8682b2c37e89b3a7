//! Pricing for a fleet finds the violated patterns of every class, and chooses the way to do so.
//!
//! Where the capacities are small, one table prices all classes. With many copies of few types, the LP relaxation
//! settles most classes, and tables are built for the rest. Any others are left to the branch and bound of
//! identical bins.

use indexmap::IndexMap;

use super::model::{Model, fits};
use super::pricing_round::Round;
use super::table_pricing::KnapsackTable;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// With more tables than this in every round, branch and bound is faster.
const MOST_TABLES: usize = 8;
/// A larger table does not stay in the processor's cache. Where patterns are very long, it is still the fastest way.
const MOST_CELLS: usize = 1 << 18;
const MOST_CELLS_FOR_LONG_PATTERNS: usize = 1 << 19;
const MOST_CELLS_FOR_A_PROOF: usize = 1 << 21;
const FEW_TYPES: usize = 60;
const MANY_COPIES: usize = 10;
/// A round has one search for each item type in each class that has no table.
const MOST_SEARCHES: usize = 40_000;
/// A round ends after this much work if it has found a column, or after the second amount if a bound is still in reach.
const WORK_PER_ROUND: u64 = 10 * MILLISECOND;
const WORK_PER_PROOF: u64 = 150 * MILLISECOND;
/// A dive takes its LP for solved if this much work finds no column.
const MOST_WORK_WITHOUT_PROOF: u64 = 30 * MILLISECOND;

#[derive(Default)]
pub(super) struct FleetPricer {
    /// Each table has the classes that it prices.
    tables: Vec<(KnapsackTable, Vec<u32>)>,
    choices: Vec<u8>,
    other_classes: Vec<u32>,
    has_many_copies: bool,
}

/// Some classes in groups that admit the same items.
fn alike(model: &Model, classes: impl Iterator<Item = u32>) -> Vec<Vec<u32>> {
    let mut groups: IndexMap<&[u32], Vec<u32>> = IndexMap::new();
    classes.for_each(|class| groups.entry(&model.class(class).allowed_sets).or_default().push(class));
    groups.into_values().collect()
}

impl FleetPricer {
    pub(super) fn new(model: &Model) -> Self {
        let mut pricer = Self::default();
        pricer.turn_to(model);
        pricer
    }

    /// Goes on with another model, and keeps its large buffer. Neither tables nor the LP relaxation know of groups.
    pub(super) fn turn_to(&mut self, model: &Model) {
        let (groups, types) = (alike(model, model.classes_in_stock()), model.item_types.len());
        let can_use_tables = groups.len() <= MOST_TABLES && !model.has_groups();
        self.has_many_copies =
            types <= FEW_TYPES && model.item_count() >= MANY_COPIES * types && !model.has_groups();
        (self.tables, self.other_classes) = Default::default();
        for classes in groups {
            match can_use_tables.then(|| KnapsackTable::new(model, &classes, MOST_CELLS)).flatten() {
                Some(table) => self.tables.push((table, classes)),
                None => self.other_classes.extend(classes),
            }
        }
    }

    /// Whether a round is quick enough for column generation to settle.
    pub(super) fn is_affordable(&self, model: &Model) -> bool {
        self.other_classes.len() * model.item_types.len() <= MOST_SEARCHES
    }

    /// Unless it `seeks_proof`, a round is kept short even if it has found nothing.
    pub(super) fn price(
        &mut self,
        model: &Model,
        round: &mut Round<'_>,
        seeks_proof: bool,
        budget: &mut WorkBudget,
    ) {
        for (table, classes) in &mut self.tables {
            round.use_table(table, classes, &mut self.choices, budget);
        }
        if self.has_many_copies {
            self.other_classes.iter().for_each(|&class| round.use_relaxation(class, budget));
            if !round.columns.is_empty() {
                return;
            }
            if !seeks_proof {
                self.other_classes.sort_by(|&a, &b| round.promise(b).total_cmp(&round.promise(a)));
            }
        }

        // The classes take turns in being first, because a long round ends as soon as it has found something.
        let spent_before = budget.spent();
        let mut is_priced: Vec<bool> = vec![false; model.classes.len()];
        let most_cells = if seeks_proof { MOST_CELLS_FOR_A_PROOF } else { MOST_CELLS_FOR_LONG_PATTERNS };
        for _ in 0..self.other_classes.len() {
            let work = match round.columns.is_empty() {
                true if seeks_proof => u64::MAX,
                true => MOST_WORK_WITHOUT_PROOF,
                false if seeks_proof && round.work_for_proof.is_some() && !self.has_many_copies => {
                    WORK_PER_PROOF
                }
                false => WORK_PER_ROUND,
            };
            if budget.is_spent() || budget.spent() - spent_before > work {
                return;
            }
            let class = self.other_classes[0];
            self.other_classes.rotate_left(1);
            if is_priced[class as usize] || !round.is_open(class) {
                continue;
            }
            let is_waiting = |class: u32| round.is_open(class) && !is_priced[class as usize];
            match self
                .has_many_copies
                .then(|| self.table_around(model, class, most_cells, is_waiting))
                .flatten()
            {
                Some((mut table, classes)) => {
                    round.use_table(&mut table, &classes, &mut self.choices, budget);
                    classes.iter().for_each(|&class| is_priced[class as usize] = true);
                }
                None => round.search(class, budget),
            }
        }
    }

    /// A table for the largest waiting class that has at least the room of this one, with all waiting classes that
    /// it covers.
    fn table_around(
        &self,
        model: &Model,
        class: u32,
        most_cells: usize,
        is_waiting: impl Fn(u32) -> bool,
    ) -> Option<(KnapsackTable, Vec<u32>)> {
        let covers = |large: u32, small: u32| {
            let (large, small) = (model.class(large), model.class(small));
            large.allowed_sets == small.allowed_sets && fits(&small.room, &large.room)
        };
        let waiting: Vec<u32> = self.other_classes.iter().copied().filter(|&it| is_waiting(it)).collect();
        let mut larger: Vec<u32> = waiting.iter().copied().filter(|&it| covers(it, class)).collect();
        larger.sort_by(|&a, &b| model.class(b).room.cmp(&model.class(a).room));
        larger.into_iter().find_map(|large| {
            let table = KnapsackTable::new(model, &[large], most_cells)?;
            Some((table, waiting.iter().copied().filter(|&it| covers(large, it)).collect()))
        })
    }
}
