//! Knapsack problems with small capacities, solved for all bins at once by dynamic programming.

use num_integer::Integer;

use super::knapsack::{Verdict, spend};
use super::knapsack_bounds::Choice;

/// A larger table would take more than 16 MB.
const MOST_CELLS: usize = 1 << 21;

/// The most value that each room can hold, if conflicts are ignored. Returns `None` if the table would be too large.
pub(super) fn optima(
    choices: &[Choice<'_>],
    rooms: &[&[u64]],
    steps_left: &mut u64,
) -> Verdict<Option<Vec<u64>>> {
    // No room needs to be larger than all items together.
    let dimensions = 0..rooms[0].len();
    let total = |at: usize| {
        choices.iter().map(|it| it.demands[at].saturating_mul(it.copies)).fold(0, u64::saturating_add)
    };
    let largest: Vec<u64> = dimensions
        .clone()
        .map(|at| rooms.iter().map(|room| room[at]).fold(0, u64::max).min(total(at)))
        .collect();

    // Each dimension counts in the largest unit that divides all demands.
    let unit = |at: usize| choices.iter().fold(0, |unit: u64, choice| unit.gcd(&choice.demands[at])).max(1);
    let units: Vec<u64> = dimensions.clone().map(unit).collect();
    let steps = |amounts: &[u64]| -> Vec<usize> {
        dimensions.clone().map(|at| (amounts[at].min(largest[at]) / units[at]) as usize).collect()
    };
    let lengths: Vec<usize> = steps(&largest).into_iter().map(|last| last + 1).collect();
    let cells = lengths.iter().fold(1, |cells: usize, &length| cells.saturating_mul(length));
    if cells > MOST_CELLS {
        return Ok(None);
    }

    // The copies of a choice are added in bundles of 1, 2, 4 and so on, of which every number of copies can be made.
    let mut table: Vec<u64> = vec![0; cells];
    for choice in choices {
        let (mut copies, mut bundle): (u64, u64) = (choice.copies_within(&largest), 1);
        while copies > 0 {
            bundle = bundle.min(copies);
            spend(steps_left, cells / 8)?;
            let size: Vec<usize> = steps(choice.demands).iter().map(|step| step * bundle as usize).collect();
            add(&mut table, &lengths, &size, (0, position(&size, &lengths)), choice.value * bundle);
            (copies, bundle) = (copies - bundle, 2 * bundle);
        }
    }
    Ok(Some(rooms.iter().map(|room| table[position(&steps(room), &lengths)]).collect()))
}

fn position(coordinates: &[usize], lengths: &[usize]) -> usize {
    coordinates.iter().zip(lengths).fold(0, |position, (coordinate, length)| position * length + coordinate)
}

/// Offers one more item to every cell that has room for it, from the last cell to the first. `outer` is the position
/// in the dimensions before `lengths`, and `distance` is how far back the cell without the item lies.
fn add(table: &mut [u64], lengths: &[usize], size: &[usize], (outer, distance): (usize, usize), value: u64) {
    for position in (outer * lengths[0] + size[0]..(outer + 1) * lengths[0]).rev() {
        if lengths.len() == 1 {
            table[position] = table[position].max(table[position - distance] + value);
        } else {
            add(table, &lengths[1..], &size[1..], (position, distance), value);
        }
    }
}
