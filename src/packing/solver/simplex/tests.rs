use std::io::Write;
use std::process::{Command, Stdio};

use super::Simplex;
use crate::packing::heuristics::SimdPath;
use crate::packing::random::Stream;
use crate::packing::work::{StopSignal, WorkBudget};

/// A random LP like a pattern LP, in which every column costs 1.
#[derive(serde::Serialize)]
struct CoveringLp {
    to_cover: Vec<f64>,
    columns: Vec<Vec<(usize, f64)>>,
}

struct Optimum {
    amounts: Vec<f64>,
    duals: Vec<f64>,
}

/// Most LPs have amounts of 1, which makes them as degenerate as they can be.
fn random_lp(seed: u64, most_rows: u32) -> CoveringLp {
    let mut stream = Stream::new(seed, &[b"lp"]);
    let (rows, most_copies) = (1 + stream.below(most_rows), [1, 1, 5, 200_000][seed as usize % 4]);
    let to_cover = (0..rows).map(|_| f64::from(1 + stream.below(most_copies))).collect();
    let mut columns: Vec<_> = (0..rows as usize).map(|row| vec![(row, 1.0)]).collect();
    for _ in 0..rows * (1 + stream.below(8)) {
        let mut members: Vec<u32> = (0..2 + stream.below(4)).map(|_| stream.below(rows)).collect();
        members.sort_unstable();
        columns.push(members.chunk_by(u32::eq).map(|same| (same[0] as usize, same.len() as f64)).collect());
    }
    CoveringLp { to_cover, columns }
}

/// Solves it as column generation does: from a poor start, with columns added later, and with many pauses.
fn solved(lp: &CoveringLp, simd: SimdPath, work_per_call: u64) -> Optimum {
    let rows = lp.to_cover.len();
    let mut simplex = Simplex::new(&lp.to_cover, &vec![0.4; rows], simd);
    for (number, batch) in lp.columns.chunks(2 * rows).enumerate() {
        batch.iter().for_each(|column| simplex.add_column(1.0, column.iter().copied()));
        if number == 0 {
            simplex.start_from(&(rows / 2..batch.len()).rev().collect::<Vec<_>>());
        }
        assert!(
            (0..1_000_000).any(|_| simplex.solve(&mut WorkBudget::new(work_per_call, &StopSignal::NEVER)))
        );
    }
    Optimum {
        amounts: (0..lp.columns.len()).map(|it| simplex.amount(it)).collect(),
        duals: simplex.duals().to_vec(),
    }
}

fn dual_objective(lp: &CoveringLp, optimum: &Optimum) -> f64 {
    optimum.duals.iter().zip(&lp.to_cover).map(|(dual, amount)| dual * amount).sum()
}

#[test]
fn its_primal_and_dual_solutions_are_feasible_and_meet() {
    for seed in 0..200 {
        let lp = random_lp(seed, 60);
        let optimum = solved(&lp, SimdPath::best(), 1_000_000);

        let mut covered = vec![0.0; lp.to_cover.len()];
        for (column, amount) in lp.columns.iter().zip(&optimum.amounts) {
            column.iter().for_each(|&(row, copies)| covered[row] += copies * amount);
            assert!(
                column.iter().map(|&(row, copies)| copies * optimum.duals[row]).sum::<f64>() < 1.0 + 1e-8
            );
        }
        assert!(covered.iter().zip(&lp.to_cover).all(|(covered, wanted)| *covered > wanted * (1.0 - 1e-6)));
        assert!(optimum.duals.iter().all(|&dual| dual > -1e-8));
        let ratio = optimum.amounts.iter().sum::<f64>() / dual_objective(&lp, &optimum);
        assert!((ratio - 1.0).abs() < 1e-6, "seed {seed}: {ratio}");
    }
}

#[test]
fn neither_the_cpu_nor_the_pauses_change_a_bit() {
    let lp = random_lp(8, 200);
    let expected = solved(&lp, SimdPath::best(), 1_000_000);
    for path in SimdPath::available() {
        let optimum = solved(&lp, path, 1);
        assert!(optimum.amounts == expected.amounts && optimum.duals == expected.duals, "{path}");
    }
}

#[test]
#[ignore = "needs Python with highspy"]
fn it_agrees_with_highs() {
    let lps: Vec<CoveringLp> = (0..60).map(|seed| random_lp(seed, 500)).collect();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/oracles/highs_optima.py");
    let mut oracle =
        Command::new("python3").arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    oracle.stdin.take().unwrap().write_all(&serde_json::to_vec(&lps).unwrap()).unwrap();
    let optima: Vec<f64> = serde_json::from_slice(&oracle.wait_with_output().unwrap().stdout).unwrap();

    assert_eq!(optima.len(), lps.len());
    for (lp, expected) in lps.iter().zip(optima) {
        let found = dual_objective(lp, &solved(lp, SimdPath::best(), 1_000_000));
        assert!((found / expected - 1.0).abs() < 1e-6, "{found} against {expected}");
    }
}
