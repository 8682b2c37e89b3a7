//! The unit suffixes of Kubernetes, and of memory sizes as people write them.

const DECIMAL: [&str; 7] = ["B", "k", "M", "G", "T", "P", "E"];
const BINARY: [&str; 7] = ["B", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei"];

/// What may follow a prefix such as `M` or `Gi` in a unit that is spelt out.
const BASES: [&str; 9] = ["b", "o", "byte", "bytes", "bit", "bits", "bps", "hz", "bit/s"];
const PREFIXES: [(&str, &str); 10] = [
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

/// A suffix, worth 2^`twos` × 10^`tens`.
#[derive(Debug, Clone, Copy, Eq)]
pub(crate) struct Unit {
    pub(in crate::formats) symbol: &'static str,
    pub(super) twos: u8,
    pub(in crate::formats) tens: i8,
}

impl PartialEq for Unit {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.twos, self.tens, self.symbol.is_empty()) == (other.twos, other.tens, other.symbol.is_empty())
    }
}

impl Unit {
    /// That of a bare number, which may be in the unit of its heading.
    pub(in crate::formats) const NONE: Self = Self { symbol: "", twos: 0, tens: 0 };
    pub(in crate::formats) const BYTE: Self = Self::decimal(0);
    pub(in crate::formats) const MILLI: Self = Self { symbol: "m", twos: 0, tens: -3 };
    pub(in crate::formats) const KILO: Self = Self::decimal(1);
    pub(in crate::formats) const MEBI: Self = Self::decimal(2).binary();
    pub(in crate::formats) const GIBI: Self = Self::decimal(3).binary();

    pub(in crate::formats) const fn decimal(power: usize) -> Self {
        Self { symbol: DECIMAL[power], twos: 0, tens: 3 * power as i8 }
    }

    /// Letter case matters only where it tells milli from mega.
    pub(in crate::formats) fn parse(suffix: &str) -> Option<Self> {
        match suffix {
            "" => return Some(Self::NONE),
            "m" => return Some(Self::MILLI),
            "Mi" => return Some(Self::MEBI),
            "Gi" => return Some(Self::GIBI),
            "u" => return Some(Self { symbol: "u", twos: 0, tens: -6 }),
            "n" => return Some(Self { symbol: "n", twos: 0, tens: -9 }),
            "B" | "b" => return Some(Self::BYTE),
            // A lone `e` is more likely an exponent that was cut off.
            "e" => return None,
            _ => {}
        }
        let prefix = suffix.strip_suffix(['B', 'b']).unwrap_or(suffix);
        let among = |symbols: &[&str; 7]| (1..7).find(|&power| symbols[power].eq_ignore_ascii_case(prefix));
        among(&BINARY)
            .map(|power| Self::decimal(power).binary())
            .or_else(|| among(&DECIMAL).map(Self::decimal))
    }

    /// A word that can be nothing but a unit, such as `GiB`, `megabytes`, `MHz` or `millicores`.
    pub(in crate::formats) fn spelt_out(word: &str) -> Option<Self> {
        let word = word.to_ascii_lowercase();
        if THOUSANDTHS.contains(&word.as_str()) {
            return Some(Self::MILLI);
        }
        BASES.iter().find_map(|base| match word.strip_suffix(base)? {
            "" => base.starts_with("byte").then_some(Self::BYTE),
            // French octets; `to` is a word too.
            prefix if *base == "o" && !["m", "g", "mi", "gi"].contains(&prefix) => None,
            "e" | "ei" => None,
            prefix => {
                let symbol = PREFIXES.iter().find(|(long, _)| *long == prefix).map_or(prefix, |it| it.1);
                Self::parse(&symbol.to_ascii_uppercase())
                    .filter(|unit| unit.is_multiple() && symbol.len() <= 2)
            }
        })
    }

    /// What it is worth, roughly.
    pub(in crate::formats) fn approximate(self) -> f64 {
        2_f64.powi(self.twos.into()) * 10_f64.powi(self.tens.into())
    }

    /// Whether it is a power of 1000 that some programs take for one of 1024.
    pub(in crate::formats) const fn is_decimal_multiple(self) -> bool {
        self.tens > 0
    }

    /// `Gi` for `G`. Other units stay as they are.
    pub(in crate::formats) const fn binary(self) -> Self {
        if !self.is_decimal_multiple() {
            return self;
        }
        let power = self.tens as usize / 3;
        Self { symbol: BINARY[power], twos: 10 * power as u8, tens: 0 }
    }

    /// The unit as the option `binary_units` wants it to be read.
    #[inline]
    pub(in crate::formats) fn as_meant(self, binary_units: bool) -> Self {
        if binary_units { self.binary() } else { self }
    }

    #[inline]
    pub(in crate::formats) fn is_multiple(self) -> bool {
        self.twos > 0 || self.tens > 0
    }

    /// How many plain units this is, if it is a multiple of them.
    pub(in crate::formats) fn multiple(self) -> Option<u128> {
        self.is_multiple().then(|| (1 << self.twos) * 10_u128.pow(self.tens as u32))
    }
}
