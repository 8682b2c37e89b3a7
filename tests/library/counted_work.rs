//! An effort limits the work that is counted, whatever the clock says.

use vecpack::Instance;
use vecpack::generate::Generator;
use vecpack::probes::WorkCounter;

const MILLISECOND: u64 = WorkCounter::MILLISECOND;

fn work(spec: &str, instance: &Instance) -> u64 {
    let mut counter = WorkCounter::new(instance, u64::MAX);
    assert!(counter.run(&spec.parse().unwrap()));
    counter.work()
}

/// Five items that each fill two neighbouring dimensions, and tiny ones that crowd the emptiest bin.
fn crowded(tiny: u64) -> Instance {
    const CAPACITY: u64 = 1_000_000_000;
    let large = (0..5)
        .map(|first| (0..5).map(move |at| if (at + 5 - first) % 5 < 2 { CAPACITY } else { 0 }).collect());
    let small = (0..tiny).map(|item| (0..5).map(|at| 1 + (item * (7 + 2 * at)) % 997).collect());
    Instance::new([CAPACITY; 5], large.chain(small).collect::<Vec<Vec<u64>>>()).unwrap()
}

#[test]
fn the_effort_bounds_the_counted_work_of_every_phase() {
    /// A step of column generation or of a proof is finished once it has begun.
    const LAST_STEP: u64 = 60 * MILLISECOND;
    let uniform = |demands, dimensions, items| {
        Generator::uniform(1000, demands, dimensions, items).unwrap().generate(1, "test").unwrap()
    };
    let instances = [
        crowded(3_000),
        crowded(40_000),
        uniform(100..=400, 4, 500),
        uniform(100..=400, 4, 10_000),
        uniform(1..=5, 3, 8_000),
    ];
    for (instance, effort) in instances.iter().flat_map(|instance| [(instance, 1), (instance, 200)]) {
        // The start, the workers and the prover each have the effort.
        let allowed = 3 * effort * MILLISECOND
            + LAST_STEP
            + 3 * WorkCounter::START_WORK_PER_DEMAND * (instance.len() * instance.dimensions()) as u64;
        let spent = work(&format!("search:effort={effort}"), instance);
        assert!(spent <= allowed, "{} items, effort {effort}: {spent} of {allowed}", instance.len());
    }
}

#[test]
fn a_geometric_heuristic_that_runs_out_of_work_gives_up_and_spoils_nothing() {
    let instance = Generator::uniform(1000, 100..=400, 12, 2_000).unwrap().generate(1, "test").unwrap();
    let mut counter = WorkCounter::new(&instance, 10_000);
    assert!(!counter.run(&"dotp".parse().unwrap()));
    assert!((10_000..20_000).contains(&counter.work()) && work("dotp", &instance) > 1_000_000);
    assert!(counter.run(&"quick".parse().unwrap()));
}
