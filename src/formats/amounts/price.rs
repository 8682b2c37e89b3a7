//! What stands around the number of a price, as in `$0.25`, `3,50 EUR` or `$0.10 hourly`.

use crate::formats::amounts::unit::Unit;

const SIGNS: [char; 9] = ['$', '€', '£', '¥', '￥', '₹', '₩', '₽', '₺'];
const CODES: [&str; 14] =
    ["US$", "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "HUF", "PLN", "Ft", "kr"];

/// The parts of a cell. Those that it lacks are empty.
pub(in crate::formats) struct Price<'a> {
    pub(in crate::formats) number: &'a str,
    pub(in crate::formats) currency: &'a str,
    /// The words at the end, which say what the price is for, such as `hourly` or `/ month`.
    pub(in crate::formats) period: &'a str,
}

impl<'a> Price<'a> {
    pub(in crate::formats) fn split(cell: &'a str) -> Self {
        let (currency_before, rest) = split_currency(cell);
        let (number, tail) =
            rest.split_at(rest.rfind(|mark: char| mark.is_ascii_digit()).map_or(0, |last| last + 1));
        let (currency_after, period) = split_currency(tail.trim_start());
        // `5k`, `10%` or `1O` is no number with a period, so it stays whole and is refused.
        let is_period =
            period.contains(char::is_alphabetic) && Unit::parse(period).is_none() && tail.len() > 1;
        if number.is_empty() || !(period.is_empty() || is_period) {
            return Self { number: rest, currency: currency_before, period: "" };
        }
        Self {
            number,
            currency: if currency_before.is_empty() { currency_after } else { currency_before },
            period,
        }
    }
}

/// The currency with which a text starts, if any, and the rest.
fn split_currency(text: &str) -> (&str, &str) {
    let rest = CODES.iter().find_map(|code| text.strip_prefix(code)).or_else(|| text.strip_prefix(SIGNS));
    rest.map_or(("", text), |rest| (&text[..text.len() - rest.len()], rest.trim_start()))
}
