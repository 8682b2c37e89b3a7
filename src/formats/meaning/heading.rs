//! What a heading says: the name of its column, and perhaps a unit, as in `Memory (GiB)` or `disk_gb`.

use super::vocabulary::{Meaning, meaning_of};
use crate::error::{Error, Result, bail, error};
use crate::formats::amounts::unit::Unit;
use crate::formats::amounts::word::Word;
use crate::formats::syntax::formula::unguard;
use crate::wording::{listed, quoted};

/// `cpu_capacity` holds the capacity for the column `cpu`, so that a table can stand on its own.
pub(in crate::formats) const CAPACITY_SUFFIX: &str = "_capacity";

pub(in crate::formats) struct Heading {
    /// The heading without its unit and its brackets.
    pub(in crate::formats) stem: String,
    pub(in crate::formats) unit: Unit,
    /// The other words in its brackets.
    pub(super) remarks: Vec<String>,
    /// Whether it holds per cent, which are no demands unless they are asked for by their full name.
    pub(super) is_share: bool,
}

/// The letters by which headings are compared: without case, and without what separates their words.
fn letters(heading: &str) -> impl Iterator<Item = char> {
    let is_separator = |mark: char| mark.is_whitespace() || mark == '_' || mark == '-';
    unguard(heading).chars().filter(move |&mark| !is_separator(mark)).flat_map(char::to_lowercase)
}

pub(in crate::formats) fn key(heading: &str) -> String {
    letters(heading).collect()
}

