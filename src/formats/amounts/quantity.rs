//! Exact decimal quantities, with the unit suffixes of Kubernetes.

use std::fmt::{self, Display};

use super::unit::Unit;
use crate::error::{Result, bail, error};
use crate::wording::quoted;

/// More than any `u64` capacity could be scaled by, and few enough for `u128` arithmetic.
const MAX_DECIMALS: u32 = 30;

/// `digits` ÷ 10^`decimals`, with no zero at the end of the decimals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Quantity {
    pub(crate) digits: u128,
    pub(crate) decimals: u32,
}

impl Quantity {
    pub(in crate::formats) const ZERO: Self = Self { digits: 0, decimals: 0 };

    pub(crate) fn new(mut digits: u128, mut decimals: u32) -> Self {
        while decimals > 0 && digits.is_multiple_of(10) {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        Self { digits, decimals }
    }

    /// Reads `12`, `0.25` or `1e3`.
    #[inline]
    pub(crate) fn parse_plain(text: &str) -> Result<Self> {
        match Self::parse(text)? {
            (quantity, unit) if unit == Unit::NONE => Ok(quantity),
            _ => bail!("{} is not a number", quoted(text)),
        }
    }

    /// Reads a plain number, or one with a unit such as `500m` or `2Gi`.
    #[inline]
    pub(crate) fn parse(text: &str) -> Result<(Self, Unit)> {
        let (quantity, unit) = Self::parse_with_any_decimals(text)?;
        if quantity.decimals > MAX_DECIMALS {
            bail!("{} has too many decimals", quoted(text));
        }
        Ok((quantity, unit))
    }

    /// The same, but a number with too many decimals is rounded up.
    #[inline]
    pub(in crate::formats) fn parse_rounding_up(text: &str) -> Result<(Self, Unit)> {
        let (quantity, unit) = Self::parse_with_any_decimals(text)?;
        Ok((quantity.rounded_up(MAX_DECIMALS), unit))
    }

    /// Most cells hold a whole number, bare or with a unit, so that is tried first.
    #[inline]
    fn parse_with_any_decimals(text: &str) -> Result<(Self, Unit)> {
        let (number, suffix) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let whole = number.parse::<u64>().ok().zip(Unit::parse(suffix));
        let plain = whole
            .and_then(|(whole, unit)| Some((Self::new(whole.into(), 0).converted(unit, Unit::NONE)?, unit)));
        plain.map_or_else(|| Self::parse_in_full(text), Ok)
    }

    fn parse_in_full(text: &str) -> Result<(Self, Unit)> {
        if text.is_empty() {
            bail!("the value is missing");
        }
        let not_a_number = || error!("{} is not a number", quoted(text));
        let too_large = || error!("{} is too large", quoted(text));

        // Split the text into a sign, the digits around the point, and an exponent or a unit.
        let negative = text.starts_with(['-', '−']);
        let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
        let (number, suffix) =
            unsigned.split_at(unsigned.bytes().take_while(|byte| b"0123456789.".contains(byte)).count());
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        if fraction.contains('.') || whole.len() + fraction.len() == 0 {
            return Err(not_a_number());
        }
        let (exponent, unit): (i64, Unit) = match suffix.strip_prefix(['e', 'E']).map(str::parse::<i16>) {
            Some(Ok(exponent)) => (exponent.into(), Unit::NONE),
            _ => (0, Unit::parse(suffix.trim_start()).ok_or_else(not_a_number)?),
        };
        let fraction = fraction.trim_end_matches('0');
        if negative && number.contains(|digit| ('1'..='9').contains(&digit)) {
            bail!("{} is negative", quoted(text));
        }

        // Join the digits into one integer. A binary unit multiplies it, and a decimal unit moves the point.
        let append = |digits: u128, digit: u8| digits.checked_mul(10)?.checked_add(u128::from(digit - b'0'));
        let digits = whole.bytes().chain(fraction.bytes()).try_fold(0, append);
        let digits = digits.and_then(|digits| digits.checked_mul(1 << unit.twos));
        let digits = digits.ok_or_else(|| error!("{} has too many digits", quoted(text)))?;
        let exponent = exponent + i64::from(unit.tens) - fraction.len() as i64;
        let places = u32::try_from(exponent.unsigned_abs()).map_err(|_| too_large())?;
        let quantity = match exponent {
            _ if digits == 0 => Self::new(0, 0),
            0.. => Self::new(Self::new(digits, 0).scaled(places).ok_or_else(too_large)?, 0),
            _ => Self::new(digits, places),
        };
        Ok((quantity, unit))
    }

    /// The quantity in units of 10^−`decimals`, if that is a whole number that fits.
    #[inline]
    pub(in crate::formats) fn scaled(self, decimals: u32) -> Option<u128> {
        match decimals.checked_sub(self.decimals)? {
            0 => Some(self.digits),
            places => self.digits.checked_mul(10_u128.checked_pow(places)?),
        }
    }

    /// Takes this as a number of `from`, and gives it as a number of `to`. None if it has too many digits.
    #[inline]
    pub(in crate::formats) fn converted(self, from: Unit, to: Unit) -> Option<Self> {
        let (twos, tens) = (i32::from(from.twos) - i32::from(to.twos), i32::from(from.tens - to.tens));
        if (twos, tens) == (0, 0) || self.digits == 0 {
            return Some(self);
        }
        let (digits, tens) = if twos >= 0 {
            (self.digits.checked_mul(1 << twos)?, tens)
        } else {
            // Half is five tenths, so what does not divide evenly still has an exact decimal.
            let even = self.digits.trailing_zeros().min(twos.unsigned_abs());
            let halvings = twos.unsigned_abs() - even;
            ((self.digits >> even).checked_mul(5_u128.checked_pow(halvings)?)?, tens - halvings as i32)
        };
        let quantity = match self.decimals as i32 - tens {
            decimals @ 0.. => Self::new(digits, decimals as u32),
            zeros => Self::new(Self::new(digits, 0).scaled(zeros.unsigned_abs())?, 0),
        };
        Some(quantity).filter(|quantity| quantity.decimals <= MAX_DECIMALS)
    }

    /// Applies `operation` to the digits of both, once they have the same decimals.
    fn combined(self, other: Self, operation: impl Fn(u128, u128) -> Option<u128>) -> Option<Self> {
        let decimals = self.decimals.max(other.decimals);
        Some(Self::new(operation(self.scaled(decimals)?, other.scaled(decimals)?)?, decimals))
    }

    pub(in crate::formats) fn plus(self, other: Self) -> Result<Self> {
        self.combined(other, u128::checked_add).ok_or_else(|| error!("a sum has too many digits"))
    }

    /// The product, or `None` if it has too many digits.
    pub(in crate::formats) fn times(self, other: Self) -> Option<Self> {
        let product = Self::new(self.digits.checked_mul(other.digits)?, self.decimals + other.decimals);
        Some(product).filter(|product| product.decimals <= MAX_DECIMALS)
    }

    /// The quantity in whole units of 10^−`decimals`, rounded down.
    pub(in crate::formats) fn rounded_down(self, decimals: u32) -> Option<u128> {
        match self.decimals.checked_sub(decimals) {
            Some(places) => Some(self.digits / 10_u128.pow(places)),
            None => self.scaled(decimals),
        }
    }

    /// The least quantity with at most so many decimals that is not below this one.
    pub(in crate::formats) fn rounded_up(self, decimals: u32) -> Self {
        match self.decimals.saturating_sub(decimals) {
            0 => self,
            // A power of ten that overflows is larger than any digits.
            places => Self::new(
                10_u128.checked_pow(places).map_or(1, |power| self.digits.div_ceil(power)),
                decimals,
            ),
        }
    }

    /// The difference, or `None` if `other` is larger.
    pub(in crate::formats) fn minus(self, other: Self) -> Option<Self> {
        self.combined(other, u128::checked_sub)
    }

    pub(in crate::formats) fn max(self, other: Self) -> Self {
        // Of two that cannot be given the same decimals, the one with fewer has overflowed.
        let larger_by_far = if self.decimals < other.decimals { self } else { other };
        self.combined(other, |a, b| Some(a.max(b))).unwrap_or(larger_by_far)
    }

    /// A rounded value, which is only for judging whether a number is plausible.
    #[inline]
    pub(in crate::formats) fn approximate(self) -> f64 {
        let digits = i64::try_from(self.digits).map_or_else(|_| self.digits as f64, |digits| digits as f64);
        if self.decimals == 0 { digits } else { digits / 10_f64.powi(self.decimals as i32) }
    }

    /// Reads a count: a whole number, which a spreadsheet may have saved as `3.0`.
    pub(crate) fn parse_count(text: &str) -> Result<u64> {
        let quantity = Self::parse_plain(text)?;
        let whole = quantity.scaled(0).ok_or_else(|| error!("{} is not a whole number", quoted(text)))?;
        u64::try_from(whole).map_err(|_| error!("{} is too large", quoted(text)))
    }
}

impl Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.decimals == 0 {
            return write!(f, "{}", self.digits);
        }
        let (one, width) = (10_u128.pow(self.decimals), self.decimals as usize);
        write!(f, "{}.{:0width$}", self.digits / one, self.digits % one)
    }
}
