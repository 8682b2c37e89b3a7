//! Problems with bin types and rules: the solver, the verifier and the checker, each held to brute force.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use vecpack::formats::parse_certificate;
use vecpack::generate::Generator;
use vecpack::{
    BinType, ErrorKind, Instance, PackingSource, Problem, SimdPath, Solution, SolveOptions, StopReason,
    Violation, solve, verify_certificate, verify_placement,
};

use crate::fleet_model::{Bins, Case, Item, case};
use crate::proofs::as_json;
use crate::strategies::seeded;

fn bins_of(solution: &Solution) -> Bins {
    solution.packing().bin_types().into_iter().zip(solution.bins()).collect()
}

fn is_accepted(problem: &Problem<'_>, mut certificate: Value) -> bool {
    certificate.as_object_mut().unwrap().remove("checksum");
    parse_certificate(certificate.to_string().as_bytes())
        .is_ok_and(|it| verify_certificate(problem, &it).is_ok())
}

/// Solves one case, and returns the features that it has shown.
fn hold_to_brute_force(case: &Case) -> Result<Vec<&'static str>, TestCaseError> {
    let instance = case.instance();
    let problem = case.problem(&instance);
    let (mut best, mut fewest_bins, mut single_type) = (None, BTreeMap::new(), None);
    case.for_each_placement(&mut |bins, unplaced| {
        best = best.into_iter().chain([(unplaced, case.cost(bins))]).min();
        fewest_bins
            .entry(unplaced)
            .and_modify(|it: &mut usize| *it = bins.len().min(*it))
            .or_insert(bins.len());
        if unplaced == 0 && bins.iter().all(|bin| bin.0 == bins[0].0) {
            single_type = single_type.into_iter().chain([case.cost(bins)]).min();
        }
    });
    let solved = solve(&problem, SolveOptions::default().effort(60).threads(1).certificate(true));
    let Some((unplaced, cost)) = best.filter(|_| !case.has_impossible_block()) else {
        let error = solved.unwrap_err();
        let rule = ["pinned to", "kept together"].into_iter().find(|rule| error.to_string().contains(rule));
        prop_assert!(error.kind() == ErrorKind::BadInput && rule.is_some(), "{error}");
        return Ok(Vec::from_iter(rule));
    };

    let solution = solved.unwrap();
    prop_assert!(case.is_valid(&bins_of(&solution)));
    prop_assert_eq!(
        (solution.unplaced().len(), case.cost(&bins_of(&solution)), solution.cost()),
        (unplaced, cost, cost)
    );
    prop_assert!(solution.unplaced_bound() <= unplaced && solution.cost_bound() <= cost);
    prop_assert!(solution.lower_bound() <= fewest_bins[&unplaced]);
    if let Some((found, optimum)) = solution.single_type().zip(single_type) {
        prop_assert!(found.cost_bound <= optimum && found.cost <= optimum && cost <= found.cost);
    }

    // The certificate proves what the solution says, and nothing that is false.
    let certificate = solution.certificate().unwrap();
    prop_assert_eq!(verify_certificate(&problem, certificate), Ok(()));
    prop_assert_eq!(
        (certificate.cost_bound(), certificate.unplaced_bound()),
        (solution.cost_bound(), solution.unplaced_bound())
    );
    let file = as_json(certificate);
    for (field, too_much) in [("cost_bound", json!(cost as u64 + 1)), ("unplaced_bound", json!(unplaced + 1))]
    {
        let mut altered = file.clone();
        altered["proof"]["fleet"][field] = too_much;
        prop_assert!(!is_accepted(&problem, altered), "{field}");
    }

    let proof = file["proof"].to_string();
    let has_block = |items: &[usize]| items.iter().filter(|&&it| case.items[it].block == Some(0)).count() > 1;
    let features = [
        ("optimal", solution.is_optimal()),
        ("shortage", solution.unplaced_bound() > 0),
        ("pins", case.items.iter().any(|it| it.pin.is_some())),
        ("several groups", case.items.iter().any(|it| it.groups.len() > 1)),
        ("block placed", solution.bins().iter().any(|bin| has_block(bin))),
        ("block left out", has_block(&solution.unplaced())),
        ("saving", solution.single_type().is_some_and(|it| it.cost > cost)),
    ];
    let kinds = ["branch", "prices", "patterns", "identical_bins"]
        .map(|kind| (kind, proof.contains(&format!("\"{kind}\""))));
    Ok(features.into_iter().chain(kinds).filter(|it| it.1).map(|it| it.0).collect())
}

