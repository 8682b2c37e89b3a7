//! The unit suffixes of Kubernetes, and of memory sizes as people write them.

const DECIMAL: [&str; 7] = ["B", "k", "M", "G", "T", "P", "E"];
const BINARY: [&str; 7] = ["B", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei"];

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

    const fn decimal(power: usize) -> Self {
        Self { symbol: DECIMAL[power], twos: 0, tens: 3 * power as i8 }
    }

    /// Letter case matters only where it tells milli from mega.
    pub(in crate::formats) fn parse(suffix: &str) -> Option<Self> {
        match suffix {
            "" => return Some(Self::NONE),
            "m" => return Some(Self::MILLI),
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

    #[inline]
    pub(in crate::formats) fn is_multiple(self) -> bool {
        self.twos > 0 || self.tens > 0
    }

    /// How many plain units this is, if it is a multiple of them.
    pub(in crate::formats) fn multiple(self) -> Option<u128> {
        self.is_multiple().then(|| (1 << self.twos) * 10_u128.pow(self.tens as u32))
    }
}
