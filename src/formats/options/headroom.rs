//! What is reserved on every bin, and by what factor the rest may be overcommitted.

use std::str::FromStr;

use crate::error::{Error, Result, bail, error};
use crate::formats::amounts::capacities::parse_amount;
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::amounts::word::Word;
use crate::formats::amounts::written::Written;
use crate::formats::meaning::{Heading, same_heading, same_resource};
use crate::formats::workload::Resource;
use crate::wording::{listed, quoted};

const ONE: Quantity = Quantity { digits: 1, decimals: 0 };

pub(in crate::formats) struct Headroom<'a> {
    pub(super) reserves: &'a [Reserves],
    pub(super) factors: &'a [Factors],
}

/// A list such as `cpu=2,memory=10%`.
#[derive(Debug, Clone)]
pub(super) struct Reserves(Vec<(String, Amount)>);

/// A list such as `cpu=4`.
#[derive(Debug, Clone)]
pub(super) struct Factors(Vec<(String, Amount)>);

#[derive(Debug, Clone)]
enum Amount {
    /// A plain quantity, with the unit or the word in which it was given.
    Absolute(Quantity, Unit, Option<Word>),
    /// A number of per cent, divided by 100.
    Share(Quantity),
}

fn parse_list(text: &str, subject: &str, example: &str) -> Result<Vec<(String, Amount)>> {
    let parse = |pair: &str| {
        let Some((name, amount)) = pair.rsplit_once('=').filter(|(name, _)| !name.trim().is_empty()) else {
            bail!("expected name=amount for {subject}, as in {example}; found {}", quoted(pair));
        };
        let amount = match amount.trim().strip_suffix('%') {
            Some(per_cent) => Quantity::parse_plain(per_cent.trim())
                .map(|it| Amount::Share(Quantity::new(it.digits, it.decimals + 2))),
            None => parse_amount(amount.trim())
                .map(|(quantity, unit, word)| Amount::Absolute(quantity, unit, word)),
        };
        let amount = amount.map_err(|error| error.about(format!("{subject} of {}", quoted(name.trim()))))?;
        Ok((name.trim().to_owned(), amount))
    };
    text.split(',').map(parse).collect()
}

/// The amount of each resource, if the list has one.
fn by_resource<'a>(
    list: impl Iterator<Item = &'a (String, Amount)>,
    resources: &[Resource],
    purpose: &str,
) -> Result<Vec<Option<Amount>>> {
    let mut amounts: Vec<Option<Amount>> = vec![None; resources.len()];
    for (name, amount) in list {
        let tests: [&dyn Fn(&Resource) -> bool; 4] = [
            &|it| same_heading(&it.name, name),
            &|it| same_heading(&Heading::parse(&it.name).stem, name),
            &|it| it.columns.iter().any(|column| same_heading(&column.heading, name)),
            &|it| same_resource(&it.name, name),
        ];
        let Some(found) = tests.into_iter().find_map(|is_meant| resources.iter().position(is_meant)) else {
            let known = listed(resources.iter().take(40).map(|it| quoted(&it.name)));
            bail!("there is no resource {} to {purpose}; the resources are {known}", quoted(name));
        };
        if amounts[found].replace(amount.clone()).is_some() {
            bail!("{} is given twice among the resources to {purpose}", quoted(name));
        }
    }
    Ok(amounts)
}

impl FromStr for Reserves {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let reserves = parse_list(text, "the reserve", "cpu=2,memory=10%")?;
        for (name, amount) in &reserves {
            if matches!(amount, Amount::Share(share) if share.minus(ONE).is_some()) {
                bail!("{}: a reserve must be less than 100%", quoted(name));
            }
        }
        Ok(Self(reserves))
    }
}

impl FromStr for Factors {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let factors = parse_list(text, "the overcommit", "cpu=4")?;
        for (name, amount) in &factors {
            match *amount {
                Amount::Absolute(_, unit, ref word) if unit != Unit::NONE || word.is_some() => {
                    bail!("{}: a factor has no unit", quoted(name))
                }
                Amount::Absolute(factor, ..) | Amount::Share(factor) if factor.digits == 0 => {
                    bail!("{}: the factor must be above zero", quoted(name))
                }
                _ => {}
            }
        }
        Ok(Self(factors))
    }
}

