//! The cells in which a table of bins gives the cost and the count of a type.

use crate::error::{Result, bail};
use crate::formats::amounts::price::Price;
use crate::formats::amounts::quantity::Quantity;
use crate::wording::quoted;

/// What a count may be instead of a number.
const UNLIMITED: [&str; 5] = ["unlimited", "inf", "infinity", "∞", "-1"];

/// Reads a column of costs, which can be compared only if they have one currency and one period.
#[derive(Default)]
pub(super) struct Costs {
    currency: Option<String>,
    period: Option<String>,
}

impl Costs {
    /// Returns `None` for a cell without a price, such as an empty one, `unavailable`, `#DIV/0!` or a list.
    pub(super) fn parse(&mut self, cell: &str) -> Result<Option<Quantity>> {
        if cell.eq_ignore_ascii_case("free") {
            bail!("{} is not a number; write 0", quoted(cell));
        }
        if !cell.contains(|mark: char| mark.is_ascii_digit()) || cell.starts_with(['#', '[']) {
            return Ok(None);
        }
        let Price { number, currency, period } = Price::split(cell);
        let cost = Quantity::parse_plain(number)?;
        if !currency.is_empty() {
            let first = self.currency.get_or_insert_with(|| currency.to_owned());
            if first != currency {
                bail!("this cost is in {}, but an earlier one is in {}", quoted(currency), quoted(first));
            }
        }
        // A cost of 0 needs no period, because it is 0 for all of them.
        if cost != Quantity::ZERO {
            let first = self.period.get_or_insert_with(|| period.to_owned());
            if !first.eq_ignore_ascii_case(period) {
                let [own, first] = [period, first]
                    .map(|words| if words.is_empty() { "no word".to_owned() } else { quoted(words) });
                bail!("this cost ends in {own}, but an earlier one in {first}; give all for the same period");
            }
        }
        Ok(Some(cost))
    }
}

/// Without a count, a price list has any number of each type, and a list of hosts has one of each.
pub(super) fn parse_count(cell: &str, is_price_list: bool) -> Result<Option<u64>> {
    match cell {
        "" => Ok((!is_price_list).then_some(1)),
        _ if is_unlimited(cell) => Ok(None),
        _ => Quantity::parse_count(cell).map(Some),
    }
}

pub(in crate::formats) fn is_unlimited(cell: &str) -> bool {
    UNLIMITED.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
