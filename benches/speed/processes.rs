//! Whole processes: starting, reading the file, packing, verifying and printing.

use std::path::PathBuf;

use crate::measure::{Bench, VECPACK};

fn pack(file: &str, algorithm: &str) -> String {
    format!("pack {file} -a {algorithm} --jobs 1")
}

/// Says so if there is none to measure.
pub fn vectorpack() -> Option<PathBuf> {
    let path = std::env::var_os("VECTORPACK").and_then(|path| std::path::absolute(path).ok());
    if path.is_none() {
        println!("Not measured: set VECTORPACK to the path of a `vectorpack` executable.");
    }
    path
}

pub fn against_vectorpack(bench: &Bench) {
    let Some(vectorpack) = vectorpack() else { return };
    println!("| Ours | Theirs | Items | Our bins | Their bins | Our time | Their time | Ratio |");
    println!("|:--|:--|--:|--:|--:|--:|--:|--:|");
    for (ours, theirs, items) in
        [("ffd", "FFD-L1-Unit", 100_000), ("dotp", "BCS-DP1-Unit", 10_000), ("l2", "BCS-L2Norm-Unit", 10_000)]
    {
        let file = bench.instance("class1", 4, items);
        let (our_arguments, their_arguments) = (pack(&file, ours), format!("{file} {theirs} --no-shuffle"));
        let (our_time, their_time) =
            bench.time_both((VECPACK.as_ref(), &our_arguments), (vectorpack.as_ref(), &their_arguments));
        // Their packing goes through our verifier, so both sides did the same job.
        bench.run(&vectorpack, &format!("{their_arguments} -o theirs.txt"));
        bench.run(VECPACK, &format!("{our_arguments} -o ours.json"));
        let bins = |packing: &str| {
            bench.run(VECPACK, &format!("verify {file} {packing}")).0.split(' ').nth(4).map(str::to_owned)
        };
        let [our_bins, their_bins] =
            ["ours.json", "theirs.txt"].map(|packing| bins(packing).expect("a count of bins"));
        let (milliseconds, ratio) = (1e3 * our_time, their_time / our_time);
        println!(
            "| `{ours}` | `{theirs}` | {items} | {our_bins} | {their_bins} | {milliseconds:.1} ms | {their_time:.2} s | {ratio:.0}× |"
        );
    }
}

pub fn scaling(bench: &Bench) {
    println!("| Algorithm | 100,000 items | 1,000,000 items | Ratio | Peak memory |\n|:--|--:|--:|--:|--:|");
    for algorithm in ["ffd", "dotp", "l2"] {
        let [small, large] =
            [100_000, 1_000_000].map(|items| pack(&bench.instance("class1", 4, items), algorithm));
        let (small_time, large_time) =
            bench.time_both((VECPACK.as_ref(), &small), (VECPACK.as_ref(), &large));
        let memory = bench
            .peak_megabytes(&large)
            .map_or_else(|| "needs GNU time".to_owned(), |peak| format!("{peak:.0} MB"));
        println!(
            "| `{algorithm}` | {small_time:.3} s | {large_time:.2} s | {:.1}× | {memory} |",
            large_time / small_time
        );
    }
}

/// Inputs that are harder or easier for the index than class 1 in four dimensions.
pub fn shapes(bench: &Bench) {
    std::fs::write(bench.path("copies.vbp"), "4\n1000 1000 1000 1000\n1\n130 270 310 220 100000\n")
        .expect("a temporary file");
    let mut files: Vec<(String, String)> = vec![("copies of one item".to_owned(), "copies.vbp".to_owned())];
    for (class, dimensions) in [
        ("class1", 1),
        ("class1", 2),
        ("class1", 6),
        ("class1", 10),
        ("class1", 20),
        ("class2", 4),
        ("class5", 4),
        ("class7", 4),
        ("class10", 4),
    ] {
        files.push((format!("{class}, {dimensions}-D"), bench.instance(class, dimensions, 100_000)));
    }
    println!("| 100,000 items | `ffd` | `dotp` | `l2` |\n|:--|--:|--:|--:|");
    for (name, file) in files {
        let times = ["ffd", "dotp", "l2"]
            .map(|algorithm| format!("{:.3} s", bench.run(VECPACK, &pack(&file, algorithm)).1));
        println!("| {name} | {} |", times.join(" | "));
    }
}
