//! The checker accepts no false proof, whoever wrote it.

use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::{Value, json};
use vecpack::formats::parse_certificate;
use vecpack::generate::Generator;
use vecpack::{Bounds, ErrorKind, Instance, SolveOptions, solve, verify_certificate};

use crate::brute_force::{fitting_subsets, optimum};
use crate::proofs::{as_json, colouring, groetzsch};
use crate::strategies::{instance, seeded};

fn check(instance: &Instance, file: &Value) -> vecpack::Result<()> {
    verify_certificate(instance, &parse_certificate(file.to_string().as_bytes())?)
}

/// Checks a proof as another program would write it, without a checksum.
fn judge(instance: &Instance, lower_bound: usize, proof: &Value) -> vecpack::Result<()> {
    let digest = as_json(&Bounds::certified(instance, 0).1)["instance"].clone();
    let file = json!({"kind": "vecpack certificate", "version": 1, "instance": digest, "lower_bound": lower_bound, "proof": proof});
    check(instance, &file)
}

/// The most that one bin can hold, if the item types in ascending order have these values.
fn most_value(instance: &Instance, types: &[&[u64]], values: &[u32]) -> u64 {
    let value_of = |item: usize| u64::from(values[types.binary_search(&instance.item(item)).unwrap()]);
    let fitting = fitting_subsets(instance).into_iter().enumerate().filter(|&(_, fits)| fits);
    fitting
        .map(|(set, _)| (0..instance.len()).filter(|item| set >> item & 1 == 1).map(value_of).sum())
        .max()
        .unwrap()
}

/// Some instances have so many copies that the checker bounds by prices and remembers rooms.
fn with_or_without_copies() -> impl Strategy<Value = Instance> {
    let repeated = instance(1..=3, 3..=3)
        .prop_map(|few| Instance::new(few.capacities(), few.items().cycle().take(12)).unwrap());
    prop_oneof![instance(1..=4, 1..=11), repeated]
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn the_value_of_a_bin_is_accepted_exactly_if_no_bin_exceeds_it(
        instance in with_or_without_copies(),
        values in vec(prop_oneof![1..20_u32, 1..u32::MAX], 11),
        hints in vec(prop_oneof![0..20_u32, any::<u32>()], 0..5),
    ) {
        let mut types: Vec<&[u64]> = instance.items().collect();
        types.sort_unstable();
        types.dedup();
        let values = &values[..types.len()];
        let most = most_value(&instance, &types, values);

        let proof = |bin_value: u64| json!({"dual_values": {"bin_value": bin_value, "values": values, "hints": hints}});
        prop_assert_eq!(judge(&instance, 1, &proof(most)), Ok(()));
        prop_assert!(judge(&instance, 1, &proof(most - 1)).is_err());
    }

    #[test]
    fn no_witness_proves_more_than_the_optimum(instance in instance(1..=2, 1..=8), parameter in 0..14_u64, items in vec(0..9_usize, 1..5)) {
        let too_many = optimum(&instance) + 1;
        let half = instance.capacities()[0] / 2;
        for threshold in [parameter, (half + parameter).saturating_sub(3)] {
            for kind in ["martello_toth", "carlier_clautiaux_moukrim"] {
                let proof = json!({kind: {"dimension": 0, "threshold": threshold}});
                prop_assert!(judge(&instance, too_many, &proof).is_err(), "{proof}");
            }
        }
        for proof in [json!({"fekete_schepers": {"dimension": 0, "k": parameter}}), json!({"clique": {"items": items}})] {
            prop_assert!(judge(&instance, too_many, &proof).is_err(), "{proof}");
        }
    }
}