#[test]
fn small_fleets_end_with_the_optimum_and_with_bounds_that_are_proved() {
    let counts = RefCell::new(BTreeMap::new());
    let check = |case: Case| {
        hold_to_brute_force(&case)?
            .into_iter()
            .for_each(|it| *counts.borrow_mut().entry(it).or_insert(0) += 1);
        Ok(())
    };
    TestRunner::new(seeded(1500)).run(&case(), check).unwrap();

    let counts = counts.into_inner();
    for feature in [
        "pinned to",
        "kept together",
        "several groups",
        "block placed",
        "block left out",
        "shortage",
        "pins",
        "saving",
        "branch",
        "prices",
        "patterns",
        "identical_bins",
    ] {
        assert!(counts.get(feature).is_some_and(|&count| count >= 10), "{feature} in {counts:?}");
    }
    assert!(counts["optimal"] >= 1350, "{counts:?}");
}

/// Every number in a JSON value, by its pointer.
fn numbers_in(value: &Value, pointer: String, found: &mut Vec<String>) {
    match value {
        Value::Number(_) => found.push(pointer),
        Value::Array(all) => {
            all.iter().enumerate().for_each(|(at, it)| numbers_in(it, format!("{pointer}/{at}"), found))
        }
        Value::Object(all) => {
            all.iter().for_each(|(key, it)| numbers_in(it, format!("{pointer}/{key}"), found))
        }
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_verifier_accepts_exactly_the_placements_that_keep_every_rule(
        case in case(),
        places in vec(0..4_usize, 7),
        types in vec(0..12_usize, 3),
    ) {
        let members = |bin: usize| (0..case.items.len()).filter(|&item| places[item] == bin).collect::<Vec<_>>();
        let bins: Bins = (0..3).map(|bin| (types[bin] % case.bin_types.len(), members(bin))).filter(|it| !it.1.is_empty()).collect();
        let (bin_types, contents): (Vec<_>, Vec<_>) = bins.iter().cloned().unzip();
        let verdict = verify_placement(&case.problem(&case.instance()), &contents, &bin_types);
        prop_assert_eq!(verdict.map(|it| it.cost()).ok(), case.is_valid(&bins).then(|| case.cost(&bins)));
    }

    #[test]
    fn no_change_to_a_proof_makes_the_checker_accept_a_false_cost(
        case in case(),
        changes in vec((any::<prop::sample::Index>(), prop_oneof![0..4_u32, any::<u32>()]), 20),
    ) {
        let instance = case.instance();
        let problem = case.problem(&instance);
        let Ok(solution) = solve(&problem, SolveOptions::default().effort(20).threads(1).certificate(true)) else { return Ok(()) };
        let mut file = as_json(solution.certificate().unwrap());
        file["proof"]["fleet"]["cost_bound"] = json!(solution.cost() as u64 + 1);
        let mut pointers: Vec<String> = Vec::new();
        numbers_in(&file["proof"]["fleet"]["tree"], "/proof/fleet/tree".to_owned(), &mut pointers);
        for (index, number) in changes.into_iter().filter(|_| !pointers.is_empty()) {
            let mut altered = file.clone();
            *altered.pointer_mut(index.get::<String>(&pointers)).unwrap() = json!(number);
            prop_assert!(!is_accepted(&problem, altered));
        }
    }
}

#[test]
fn the_verifier_names_each_rule_that_is_broken() {
    let instance = Instance::new([10], [[4], [4], [3], [2]]).unwrap();
    let bin_types = [BinType::new("host", [10]).with_count(1), BinType::new("small", [6]).with_cost(3)];
    let problem = Problem::with_bin_types(&instance, bin_types).unwrap();
    let problem = problem.keep_apart([0, 1]).unwrap().pin(2, 0).unwrap().allow_only(3, [1]).unwrap();
    let verdict = |bins: &[&[usize]], types: &[usize]| {
        verify_placement(&problem, &bins.iter().map(|it| it.to_vec()).collect::<Vec<_>>(), types)
    };

    assert_eq!(verdict(&[&[0, 2], &[1, 3]], &[0, 1]).unwrap().cost(), 4);
    assert_eq!(verdict(&[&[0, 2]], &[0]).unwrap().unplaced(), [1, 3]);
    for (verdict, violation) in [
        (verdict(&[&[0, 2], &[1, 3]], &[0, 2]), Violation::UnknownBinType { bin: 1 }),
        (verdict(&[&[0, 2], &[1, 3]], &[0]), Violation::UnknownBinType { bin: 1 }),
        (
            verdict(&[&[0, 2], &[1], &[3]], &[0, 0, 1]),
            Violation::OutOfStock { bin_type: 0, used: 2, count: 1 },
        ),
        (verdict(&[&[0], &[1, 3], &[2]], &[0, 1, 1]), Violation::NotOnItsHost { item: 2, host: 0 }),
        (verdict(&[&[0], &[1, 3]], &[0, 1]), Violation::NotOnItsHost { item: 2, host: 0 }),
        (verdict(&[&[0, 2, 3], &[1]], &[0, 1]), Violation::NotAllowed { item: 3, bin: 0 }),
        (
            verdict(&[&[2], &[0, 1], &[3]], &[0, 1, 1]),
            Violation::NotApart { first_item: 0, second_item: 1, bin: 1 },
        ),
    ] {
        assert_eq!(verdict, Err(violation));
    }
    let linked = Problem::new(&instance)
        .keep_apart([0, 1])
        .and_then(|it| it.keep_apart([1, 2])?.keep_together([0, 3]));
    let verdict =
        |bins: &[Vec<usize>]| verify_placement(linked.as_ref().unwrap(), bins, &vec![0; bins.len()]);
    assert_eq!(verdict(&[vec![0, 2, 3], vec![1]]).unwrap().cost(), 2);
    assert_eq!(
        verdict(&[vec![0, 3], vec![1, 2]]),
        Err(Violation::NotApart { first_item: 1, second_item: 2, bin: 1 })
    );
    for bins in [vec![vec![0, 2], vec![1, 3]], vec![vec![0, 2], vec![1]]] {
        assert_eq!(verdict(&bins), Err(Violation::NotTogether { first_item: 0, second_item: 3 }));
    }

    let loose = Problem::with_bin_types(&instance, [BinType::new("large", [10]), BinType::new("small", [6])])
        .unwrap();
    let overload = Violation::Overload { bin: 0, dimension: 0, load: 8, capacity: 6 };
    assert_eq!(verify_placement(&loose, &[vec![0, 1]], &[1]), Err(overload));
}

/// Some hundred items with all kinds of rules, on scarce hosts and a price list.
fn medium_case(capacity: u64, with_rules: bool) -> Case {
    let drawn = Generator::uniform(capacity, 1..=capacity / 3, 2, 200).unwrap().generate(3, "fleet").unwrap();
    let item = |(position, demands): (usize, &[u64])| Item {
        demands: demands.to_vec(),
        pin: (with_rules && position < 4).then_some(position),
        groups: (with_rules && position % 5 == 0).then_some(position as u32 / 50).into_iter().collect(),
        block: None,
        allowed: (with_rules && position % 17 == 16).then(|| vec![6, 7]),
    };
    let bin_type = |number: u64| {
        let capacities = [capacity * (2 + number % 3) / 3, capacity * (2 + number % 4) / 3];
        let bin_type = BinType::new(format!("type{number}"), capacities)
            .with_cost(70 * (2 + number % 3) + 41 * (2 + number % 4) + number);
        if number < 6 { bin_type.with_count(1 + number / 4 * 5) } else { bin_type }
    };
    Case { items: drawn.items().enumerate().map(item).collect(), bin_types: (0..10).map(bin_type).collect() }
}

#[test]
fn a_fleet_gives_the_same_bytes_on_any_threads_and_any_cpu() {
    let mut lines = String::new();
    for case in [medium_case(30, false), medium_case(30_000, false), medium_case(300, true)] {
        let instance = case.instance();
        let problem = case.problem(&instance);
        let options = || SolveOptions::default().effort(150).runs(2).certificate(true);
        let solution = solve(&problem, options().threads(1)).unwrap();
        let portable: SimdPath = "portable".parse().unwrap();
        assert_eq!(
            solution,
            solve(&problem, options().threads(5).simd(portable).on_progress(|_| {})).unwrap()
        );

        assert!(case.is_valid(&bins_of(&solution)) && solution.unplaced().is_empty());
        verify_certificate(&problem, solution.certificate().unwrap()).unwrap();
        let hash = Sha256::digest(format!("{:?}", bins_of(&solution)));
        lines += &format!("cost {}, bound {}, {hash:.16x}\n", solution.cost(), solution.cost_bound());
    }
    insta::assert_snapshot!(lines);
}

#[test]
fn one_bin_type_gives_what_identical_bins_do() {
    let instance = Generator::uniform(1000, 100..=400, 3, 120).unwrap().generate(1, "one").unwrap();
    let options = || SolveOptions::default().effort(100).certificate(true);
    let identical = solve(&instance, options()).unwrap();
    let problem = Problem::with_bin_types(&instance, [BinType::new("only", [1000; 3]).with_cost(7)]).unwrap();
    let solution = solve(&problem, options()).unwrap();
    assert_eq!((solution.cost(), solution.cost_bound()), (7 * identical.cost(), 7 * identical.cost_bound()));
    verify_certificate(&problem, solution.certificate().unwrap()).unwrap();
    assert!(verify_certificate(&instance, solution.certificate().unwrap()).is_err());
    assert!(verify_certificate(&problem, identical.certificate().unwrap()).is_err());
}

#[test]
fn a_fleet_has_a_valid_packing_without_any_time_and_keeps_a_good_warm_start() {
    let case = medium_case(300, true);
    let instance = case.instance();
    let problem = case.problem(&instance);
    let hurried =
        solve(&problem, SolveOptions::default().time_limit(Duration::ZERO).certificate(true)).unwrap();
    assert!(case.is_valid(&bins_of(&hurried)) && hurried.unplaced().is_empty());
    assert_eq!(hurried.stop_reason(), StopReason::TimeLimit);
    verify_certificate(&problem, hurried.certificate().unwrap()).unwrap();

    let good = solve(&problem, SolveOptions::default().effort(200)).unwrap();
    let again = solve(&problem, SolveOptions::default().effort(1).warm_start(good.packing())).unwrap();
    assert!(good.cost() < hurried.cost());
    assert_eq!((again.packing(), again.source()), (good.packing(), PackingSource::WarmStart));
}

#[test]
fn what_a_problem_cannot_mean_is_refused() {
    let instance = Instance::new([10], [[4], [4], [3]]).unwrap();
    let two_types = || {
        Problem::with_bin_types(&instance, [BinType::new("a", [7]).with_count(1), BinType::new("b", [9])])
            .unwrap()
    };
    let solved = |problem: vecpack::Result<Problem<'_>>| solve(problem?, SolveOptions::default()).map(|_| ());
    for (result, cause) in [
        (solved(Problem::with_bin_types(&instance, [])), "there is no bin type"),
        (
            solved(Problem::with_bin_types(&instance, [BinType::new("a", [1, 2])])),
            "has 2 capacities for 1 dimensions",
        ),
        (solved(two_types().pin(3, 0)), "there is no item 3"),
        (solved(two_types().allow_only(0, [2])), "there is no bin type 2"),
        (solved(two_types().keep_together([0, 3])), "there is no item 3"),
        (
            solved(
                two_types().keep_apart([0, 2]).and_then(|it| it.keep_together([0, 1])?.keep_together([1, 2])),
            ),
            "item 0 and item 2 are kept together, but must be kept apart",
        ),
        (
            solved(two_types().keep_together([0, 2]).and_then(|it| it.pin(0, 0)?.pin(2, 1))),
            "item 0 and item 2 are kept together, but are pinned to `a` and to `b`",
        ),
        (
            solved(
                two_types().keep_together([0, 2]).and_then(|it| it.allow_only(0, [0])?.allow_only(2, [1])),
            ),
            "item 0 and item 2 are kept together, but no bin type is allowed for them all",
        ),
        (
            solved(two_types().keep_together([0, 2]).and_then(|it| it.pin(0, 0)?.allow_only(2, [1]))),
            "item 2 is pinned to `a` (item 2 is kept together with item 0), which is not among",
        ),
        (solved(two_types().pin(0, 1)), "item 0 is pinned to `b`, but that type has any number of bins"),
        (
            solved(two_types().pin(0, 0).and_then(|it| it.pin(1, 0))),
            "item 0 and item 1 are pinned to `a`, which has 7",
        ),
        (
            solve(two_types(), SolveOptions::default().algorithm("ffd".parse().unwrap())).map(|_| ()),
            "knows only identical bins",
        ),
    ] {
        assert!(result.as_ref().is_err_and(|error| error.to_string().contains(cause)), "{cause}: {result:?}");
    }
}

/// A great many small items in a few sizes, of which a large bin holds hundreds.
fn many_small_items() -> Instance {
    let types = [
        ([1, 3], 2_000),
        ([1, 7], 40_000),
        ([2, 14], 12_000),
        ([4, 28], 6_000),
        ([8, 56], 5_000),
        ([8, 224], 400),
        ([16, 448], 9),
    ];
    Instance::new(
        [16, 448],
        types.into_iter().flat_map(|(demands, copies)| std::iter::repeat_n(demands, copies)),
    )
    .unwrap()
}

#[test]
fn very_long_patterns_leave_no_wide_gap() {
    let items = many_small_items();
    let identical = Instance::new([448, 3584], items.items()).unwrap();
    assert!(solve(&identical, SolveOptions::default()).unwrap().gap() <= 2);

    let bin_type = |number: u64| {
        let (cores, memory) =
            (16 * (1 + number % 12), 16 * (1 + number % 12) * [5, 8, 16, 33][number as usize / 12]);
        BinType::new("type", [cores, memory])
            .with_cost((300 * cores + 10 * memory) * (1_000 + number * 7 % 31))
    };
    let problem = Problem::with_bin_types(&items, (0..48).map(bin_type).collect::<Vec<_>>()).unwrap();
    let solution = solve(&problem, SolveOptions::default().effort(500).certificate(true)).unwrap();
    assert!(
        1_000 * (solution.cost() - solution.cost_bound()) <= solution.cost_bound(),
        "{} and {}",
        solution.cost(),
        solution.cost_bound()
    );
    verify_certificate(&problem, solution.certificate().unwrap()).unwrap();
}

#[test]
fn bins_are_filled_although_rules_bar_most_types_from_each() {
    // Each of ten pools has about 300 services, whose 4 replicas are kept apart. A bin holds 100 of them.
    let instance = Instance::new([100], vec![[1]; 12_000]).unwrap();
    let pools = Vec::from_iter((0..10).map(|_| BinType::new("pool", [100])));
    let mut problem = Problem::with_bin_types(&instance, pools).unwrap();
    for service in 0..3_000 {
        problem = problem.keep_apart(4 * service..4 * service + 4).unwrap();
        for item in 4 * service..4 * service + 4 {
            problem = problem.allow_only(item, [service * 7 / 13 % 10]).unwrap();
        }
    }
    let solution = solve(&problem, SolveOptions::default().effort(1)).unwrap();
    assert!(solution.bin_count() <= 150, "{}", solution.bin_count());
}

#[test]
fn groups_that_need_most_bins_of_their_pool_are_not_left_for_last() {
    // Each of ten pools has 50 hosts, which are 70% full, and services of up to 40 replicas that are kept apart.
    let services = (0..650).map(|it: usize| (1 + it as u64 * 7 % 12, 13 + it * 11 % 28, it / 65));
    let items = services.clone().flat_map(|(size, replicas, _)| vec![[size]; replicas]);
    let instance = Instance::new([320], items).unwrap();
    let pools = Vec::from_iter((0..10).map(|_| BinType::new("pool", [320]).with_count(50)));
    let (mut problem, mut first) = (Problem::with_bin_types(&instance, pools).unwrap(), 0);
    for (_, replicas, pool) in services {
        problem = problem.keep_apart(first..first + replicas).unwrap();
        problem = (first..first + replicas)
            .fold(problem, |problem, item| problem.allow_only(item, [pool]).unwrap());
        first += replicas;
    }
    assert_eq!(solve(&problem, SolveOptions::default().effort(1)).unwrap().unplaced().len(), 0);
}
