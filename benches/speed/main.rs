//! `just bench`: speed and memory as ratios within one run. `docs/performance.md` has the method.
//!
//! Arguments name the parts to run; with none, all run but those that need the benchmark data.

mod classic;
mod clusters;
mod experiments;
mod fleets;
mod formulas;
mod measure;
mod processes;
mod programs;
mod proofs;
mod randomised;
mod reading;
#[path = "../../tests/library/reference.rs"]
mod reference;

use measure::Bench;

type Part = (&'static str, fn(&Bench));

const PARTS: [Part; 12] = [
    ("randomised", randomised::against_reference),
    ("vectorpack", processes::against_vectorpack),
    ("classic", classic::against_vectorpack),
    ("formulas", formulas::against_built_in),
    ("programs", programs::overhead),
    ("scaling", processes::scaling),
    ("shapes", processes::shapes),
    ("copies", proofs::copies),
    ("reading", reading::scaling),
    ("clusters", clusters::scaling),
    ("threads", experiments::threads),
    ("memory", experiments::memory),
];

/// These need `VECPACK_DATA`, and take about an hour together.
const LONG_PARTS: [Part; 7] = [
    ("classic-totals", classic::published_totals),
    ("fleets", fleets::fleets),
    ("gaps", proofs::gaps),
    ("hard28", proofs::hard28),
    ("caprara-toth", proofs::caprara_toth),
    ("held-out", proofs::vectorpack_held_out),
    ("authors", proofs::authors),
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let known = || PARTS.into_iter().chain(LONG_PARTS);
    if let Some(unknown) = wanted.iter().find(|name| known().all(|(known, _)| known != *name)) {
        let names: Vec<&str> = known().map(|(name, _)| name).collect();
        eprintln!("unknown part `{unknown}`; expected some of {}", names.join(", "));
        std::process::exit(2);
    }

    let named = known().filter(|(name, _)| wanted.iter().any(|it| it == name));
    let bench = Bench::new();
    for (name, part) in if wanted.is_empty() { PARTS.to_vec() } else { named.collect() } {
        println!("\n## {name}\n");
        part(&bench);
    }
}
