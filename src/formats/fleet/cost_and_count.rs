//! The cells in which a table of bins gives the cost and the count of a type.

use crate::error::{Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::options::ReadOption;
use crate::formats::table::{has_no_value, split_currency};
use crate::formats::{Missing, ReadOptions};
use crate::wording::quoted;

/// What a count may be instead of a number.
const UNLIMITED: [&str; 5] = ["unlimited", "inf", "infinity", "∞", "-1"];

/// Returns `None` for a row that is to be left out. `currency` is the first sign or code of one that a cost has had.
pub(super) fn parse_cost(
    cell: &str,
    currency: &mut Option<String>,
    options: &ReadOptions,
) -> Result<Option<Quantity>> {
    if has_no_value(cell) {
        return match options.file.missing {
            Some(Missing::Zero) => Ok(Some(Quantity::ZERO)),
            Some(Missing::Skip) => Ok(None),
            None => bail!(
                "the cost is missing; fill it in, or give {}",
                options.name(ReadOption::Missing(Missing::Skip))
            ),
        };
    }
    let (number, own) = split_currency(cell);
    if !own.is_empty() && currency.get_or_insert_with(|| own.to_owned()) != own {
        bail!(
            "this cost is in {}, but an earlier one is in {}",
            quoted(own),
            quoted(currency.as_deref().unwrap_or(""))
        );
    }
    Quantity::parse_plain(number).map(Some)
}

/// Without a count, a price list has any number of each type, and a list of hosts has one of each.
pub(super) fn parse_count(cell: &str, is_price_list: bool) -> Result<Option<u64>> {
    match cell {
        "" => Ok((!is_price_list).then_some(1)),
        _ if UNLIMITED.iter().any(|word| word.eq_ignore_ascii_case(cell)) => Ok(None),
        _ => Quantity::parse_count(cell).map(Some),
    }
}
