//! Demands with more decimals than whole numbers of 63 bits can hold beside their capacity.
//!
//! By default that is an error. But a computed float prints with up to 17 digits, as in 0.0012345678901234567, and
//! nobody means the last of those. So an option rounds such demands up, which can never overload a bin.

use crate::formats::ReadOptions;
use crate::formats::amounts::quantity::Quantity;
use crate::packing::problem::limits::MAX_QUANTITY;
use crate::wording::counted;

/// An overcommit multiplies a capacity later, so this factor is kept free for it.
const ROOM_FOR_OVERCOMMIT: u64 = 1_000;

pub(in crate::formats) struct Rounding {
    largest_capacity: u64,
    rounded: u64,
}

impl Rounding {
    pub(in crate::formats) fn of(options: &ReadOptions) -> Option<Self> {
        let room = if options.headroom().is_empty() { 1 } else { ROOM_FOR_OVERCOMMIT };
        options.file.round_up.then_some(Self { largest_capacity: MAX_QUANTITY / room, rounded: 0 })
    }

    /// `capacity` counts units of 10^−`decimals`.
    pub(super) fn apply(&mut self, demand: Quantity, capacity: u64, decimals: u32) -> Quantity {
        let most_decimals =
            decimals + (self.largest_capacity / capacity.max(1)).checked_ilog10().unwrap_or(0);
        if demand.decimals <= most_decimals {
            return demand;
        }
        self.rounded += 1;
        demand.rounded_up(most_decimals)
    }

    pub(super) fn note(&self) -> Option<String> {
        (self.rounded > 0).then(|| {
            let demands = counted(self.rounded, "demand");
            format!("rounded up the last decimals of {demands}, which were too many to be added exactly")
        })
    }
}