/// Whether two headings differ at most in letter case and in what separates their words.
pub(crate) fn same_heading(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

impl Heading {
    pub(in crate::formats) fn parse(heading: &str) -> Self {
        let is_separator = |mark: char| mark.is_whitespace() || "_-/,:#".contains(mark);
        let (mut stem, mut units, mut remarks): (Vec<&str>, Vec<Unit>, Vec<String>) = Default::default();
        // The parts lie outside and inside brackets in turn.
        for (position, part) in unguard(heading).split(['(', ')', '[', ']', '（', '）']).enumerate() {
            let words: Vec<&str> = part.split(is_separator).filter(|word| !word.is_empty()).collect();
            for (at, &word) in words.iter().enumerate() {
                // A price per GB is not in GB.
                let is_divisor = at > 0 && words[at - 1].eq_ignore_ascii_case("per");
                if position % 2 == 1 {
                    match unit_in_brackets(word, words.len()).filter(|_| !is_divisor) {
                        Some(unit) => units.push(unit),
                        None => remarks.push(word.to_owned()),
                    }
                } else if let Some((rest, unit)) = split_unit(word, at > 0).filter(|_| !is_divisor) {
                    stem.pop_if(|last| rest.is_empty() && last.eq_ignore_ascii_case("in"));
                    stem.extend(Some(rest).filter(|rest| !rest.is_empty()));
                    units.push(unit);
                } else {
                    stem.push(word);
                }
            }
        }
        let unit = if let [only] = units[..] { only } else { Unit::NONE };
        Self { stem: stem.join(" "), unit, remarks, is_share: heading.contains('%') }
    }

    /// The stem without a word such as `mm`, and that word. It stands alone in brackets, or at the end of the stem.
    pub(super) fn word(&self, is_duration: bool) -> Option<(&str, &str)> {
        let (subject, word) = match &self.remarks[..] {
            [] if self.unit == Unit::MILLI => return Some((&self.stem, Unit::MILLI.symbol)),
            [only] => (self.stem.as_str(), only.as_str()),
            _ => self.stem.rsplit_once(' ').unwrap_or((&self.stem, &self.stem)),
        };
        // `(s)` may be a plural. At the end, `min` may be a minimum, `h` a height and `in` a direction.
        let is_sure = match Word::SECOND.relative(word) {
            Some(_) if is_duration => true,
            Some(_) if word != "m" => !self.remarks.is_empty() && word != "s",
            _ => !self.remarks.is_empty() || !["in", "l", "t", "w"].contains(&word.to_lowercase().as_str()),
        };
        let is_divisor = subject.to_lowercase().ends_with(" per");
        Word::find(word).filter(|word| is_sure && !is_divisor && !word.is_count()).map(|_| (subject, word))
    }
}

/// In brackets a prefix alone is a unit too, but `g` and `t` are more likely weights.
fn unit_in_brackets(word: &str, words: usize) -> Option<Unit> {
    let is_prefix =
        matches!(word, "m" | "k" | "K" | "M" | "G" | "T") || (word.len() == 2 && word.ends_with(['i', 'I']));
    Unit::spelt_out(word).or_else(|| Unit::parse(word).filter(|_| is_prefix && words <= 2))
}

/// A word that is a unit or ends in one, as `memoryMB` does, and what stands before that.
fn split_unit(word: &str, follows_word: bool) -> Option<(&str, Unit)> {
    let at_end = |tail: &str| {
        let is_prefix = ["ki", "mi", "gi"].iter().any(|prefix| prefix.eq_ignore_ascii_case(tail));
        if is_prefix {
            Unit::parse(tail)
        } else {
            Unit::spelt_out(tail).filter(|_| !tail.ends_with(['o', 'O']))
        }
    };
    let whole = if follows_word {
        Unit::spelt_out(word).or_else(|| at_end(word))
    } else {
        at_end(word).filter(|_| Unit::spelt_out(word).is_some())
    };
    whole.map(|unit| ("", unit)).or_else(|| {
        let bytes = word.as_bytes();
        // A unit starts at a capital, or after a usual name in a heading of one case, such as `MEMORYMB`.
        let starts_word = |&at: &usize| {
            let is_usual = |name: &&str| name.as_bytes().eq_ignore_ascii_case(&bytes[..at]);
            (bytes[at].is_ascii_uppercase() && bytes[at - 1].is_ascii_lowercase())
                || ["memory", "mem", "ram", "disk", "storage"].iter().any(is_usual)
        };
        let mut starts = (word.len().saturating_sub(12).max(1)..word.len()).filter(starts_word);
        starts.find_map(|at| Some((&word[..at], at_end(&word[at..])?)))
    })
}

/// The column of that very heading, or else the only one that has it beside a unit or a remark in brackets.
pub(in crate::formats) fn locate(headings: &[String], wanted: &str) -> Result<Option<usize>> {
    if let Some(column) = position(headings, wanted)? {
        return Ok(Some(column));
    }
    let asked = Heading::parse(wanted);
    let has_stem = |text: &str| {
        let heading = Heading::parse(text);
        let is_asked = same_heading(&heading.stem, wanted)
            || (same_heading(&heading.stem, &asked.stem)
                && asked.unit != Unit::NONE
                && asked.unit == heading.unit);
        is_asked && !heading.is_share && !heading.stem.is_empty()
    };
    let is_duration = meaning_of(&key(wanted)) == Some(Meaning::Duration);
    let has_subject = |text: &str| {
        Heading::parse(text).word(is_duration).is_some_and(|(subject, _)| same_heading(subject, wanted))
    };
    let is_spelt_alike = |text: &str| !text.is_empty() && same_heading(&for_option(text), wanted);

    let tests: [&dyn Fn(&str) -> bool; 3] = [&has_stem, &is_spelt_alike, &has_subject];
    for fits in tests {
        match (0..headings.len()).filter(|&column| fits(&headings[column])).take(2).collect::<Vec<usize>>()[..]
        {
            [first, second] => {
                let (first, second) = (quoted(&headings[first]), quoted(&headings[second]));
                bail!("both {first} and {second} could be {}; give the whole heading of one", quoted(wanted))
            }
            [only] => return Ok(Some(only)),
            _ => {}
        }
    }
    Ok(None)
}

pub(in crate::formats) fn position(headings: &[String], wanted: &str) -> Result<Option<usize>> {
    let mut matches = (0..headings.len())
        .filter(|&column| !headings[column].is_empty() && same_heading(&headings[column], wanted));
    match (matches.next(), matches.next()) {
        (Some(first), Some(second)) => {
            bail!("columns {} and {} are both called {}; rename one", first + 1, second + 1, quoted(wanted))
        }
        (found, _) => Ok(found),
    }
}

/// A heading as an option can name it: on one line, and without the marks that separate the parts of an option.
pub(super) fn for_option(heading: &str) -> String {
    let parts = heading.split(|mark: char| mark.is_whitespace() || mark.is_control() || ",=".contains(mark));
    parts.filter(|part| !part.is_empty()).collect::<Vec<&str>>().join(" ")
}

pub(in crate::formats) fn no_such_column(headings: &[String], wanted: &str) -> Error {
    match listed_headings(headings) {
        none if none.is_empty() => error!("there is no column {}, nor any other", quoted(wanted)),
        known => error!("there is no column {}; the columns are {known}", quoted(wanted)),
    }
}

/// The first headings of a table, for a message.
pub(in crate::formats) fn listed_headings(headings: &[String]) -> String {
    listed(headings.iter().filter(|heading| !heading.is_empty()).take(40).map(|heading| quoted(heading)))
}
