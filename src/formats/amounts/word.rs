//! Words that follow a number: units such as `mm` or `min`, and the names of what is counted, such as `vCPUs`.
//!
//! A [`Unit`] multiplies a number, and means the same in every column. A word says what the number measures, so it
//! can be converted only into the other words of its measure.

use std::borrow::Cow;

use super::quantity::Quantity;
use super::unit::Unit;

/// The spellings of each word of a measure, and its size in an arbitrary unit. The first spelling is the symbol.
type Measure = [(&'static str, u64)];

const LENGTH: &Measure = &[
    ("mm millimetre millimeter", 10),
    ("cm centimetre centimeter", 100),
    ("in inch inches", 254),
    ("ft foot feet", 3_048),
    ("m metre meter", 10_000),
    ("km kilometre kilometer", 10_000_000),
];
const TIME: &Measure = &[
    ("ms millisecond", 1),
    ("s sec second", 1_000),
    ("min m minute", 60_000),
    ("h hr hour", 3_600_000),
    ("d day", 86_400_000),
];
const WEIGHT: &Measure = &[
    ("mg milligram", 100),
    ("g gram", 100_000),
    ("lb pound", 45_359_237),
    ("kg kilogram", 100_000_000),
    ("t tonne", 100_000_000_000),
];
const POWER: &Measure = &[("W watt", 1), ("kW kilowatt", 1_000)];
const VOLUME: &Measure =
    &[("ml millilitre milliliter", 1), ("l litre liter", 1_000), ("m³ m3 cbm", 1_000_000)];
const CPUS: &Measure = &[("CPU vcpu core vcore thread", 1)];
const GPUS: &Measure = &[("GPU vgpu", 1)];
const MEASURES: [&Measure; 7] = [LENGTH, TIME, WEIGHT, POWER, VOLUME, CPUS, GPUS];

#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::formats) struct Word {
    pub(in crate::formats) symbol: Cow<'static, str>,
    /// This is empty for a word of the user's own.
    measure: &'static Measure,
    size: u64,
}

impl Word {
    pub(in crate::formats) const SECOND: Self =
        Self { symbol: Cow::Borrowed("s"), measure: TIME, size: 1_000 };

    /// A word of any measure. `m` is a metre here.
    pub(in crate::formats) fn find(text: &str) -> Option<Self> {
        MEASURES.into_iter().find_map(|measure| Self::among(measure, text))
    }

    /// The same, but `m`, `g` and `t` alone are left to be the units of Kubernetes.
    pub(in crate::formats) fn unmistakable(text: &str) -> Option<Self> {
        Self::find(text).filter(|_| Unit::parse(text).is_none())
    }

    pub(in crate::formats) fn own(text: &str) -> Self {
        Self { symbol: text.to_owned().into(), measure: &[], size: 1 }
    }

    /// Another word of the same measure, so `m` is a metre beside `mm` and a minute beside `h`.
    pub(in crate::formats) fn relative(&self, text: &str) -> Option<Self> {
        match self.measure {
            [] => (is_form_of(text, &self.symbol) || is_form_of(&self.symbol, text)).then(|| self.clone()),
            measure => Self::among(measure, text),
        }
    }

    fn among(measure: &'static Measure, text: &str) -> Option<Self> {
        let has_spelling = |entry: &&(&str, u64)| entry.0.split(' ').any(|it| is_form_of(text, it));
        // `M` is a million everywhere.
        measure.iter().find(has_spelling).filter(|_| text != "M").map(|&entry| Self::of_entry(measure, entry))
    }

    fn of_entry(measure: &'static Measure, (spellings, size): (&'static str, u64)) -> Self {
        Self { symbol: spellings.split(' ').next().unwrap_or_default().into(), measure, size }
    }

    /// Whether it only names what is counted, so that amounts are shown without it.
    pub(in crate::formats) fn is_count(&self) -> bool {
        self.measure.len() <= 1
    }

    /// The largest word of this measure in which amounts of all these words are exact, and no larger than any.
    pub(in crate::formats) fn common_to(&self, words: &[Self]) -> Self {
        let holds = |common: &Self, word: &Self| {
            common.size <= word.size && word.convert(Quantity::new(1, 0), common).is_some()
        };
        let all = self.measure.iter().map(|&entry| Self::of_entry(self.measure, entry));
        all.rev().find(|common| words.iter().all(|word| holds(common, word))).unwrap_or_else(|| self.clone())
    }

    /// An amount of this word in another of its measure. None if that is no finite decimal, or has too many digits.
    pub(in crate::formats) fn convert(&self, amount: Quantity, to: &Self) -> Option<Quantity> {
        const MOST_PLACES: u32 = 11;
        if self.size == to.size {
            return Some(amount);
        }
        let (digits, divisor) = (amount.digits.checked_mul(self.size.into())?, u128::from(to.size));
        (0..=MOST_PLACES).find_map(|places| {
            let shifted = digits.checked_mul(10_u128.pow(places)).filter(|it| it.is_multiple_of(divisor))?;
            Quantity::new(shifted / divisor, places).times(Quantity::new(1, amount.decimals))
        })
    }
}

/// Whether a text is this word or its plural, in any letter case. `ms` is no plural of `m`.
fn is_form_of(text: &str, word: &str) -> bool {
    let singular = text.strip_suffix(['s', 'S']).filter(|_| word.len() > 1);
    text.eq_ignore_ascii_case(word) || singular.is_some_and(|it| it.eq_ignore_ascii_case(word))
}
