//! Weights and scores in exact arithmetic.
//!
//! Scores are defined on the shares demand ÷ capacity. Multiplying the shares by the least common multiple
//! of the capacities makes them integers, so equal scores tie exactly. The integers are as wide as the
//! instance needs.

use std::cmp::Reverse;
use std::ops::{Add, Mul, Sub};

use num_bigint::BigUint;
use num_integer::Integer;

use crate::Instance;

/// A way to rank items that fit into some room. Larger is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Score {
    /// Σ demand.
    Sum,
    /// Π demand.
    Product,
    /// Σ demand · room.
    Dot,
    /// Σ room² − Σ (room − demand)², which ranks like the distance but has no large constant part.
    L2,
    /// 1 − max (room − demand).
    Linf,
}

/// The least common multiple of an instance's capacities.
pub(super) struct CommonDenominator {
    pub(super) value: BigUint,
    /// For each dimension, the factor that scales its capacity to the value.
    multipliers: Vec<BigUint>,
}

/// An unsigned integer of any width.
trait Natural:
    Ord + Clone + From<u64> + TryFrom<BigUint> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
}

impl Natural for u64 {}
impl Natural for u128 {}
impl Natural for BigUint {}

impl CommonDenominator {
    pub(super) fn new(capacities: &[u64]) -> Self {
        let denominator = capacities.iter().fold(BigUint::from(1_u8), |multiple, &capacity| {
            // Reducing first keeps the gcd in machine words.
            let remainder = u64::try_from(&multiple % capacity).expect("a remainder is below its divisor");
            multiple * (capacity / capacity.gcd(&remainder))
        });
        let multipliers = capacities.iter().map(|&capacity| &denominator / capacity).collect();
        Self { value: denominator, multipliers }
    }

    /// Ranks `items`, which all fit into `room`, and returns the [place](places_of) of each.
    pub(super) fn places(
        &self,
        instance: &Instance,
        score: Score,
        room: &[u64],
        items: impl Iterator<Item = u32>,
    ) -> Vec<u32> {
        // Find the narrowest integer type in which no score can overflow.
        let bits_of = |number: u64| u64::from(u64::BITS - number.leading_zeros());
        let terms = bits_of(instance.dimensions() as u64);
        let bits: u64 = match score {
            Score::Product => instance.capacities().iter().copied().map(bits_of).sum(),
            Score::Sum | Score::Linf => terms + self.value.bits(),
            Score::Dot | Score::L2 => terms + 2 * self.value.bits(),
        };

        let items = items.map(|item| instance.item(item as usize));
        match bits {
            ..=64 => self.places_as::<u64>(score, room, items),
            65..=128 => self.places_as::<u128>(score, room, items),
            _ => self.places_as::<BigUint>(score, room, items),
        }
    }

    fn places_as<'a, N: Natural>(
        &self,
        score: Score,
        room: &[u64],
        items: impl Iterator<Item = &'a [u64]>,
    ) -> Vec<u32> {
        let narrowed = |number: &BigUint| N::try_from(number.clone()).ok().expect("N holds the denominator");
        let multipliers: Vec<N> = self.multipliers.iter().map(narrowed).collect();
        let one = narrowed(&self.value);
        places_of(items.map(|item| evaluate(score, item, room, &multipliers, &one)))
    }
}

/// The place of each value. The highest has place 0, equal values have the same place, and no place is left out.
pub(super) fn places_of<N: Ord>(values: impl Iterator<Item = N>) -> Vec<u32> {
    let mut sorted: Vec<(Reverse<N>, u32)> = Vec::with_capacity(values.size_hint().1.unwrap_or(0));
    sorted.extend(values.map(Reverse).zip(0..));
    sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0));

    let mut places: Vec<u32> = vec![0; sorted.len()];
    for (equals, place) in sorted.chunk_by(|a, b| a.0 == b.0).zip(0..) {
        for &(_, at) in equals {
            places[at as usize] = place;
        }
    }
    places
}

/// The score of an item in scaled units, in which a whole capacity is `one`.
#[inline]
fn evaluate<N: Natural>(score: Score, item: &[u64], room: &[u64], multipliers: &[N], one: &N) -> N {
    let scaled = |quantity: u64, multiplier: &N| N::from(quantity) * multiplier.clone();
    let terms = item
        .iter()
        .zip(room)
        .zip(multipliers)
        .map(|((&demand, &room), multiplier)| (demand, room, multiplier));
    let zero = N::from(0);
    match score {
        // The capacities divide every product alike.
        Score::Product => item.iter().fold(N::from(1), |product, &demand| product * N::from(demand)),
        Score::Sum => terms.fold(zero, |sum, (demand, _, by)| sum + scaled(demand, by)),
        Score::Dot => terms.fold(zero, |sum, (demand, room, by)| sum + scaled(demand, by) * scaled(room, by)),
        Score::L2 => terms
            .fold(zero, |sum, (demand, room, by)| sum + scaled(demand, by) * scaled(2 * room - demand, by)),
        Score::Linf => {
            one.clone()
                - terms.fold(zero, |largest, (demand, room, by)| largest.max(scaled(room - demand, by)))
        }
    }
}
