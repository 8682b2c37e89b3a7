//! Labels compared two at a time, instance by instance.

use super::{Material, Table};
use crate::analysis::statistics::{SignedRanks, holm};
use crate::error::{Result, bail};

/// Two labels, and on each instance how many bins the first saves, in units of 1 ÷ the analysis's runs.
struct Pair {
    names: [String; 2],
    savings: Vec<i64>,
    second_total: i64,
}

/// Each row's label against each of `against`, or else every two rows.
fn pairs(material: &Material<'_>) -> Result<Vec<Pair>> {
    let (labels, results) = (material.labels(), material.judged()?);
    let chosen = labels.iter().enumerate().flat_map(|(at, &first)| {
        let rivals = if material.against.is_empty() { &labels[at + 1..] } else { &material.against[..] };
        rivals.iter().filter(move |&&second| second != first).map(move |&second| [first, second])
    });
    let pairs = chosen.map(|[first, second]| {
        let both = material
            .selected
            .iter()
            .filter_map(|&at| Some((*results.get(&(at, first))?, *results.get(&(at, second))?)));
        let (savings, seconds): (Vec<i64>, Vec<i64>) =
            both.map(|(first, second)| (second - first, second)).unzip();
        Pair {
            names: [first, second].map(|label| material.label_name(label).to_owned()),
            savings,
            second_total: seconds.iter().sum(),
        }
    });
    let pairs: Vec<Pair> = pairs.filter(|pair| !pair.savings.is_empty()).collect();
    if pairs.is_empty() && material.analysis.hopeless_algorithms.is_empty() {
        bail!("this kind needs two labels to compare");
    }
    Ok(pairs)
}

fn table_of<const N: usize>(
    material: &Material<'_>,
    headings: [&str; N],
    rows: impl Iterator<Item = ([String; 2], [String; N])>,
    note: &str,
) -> Table {
    let mut table = Table::new(&["Algorithm", "Against"], &headings);
    for ([first, second], cells) in rows {
        table.add_row(first, [second].into_iter().chain(cells));
    }
    table.noting(format!("{} {note}", material.judge.explanation()))
}

fn count(savings: &[i64], sign: i64) -> usize {
    savings.iter().filter(|saving| saving.signum() == sign).count()
}

pub(super) fn wins(material: &Material<'_>) -> Result<Table> {
    let rows = pairs(material)?
        .into_iter()
        .map(|pair| (pair.names, [1, 0, -1].map(|sign| count(&pair.savings, sign).to_string())));
    Ok(table_of(material, ["Wins", "Ties", "Losses"], rows, "A win is an instance with fewer bins."))
}

pub(super) fn wilcoxon(material: &Material<'_>) -> Result<Table> {
    let pairs = pairs(material)?;
    let tests: Vec<SignedRanks> = pairs.iter().map(|pair| SignedRanks::of(&pair.savings)).collect();
    let corrected = holm(&tests.iter().map(|test| test.p).collect::<Vec<f64>>());
    let p_text = |p: f64| if p < 0.001 { format!("{p:.2e}") } else { format!("{p:.4}") };
    let rows = pairs.into_iter().zip(tests).zip(corrected).map(|((pair, test), corrected)| {
        let fewer =
            if corrected >= 0.05 { "–" } else { &pair.names[usize::from(test.negative > test.positive)] };
        let cells = [
            test.pairs.to_string(),
            test.statistic().to_string(),
            p_text(test.p),
            p_text(corrected),
            fewer.to_owned(),
        ];
        (pair.names, cells)
    });
    let note = "Two-sided signed-rank tests on the instances that differ, with Holm's correction for all rows. \
                The last column names the one with fewer bins if the corrected p is below 0.05.";
    Ok(table_of(material, ["Differ", "W", "p", "Holm's p", "Better"], rows, note))
}

pub(super) fn effects(material: &Material<'_>) -> Result<Table> {
    let rows = pairs(material)?.into_iter().map(|Pair { names, savings, second_total }| {
        let (saved, instances) = (savings.iter().sum::<i64>() as f64, savings.len() as f64);
        let superiority = (count(&savings, 1) as f64 + count(&savings, 0) as f64 / 2.0) / instances;
        let mean = saved / instances / material.analysis.runs as f64;
        let effects = [
            mean,
            100.0 * saved / second_total.max(1) as f64,
            SignedRanks::of(&savings).rank_biserial(),
            superiority,
        ];
        (names, effects.map(|effect| format!("{effect:.2}")))
    });
    let note = "Bins saved on an average instance and in per cent of all; the rank-biserial correlation, from −1 to 1; \
                and the share of instances won, with ties as half.";
    Ok(table_of(material, ["Bins saved", "% saved", "Rank-biserial", "Share won"], rows, note))
}
