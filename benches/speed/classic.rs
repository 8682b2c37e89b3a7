//! The classic heuristics beside Vectorpack's, in time and in bins.

use std::collections::HashMap;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use vecpack::formats::{ReadOptions, read};
use vecpack::{Algorithm, Packer};

use crate::measure::{Bench, VECPACK, data_path, median};
use crate::processes::vectorpack;

const NAMES: [&str; 15] = [
    "FF",
    "FFD-L2-Avg",
    "FFD-L1-Avg-Dyn",
    "BF-L1-Unit",
    "WF-L1-Unit",
    "BFD-T1-Linf-Expo",
    "WFD-T1-L2-Avg",
    "WFD-T1-L1-Avg-Dyn",
    "BCS-DP1-Avg-Dyn",
    "BCS-DP2-Avg",
    "BCS-TFSum-Unit",
    "WFDm-BS-L1-Unit",
    "WFDm-BS-L1-Avg-Dyn",
    "Pairing-BS-DP1-Avg",
    "Pairing-BS-DP1-Avg-Dyn",
];
/// Vectorpack is stopped after this time, or after twice ours if that is longer.
const PATIENCE: f64 = 20.0;

pub fn against_vectorpack(bench: &Bench) {
    let Some(vectorpack) = vectorpack() else { return };
    let file = bench.instance("class1", 4, 10_000);
    println!("| Heuristic | Ours | Vectorpack | Ratio |\n|:--|--:|--:|--:|");
    for name in NAMES {
        // Short runs take turns several times.
        let (mut ours, mut theirs): (Vec<f64>, Vec<Option<f64>>) = Default::default();
        while ours.len() < 9
            && ours.iter().chain(theirs.iter().flatten()).sum::<f64>() < 2.0
            && !theirs.contains(&None)
        {
            ours.push(bench.run(VECPACK, &format!("pack {file} -a {name} --jobs 1")).1);
            theirs.push(seconds_within(&vectorpack, &bench.path(&file), name, PATIENCE.max(2.0 * ours[0])));
        }

        let (limit, ours) = (PATIENCE.max(2.0 * ours[0]), median(ours));
        let (over, theirs) = theirs
            .into_iter()
            .collect::<Option<Vec<f64>>>()
            .map_or(("over ", limit), |all| ("", median(all)));
        println!("| `{name}` | {ours:.3} s | {over}{theirs:.3} s | {over}{:.1}× |", theirs / ours);
    }
}

/// Returns `None` if Vectorpack had to be stopped.
fn seconds_within(vectorpack: &Path, file: &Path, name: &str, limit: f64) -> Option<f64> {
    let start = Instant::now();
    let mut command = Command::new(vectorpack);
    let mut child =
        command.arg(file).args([name, "--no-shuffle"]).stdout(Stdio::null()).spawn().expect("it starts");
    while child.try_wait().expect("a child").is_none() && start.elapsed().as_secs_f64() < limit {
        std::thread::sleep(Duration::from_micros(200));
    }
    let seconds = start.elapsed().as_secs_f64();
    child.kill().expect("a child");
    let status = child.wait().expect("a child");
    assert!(status.success() || seconds >= limit, "Vectorpack cannot run {name}");
    (seconds < limit).then_some(seconds)
}

/// Every published variant that we have, on shuffled items as in the published runs.
pub fn published_totals(_: &Bench) {
    let table =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(data_path("vectorpack/New_multidim_full.csv"));
    let mut table = table.expect("the published results");
    let names = table.headers().expect("a header").clone();
    let variants: Vec<(&str, Algorithm)> =
        names.iter().filter_map(|name| Some((name, format!("{name}:ties=random").parse().ok()?))).collect();

    let mut totals: Vec<[usize; 2]> = vec![[0; 2]; variants.len()];
    for row in table.deserialize::<HashMap<String, String>>() {
        let row = row.expect("a row");
        let path = data_path(&format!("vectorpack/New/{}.vbp", row["instance_name"]));
        let workload = read(path, &ReadOptions::default()).expect("an instance");
        let mut packer = Packer::new(workload.instance());
        for ((name, algorithm), [ours, theirs]) in variants.iter().zip(&mut totals) {
            *ours += packer.count_bins(algorithm, 1, 0).expect("a packing");
            // A multi-bin search that found nothing has -1.
            *theirs += row[*name].parse().or_else(|_| row["FF"].parse::<usize>()).expect("a number of bins");
        }
    }

    let differences = variants
        .iter()
        .zip(totals)
        .map(|((name, _), [ours, theirs])| (name, 100.0 * (ours as f64 / theirs as f64 - 1.0)));
    let apart: Vec<String> = differences
        .filter(|(_, it)| it.abs() > 0.3)
        .map(|(name, it)| format!("| `{name}` | {it:+.2}% |"))
        .collect();
    println!(
        "{} of {} variants are within 0.3% of their published totals.\n",
        variants.len() - apart.len(),
        variants.len()
    );
    println!("| Heuristic | Difference |\n|:--|--:|\n{}", apart.join("\n"));
}
