//! Judging by the sizes of the numbers what their unit is, where nothing states it.
//!
//! The literal reading stands unless it makes no sense and another does. No single row decides that. A reading is
//! judged by the middle item, and by where most of the amounts lie.

use std::ops::Range;

use super::column::Column;
use super::vocabulary::Kind;
use crate::formats::amounts::unit::Unit;

const MEBI: f64 = (1 << 20) as f64;
const GIBI: f64 = 1024.0 * MEBI;
const TEBI: f64 = 1024.0 * GIBI;
/// No real workload has middle items with a smaller share of the middle bin.
const LEAST_SHARE: f64 = 1e-6;
/// Below this share of the largest bin, the items would also fit in the next larger unit.
const SMALL_SHARE: f64 = 1e-3;
/// If neither file has units, items up to so many times the largest bin are simply too large.
const OVERSIZE: f64 = 8.0;

/// The units of the bare numbers of the items and of the bins.
pub(super) type Reading = [Unit; 2];

pub(super) struct Scale<'a> {
    columns: [&'a Column; 2],
    /// The usual sizes of items and of bins, if the resource is known.
    usual: Option<[Range<f64>; 2]>,
    /// The units that bare numbers could have.
    ladder: Vec<Unit>,
    /// Whether either file has a unit such as `Gi`.
    has_multiple: bool,
}

impl<'a> Scale<'a> {
    /// `shown` is the unit that either file states or has in its cells.
    pub(super) fn new(columns: [&'a Column; 2], shown: [Unit; 2]) -> Self {
        // Memory in thousandths has no usual size, as `512m` was probably meant for megabytes.
        let is_telling = |kind: &Kind| matches!(kind, Kind::Cpu | Kind::Gpu) || !shown.contains(&Unit::MILLI);
        let kind = columns.iter().find_map(|column| column.sense.kind()).filter(is_telling);
        let multiple = shown.into_iter().find(|unit| unit.is_multiple() || *unit == Unit::BYTE);
        let usual = match kind {
            Some(Kind::Cpu | Kind::Gpu) if multiple.is_none() => Some([0.05..500.0, 0.5..1000.0]),
            Some(Kind::Memory | Kind::GpuMemory) => Some([100.0 * MEBI..TEBI, 512.0 * MEBI..2.0 * TEBI]),
            Some(Kind::Disk) => Some([GIBI..32.0 * TEBI, 8.0 * GIBI..32.0 * TEBI]),
            _ => None,
        };
        let is_in_bytes = matches!(kind, Some(Kind::Memory | Kind::GpuMemory | Kind::Disk));
        let ladder = if is_in_bytes || multiple.is_some_and(|unit| unit != Unit::KILO) {
            let is_decimal = multiple.is_some_and(Unit::is_decimal_multiple);
            let multiples =
                [3, 2, 1, 4].map(Unit::decimal).map(|it| if is_decimal { it } else { it.binary() });
            multiples.into_iter().chain([Unit::NONE]).collect()
        } else if usual.is_some() || shown.contains(&Unit::MILLI) {
            vec![Unit::NONE, Unit::MILLI]
        } else {
            vec![Unit::NONE]
        };
        Self { columns, usual, ladder, has_multiple: multiple.is_some_and(|unit| unit != Unit::KILO) }
    }

    pub(super) fn counts_cores(&self) -> bool {
        self.usual.is_some() && self.ladder.contains(&Unit::MILLI)
    }

    /// Beside a unit such as `Gi`, plain numbers are called bytes.
    pub(super) fn symbol(&self, unit: Unit) -> &'static str {
        if unit == Unit::NONE && self.has_multiple { Unit::BYTE.symbol } else { unit.symbol }
    }

    /// Whether even the largest item would fit in the next larger unit.
    pub(super) fn has_tiny_items(&self, reading: Reading) -> bool {
        let [items, bins] = [0, 1].map(|side| self.amounts(side, reading).last().copied());
        self.has_multiple && items.zip(bins).is_some_and(|(item, bin)| item <= SMALL_SHARE * bin)
    }