impl Headroom<'_> {
    pub(in crate::formats) fn is_empty(&self) -> bool {
        self.reserves.is_empty() && self.factors.is_empty()
    }

    /// Takes the reserves off the capacities of each bin, and multiplies the rest. Returns the notes on that.
    pub(in crate::formats) fn apply(
        &self,
        resources: &[Resource],
        bins: &mut [&mut Vec<Quantity>],
        binary_units: bool,
    ) -> Result<Vec<String>> {
        let reserves = by_resource(self.reserves.iter().flat_map(|list| &list.0), resources, "reserve")?;
        let factors = by_resource(self.factors.iter().flat_map(|list| &list.0), resources, "overcommit")?;
        let mut notes: Vec<String> = Vec::new();
        for (dimension, resource) in resources.iter().enumerate() {
            let name = quoted(&resource.name);
            let too_long =
                || error!("the capacity of {name} has too many digits after the reserve and the overcommit");
            let largest = bins.iter().map(|bin| bin[dimension]).fold(Quantity::ZERO, Quantity::max);

            let (mut fixed, mut share_left) = (Quantity::ZERO, ONE);
            match reserves[dimension] {
                Some(Amount::Share(share)) => share_left = ONE.minus(share).ok_or_else(too_long)?,
                Some(Amount::Absolute(amount, unit, ref word)) => {
                    let suffix = word.as_ref().map_or(unit.symbol, |word| &word.symbol);
                    fixed = match resource
                        .word
                        .as_ref()
                        .filter(|counted| !counted.is_count() || word.is_some())
                    {
                        None if word.is_none() => {
                            in_counted_unit(resource, (amount, unit), largest, binary_units, &mut notes)
                                .ok_or_else(too_long)?
                        }
                        counted => counted
                            .and_then(|counted| {
                                Written { plain: amount, unit, suffix }.counted_in(counted, Some(counted))
                            })
                            .ok_or_else(|| {
                                error!("the reserve of {name} cannot be converted from {}", quoted(suffix))
                            })?,
                    };
                    if fixed.digits > 0 && fixed.minus(largest).is_some() {
                        bail!(
                            "the reserve of {name} is as large as the capacity, so it leaves nothing of any bin"
                        );
                    }
                }
                None => {}
            }

            let factor =
                factors[dimension].as_ref().map_or(ONE, |(Amount::Absolute(it, ..) | Amount::Share(it))| *it);
            for capacity in bins.iter_mut().map(|bin| &mut bin[dimension]) {
                let rest =
                    if fixed.max(*capacity) == fixed { Some(Quantity::ZERO) } else { capacity.minus(fixed) };
                *capacity = rest.and_then(|it| it.times(share_left)?.times(factor)).ok_or_else(too_long)?;
            }
        }
        Ok(notes)
    }
}

/// A reserve in the unit that the resource's amounts count. A bare number is in the unit of the capacity, if it
/// fits then.
fn in_counted_unit(
    resource: &Resource,
    (amount, unit): (Quantity, Unit),
    largest: Quantity,
    binary_units: bool,
    notes: &mut Vec<String>,
) -> Option<Quantity> {
    if unit != Unit::NONE {
        let meant = unit.as_meant(binary_units);
        return amount.converted(meant, unit)?.converted(Unit::NONE, resource.counted_in);
    }
    let multiplied = amount.converted(resource.unit, Unit::NONE);
    match multiplied.filter(|&it| resource.unit.is_multiple() && it.digits > 0 && largest.minus(it).is_some())
    {
        Some(multiplied) => {
            notes.push(format!(
                "the reserve of {} is in the capacity's unit: {amount}{}",
                quoted(&resource.name),
                resource.unit.symbol
            ));
            Some(multiplied)
        }
        None => Some(amount),
    }
}
