//! Establishing what the items are worth, and that no bin can hold more than is claimed for its class.

use super::patterns;
use super::residual::Residual;
use crate::packing::certificate::identical_bins;
use crate::packing::certificate::knapsack::{Verdict, spend};
use crate::packing::problem::{Instance, Proof, Valuation};

/// Prices have this many binary places, because one unit may be 2⁻⁶³ of a capacity. All values are on this scale.
pub(super) const FRACTION_BITS: u32 = 64;

/// The bins of any packing are together worth at least `needed`.
pub(super) struct Requirement {
    pub(super) bin_values: Vec<u128>,
    pub(super) needed: u128,
}

/// The requirement on the packings that leave out at most `unplaced` items.
pub(super) fn requirement(
    residual: &Residual<'_>,
    valuation: &Valuation,
    unplaced: usize,
    steps_left: &mut u64,
) -> Verdict<Requirement> {
    spend(
        steps_left,
        (residual.item_types.len() + 30 * residual.classes.len()) * residual.instance.dimensions(),
    )?;
    let scaled = |values: &[u32]| values.iter().map(|&value| u128::from(value) << FRACTION_BITS).collect();
    let (values, bin_values): (Vec<u128>, Vec<u128>) = match valuation {
        Valuation::Prices { prices, group } => by_prices(residual, prices, *group)?,
        Valuation::Patterns { values, bin_values, hints } => {
            patterns::check(residual, values, bin_values, hints, steps_left)?;
            (scaled(values), scaled(bin_values))
        }
        Valuation::IdenticalBins { capacities, bins, proof } => {
            check_identical_bins(residual, capacities, *bins, proof, steps_left)?;
            // Each item that is left out could have a bin of its own.
            let needed = (*bins as u128).saturating_sub(unplaced as u128);
            return Ok(Requirement { bin_values: vec![1; residual.classes.len()], needed });
        }
    };

    // At worst, the items that are left out are the most valuable ones. The members of a block share its value.
    let types = values.into_iter().zip(&residual.item_types);
    let mut items: Vec<(u128, u64)> =
        types.map(|(value, (it, copies))| (value / u128::from(it.members), copies * it.members)).collect();
    items.sort_unstable();
    let (mut needed, mut excused): (u128, u64) = (0, unplaced as u64);
    for (value, copies) in items.into_iter().rev() {
        needed += value * u128::from(copies.saturating_sub(excused));
        excused = excused.saturating_sub(copies);
    }
    Ok(Requirement { bin_values, needed })
}

/// No bin can hold more of a resource than it has, so this needs no search.
fn by_prices(
    residual: &Residual<'_>,
    prices: &[u32],
    group: Option<[u32; 2]>,
) -> Verdict<(Vec<u128>, Vec<u128>)> {
    let capacities = residual.instance.capacities();
    if prices.len() != capacities.len() {
        return Err(format!("there are {} prices for {} dimensions", prices.len(), capacities.len()));
    }
    let per_unit =
        |(&price, &capacity): (&u32, &u64)| (u128::from(price) << FRACTION_BITS) / u128::from(capacity);
    let unit_prices: Vec<u128> = prices.iter().zip(capacities).map(per_unit).collect();
    let price_of = |amounts: &[u64], has_place: bool| {
        let place = group.filter(|_| has_place).map_or(0, |[_, price]| u128::from(price) << FRACTION_BITS);
        let terms =
            amounts.iter().zip(&unit_prices).map(|(&amount, price)| price.saturating_mul(amount.into()));
        // Only a bin can saturate, and is then worth more than all items together.
        terms.fold(place, u128::saturating_add)
    };

    let is_member = |own: &[usize]| group.is_some_and(|[group, _]| own.contains(&(group as usize)));
    let values = residual.item_types.keys().map(|it| price_of(&it.demands, is_member(&it.groups)));
    Ok((values.collect(), residual.classes.keys().map(|class| price_of(&class.room, true)).collect()))
}

fn check_identical_bins(
    residual: &Residual<'_>,
    capacities: &[u64],
    bins: usize,
    proof: &Proof,
    steps_left: &mut u64,
) -> Verdict<()> {
    let demands: Vec<&Vec<u64>> = residual.item_types.keys().map(|it| &it.demands).collect();
    let instance = Instance::new(capacities, residual.type_of.iter().map(|&it| demands[it]))
        .map_err(|flaw| flaw.to_string())?;
    let is_larger = |room: &[u64]| room.iter().zip(capacities).any(|(room, capacity)| room > capacity);
    if residual.has_pins || residual.classes.keys().any(|class| is_larger(&class.room)) {
        return Err(
            "identical bins prove nothing if a bin of the fleet is larger, or if items are pinned".to_owned()
        );
    }
    match identical_bins::bound(&instance, proof, steps_left)? {
        proved if proved < bins as u128 => {
            Err(format!("{bins} identical bins are claimed, but only {proved} are proved"))
        }
        _ => Ok(()),
    }
}
