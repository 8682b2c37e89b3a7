//! How one of our cells compares with the printed one.

use crate::experiments::report::exhibit::table::{Cell, Datum};

#[derive(Debug, PartialEq)]
pub(super) enum Likeness {
    Equal,
    /// Each printed number lies in our prediction interval.
    WithinChance,
    /// With the intervals that the printed numbers miss, in words. There are none where chance plays no part.
    Different(Vec<String>),
}

impl Likeness {
    /// `chance` is the cell with the ends of the interval of each number. Returns `None` if nothing is legible.
    pub(super) fn of(printed: &str, ours: &str, chance: Option<&Cell>) -> Option<Self> {
        let (printed, ours) = (numbers(printed), numbers(ours));
        if printed.is_empty() {
            return None;
        }
        let mut unequal =
            printed.iter().enumerate().filter(|&(at, number)| ours.get(at) != Some(number)).peekable();
        if unequal.peek().is_none() {
            return Some(Self::Equal);
        }

        let Some(chance) = chance else { return Some(Self::Different(Vec::new())) };
        let ends = |end: &'static str| chance.data.iter().filter(move |datum| datum.quantity.ends_with(end));
        let intervals: Vec<(&Datum, &Datum)> = ends(" from").zip(ends(" to")).collect();
        let mut missed: Vec<String> = Vec::new();
        for (at, number) in unequal {
            let Some(&(low, high)) = intervals.get(at) else { return Some(Self::Different(Vec::new())) };
            if !(low.value..=high.value).contains(number) {
                missed.push(interval_text(low, high, intervals.len() > 1));
            }
        }
        Some(if missed.is_empty() { Self::WithinChance } else { Self::Different(missed) })
    }

    pub(super) fn sign(&self) -> char {
        match self {
            Self::Equal => '✓',
            Self::WithinChance => '≈',
            Self::Different(_) => '≠',
        }
    }

    /// Its class in a style sheet.
    pub(super) fn tone(&self) -> &'static str {
        match self {
            Self::Equal => "equal",
            Self::WithinChance => "near",
            Self::Different(_) => "different",
        }
    }
}

/// The numbers in a text such as `102, 103` or `102.4 (102–103)`. In `103.0 (103)`, the range has both its ends.
pub(super) fn numbers(text: &str) -> Vec<f64> {
    let words = text.split(|mark: char| !mark.is_ascii_digit() && mark != '.');
    let mut numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
    if let [_, only] = numbers[..]
        && text.ends_with(')')
    {
        numbers.push(only);
    }
    numbers
}

/// Such as `16 to 21`, or in a cell of several numbers `only 270 for the bins of L2`.
fn interval_text(low: &Datum, high: &Datum, is_one_of_several: bool) -> String {
    let ends = match low.value < high.value {
        true => format!("{} to {}", low.value, high.value),
        false => format!("only {}", low.value),
    };
    match (low.quantity.trim_end_matches(" from"), &low.row) {
        _ if !is_one_of_several => ends,
        ("bins", Some(label)) => format!("{ends} for {label}"),
        (quantity, _) => format!("{ends} for the {quantity}"),
    }
}

#[cfg(test)]
mod tests {
    use super::Likeness::{Different, Equal, WithinChance};
    use super::*;

    #[test]
    fn every_number_of_a_cell_counts() {
        let names = ["mean from", "mean to", "fewest from", "fewest to", "most from", "most to"];
        let chance = Cell::showing("", names.into_iter().zip([102.9, 103.1, 102.0, 103.0, 103.0, 103.0]));
        let likeness = |printed: &str| Likeness::of(printed, "103.00 (103)", Some(&chance));
        assert_eq!(likeness("103.0 (103)"), Some(Equal));
        assert_eq!(likeness("102.9 (102–103)"), Some(WithinChance));
        assert_eq!(likeness("103.2 (103)"), Some(Different(vec!["102.9 to 103.1 for the mean".to_owned()])));
        assert_eq!(likeness("103.0 (103–104)"), Some(Different(vec!["only 103 for the most".to_owned()])));
        assert_eq!(likeness("blank"), None);
        assert_eq!(Likeness::of("274, 272", "270, 272", None), Some(Different(Vec::new())));
    }
}
