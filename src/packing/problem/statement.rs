//! The question that the solver is asked.

use std::borrow::Cow;

use super::bin_type::BinType;
use super::contradiction::Contradiction;
use super::fleet::Fleet;
use super::instance::Instance;
use crate::error::{Result, bail};

/// What [`solve`](crate::solve) is asked: to put the items of an [`Instance`] into bins at the lowest cost.
///
/// By default the bins are those of the instance, and each costs 1. A problem can have its own bin types instead, and
/// rules that say where items may go. If the items do not all fit, the goal is to leave out as few as possible, and
/// only then to save cost.
///
/// `solve` also takes a reference to an instance or to a [`Workload`](crate::formats::Workload) directly, and makes
/// the problem itself.
///
/// ```
/// use vecpack::{BinType, Instance, Problem, SolveOptions, solve};
///
/// let instance = Instance::new([16], [[6], [6], [3]])?;
/// let price_list = [BinType::new("small", [8]).with_cost(5), BinType::new("large", [16]).with_cost(8)];
/// let problem = Problem::with_bin_types(&instance, price_list)?;
/// assert_eq!(solve(&problem, SolveOptions::default())?.cost(), 8);
///
/// // If items 0 and 1 are replicas that must not share a host, a small host is needed too.
/// let solution = solve(problem.keep_apart([0, 1])?, SolveOptions::default())?;
/// assert_eq!((solution.cost(), solution.is_optimal()), (13, true));
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Problem<'a> {
    instance: &'a Instance,
    fleet: Option<Cow<'a, Fleet>>,
}

impl<'a> Problem<'a> {
    /// The problem of using as few of the instance's identical bins as possible.
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, fleet: None }
    }

    /// The problem of finding the cheapest mix of these bin types. The capacities of the instance play no part in it.
    ///
    /// # Errors
    /// It fails if there is no bin type, if one has the wrong number of capacities, or if they are beyond the limits
    /// in `docs/formats.md`.
    pub fn with_bin_types(instance: &'a Instance, bin_types: impl Into<Vec<BinType>>) -> Result<Self> {
        Ok(Self { instance, fleet: Some(Cow::Owned(Fleet::new(instance, bin_types.into())?)) })
    }

    pub(crate) fn with_fleet(instance: &'a Instance, fleet: Option<&'a Fleet>) -> Self {
        Self { instance, fleet: fleet.map(Cow::Borrowed) }
    }

    /// Demands that an item is on a host, which is a bin type with a count of 1. Both are given by their positions.
    ///
    /// # Errors
    /// It fails if there is no such item or bin type. [`solve`](crate::solve) reports pins that contradict a rule.
    pub fn pin(mut self, item: usize, host: usize) -> Result<Self> {
        self.check_positions(&[item], &[host])?;
        self.fleet_mut().rules_mut(item).pin = Some(host as u32);
        Ok(self)
    }

    /// Demands that no two of these items share a bin. An item can be in any number of such groups.
    ///
    /// # Errors
    /// It fails if there is no such item.
    pub fn keep_apart(mut self, items: impl IntoIterator<Item = usize>) -> Result<Self> {
        let items = self.distinct(items)?;
        self.fleet_mut().keep_apart(&items);
        Ok(self)
    }

    /// Demands that these items share a bin, or else are all left out. Sets that have an item in common become one.
    ///
    /// ```
    /// use vecpack::{Instance, Problem, SolveOptions, solve};
    ///
    /// let instance = Instance::new([12], [[5], [5], [7], [7]])?;
    /// assert_eq!(solve(&instance, SolveOptions::default())?.bin_count(), 2);
    /// let problem = Problem::new(&instance).keep_together([0, 1])?;
    /// assert_eq!(solve(problem, SolveOptions::default())?.bin_count(), 3);
    /// # Ok::<(), vecpack::Error>(())
    /// ```
    ///
    /// # Errors
    /// It fails if there is no such item. [`solve`](crate::solve) reports items whose other rules forbid them to share
    /// a bin.
    pub fn keep_together(mut self, items: impl IntoIterator<Item = usize>) -> Result<Self> {
        let items = self.distinct(items)?;
        self.fleet_mut().keep_together(&items);
        Ok(self)
    }

    /// Lets an item use only the bin types at these positions.
    ///
    /// # Errors
    /// It fails if there is no such item or bin type.
    pub fn allow_only(mut self, item: usize, bin_types: impl IntoIterator<Item = usize>) -> Result<Self> {
        let bin_types: Vec<usize> = bin_types.into_iter().collect();
        self.check_positions(&[item], &bin_types)?;
        let fleet = self.fleet_mut();
        let set = fleet.allowed_set(bin_types.into_iter().map(|position| position as u32).collect());
        fleet.rules_mut(item).allowed = Some(set);
        Ok(self)
    }

    pub(crate) fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// This is `None` for identical bins without rules.
    pub(crate) fn fleet(&self) -> Option<&Fleet> {
        self.fleet.as_deref()
    }

    /// The identity of the problem, which is that of the instance if there is no fleet.
    pub(crate) fn digest(&self) -> [u8; 32] {
        self.fleet().map_or_else(|| self.instance.digest(), |fleet| fleet.digest(self.instance))
    }

    /// The problem of the items alone if its rules are [optional](Fleet::is_optional), and otherwise the same one.
    pub(crate) fn without_optional_rules(self) -> Self {
        Self { fleet: self.fleet.filter(|fleet| !fleet.is_optional), ..self }
    }

    /// Refuses rules that contradict each other.
    pub(crate) fn check_rules(&self) -> Result<()> {
        let Some(fleet) = self.fleet() else { return Ok(()) };
        let amount = |dimension: usize, amount: u128| format!("{amount} in dimension {}", dimension + 1);
        Contradiction::find(self.instance, fleet)
            .map_or(Ok(()), |found| Err(found.explained(fleet, |item| format!("item {item}"), amount)))
    }

    fn fleet_mut(&mut self) -> &mut Fleet {
        let fleet =
            self.fleet.get_or_insert_with(|| Cow::Owned(Fleet::of_identical_bins(self.instance))).to_mut();
        fleet.is_optional = false;
        fleet
    }

    fn distinct(&self, items: impl IntoIterator<Item = usize>) -> Result<Vec<usize>> {
        let mut items: Vec<usize> = items.into_iter().collect();
        items.sort_unstable();
        items.dedup();
        self.check_positions(&items, &[]).map(|()| items)
    }

    fn check_positions(&self, items: &[usize], bin_types: &[usize]) -> Result<()> {
        if let Some(item) = items.iter().find(|&&item| item >= self.instance.len()) {
            bail!("there is no item {item}");
        }
        match bin_types.iter().find(|&&it| it >= self.fleet().map_or(1, |fleet| fleet.bin_types.len())) {
            Some(bin_type) => bail!("there is no bin type {bin_type}"),
            None => Ok(()),
        }
    }
}

impl<'a> From<&'a Instance> for Problem<'a> {
    fn from(instance: &'a Instance) -> Self {
        Self::new(instance)
    }
}

impl<'a> From<&Problem<'a>> for Problem<'a> {
    fn from(problem: &Problem<'a>) -> Self {
        problem.clone()
    }
}
