//! The pattern LP over a list of columns. It knows nothing of demands and capacities, and so serves any kind of bins.
//!
//! It has two solvers. Coordinate descent is rough, but its rounds are cheap at any size, and its dual values change
//! smoothly, which makes pricing converge. The simplex method is precise, and finishes the job on smaller LPs.

use std::collections::HashSet;
use std::sync::Arc;

use super::coordinate_descent;
use super::pattern::{Column, Pattern};
use super::supply::Supply;
use crate::packing::heuristics::SimdPath;
use crate::packing::random::Stream;
use crate::packing::solver::simplex::Simplex;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The penalty of the coordinate descent, relative to the mean dual value of an item. With a
/// larger one the dual values move faster, but swing more.
const RELATIVE_PENALTY: f64 = 0.1;
/// An unused column is dropped if its reduced cost is above this, since it is unlikely to be used again.
const LARGEST_REDUCED_COST: f64 = 0.02;

/// With this many rows, the inverse of the simplex method takes 50 MB, and a pivot takes milliseconds.
const MOST_PRECISE_ROWS: usize = 2_500;
/// The time of a pivot grows with the columns. When there are twice this many for each row, the worse half goes.
const COLUMNS_PER_ROW: usize = 6;
const SPARE_COLUMNS: usize = 200;
/// The simplex method pauses after this much work, so that its caller can take turns with other workers.
const SIMPLEX_WORK_PER_STEP: u64 = 2 * MILLISECOND;

pub(crate) struct RestrictedLp {
    /// For each item type, the copies that are to be covered.
    pub(crate) to_cover: Vec<u32>,
    pub(crate) supply: Arc<Supply>,
    /// The dual value of each item type, and then that of each limit of the supply.
    pub(crate) duals: Vec<f64>,
    pub(crate) columns: Vec<Column>,
    /// The state of the last precise solve, for as long as columns have only been added since.
    simplex: Option<Simplex>,
    penalty: f64,
    pub(crate) simd: SimdPath,
}

impl RestrictedLp {
    /// Starts with no column. `duals` is a guess at the dual values.
    pub(crate) fn new(to_cover: Vec<u32>, supply: Supply, duals: Vec<f64>, simd: SimdPath) -> Self {
        let items: usize = to_cover.iter().map(|&copies| copies as usize).sum();
        let mut lp = Self {
            to_cover,
            supply: Arc::new(supply),
            duals,
            columns: Vec::new(),
            simplex: None,
            penalty: 0.0,
            simd,
        };

        // The descent divides by the penalty, so it must not be zero.
        lp.penalty = RELATIVE_PENALTY * (lp.value_of_items() / items as f64).max(1e-6);
        lp
    }

    /// A copy whose next precise solve starts from this one's amounts and dual values.
    pub(crate) fn fork(&self) -> Self {
        self.with_rows(self.to_cover.clone(), self.columns.clone(), self.duals.clone())
    }

    /// The LP of some other item types, which starts from these columns and dual values.
    pub(crate) fn with_rows(&self, to_cover: Vec<u32>, columns: Vec<Column>, duals: Vec<f64>) -> Self {
        Self { to_cover, supply: self.supply.clone(), duals, columns, simplex: None, ..*self }
    }

    /// Replaces the supply. `limit_duals` is a guess at the dual values of its limits.
    pub(crate) fn set_supply(&mut self, supply: Supply, limit_duals: Vec<f64>) {
        self.duals.splice(self.to_cover.len().., limit_duals);
        (self.supply, self.simplex) = (Arc::new(supply), None);
    }

    /// The sum of the dual values of all items to be covered.
    pub(crate) fn value_of_items(&self) -> f64 {
        self.duals.iter().zip(&self.to_cover).map(|(dual, &copies)| dual * f64::from(copies)).sum()
    }

    /// What a pattern must be worth to pay for one bin of a class.
    pub(crate) fn break_even(&self, bin_class: u32) -> f64 {
        let (offer, limit_duals) =
            (&self.supply.offers[bin_class as usize], &self.duals[self.to_cover.len()..]);
        offer.limit_entries.iter().fold(offer.cost, |cost, &(limit, entry)| cost - entry * limit_duals[limit])
    }

    /// Adds the columns whose patterns are new, and returns how many those are.
    pub(crate) fn add(&mut self, mut columns: Vec<Column>) -> usize {
        let known: HashSet<(u32, &Pattern)> =
            self.columns.iter().map(|it| (it.bin_class, &it.pattern)).collect();
        columns.retain(|column| !known.contains(&(column.bin_class, &column.pattern)));
        let added = columns.len();
        self.columns.append(&mut columns);
        added
    }

    /// Replaces the columns that have become useless by new ones, and moves the solution towards the optimum. Returns
    /// how many of the columns were new.
    pub(crate) fn solve_roughly(
        &mut self,
        columns: Vec<Column>,
        stream: &mut Stream,
        budget: &mut WorkBudget,
    ) -> usize {
        self.drop_columns_above(LARGEST_REDUCED_COST);
        let added = self.add(columns);
        self.cover_every_type();

        // Coordinate descent converges faster in a random order than in a fixed one.
        stream.shuffle_within(&mut self.columns, usize::MAX);
        coordinate_descent::descend(
            &mut self.columns,
            &self.to_cover,
            &self.supply,
            &mut self.duals,
            self.penalty,
            budget,
        );
        added
    }

