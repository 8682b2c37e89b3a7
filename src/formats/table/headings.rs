//! What a heading says: the name of its column, and perhaps a unit, as in `Memory (GiB)` or `disk_gb`.

use super::formula::unguard;
use crate::formats::amounts::unit::Unit;

/// `cpu_capacity` holds the capacity for the column `cpu`, so that a table can stand on its own.
pub(super) const CAPACITY_SUFFIX: &str = "_capacity";

/// What may follow a prefix such as `M` or `Gi` in a unit.
const BASES: [&str; 9] = ["b", "o", "byte", "bytes", "bit", "bits", "bps", "hz", "bit/s"];
const SPELT_OUT: [(&str, &str); 10] = [
    ("kilo", "k"),
    ("mega", "M"),
    ("giga", "G"),
    ("tera", "T"),
    ("peta", "P"),
    ("kibi", "Ki"),
    ("mebi", "Mi"),
    ("gibi", "Gi"),
    ("tebi", "Ti"),
    ("pebi", "Pi"),
];
const THOUSANDTHS: [&str; 9] =
    ["milli", "millis", "millicore", "millicores", "millicpu", "millicpus", "mcpu", "mcore", "mcores"];

pub(in crate::formats) struct Heading {
    /// The heading without its unit and its brackets.
    pub(in crate::formats) stem: String,
    pub(in crate::formats) unit: Unit,
    /// Whether it holds per cent, which are no demands unless they are asked for by their full name.
    pub(super) is_share: bool,
}

/// The letters by which headings are compared: without case, and without what separates their words.
fn letters(heading: &str) -> impl Iterator<Item = char> {
    let is_separator = |mark: char| mark.is_whitespace() || mark == '_' || mark == '-';
    unguard(heading).chars().filter(move |&mark| !is_separator(mark)).flat_map(char::to_lowercase)
}

pub(super) fn key(heading: &str) -> String {
    letters(heading).collect()
}

/// Whether two headings differ at most in letter case and in what separates their words.
pub(crate) fn same_heading(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

/// Whether a column seems to say when items come or go, as in a trace. A time of creation alone does not, because
/// inventories have that too.
pub(super) fn tells_time(heading: &str) -> bool {
    const WHOLE: [&str; 8] = ["time", "timestamp", "eventtime", "end", "stop", "finish", "leave", "elapsed"];
    const PARTS: [&str; 12] = [
        "arriv",
        "departure",
        "lifetime",
        "duration",
        "starttime",
        "submittime",
        "endtime",
        "enddate",
        "stoptime",
        "finishtime",
        "deletiontime",
        "deleted",
    ];
    let stem = key(&Heading::parse(heading).stem);
    WHOLE.contains(&stem.as_str()) || PARTS.iter().any(|part| stem.contains(part))
}

impl Heading {
    pub(in crate::formats) fn parse(heading: &str) -> Self {
        let is_separator = |mark: char| mark.is_whitespace() || "_-/,:#".contains(mark);
        let (mut stem, mut units): (Vec<&str>, Vec<Unit>) = Default::default();
        // The parts lie outside and inside brackets in turn.
        for (position, part) in unguard(heading).split(['(', ')', '[', ']', '（', '）']).enumerate() {
            let words: Vec<&str> = part.split(is_separator).filter(|word| !word.is_empty()).collect();
            for (at, &word) in words.iter().enumerate() {
                // A price per GB is not in GB.
                let is_divisor = at > 0 && words[at - 1].eq_ignore_ascii_case("per");
                if position % 2 == 1 {
                    units.extend(unit_in_brackets(word, words.len()).filter(|_| !is_divisor));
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
        Self { stem: stem.join(" "), unit, is_share: heading.contains('%') }
    }
}

/// A word that can be nothing but a unit.
fn unit_word(word: &str) -> Option<Unit> {
    let word = word.to_ascii_lowercase();
    if THOUSANDTHS.contains(&word.as_str()) {
        return Some(Unit::MILLI);
    }
    BASES.iter().find_map(|base| match word.strip_suffix(base)? {
        "" => base.starts_with("byte").then_some(Unit::BYTE),
        // French octets; `to` is a word too.
        prefix if *base == "o" && !["m", "g", "mi", "gi"].contains(&prefix) => None,
        "e" | "ei" => None,
        prefix => {
            let symbol = SPELT_OUT.iter().find(|(long, _)| *long == prefix).map_or(prefix, |it| it.1);
            Unit::parse(&symbol.to_ascii_uppercase()).filter(|unit| unit.is_multiple() && symbol.len() <= 2)
        }
    })
}

/// In brackets a prefix alone is a unit too, but `g` and `t` are more likely weights.
fn unit_in_brackets(word: &str, words: usize) -> Option<Unit> {
    let is_prefix =
        matches!(word, "m" | "k" | "K" | "M" | "G" | "T") || (word.len() == 2 && word.ends_with(['i', 'I']));
    unit_word(word).or_else(|| Unit::parse(word).filter(|_| is_prefix && words <= 2))
}

/// A word that is a unit or ends in one, as `memoryMB` does, and what stands before that.
fn split_unit(word: &str, follows_word: bool) -> Option<(&str, Unit)> {
    let at_end = |tail: &str| {
        let is_prefix = ["ki", "mi", "gi"].iter().any(|prefix| prefix.eq_ignore_ascii_case(tail));
        if is_prefix { Unit::parse(tail) } else { unit_word(tail).filter(|_| !tail.ends_with(['o', 'O'])) }
    };
    let whole = if follows_word {
        unit_word(word).or_else(|| at_end(word))
    } else {
        at_end(word).filter(|_| unit_word(word).is_some())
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
