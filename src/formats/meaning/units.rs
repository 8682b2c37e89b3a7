//! The units of two partners, and the one in which their resource is counted.

use super::column::Column;
use super::heading::{Heading, for_option};
use super::plan::Notation;
use super::question::Question;
use super::scale::{Reading, Scale};
use super::side::{Base, Side, own_word};
use super::vocabulary::Kind;
use crate::error::{Error, Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::amounts::unit::Unit;
use crate::formats::amounts::word::Word;
use crate::formats::options::Wording;
use crate::formats::workload::ColumnUse;
use crate::wording::quoted;

const ITEMS: usize = 0;
const BINS: usize = 1;

/// Each array has the items first, and then the bins.
pub(super) struct Units {
    pub(super) notations: [Notation; 2],
    pub(super) uses: [ColumnUse; 2],
    /// The unit in which the bins are shown.
    pub(super) shown: Unit,
    /// Bare numbers of the bins may be in the unit of the items' column. The resource is then counted in that.
    pub(super) counted_in: Unit,
    pub(super) word: Option<Word>,
    /// This is set if the literal reading, which the other fields follow, is in doubt.
    pub(super) doubt: Option<Doubt>,
}

pub(super) struct Doubt {
    /// It has no answers if it is too slight to ask, or if no option would settle it.
    pub(super) question: Question,
    pub(super) is_about_bins: bool,
    /// What to say instead of asking.
    pub(super) note: String,
}

pub(super) struct Partners<'a> {
    pub(super) columns: [&'a Column; 2],
    /// Whether the column of the bins is one capacity that the user has typed, or that the file has.
    pub(super) is_capacity: bool,
    pub(super) wording: Wording,
}

impl Partners<'_> {
    pub(super) fn units(&self) -> Result<Units> {
        let words = self.columns.map(own_word);
        self.check_comparable(&words)?;
        let mut units = match words.iter().flatten().next() {
            Some(word) if !word.is_count() => self.in_words(word),
            word => self.in_units(word.cloned())?,
        };
        units.doubt = self.doubt_remarks(&words).or(units.doubt);
        Ok(units)
    }

    /// Refuses partners that measure different things.
    fn check_comparable(&self, words: &[Option<Word>; 2]) -> Result<()> {
        let multiples = self
            .columns
            .map(|it| Some(Side::of(it).shown()).filter(|unit| unit.is_multiple() && *unit != Unit::KILO));
        let is_counted = |side: usize| {
            words[side].as_ref().is_some_and(Word::is_count) && self.columns[side].unit.is_none()
        };
        let [of_items, of_bins] = match (words, self.columns.map(Base::of)) {
            (_, [Some(Base::Bits), Some(Base::Bytes)]) => ["bits", "bytes"].map(str::to_owned),
            (_, [Some(Base::Bytes), Some(Base::Bits)]) => ["bytes", "bits"].map(str::to_owned),
            ([Some(a), Some(b)], _) if a.relative(&b.symbol).is_none() => [a, b].map(|it| quoted(&it.symbol)),
            // Such as `4 cores` and `8000 MHz`.
            _ if (0..2).any(|side| is_counted(side) && multiples[1 - side].is_some()) => {
                [ITEMS, BINS].map(|side| {
                    let word = words[side].as_ref().map(|it| &*it.symbol);
                    quoted(word.or(multiples[side].map(|it| it.symbol)).unwrap_or_default())
                })
            }
            _ => return Ok(()),
        };
        let name = quoted(&self.columns[ITEMS].heading);
        bail!("the items have {name} in {of_items} and the bins in {of_bins}, which cannot be converted")
    }

    /// An unknown remark in brackets, as in `volume (gal)`, may be a unit, and then not the one that the partner has.
    fn doubt_remarks(&self, words: &[Option<Word>; 2]) -> Option<Doubt> {
        let differs = |&side: &usize| {
            let (column, other) = (self.columns[side], self.columns[1 - side]);
            let has_other_unit = match &words[1 - side] {
                Some(word) => word.relative(&column.remark).is_none(),
                None => {
                    !self.is_capacity
                        && (!other.remark.is_empty() || other.unit.is_some_and(|it| it != Unit::NONE))
                }
            };
            !column.remark.is_empty()
                && column.remark != other.remark
                && words[side].is_none()
                && has_other_unit
        };
        let side = (0..2).find(differs)?;
        let (column, other) = (self.columns[side], self.columns[1 - side]);
        let same = words[1 - side].as_ref().map(|it| &*it.symbol).or(other.unit.map(|it| it.symbol));
        let answer = match same.filter(|it| !it.is_empty()) {
            Some(symbol) => self.setting(side, symbol),
            None => self.wording.together((0..2).map(|side| self.setting(side, "1"))),
        };
        let [name, partner] = [column, other].map(|it| quoted(&it.heading));
        let cause =
            format!("{name} may have a unit that cannot be converted to that of its partner {partner}");
        Some(Doubt {
            note: cause.clone(),
            question: Question { cause, answers: vec![answer] },
            is_about_bins: side == BINS,
        })
    }

    /// For a resource with a measure, such as a length. A file that has no word has that of the other.
    fn in_words(&self, measure: &Word) -> Units {
        let seen = self.columns.map(|column| {
            let mut words: Vec<Word> = Vec::from_iter(measure.relative(column.spelling()));
            for word in column.numbers.iter().filter_map(|number| measure.relative(&number.suffix)) {
                words.extend((!words.contains(&word)).then_some(word));
            }
            words
        });
        let counted = measure.common_to(&seen.concat());

        let mut doubt: Option<Doubt> = None;
        let bare = [ITEMS, BINS].map(|side| {
            // A few cells with a word say nothing about the bare ones, so then the other file has a say too.
            let (column, other) = (self.columns[side], self.columns[1 - side]);
            let mut words: Vec<Word> = seen[side].clone();
            if own_word(column).is_none() {
                words.extend(seen[1 - side].iter().filter(|word| !seen[side].contains(word)).cloned());
            }
            let stating = if seen[side].is_empty() { other } else { column };
            let only = || words.first().filter(|_| words.len() == 1).cloned();
            let word = measure.relative(stating.spelling()).or_else(only);
            if word.is_none() && column.numbers.iter().any(|it| measure.relative(&it.suffix).is_none()) {
                let answers = words.iter().map(|word| self.setting(side, &word.symbol)).collect();
                doubt = Some(self.doubt_about(side, answers));
            }
            word
        });
        let uses = [ITEMS, BINS].map(|side| ColumnUse {
            heading: self.columns[side].heading.clone(),
            unit: bare[side].as_ref().unwrap_or(&counted).symbol.to_string(),
            is_inferred: self.columns[side].numbers.iter().any(|it| it.suffix.is_empty()),
        });
        let notations = bare.map(|word| Notation { word, ..Notation::PLAIN });
        Units { notations, uses, shown: Unit::NONE, counted_in: Unit::NONE, word: Some(counted), doubt }
    }

    /// For plain numbers, and for those with a multiplying unit such as `Gi` or `m`.
    fn in_units(&self, word: Option<Word>) -> Result<Units> {
        let sides = self.columns.map(Side::of);
        let scale = Scale::new(self.columns, sides.map(Side::shown));
        let mut is_open = self.open_sides(sides, &scale);

        // Literally, a bare number is in the unit that is stated for its column. That of a bin may borrow the items'.
        let mut literal: Reading = sides.map(|side| side.stated.unwrap_or(Unit::NONE));
        let (mut counted_in, mut rivals): (Unit, Vec<Reading>) = (Unit::NONE, Vec::new());
        let bins_have_unit = sides[BINS].stated.or(sides[BINS].in_cells).is_some();
        if !bins_have_unit && ![Unit::NONE, Unit::BYTE].contains(&literal[ITEMS]) {
            (counted_in, rivals) = self.borrowed_unit(&scale, literal[ITEMS], sides[ITEMS].has_bare)?;
            literal[BINS] = counted_in;
            is_open[BINS] &= !scale.counts_cores() || !rivals.is_empty();
        }
        if rivals.is_empty() && is_open.contains(&true) {
            rivals = scale.rivals(literal, is_open);
        }
        // So may that of an item borrow the one in the heading of the bins, if no other is plausible.
        let has_heading_unit =
            !self.is_capacity && sides[BINS].stated.is_some() && sides[ITEMS].in_cells.is_none();
        if has_heading_unit
            && rivals == [[literal[BINS]; 2]]
            && scale.is_plausible(rivals[0], is_open)
            && !self.is_clock_rate()
        {
            literal = rivals.remove(0);
        }

        let uses = [ITEMS, BINS].map(|at| {
            let Side { stated, in_cells, has_bare } = sides[at];
            // The cells of Kubernetes objects are not the user's own, and neither are their units.
            let of_cells = in_cells.filter(|_| !has_bare && stated != Some(Unit::NONE));
            let unit = of_cells
                .map_or(if has_bare { scale.symbol(literal[at]) } else { literal[at].symbol }, |it| {
                    it.symbol
                });
            ColumnUse {
                heading: self.columns[at].heading.clone(),
                unit: unit.to_owned(),
                is_inferred: has_bare && !unit.is_empty(),
            }
        });
        let notations = [ITEMS, BINS].map(|at| Notation {
            unit: literal[at],
            word: word.clone(),
            is_untested: sides[at].stated.is_none() && !sides[at].has_bare,
        });
        let doubt = self.doubt(&scale, literal, rivals, is_open);
        Ok(Units { notations, uses, shown: sides[BINS].shown(), counted_in, word, doubt })
    }

    /// The files whose bare numbers could be in another unit than they seem.
    fn open_sides(&self, sides: [Side; 2], scale: &Scale<'_>) -> [bool; 2] {
        let [of_items, of_bins] = sides.map(|side| side.stated.is_none() && side.has_bare);
        // Beside an item of `500m`, a bare number is whole cores.
        let of_items = of_items && !(scale.counts_cores() && sides[ITEMS].in_cells == Some(Unit::MILLI));
        if !self.is_capacity {
            return [of_items, of_bins];
        }
        // A bare capacity for a bare column is taken at its word, because the user has looked at both.
        let [items, capacity] = sides;
        let of_items = of_items && capacity.in_cells.or(items.in_cells).is_some();
        let has_units_in_cells = items.in_cells.is_some() && items.stated.is_none_or(|it| it == Unit::NONE);
        [of_items, of_bins && !of_items && has_units_in_cells]
    }

    fn doubt(
        &self,
        scale: &Scale<'_>,
        literal: Reading,
        mut rivals: Vec<Reading>,
        is_open: [bool; 2],
    ) -> Option<Doubt> {
        let side = usize::from(is_open[BINS]);
        if rivals.is_empty() {
            let is_tiny = is_open == [true, false] && scale.has_tiny_items(literal);
            return is_tiny.then(|| self.doubt_about(ITEMS, Vec::new()));
        }
        if self.is_clock_rate() {
            rivals = vec![[Side::of(self.columns[1 - side]).shown(); 2]];
        } else if scale.fits(literal) {
            rivals.push(literal);
        }
        let settings = |reading: &Reading| {
            let symbol =
                |side: usize| Some(scale.symbol(reading[side])).filter(|it| !it.is_empty()).unwrap_or("1");
            self.wording
                .together((0..2).filter(|&side| is_open[side]).map(|side| self.setting(side, symbol(side))))
        };
        // The option that gives a capacity its unit would change the items' bare numbers too.
        let has_option = !(self.is_capacity && side == BINS && Side::of(self.columns[ITEMS]).has_bare);
        let mut doubt = self.doubt_about(side, rivals.iter().filter(|_| has_option).map(settings).collect());
        if is_open == [true; 2] {
            doubt.question.cause =
                format!("{} seems to have another unit in each file", quoted(&self.columns[BINS].heading));
        }
        if self.is_clock_rate() {
            doubt.question.cause += "; if it counts cores, it cannot be checked against a clock rate";
        }
        Some(doubt)
    }

    fn is_clock_rate(&self) -> bool {
        self.columns.iter().any(|it| it.sense.kind() == Some(Kind::Cpu) && Side::of(it).shown().is_multiple())
    }

    /// The unit of bins with bare numbers, beside items whose column has this one. Returns the rival readings too.
    fn borrowed_unit(
        &self,
        scale: &Scale<'_>,
        unit: Unit,
        items_are_bare: bool,
    ) -> Result<(Unit, Vec<Reading>)> {
        let [items, bins] = self.columns;
        let (plain, borrowed): (Reading, Reading) = ([unit, Unit::NONE], [unit, unit]);
        let is_asked_for = self.is_capacity && Heading::parse(&bins.heading).unit != Unit::NONE;
        if Side::of(items).in_cells.is_some() && items.unit.is_some() {
            // The cells have units of their own, so the heading's need not be that of the bins.
            let is_plain = (items_are_bare || !items.is_unit_given) && scale.fits(plain);
            return Ok((if is_plain { Unit::NONE } else { unit }, Vec::new()));
        }
        if unit != Unit::MILLI || !scale.counts_cores() || is_asked_for {
            return Ok((unit, Vec::new()));
        }

        // Beside millicores, people give a bin in either.
        match [plain, borrowed].map(|reading| scale.is_plausible(reading, [false, true])) {
            [true, true] if self.is_capacity => {
                let (name, number) = (&bins.heading, bins.numbers[0].plain);
                bail!(
                    "the capacity of {} could be in cores or in millicores; write it as {number}000m or as {number}m",
                    quoted(name)
                )
            }
            [true, true] => Ok((Unit::NONE, vec![borrowed])),
            [true, false] => Ok((Unit::NONE, Vec::new())),
            _ => {
                let are_large =
                    2 * bins.numbers.iter().filter(|it| it.plain >= 500.0).count() > bins.numbers.len();
                Ok((if are_large && scale.fits(borrowed) { unit } else { Unit::NONE }, Vec::new()))
            }
        }
    }

    /// The doubt about the bare numbers of one file.
    fn doubt_about(&self, side: usize, answers: Vec<String>) -> Doubt {
        let example = |side: usize, is_bare: bool| {
            let mut cells = self.columns[side].texts().filter(|&cell| cell != "0");
            cells
                .clone()
                .find(|cell| Quantity::parse_plain(cell).is_ok() == is_bare)
                .or(cells.next())
                .unwrap_or_default()
        };
        let (name, bare, other) =
            (quoted(&self.columns[side].heading), example(side, true), self.columns[1 - side]);
        let unit = other.unit.filter(|&it| it != Unit::NONE).map(|it| format!(" in {}", it.symbol));
        let beside = quoted(example(1 - side, unit.is_some())) + &unit.unwrap_or_default();

        let (subject, others) = match (side, self.is_capacity) {
            (BINS, true) => (format!("the capacity of {name}"), "the items have amounts such as"),
            (BINS, false) => (name, "the items have amounts such as"),
            (_, true) => (name, "its capacity is"),
            (_, false) => (name, "the bins have amounts such as"),
        };
        let cause = format!("{subject} has no unit, as in {}, while {others} {beside}", quoted(bare));
        let note = match Side::of(other).in_cells {
            Some(unit) if unit == Unit::MILLI && side == BINS && other.sense.kind().is_some() => {
                format!("{cause}, so {bare} means whole cores; for millicores, give {bare}m")
            }
            _ => format!("{cause}, so it was read as plain {bare}"),
        };
        Doubt { question: Question { cause, answers }, is_about_bins: side == BINS, note }
    }

    /// A bare capacity is in the unit of its column, so the option for the items gives that too.
    fn setting(&self, side: usize, symbol: &str) -> String {
        let side = if self.is_capacity { ITEMS } else { side };
        let wording = if side == BINS { self.wording.about_bins() } else { self.wording };
        wording.setting("unit", &[format!("{}={symbol}", for_option(&self.columns[side].heading))])
    }
}

/// The question for a bare number that the sample did not show, and that is far too small to be in bytes.
pub(in crate::formats) fn ask_for_unit(heading: &str, cell: &str, shown: Unit, wording: Wording) -> Error {
    let answers = [shown, Unit::BYTE]
        .map(|unit| wording.setting("unit", &[format!("{}={}", for_option(heading), unit.symbol)]));
    let cause = format!("{} has no unit, while other amounts are in {}", quoted(cell), shown.symbol);
    Question { cause, answers: answers.into() }.into_error()
}
