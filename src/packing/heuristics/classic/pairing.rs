//! Pairing always places the item and the bin that have the highest score together. Of equal pairs it takes the
//! first bin, and the first item for that bin.
//!
//! Scoring all pairs for each step would take cubic time. Instead, each bin keeps a ceiling on the score of its best
//! item, and only the bin with the highest ceiling is looked at. This is lazy greedy evaluation, after Minoux (1978).

use super::partial_packing::PartialPacking;
use super::rating::{MatchScore, Rating};
use crate::packing::heuristics::formula::{Degree, Rule, Side};
use crate::packing::random::Stream;
use crate::packing::work::{StopSignal, Unfinished};

/// More than the relative rounding error of a score in the most dimensions that an instance can have.
const ROUNDING_MARGIN: f64 = 1e-12;

#[derive(Clone, Copy)]
struct Candidate {
    /// No unpacked item has a higher score for this bin. It is minus infinity once no item fits.
    ceiling: f64,
    /// The item that has that score under the present weights, if it is known. It may have been packed since.
    item: Option<usize>,
}

const UNKNOWN: Candidate = Candidate { ceiling: f64::INFINITY, item: None };

/// Places items until none fits into any bin.
pub(super) fn fill(
    packing: &mut PartialPacking<'_>,
    score: Rule<'_, MatchScore>,
    stream: &mut Stream,
    stop: &StopSignal,
) -> Result<(), Unfinished> {
    let degree: Option<Degree> = match score {
        Rule::Named(_) => Some(if packing.has_dynamic_weights() { Degree::ONE } else { Degree::ZERO }),
        Rule::Formula(formula) => formula.degree(),
    };
    let mut score = packing.criterion(score.map(Rating::Match), Side::Size, stream);
    let mut weights = packing.weights_in(&mut score);

    // All empty bins are alike, so only the first of them is a candidate.
    let mut candidates: Vec<Candidate> = vec![UNKNOWN];

    while let Some(bin) = with_highest_ceiling(&candidates) {
        stop.check()?;
        let Some(item) = candidates[bin].item.filter(|&item| !packing.is_packed(item)) else {
            let best = packing.best_item_for(bin, &mut score)?;
            candidates[bin] = Candidate {
                ceiling: best.map_or(f64::NEG_INFINITY, |best| best.rating.max(f64::MIN)),
                item: best.map(|best| best.number),
            };
            continue;
        };

        // This pair reaches the highest ceiling, so no other is better.
        packing.place(item, bin);
        candidates[bin] = UNKNOWN;
        if bin + 1 == candidates.len() && candidates.len() < packing.bin_count() {
            candidates.push(UNKNOWN);
        }
        if degree != Some(Degree::ZERO) {
            let old_weights = std::mem::replace(&mut weights, packing.weights_in(&mut score));
            allow_for_new_weights(&mut candidates, &old_weights, &weights, degree);
        }
    }
    Ok(())
}

/// The first such bin, unless no item fits anywhere.
fn with_highest_ceiling(candidates: &[Candidate]) -> Option<usize> {
    let (mut found, mut highest): (Option<usize>, f64) = (None, f64::NEG_INFINITY);
    for (bin, candidate) in candidates.iter().enumerate() {
        if candidate.ceiling > highest {
            (found, highest) = (Some(bin), candidate.ceiling);
        }
    }
    found
}

/// Each term of a named score is proportional to one weight, and all terms have one sign. So a positive score grows at
/// most by the largest ratio of a new weight to the old one, and a negative score shrinks at most by the smallest.
/// A formula does the same by some powers of those ratios, if it has a degree.
fn allow_for_new_weights(candidates: &mut [Candidate], old: &[f64], new: &[f64], degree: Option<Degree>) {
    // A weight that stays zero has no part in any score.
    let ratios = old.iter().zip(new).filter(|&pair| pair != (&0.0, &0.0)).map(|(old, new)| (new / old).abs());
    let largest = ratios.clone().fold(0.0, f64::max);
    let smallest = ratios.fold(largest, f64::min);
    let factors = degree.map(|Degree { above, below }| {
        let factor = |multiplier: f64, divisor: f64| libm::pow(multiplier, above) / libm::pow(divisor, below);
        [
            factor(largest, smallest) * (1.0 + ROUNDING_MARGIN),
            factor(smallest, largest) * (1.0 - ROUNDING_MARGIN),
        ]
    });

    for candidate in candidates.iter_mut().filter(|candidate| candidate.ceiling > f64::NEG_INFINITY) {
        let ceiling =
            factors.map(|[up, down]| candidate.ceiling * if candidate.ceiling >= 0.0 { up } else { down });
        *candidate = Candidate {
            ceiling: ceiling.filter(|ceiling| ceiling.is_finite()).unwrap_or(f64::INFINITY),
            item: None,
        };
    }
}
