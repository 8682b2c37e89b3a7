//! Algorithms compared two at a time, instance by instance.

use crate::error::{Result, bail};
use crate::experiments::analysis::statistics::{SignedRanks, holm};
use crate::experiments::report::exhibit::contenders::{Contender, Field};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::ranked::p_text;
use crate::experiments::report::exhibit::table::{Cell, Table};

/// Two contenders, and on each instance how many bins the first saves, in units of 1 ÷ the analysis's denominator.
struct Pair {
    names: [String; 2],
    savings: Vec<i64>,
    second_total: i64,
}

impl Pair {
    /// The test on the distinct instances, each of which counts with the mean over its copies.
    fn signed_ranks(&self, distinct: &[Vec<usize>]) -> SignedRanks {
        let mean = |copies: &Vec<usize>| {
            copies.iter().map(|&at| self.savings[at]).sum::<i64>() as f64 / copies.len() as f64
        };
        SignedRanks::of(&distinct.iter().map(mean).collect::<Vec<f64>>())
    }
}

struct Comparison<'a> {
    pairs: Vec<Pair>,
    field: Field<'a>,
    explanation: String,
}

impl<'a> Comparison<'a> {
    /// Each row against each of `against`, or else every two rows.
    fn new(input: &'a ExhibitInput<'a>) -> Result<Self> {
        let field = Field::new(input);
        let (rows, against) = (field.contenders(&input.labels()), field.contenders(&input.against));
        let chosen = rows.iter().enumerate().flat_map(|(at, first)| {
            let rivals = if input.against.is_empty() { &rows[at + 1..] } else { &against[..] };
            rivals
                .iter()
                .filter(|second| second.side.name != first.side.name)
                .map(move |second| [first, second])
        });
        let chosen: Vec<[&Contender; 2]> = chosen.collect();
        if chosen.is_empty() {
            bail!(
                "this kind needs two different algorithms to compare; name another under `rows` or `against`"
            );
        }

        let pairs = chosen.iter().map(|&[first, second]| Pair {
            names: [first.side.name.clone(), second.side.name.clone()],
            savings: first.bins.iter().zip(&second.bins).map(|(first, second)| second - first).collect(),
            second_total: second.bins.iter().sum(),
        });
        Ok(Self { pairs: pairs.collect(), explanation: input.explanation_of_sides(), field })
    }

    /// `rows` has the cells of each pair.
    fn table<const N: usize>(
        &self,
        headings: [&str; N],
        rows: impl Iterator<Item = [Cell; N]>,
        note: &str,
    ) -> Table {
        let mut table = Table::new(&["Algorithm", "Against"], &headings);
        for (Pair { names: [first, second], .. }, cells) in self.pairs.iter().zip(rows) {
            table.add_row(first, [Cell::from(second)].into_iter().chain(cells));
        }
        table.noting(format!("{} {note}", self.explanation))
    }
}

fn count(savings: &[i64], sign: i64) -> usize {
    savings.iter().filter(|saving| saving.signum() == sign).count()
}

pub(super) fn wins(input: &ExhibitInput<'_>) -> Result<Table> {
    let comparison = Comparison::new(input)?;
    let rows = comparison.pairs.iter().map(|pair| [1, 0, -1].map(|sign| count(&pair.savings, sign).into()));
    Ok(comparison.table(["Wins", "Ties", "Losses"], rows, "A win is an instance with fewer bins."))
}

pub(super) fn wilcoxon(input: &ExhibitInput<'_>) -> Result<Table> {
    let comparison = Comparison::new(input)?;
    let distinct = comparison.field.distinct(&input.selected);
    let tests: Vec<SignedRanks> = comparison.pairs.iter().map(|pair| pair.signed_ranks(&distinct)).collect();
    let corrected = holm(&tests.iter().map(|test| test.p).collect::<Vec<f64>>());
    let method = method_of(&tests);
    let p_cell = |p: f64| Cell::showing(p_text(p, input), [("", p)]);
    let rows = comparison.pairs.iter().zip(tests).zip(corrected).map(|((pair, test), corrected)| {
        let fewer =
            if corrected >= 0.05 { "–" } else { &pair.names[usize::from(test.negative > test.positive)] };
        [test.pairs.into(), test.statistic().into(), p_cell(test.p), p_cell(corrected), fewer.into()]
    });
    let note = format!(
        "Two-sided signed-rank tests on the instances that differ, with Holm's correction for all rows. {method} \
         The last column names the one with fewer bins if the corrected p is below 0.05."
    );
    let mut table = comparison.table(["Differ", "W", "p", "Holm's p", "Better"], rows, &note);
    table.columns.last_mut().into_iter().for_each(|better| better.is_text = true);
    table.notes.extend(comparison.field.note_on_copies());
    Ok(table)
}

/// Says how the p-values of these tests were found.
fn method_of(tests: &[SignedRanks]) -> String {
    let most = SignedRanks::MOST_EXACT_PAIRS;
    match tests.iter().filter(|test| test.pairs <= most).count() {
        exact if exact == tests.len() => "Each p is exact.".to_owned(),
        0 => "Each p is from the normal approximation.".to_owned(),
        _ => format!(
            "A p is exact if at most {most} instances differ, and otherwise from the normal approximation."
        ),
    }
}

pub(super) fn effects(input: &ExhibitInput<'_>) -> Result<Table> {
    let comparison = Comparison::new(input)?;
    let effects = comparison.pairs.iter().map(|Pair { savings, second_total, .. }| {
        let (saved, instances) = (savings.iter().sum::<i64>() as f64, savings.len() as f64);
        let superiority = (count(savings, 1) as f64 + count(savings, 0) as f64 / 2.0) / instances;
        let mean = saved / instances / input.analysis.denominator as f64;
        [
            mean,
            100.0 * saved / (*second_total).max(1) as f64,
            SignedRanks::of(&savings.iter().map(|&it| it as f64).collect::<Vec<f64>>()).rank_biserial(),
            superiority,
        ]
    });
    let effects: Vec<[f64; 4]> = effects.collect();
    // A small saving must not look like none.
    let savings = effects.iter().flat_map(|row| &row[..2]).map(|&saving| vec![0.0, saving.abs()]);
    let decimals = input.decimals_to_tell_apart(2, savings);
    let rows = effects.iter().map(|row| row.map(|effect| Cell::rounded(effect, decimals)));
    let note = "Bins saved on an average instance and in per cent of all; the rank-biserial correlation, from −1 to 1; \
                and the share of instances won, with ties as half.";
    Ok(comparison.table(["Bins saved", "% saved", "Rank-biserial", "Share won"], rows, note))
}