#[test]
fn each_flaw_is_named() {
    let instance = Instance::new([10], [[4], [4], [4], [7]]).unwrap();
    let leaf = |values: &[u32]| json!({"leaf": {"bin_value": 2, "values": values}});
    for (bound, proof, flaw) in [
        (3, json!({"volume": {"dimension": 0}}), "claims 3 bins, but proves only 2"),
        (1, json!({"volume": {"dimension": 1}}), "there is no dimension 1"),
        (1, json!({"martello_toth": {"dimension": 0, "threshold": 6}}), "above half of the capacity"),
        (2, json!({"clique": {"items": [0, 1]}}), "items 0 and 1 fit into one bin"),
        (2, json!({"clique": {"items": [3, 3]}}), "item 3 is listed twice"),
        (1, json!({"clique": {"items": [4]}}), "there is no item 4"),
        (
            4,
            json!({"dual_values": {"bin_value": 1, "values": [1, 1]}}),
            "worth 2, which is more than 1: 2 of type 0",
        ),
        (1, json!({"dual_values": {"bin_value": 1, "values": [1]}}), "there are 1 values for 2 item types"),
        (1, json!({"dual_values": {"bin_value": 0, "values": [0, 0]}}), "must be at least 1"),
        (1, json!({"branching": []}), "ends before all its branches have a leaf"),
        (1, json!({"branching": [{"branch": [0, 0]}, leaf(&[0, 2, 2])]}), "ends before all its branches"),
        (1, json!({"branching": [leaf(&[1, 2]), leaf(&[1, 2])]}), "node 1 comes after the end"),
        (
            1,
            json!({"branching": [{"branch": [0, 1]}]}),
            "no bin can hold an item of type 0 and one of type 1",
        ),
        (1, json!({"branching": [{"branch": [0, 2]}]}), "node 0: there is no item type 2"),
        (
            4,
            json!({"branching": [{"branch": [0, 0]}, leaf(&[2, 2, 2]), leaf(&[2, 2])]}),
            "claims 4 bins, but proves only 3",
        ),
    ] {
        let error = judge(&instance, bound, &proof).unwrap_err();
        assert!(
            error.kind() == ErrorKind::FailedCheck && error.to_string().contains(flaw),
            "{proof}: {error}"
        );
    }
}

/// The places of all numbers in a document.
fn numbers_in(value: &Value, pointer: String) -> Vec<String> {
    match value {
        Value::Number(_) => vec![pointer],
        Value::Array(list) => {
            list.iter().zip(0..).flat_map(|(it, at)| numbers_in(it, format!("{pointer}/{at}"))).collect()
        }
        Value::Object(fields) => {
            fields.iter().flat_map(|(key, it)| numbers_in(it, format!("{pointer}/{key}"))).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn a_tree_is_refused_after_any_change_and_for_any_other_instance() {
    let instance = colouring(&groetzsch(), &[0; 11]);
    let file =
        as_json(solve(&instance, SolveOptions::default().certificate(true)).unwrap().certificate().unwrap());
    let (pointers, proof) = (numbers_in(&file, String::new()), &file["proof"]);
    assert!(check(&instance, &file).is_ok() && proof["branching"].is_array() && pointers.len() > 50);

    for pointer in pointers {
        let mut altered = file.clone();
        let number = altered.pointer_mut(&pointer).unwrap();
        *number = (number.as_u64().unwrap() ^ 1).into();
        assert!(check(&instance, &altered).is_err(), "{pointer}");
    }

    // Without any one of its edges, the graph has three colours. The proof must then fail by itself, too.
    for lost in 0..groetzsch().len() {
        let mut edges = groetzsch();
        edges[lost].1 = edges[lost].0;
        let easier = colouring(&edges, &[0; 11]);
        assert_eq!(check(&easier, &file).unwrap_err().to_string(), "the certificate is for another instance");
        assert!(optimum(&easier) == 3 && judge(&easier, 4, proof).is_err());
    }
}

/// If the solver and the checker differed in a number, a copy or a conflict, some leaf would be feasible for only one.
#[test]
fn the_checker_follows_any_branches_on_types_with_copies() {
    let mut pairs_of_one_type = 0;
    for seed in 0..40 {
        let (dimensions, items) = [(1, 12), (2, 14), (2, 200)][seed as usize % 3];
        let instance =
            Generator::uniform(13, 2..=5, dimensions, items).unwrap().generate(seed, "copies").unwrap();
        let certificate = vecpack::probes::certificate_of_random_tree(&instance, 5, seed);
        assert_eq!(verify_certificate(&instance, &certificate), Ok(()), "seed {seed}");

        let file = as_json(&certificate);
        let pairs =
            file["proof"]["branching"].as_array().unwrap().iter().filter_map(|node| node.get("branch"));
        pairs_of_one_type += pairs.filter(|pair| pair[0] == pair[1]).count();
    }
    assert!(pairs_of_one_type > 100);
}
