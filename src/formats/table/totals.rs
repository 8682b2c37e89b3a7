//! Deciding which rows are totals, by their labels and by the sums of the rows above or below them.
//!
//! A row that may be a total is a candidate. The candidates are boundaries that divide the table into stretches.
//! A candidate is confirmed if it equals the sum of the items between itself and another boundary, which covers
//! subtotals at any depth. Sums are floating-point numbers, because totals are often rounded anyway.

use super::labels::TotalLabel;

/// How far a total that is labelled as one may be off, because its parts were rounded.
const LOOSE: f64 = 0.02;
/// The same for a row with a less certain label, or none.
const STRICT: f64 = 0.001;
/// Each round can see one more level of totals above an item that was taken for a candidate.
const ROUNDS: usize = 4;

/// The sums of some rows, in two ways: each row once, and each times its count.
#[derive(Clone)]
pub(super) struct Sums {
    items: [u64; 2],
    pub(super) demands: Vec<[f64; 2]>,
}

/// A number in a candidate, and what its last digit is worth.
#[derive(Clone, Copy)]
pub(super) struct Stated {
    pub(super) value: f64,
    pub(super) step: f64,
}

pub(super) struct PossibleTotal {
    pub(super) label: TotalLabel,
    /// Whether the label is written like a heading, and not like the name of a service.
    pub(super) is_capitalised: bool,
    /// The items above it.
    pub(super) above: Sums,
    pub(super) stated: Vec<Option<Stated>>,
    pub(super) copies: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RowKind {
    Total,
    /// It equals a sum, but an item might by chance.
    Perhaps,
    Item,
}

impl Sums {
    pub(super) fn new(dimensions: usize) -> Self {
        Self { items: [0; 2], demands: vec![[0.0; 2]; dimensions] }
    }

    pub(super) fn rows(&self) -> u64 {
        self.items[0]
    }

    #[inline]
    pub(super) fn add(&mut self, demands: &[f64], copies: u64) {
        self.items = [self.items[0] + 1, self.items[1].saturating_add(copies)];
        // This runs three times for each row, and setting up a `zip` would cost more than the loop.
        for (dimension, [once, counted]) in self.demands.iter_mut().enumerate() {
            let demand = demands[dimension];
            (*once, *counted) = (*once + demand, *counted + demand * copies as f64);
        }
    }

    pub(super) fn clear(&mut self) {
        self.items = [0; 2];
        self.demands.fill([0.0; 2]);
    }

    fn plus(&self, other: &Self) -> Self {
        let demands = self.demands.iter().zip(&other.demands).map(|(a, b)| [a[0] + b[0], a[1] + b[1]]);
        Self {
            items: [0, 1].map(|way| self.items[way].saturating_add(other.items[way])),
            demands: demands.collect(),
        }
    }
}

impl PossibleTotal {
    fn values(&self) -> Vec<f64> {
        self.stated.iter().map(|stated| stated.map_or(0.0, |it| it.value)).collect()
    }

    fn is_blank_or_zero(&self) -> bool {
        self.stated.iter().flatten().all(|stated| stated.value == 0.0)
    }

    /// How far a sum may lie from what is stated: less than its last digit, or else a small share.
    fn tolerance(&self, stated: Stated) -> f64 {
        let (share, most_by_rounding) =
            if self.label == TotalLabel::Total { (LOOSE, 0.25) } else { (STRICT, 0.05) };
        (share * stated.value).max((0.999 * stated.step).min(most_by_rounding * stated.value)) + 1e-9
    }

    /// The most items that it is the sum of. `before` are the boundaries up to itself, and `after` those from there on.
    fn items_covered(&self, before: &[Sums], after: &[Sums]) -> Option<u64> {
        let (top, bottom) = (before.last()?, after.first()?);
        let covered = |way: usize| {
            // Whether every stated number lies on one side of the sum between two boundaries, or near it.
            let all = |from: &Sums, to: &Sums, side: f64| {
                let sums = from.demands.iter().zip(&to.demands).map(|(from, to)| to[way] - from[way]);
                let mut pairs =
                    self.stated.iter().zip(sums).filter_map(|(stated, sum)| Some(((*stated)?, sum)));
                pairs.all(|(stated, sum)| side * (stated.value - sum) <= self.tolerance(stated))
            };
            let reaches = |from: &Sums, to: &Sums| to.rows() > from.rows() && all(from, to, 1.0);
            // Sums only grow with the stretch, so the shortest that reaches the candidate is the one to try.
            let upwards =
                before[..before.partition_point(|from| reaches(from, top))].last().map(|from| (from, top));
            let downwards =
                after.get(after.partition_point(|to| !reaches(bottom, to))).map(|to| (bottom, to));
            let stretches = upwards.into_iter().chain(downwards).filter(|(from, to)| all(from, to, -1.0));
            stretches.map(|(from, to)| to.items[way] - from.items[way]).max()
        };
        covered(0).max(covered(1))
    }

