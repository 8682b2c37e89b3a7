//! What makes the checker's search fast. Each table errs only in the safe direction: the sieve may let too many
//! choices through, and the bounds may be too high.
//!
//! The bounds use the hints of a certificate, but they are valid for any hints at all.

/// Each of the two large tables has at most about this many numbers.
const MOST_CELLS: usize = 1 << 22;
/// Sizes are rounded to at most this many steps. In one dimension, the table of bounds is then usually exact.
const MOST_STEPS: usize = 1 << 10;
const MOST_STEPS_IN_ONE_DIMENSION: usize = 1 << 14;
/// Prices have this many binary places.
const FRACTION_BITS: u32 = 64;

/// An item type that has a value.
#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    pub(super) position: usize,
    /// It shares no bin with a choice that has one of its `conflicts` among its `names`. The conflicts are in
    /// ascending order.
    pub(super) names: &'a [usize],
    pub(super) value: u64,
    pub(super) demands: &'a [u64],
    pub(super) copies: u64,
    pub(super) conflicts: &'a [usize],
}

impl Choice<'_> {
    pub(super) fn copies_within(&self, room: &[u64]) -> u64 {
        self.demands
            .iter()
            .zip(room)
            .filter_map(|(&demand, room)| room.checked_div(demand))
            .fold(self.copies, u64::min)
    }
}

/// For each dimension and each step of room, a bit set of the choices that may fit into that much.
pub(super) struct Sieve {
    /// A size is turned into its step by dropping this many bits.
    shifts: Vec<u32>,
    sets: Vec<Vec<u64>>,
    words_per_set: usize,
}

impl Sieve {
    pub(super) fn new(choices: &[Choice<'_>], capacities: &[u64]) -> Self {
        let words_per_set = choices.len().div_ceil(64);
        let steps = (MOST_CELLS / (capacities.len() * words_per_set.max(1))).clamp(1, MOST_STEPS) as u64;
        let shifts: Vec<u32> =
            capacities.iter().map(|capacity| u64::BITS - (capacity / steps).leading_zeros()).collect();

        let sets = capacities.iter().zip(&shifts).enumerate().map(|(dimension, (capacity, shift))| {
            let mut words: Vec<u64> = vec![0; ((capacity >> shift) as usize + 1) * words_per_set];
            for (number, choice) in choices.iter().enumerate() {
                words[(choice.demands[dimension] >> shift) as usize * words_per_set + number / 64] |=
                    1 << (number % 64);
            }
            // What fits into one step also fits into the next.
            (words_per_set..words.len()).for_each(|word| words[word] |= words[word - words_per_set]);
            words
        });
        Self { sets: sets.collect(), shifts, words_per_set }
    }

    pub(super) fn size(&self) -> usize {
        self.sets.iter().map(Vec::len).sum()
    }

    /// Replaces `sets` by one for each dimension. Every choice that fits into the room is in all of them.
    pub(super) fn sets_for<'a>(&'a self, room: &[u64], sets: &mut Vec<&'a [u64]>) {
        sets.clear();
        let dimensions = self.sets.iter().zip(&self.shifts).zip(room);
        sets.extend(
            dimensions.map(|((words, shift), room)| &words[(room >> shift) as usize * self.words_per_set..]),
        );
    }
}

/// Upper bounds on the value that the choices from some number on can add to a bin.
pub(super) struct UpperBounds {
    /// Each choice has one weight for all dimensions. The weights in any bin add up to at most `capacity`.
    pub(super) weights: Vec<usize>,
    pub(super) capacity: usize,
    /// For each choice and each weight, the optimum of the one-dimensional knapsack problem from that choice on.
    optima: Vec<u64>,
    /// The price of one unit in each dimension, and for each choice what those from it on are worth above their price.
    unit_prices: Vec<u128>,
    excess_from: Vec<u128>,
}

impl UpperBounds {
    pub(super) fn new(choices: &[Choice<'_>], capacities: &[u64], hints: &[u32]) -> Self {
        let hint = |dimension: usize| u128::from(hints.get(dimension).copied().unwrap_or(1).max(1));
        let unit_prices: Vec<u128> = capacities
            .iter()
            .enumerate()
            .map(|(at, &capacity)| (hint(at) << FRACTION_BITS) / u128::from(capacity))
            .collect();

        // A weight is a price on a smaller scale, rounded down.
        let most_steps = if let &[only] = capacities {
            only.min(MOST_STEPS_IN_ONE_DIMENSION as u64) as usize
        } else {
            MOST_STEPS
        };
        let capacity = most_steps.min(MOST_CELLS / (choices.len() + 1));
        let weight = |choice: &Choice<'_>| {
            price(choice.demands, &unit_prices) * capacity as u128 / price(capacities, &unit_prices)
        };
        let weights: Vec<usize> = choices.iter().map(|choice| weight(choice) as usize).collect();

        let mut optima: Vec<u64> = vec![0; (choices.len() + 1) * (capacity + 1)];
        let mut excess_from: Vec<u128> = vec![0; choices.len() + 1];
        for (number, choice) in choices.iter().enumerate().rev() {
            let (row, later_rows) = optima[number * (capacity + 1)..].split_at_mut(capacity + 1);
            let copies = choice.copies_within(capacities);
            row.copy_from_slice(&later_rows[..=capacity]);
            add_to_knapsack(row, choice.value, weights[number], copies);

            let excess = (u128::from(choice.value) << FRACTION_BITS)
                .saturating_sub(price(choice.demands, &unit_prices));
            excess_from[number] = excess_from[number + 1] + excess * u128::from(copies);
        }
        Self { weights, capacity, optima, unit_prices, excess_from }
    }

    pub(super) fn size(&self) -> usize {
        self.optima.len()
    }

    pub(super) fn by_weight(&self, from: usize, weight: usize) -> u64 {
        self.optima[from * (self.capacity + 1) + weight]
    }

    /// The price of the room, plus what the items are worth above their price.
    pub(super) fn by_price(&self, from: usize, room: &[u64]) -> u64 {
        ((price(room, &self.unit_prices) + self.excess_from[from]) >> FRACTION_BITS) as u64
    }
}

fn price(amounts: &[u64], unit_prices: &[u128]) -> u128 {
    amounts.iter().zip(unit_prices).map(|(&amount, price)| u128::from(amount) * price).sum()
}

/// Lets the optima for each weight use some copies of one more item. They are added in bundles of 1, 2, 4 and so on,
/// of which every number of copies can be made.
fn add_to_knapsack(optima: &mut [u64], value: u64, weight: usize, mut copies: u64) {
    let mut bundle: u64 = 1;
    while copies > 0 {
        bundle = bundle.min(copies);
        let bundle_weight = weight * bundle as usize;
        for total in (bundle_weight..optima.len()).rev() {
            optima[total] = optima[total].max(optima[total - bundle_weight] + value * bundle);
        }
        (copies, bundle) = (copies - bundle, 2 * bundle);
    }
}
