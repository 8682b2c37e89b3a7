//! An experiment's protocol in words, for the top of its page.

use std::collections::BTreeSet;

use crate::experiments::manifest::{Budget, Configuration, Manifest};
use crate::experiments::outcomes::Outcomes;
use crate::wording::{counted, listed};

/// Stopping takes a moment, so a label counts as over its budget only beyond these.
const TOLERATED_RATIO: f64 = 1.25;
const TOLERATED_SECONDS: f64 = 0.01;

/// Such as `360 instances, 28 configurations, 100 runs of each randomised one, seed 1`.
pub(super) fn protocol(manifest: &Manifest, instances: usize) -> String {
    let mut parts: Vec<String> = vec![
        match manifest.seeds().count() {
            1 => counted(instances, "instance"),
            seeds => format!("{} for each seed", counted(instances / seeds, "instance")),
        },
        counted(manifest.configurations.len(), "configuration"),
    ];
    match manifest.budget {
        Some(Budget::Runs(runs)) => {
            parts.push(format!("a budget of {} for each label", counted(runs, "run")))
        }
        _ if manifest.configurations.iter().any(Configuration::is_randomised) => parts.push(runs(manifest)),
        _ => {}
    }
    if let Some(Budget::Time(time)) = manifest.budget {
        parts.push(format!("a budget of {time:?} for each label and run"));
    }
    parts.push(match manifest.seeds().into_inner() {
        (first, last) if first == last => format!("seed {first}"),
        (first, last) => format!("seeds {first} to {last}"),
    });
    listed(parts) + if manifest.is_seed_given { " (given on the command line)" } else { "" }
}

fn runs(manifest: &Manifest) -> String {
    let (protocol, usual) = (&manifest.protocol, u64::from(manifest.written.runs.get()));
    let own_runs = |label: usize| -> BTreeSet<u64> {
        let randomised = protocol.configurations_of(&[label]).filter(|it| it.is_randomised);
        randomised.map(|it| it.runs).filter(|&runs| runs != usual).collect()
    };

    let labels = 0..protocol.labels.len();
    let exceptions = labels.clone().flat_map(own_runs).collect::<BTreeSet<u64>>().into_iter().map(|runs| {
        let with_these = labels.clone().filter(|&label| own_runs(label).contains(&runs));
        let names: Vec<&str> = with_these.map(|label| protocol.labels[label].name.as_str()).collect();
        let (last, others) = names.split_last().expect("some label has these runs");
        let names =
            if others.is_empty() { (*last).to_owned() } else { format!("{} and {last}", listed(others)) };
        if runs == 1 {
            format!("only one of {names}")
        } else {
            format!("{} of {names}", counted(runs, "run"))
        }
    });
    match exceptions.collect::<Vec<String>>().join("; ") {
        none if none.is_empty() => format!("{} of each randomised one", counted(usual, "run")),
        exceptions => format!("{} of each randomised one (but {exceptions})", counted(usual, "run")),
    }
}

/// What a reader must know before trusting the results of a budget of time.
pub(super) fn clock_warning(manifest: &Manifest, outcomes: &Outcomes) -> Option<String> {
    let Some(Budget::Time(budget)) = manifest.budget else { return None };
    let clock = (!manifest.is_reproducible()).then(|| {
        "This experiment goes by the clock, so it is not reproducible: its results depend on the machine and its load."
            .to_owned()
    });

    // No algorithm is stopped before it has a packing, so a slow one can take more than its share.
    let limit = budget.as_secs_f64() * TOLERATED_RATIO + TOLERATED_SECONDS;
    let overruns = manifest.protocol.labels.iter().enumerate().filter_map(|(position, label)| {
        let seconds = |name: &str| -> f64 {
            manifest
                .protocol
                .specs_of(&[position])
                .filter_map(|spec| outcomes.times.seconds(name, spec))
                .sum()
        };
        let count = outcomes.instances.iter().filter(|facts| seconds(&facts.name) > limit).count();
        (count > 0).then(|| format!("{} overran the budget on {}.", label.name, counted(count, "instance")))
    });
    clock.into_iter().chain(overruns).reduce(|text, more| text + " " + &more)
}