    /// The amounts of a file in rising order. Where its unit is in question, only the bare numbers count.
    fn amounts(&self, side: usize, reading: Reading) -> Vec<f64> {
        let column = self.columns[side];
        let bare = column.numbers.iter().filter(|it| it.unit == Unit::NONE && column.unit.is_none());
        let mut amounts: Vec<f64> = bare.map(|it| it.plain * reading[side].approximate()).collect();
        amounts.sort_by(f64::total_cmp);
        if amounts.is_empty() || self.counts_cores() { column.amounts_with(reading[side]) } else { amounts }
    }

    /// The middle item as a share of the middle bin, and of the largest. None if either file has no amounts.
    fn shares(&self, reading: Reading) -> Option<[f64; 2]> {
        let [items, bins] = [0, 1].map(|side| self.amounts(side, reading));
        let middle = |amounts: &[f64]| amounts.get(amounts.len().checked_sub(1)? / 2).copied();
        Some([middle(&items)? / middle(&bins)?, middle(&items)? / bins.last()?])
    }

    pub(super) fn fits(&self, reading: Reading) -> bool {
        self.shares(reading).is_none_or(|[_, of_largest]| of_largest <= 1.0)
    }

    fn makes_sense(&self, reading: Reading, oversize: f64) -> bool {
        self.shares(reading)
            .is_none_or(|[of_middle, of_largest]| of_middle >= LEAST_SHARE && of_largest <= oversize)
    }

    /// The share of the amounts that have a usual size, in the open file where that is smallest.
    fn usual_share(&self, reading: Reading, is_open: [bool; 2]) -> f64 {
        let Some(usual) = &self.usual else {
            return self.shares(reading).is_none_or(|[_, of_largest]| of_largest > SMALL_SHARE).into();
        };
        let share = |side: usize| {
            let amounts = self.amounts(side, reading);
            amounts.iter().filter(|amount| usual[side].contains(amount)).count() as f64 / amounts.len() as f64
        };
        (0..2).filter(|&side| is_open[side]).map(share).fold(1.0, f64::min)
    }

    fn is_usual(&self, reading: Reading, is_open: [bool; 2]) -> bool {
        self.usual_share(reading, is_open) >= 0.5
    }

    /// Items that are given in Ki are whole Mi all the same, which tells them from small items in bytes.
    fn is_round(&self, [unit, _]: Reading) -> bool {
        let (items, step) = (&self.columns[0].numbers, unit.approximate());
        let round = items
            .iter()
            .filter(|it| it.unit != Unit::NONE || it.plain % step == 0.0 || it.plain % 1024.0 == 0.0);
        unit.binary() != Unit::KILO.binary()
            || self.columns[0].unit.is_some()
            || 2 * round.count() >= items.len()
    }

    pub(super) fn is_plausible(&self, reading: Reading, is_open: [bool; 2]) -> bool {
        self.is_usual(reading, is_open) && self.makes_sense(reading, 1.0)
    }

    /// The readings that are more plausible than the literal one, which is none of them if that can stand.
    pub(super) fn rivals(&self, literal: Reading, is_open: [bool; 2]) -> Vec<Reading> {
        // If both are open, all readings with one unit for both files are the same.
        let are_both_open = is_open == [true; 2] && literal == [Unit::NONE; 2];
        let is_literal =
            |reading: &Reading| *reading == literal || (are_both_open && reading[0] == reading[1]);
        let choices = |side: usize| if is_open[side] { self.ladder.clone() } else { vec![literal[side]] };
        let all =
            choices(0).into_iter().flat_map(|items| choices(1).into_iter().map(move |bins| [items, bins]));
        let (mut literals, others): (Vec<Reading>, Vec<Reading>) = all.partition(is_literal);
        literals.push(literal);

        let is_usual = literals.iter().any(|&reading| self.usual_share(reading, is_open) > 0.5);
        let makes_sense = self.makes_sense(literal, if are_both_open { OVERSIZE } else { 1.0 });
        if is_usual && makes_sense {
            return Vec::new();
        }
        let (usual, unusual): (Vec<Reading>, Vec<Reading>) = others
            .into_iter()
            .filter(|&reading| self.makes_sense(reading, 1.0) && self.is_round(reading))
            .partition(|&reading| self.is_usual(reading, is_open));
        if usual.is_empty() && !is_usual && !makes_sense && !are_both_open { unusual } else { usual }
    }
}