    fn is_average_of(&self, all: &Sums) -> bool {
        let is_mean = |way: usize| {
            let means = all.demands.iter().map(|sums| sums[way] / all.items[way] as f64);
            let mut pairs =
                self.stated.iter().zip(means).filter_map(|(stated, mean)| Some(((*stated)?, mean)));
            pairs.all(|(stated, mean)| (stated.value - mean).abs() <= self.tolerance(stated))
        };
        self.above.rows() == all.rows() && all.rows() > 1 && self.is_capitalised && (is_mean(0) || is_mean(1))
    }
}

/// `all` are the sums of the rows that are no candidates.
pub(super) fn judge(candidates: &[PossibleTotal], all: &Sums) -> Vec<RowKind> {
    let covered = coverage(candidates, all);
    let matched =
        || candidates.iter().zip(&covered).filter_map(|(candidate, covered)| Some((candidate, (*covered)?)));
    let is_at_an_end = |candidate: &PossibleTotal| [0, all.rows()].contains(&candidate.above.rows());
    // One row equals another all the time, so that says something only in a table that has other totals.
    let has_totals = candidates.iter().any(|candidate| candidate.label == TotalLabel::Certain)
        || matched().any(|(candidate, items)| {
            !matches!(candidate.label, TotalLabel::Blank | TotalLabel::Faint) && items > 1
        });
    // Rows without a name are totals if every item has one, and they sum up the table to its end.
    let blanks =
        || candidates.iter().zip(&covered).filter(|(candidate, _)| candidate.label == TotalLabel::Blank);
    let are_blanks_totals = blanks().all(|(_, covered)| covered.is_some())
        && matched().any(|(_, items)| items > 1)
        && matched().any(|(candidate, _)| is_at_an_end(candidate));

    let verdict = |(candidate, covered): (&PossibleTotal, &Option<u64>)| {
        let is_total = match (candidate.label, *covered) {
            (TotalLabel::Certain, _) => true,
            (TotalLabel::Average, _) => candidate.is_average_of(all),
            // Formulas that were never calculated leave nothing, or zeros.
            (TotalLabel::Total, None) => candidate.is_blank_or_zero() && candidate.is_capitalised,
            (TotalLabel::Faint, _) | (_, None) => false,
            (TotalLabel::Blank, Some(_)) => are_blanks_totals,
            (TotalLabel::Total, Some(1)) => has_totals || (all.rows() == 1 && candidate.is_capitalised),
            (TotalLabel::Phrase, Some(1)) => has_totals,
            (_, Some(_)) => true,
        };
        let is_doubtful = match candidate.label {
            TotalLabel::Blank => *covered > Some(1),
            TotalLabel::Faint | TotalLabel::Average => {
                *covered > Some(1) || (candidate.is_capitalised && candidate.above.rows() == all.rows())
            }
            _ => true,
        };
        match (is_total, is_doubtful) {
            (true, _) => RowKind::Total,
            (false, true) => RowKind::Perhaps,
            (false, false) => RowKind::Item,
        }
    };
    candidates.iter().zip(&covered).map(verdict).collect()
}

/// For each candidate, the number of items that it is the sum of.
fn coverage(candidates: &[PossibleTotal], all: &Sums) -> Vec<Option<u64>> {
    let mut covered: Vec<Option<u64>> = vec![None; candidates.len()];
    for round in 0..ROUNDS {
        // After the first round, a candidate that did not hold counts as an item.
        let mut extra = Sums::new(all.demands.len());
        let mut boundaries: Vec<Sums> = vec![extra.clone()];
        for (candidate, covered) in candidates.iter().zip(&covered) {
            boundaries.push(candidate.above.plus(&extra));
            let is_item = match candidate.label {
                TotalLabel::Certain => false,
                TotalLabel::Faint => true,
                _ => covered.is_none(),
            };
            if round > 0 && is_item {
                extra.add(&candidate.values(), candidate.copies);
            }
            boundaries.push(candidate.above.plus(&extra));
        }
        boundaries.push(all.plus(&extra));

        for (at, candidate) in candidates.iter().enumerate() {
            // Items that share a phrase such as `Total Rewards` must not be taken for each other's sums.
            let may_try = candidate.label != TotalLabel::Average
                && (round == 0 || candidate.label != TotalLabel::Phrase);
            if covered[at].is_none() && may_try && candidate.stated.iter().any(Option::is_some) {
                let (before, after) = boundaries.split_at(2 * at + 2);
                covered[at] = candidate.items_covered(before, after);
            }
        }
        if covered.iter().all(Option::is_some) {
            break;
        }
    }
    covered
}
