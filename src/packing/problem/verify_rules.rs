//! The verifier's checks of bin types and placement rules. Like the others, they share no code with the solver.

use std::collections::HashMap;

use super::fleet::Fleet;
use super::instance::Instance;
use super::packing::{Objective, Packing};
use super::statement::Problem;
use super::verify::{Violation, assignment, verify};

/// Does the same as [`verify`] for any [`Problem`], and checks all its rules too. `bin_types` has the position of each
/// bin's type among those of the problem.
///
/// If the problem has bin types or rules, an item that is not pinned may be in no bin, together with all that it is kept
/// together with. [`Packing::unplaced`] lists those.
///
/// ```
/// use vecpack::{BinType, Instance, Problem, Violation, verify_placement};
///
/// let instance = Instance::new([16], [[6], [6], [3]])?;
/// let price_list = [BinType::new("small", [8]).with_cost(5), BinType::new("large", [16]).with_cost(8)];
/// let problem = Problem::with_bin_types(&instance, price_list)?.keep_apart([0, 1])?;
///
/// assert_eq!(verify_placement(&problem, &[vec![0], vec![1, 2]], &[0, 1])?.cost(), 13);
/// let violation = verify_placement(&problem, &[vec![0, 1, 2]], &[1]).unwrap_err();
/// assert_eq!(violation, Violation::NotApart { first_item: 0, second_item: 1, bin: 0 });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// It returns the first violation that it finds.
pub fn verify_placement(
    problem: &Problem<'_>,
    bins: &[Vec<usize>],
    bin_types: &[usize],
) -> Result<Packing, Violation> {
    let known_types = problem.fleet().map_or(1, |fleet| fleet.bin_types.len());
    if let Some(bin) = (0..bins.len()).find(|&bin| bin_types.get(bin).is_none_or(|&it| it >= known_types)) {
        return Err(Violation::UnknownBinType { bin });
    }
    if bin_types.len() > bins.len() {
        return Err(Violation::EmptyBin { bin: bins.len() });
    }
    let instance = problem.instance();
    let Some(fleet) = problem.fleet() else { return verify(instance, bins) };

    let bin_of = assignment(instance, bins)?;
    check_stock(fleet, bin_types)?;
    for (item, &bin) in bin_of.iter().enumerate() {
        let Some(host) = fleet.rules(item).pin.map(|host| host as usize) else { continue };
        if bin_types.get(bin as usize) != Some(&host) {
            return Err(Violation::NotOnItsHost { item, host });
        }
    }
    for items in fleet.blocks() {
        if let Some(&second_item) = items.iter().find(|&&item| bin_of[item] != bin_of[items[0]]) {
            return Err(Violation::NotTogether { first_item: items[0], second_item });
        }
    }
    for (bin, (items, &bin_type)) in bins.iter().zip(bin_types).enumerate() {
        check_bin(instance, fleet, bin, items, bin_type)?;
    }

    let objective = Objective {
        unplaced: instance.len() - bins.iter().map(Vec::len).sum::<usize>(),
        cost: bin_types.iter().map(|&bin_type| u128::from(fleet.bin_types[bin_type].cost)).sum(),
    };
    Ok(Packing {
        bin_of,
        bins: bins.len(),
        bin_types: bin_types.iter().map(|&it| it as u32).collect(),
        objective,
    })
}

fn check_stock(fleet: &Fleet, bin_types: &[usize]) -> Result<(), Violation> {
    let mut used: Vec<u64> = vec![0; fleet.bin_types.len()];
    bin_types.iter().for_each(|&bin_type| used[bin_type] += 1);
    for (bin_type, used) in used.into_iter().enumerate() {
        if let Some(count) = fleet.bin_types[bin_type].count.filter(|&count| used > count) {
            return Err(Violation::OutOfStock { bin_type, used, count });
        }
    }
    Ok(())
}

fn check_bin(
    instance: &Instance,
    fleet: &Fleet,
    bin: usize,
    items: &[usize],
    bin_type: usize,
) -> Result<(), Violation> {
    let mut first_of_group: HashMap<u32, usize> = HashMap::new();
    for &item in items {
        if !fleet.allows(item, bin_type as u32) {
            return Err(Violation::NotAllowed { item, bin });
        }
        if let Some(first_item) =
            fleet.rules(item).groups.iter().find_map(|&group| first_of_group.insert(group, item))
        {
            return Err(Violation::NotApart { first_item, second_item: item, bin });
        }
    }

    for (dimension, &capacity) in fleet.bin_types[bin_type].capacities.iter().enumerate() {
        let load: u128 = items.iter().map(|&item| u128::from(instance.item(item)[dimension])).sum();
        if load > u128::from(capacity) {
            return Err(Violation::Overload { bin, dimension, load, capacity });
        }
    }
    Ok(())
}
