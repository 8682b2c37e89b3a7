//! One row of a price list, or one named host.

/// A kind of bin that a [`Problem`](crate::Problem) may use. By default it costs 1, and there is no limit on its
/// number.
///
/// ```
/// use vecpack::BinType;
///
/// let rented = BinType::new("large", [16, 64]).with_cost(768);
/// let owned = BinType::new("host-1", [32, 128]).with_cost(0).with_count(1);
/// assert_eq!((rented.count(), owned.count()), (None, Some(1)));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BinType {
    pub(crate) name: String,
    pub(crate) capacities: Vec<u64>,
    pub(crate) cost: u64,
    pub(crate) count: Option<u64>,
}

impl BinType {
    /// A bin type with one capacity for each dimension. A capacity may be zero.
    pub fn new(name: impl Into<String>, capacities: impl Into<Vec<u64>>) -> Self {
        Self { name: name.into(), capacities: capacities.into(), cost: 1, count: None }
    }

    /// Sets the cost of using one bin. Costs are whole numbers, so give them in a small unit, such as cents.
    #[must_use]
    pub fn with_cost(self, cost: u64) -> Self {
        Self { cost, ..self }
    }

    /// Limits the number of bins of this type.
    #[must_use]
    pub fn with_count(self, count: u64) -> Self {
        Self { count: Some(count), ..self }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its capacity in each dimension.
    pub fn capacities(&self) -> &[u64] {
        &self.capacities
    }

    /// The cost of using one bin.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// The number of bins that there are, or `None` if there is no limit.
    pub fn count(&self) -> Option<u64> {
        self.count
    }
}