    /// Whether the dual values come from the simplex method.
    pub(crate) fn is_precise(&self) -> bool {
        self.simplex.is_some()
    }

    pub(crate) fn can_solve_precisely(&self) -> bool {
        self.duals.len() <= MOST_PRECISE_ROWS
    }

    /// Works briefly on the LP over the present columns, and says whether its optimum has been reached. If not, the
    /// next call goes on from there.
    pub(crate) fn solve_precisely(&mut self, budget: &mut WorkBudget) -> bool {
        let mut simplex = self.updated_simplex(budget);
        let is_solved = budget.step(SIMPLEX_WORK_PER_STEP, |budget| simplex.solve(budget));
        if is_solved {
            self.duals.copy_from_slice(simplex.duals());
            self.columns
                .iter_mut()
                .enumerate()
                .for_each(|(number, column)| column.amount = simplex.amount(number));
        }
        self.simplex = Some(simplex);
        is_solved
    }

    /// Frees the memory of the simplex method.
    pub(crate) fn suspend(&mut self) {
        self.simplex = None;
    }

    /// Leaves only these copies of each type to be covered, and takes the others out of the patterns.
    pub(crate) fn restrict_to(&mut self, to_cover: impl Iterator<Item = u32>) {
        (self.to_cover, self.simplex) = (to_cover.collect(), None);
        let copies_left = |(item_type, copies): (usize, usize)| copies.min(self.to_cover[item_type] as usize);
        self.columns.retain_mut(|column| {
            if column.entries().all(|entry| copies_left(entry) == entry.1) {
                return true;
            }
            let kept =
                column.entries().flat_map(|entry| std::iter::repeat_n(entry.0 as u32, copies_left(entry)));
            column.pattern = kept.collect();
            !column.pattern.is_empty() && column.amount > 0.0
        });
    }

    /// The simplex method with all present columns. It starts anew if it has none yet, or if there are too many.
    fn updated_simplex(&mut self, budget: &mut WorkBudget) -> Simplex {
        let (enough, known) = (
            COLUMNS_PER_ROW * self.duals.len() + SPARE_COLUMNS,
            self.simplex.as_ref().map(Simplex::column_count),
        );
        if self.columns.len() > 2 * enough && known != Some(self.columns.len()) {
            let mut costs: Vec<f64> = self.columns.iter().map(|it| self.reduced_cost(it)).collect();
            self.drop_columns_above(*costs.select_nth_unstable_by(enough, f64::total_cmp).1);
        }

        let mut simplex = self.simplex.take().unwrap_or_else(|| {
            self.cover_every_type();
            let to_cover: Vec<f64> = self
                .to_cover
                .iter()
                .map(|&copies| f64::from(copies))
                .chain(self.supply.limits.iter().copied())
                .collect();
            let mut simplex = Simplex::new(&to_cover, &self.duals, self.simd);
            let mut used: Vec<usize> =
                (0..self.columns.len()).filter(|&it| self.columns[it].amount > 0.0).collect();
            used.sort_by(|&a, &b| self.columns[b].amount.total_cmp(&self.columns[a].amount));
            simplex.start_from(&used);
            budget.spend(to_cover.len().pow(2) / 2);
            simplex
        });
        for column in &self.columns[simplex.column_count()..] {
            simplex.add_column(self.supply.cost(column), self.supply.entries(column, self.to_cover.len()));
            budget.spend(50);
        }
        simplex
    }

    /// Drops the unused columns whose reduced cost is at least this.
    fn drop_columns_above(&mut self, largest: f64) {
        let mut columns = std::mem::take(&mut self.columns);
        columns.retain(|column| {
            let is_last_resort = self.supply.offers[column.bin_class as usize].is_last_resort;
            column.amount > 0.0 || is_last_resort || self.reduced_cost(column) < largest
        });
        (self.columns, self.simplex) = (columns, None);
    }

    /// Keeps the LP feasible, by giving a bin of its own to any type that is in no pattern.
    fn cover_every_type(&mut self) {
        let mut is_uncovered: Vec<bool> = self.to_cover.iter().map(|&copies| copies > 0).collect();
        for &item_type in self.columns.iter().flat_map(|column| &column.pattern) {
            is_uncovered[item_type as usize] = false;
        }
        let uncovered = (0..).zip(is_uncovered).filter(|&(_, is_uncovered)| is_uncovered);
        self.columns.extend(uncovered.map(|(item_type, _)| Column::unused(vec![item_type])));
    }

    fn reduced_cost(&self, column: &Column) -> f64 {
        let value: f64 = column.pattern.iter().map(|&item_type| self.duals[item_type as usize]).sum();
        self.break_even(column.bin_class) - value
    }
}
