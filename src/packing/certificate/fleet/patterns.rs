//! Showing that no bin of any class can hold more value than is claimed for it.

use indexmap::IndexMap;

use super::residual::Residual;
use crate::packing::certificate::knapsack::{self, Verdict, spend};
use crate::packing::certificate::knapsack_bounds::Choice;
use crate::packing::certificate::knapsack_table;
use crate::packing::problem::DualValues;

/// A search that takes more steps than this has to wait until tables have been tried.
const STEPS_OF_A_SHORT_SEARCH: u64 = 200_000;

/// What is claimed for one class.
struct Claim<'a> {
    number: usize,
    room: &'a [u64],
    bin_value: u64,
    hints: &'a [u32],
}

pub(super) fn check(
    residual: &Residual<'_>,
    values: &[u32],
    bin_values: &[u32],
    hints: &[Vec<u32>],
    steps_left: &mut u64,
) -> Verdict<()> {
    let (types, classes) = (residual.item_types.len(), residual.classes.len());
    if (values.len(), bin_values.len()) != (types, classes) {
        return Err(format!("there must be values for {types} item types and for {classes} bin classes"));
    }
    spend(steps_left, types * classes)?;

    // The types of a group conflict with each other, and each with itself.
    let choice = |position: usize| {
        let (it, &copies) = residual.item_types.get_index(position).expect("it is one of the types");
        Choice {
            position,
            names: &it.groups,
            value: values[position].into(),
            demands: &it.demands,
            copies: if it.groups.is_empty() { copies } else { 1 },
            conflicts: &it.groups,
        }
    };

    // Classes that admit the same item types can share one table.
    let mut alike: IndexMap<Vec<usize>, Vec<Claim<'_>>> = IndexMap::new();
    for (number, class) in residual.classes.keys().enumerate() {
        let types = residual.item_types.keys().enumerate();
        let admitted = types.filter(|&(position, it)| values[position] > 0 && class.admits(it));
        alike.entry(admitted.map(|(position, _)| position).collect()).or_default().push(Claim {
            number,
            room: &class.room,
            bin_value: bin_values[number].into(),
            hints: hints.get(number).map_or(&[], Vec::as_slice),
        });
    }
    for (admitted, claims) in alike {
        let choices: Vec<Choice<'_>> = admitted.into_iter().map(choice).collect();
        check_alike(&choices, claims, steps_left)?;
    }
    Ok(())
}

/// Each method is quick for some classes, and passes on the claims that it cannot confirm. Only the last one refutes.
fn check_alike(choices: &[Choice<'_>], claims: Vec<Claim<'_>>, steps_left: &mut u64) -> Verdict<()> {
    let mut hard: Vec<Claim<'_>> = Vec::new();
    for claim in beyond_one_table(choices, claims, steps_left)? {
        let mut steps = STEPS_OF_A_SHORT_SEARCH;
        let is_confirmed = search(choices, &claim, &mut steps).is_ok();
        spend(steps_left, (STEPS_OF_A_SHORT_SEARCH - steps) as usize)?;
        hard.extend((!is_confirmed).then_some(claim));
    }

    for claim in beyond_one_table(choices, hard, steps_left)? {
        for claim in beyond_one_table(choices, vec![claim], steps_left)? {
            search(choices, &claim, steps_left)
                .map_err(|flaw| format!("bin class {}: {flaw}", claim.number))?;
        }
    }
    Ok(())
}

/// The claims that one table for all of them does not confirm.
fn beyond_one_table<'a>(
    choices: &[Choice<'_>],
    claims: Vec<Claim<'a>>,
    steps_left: &mut u64,
) -> Verdict<Vec<Claim<'a>>> {
    let rooms: Vec<&[u64]> = claims.iter().map(|claim| claim.room).collect();
    let optima = if rooms.is_empty() { None } else { knapsack_table::optima(choices, &rooms, steps_left)? };
    let Some(optima) = optima else { return Ok(claims) };
    Ok(claims
        .into_iter()
        .zip(optima)
        .filter(|(claim, optimum)| *optimum > claim.bin_value)
        .map(|it| it.0)
        .collect())
}

fn search(choices: &[Choice<'_>], claim: &Claim<'_>, steps_left: &mut u64) -> Verdict<()> {
    let fitting: Vec<Choice<'_>> =
        choices.iter().filter(|choice| choice.copies_within(claim.room) > 0).copied().collect();
    // The search divides by the capacities. Where there is no room, no fitting choice has any demand.
    let capacities: Vec<u64> = claim.room.iter().map(|&room| room.max(1)).collect();
    let duals = DualValues { bin_value: claim.bin_value, values: Vec::new(), hints: claim.hints.to_vec() };
    knapsack::check(fitting, &capacities, &duals, steps_left)
}
