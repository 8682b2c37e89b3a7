//! What a reader returns. Every reader feeds the `builder`, and `finishing` makes a workload of that.

pub(super) mod builder;
mod final_capacities;
pub(super) mod finishing;
pub(super) mod rounding;

use std::borrow::Cow;
use std::collections::HashSet;

use super::amounts::quantity::Quantity;
use super::amounts::unit::Unit;
use super::amounts::word::Word;
use super::fleet::RowRules;
use super::meaning::Heading;
use crate::packing::problem::{BinType, Fleet, Instance, Packing, Problem};

/// An instance together with what its file said about it: names, units and remarks.
///
/// ```
/// use vecpack::formats::{ReadOptions, parse};
///
/// let csv = "name,cpu,replicas,owner\nweb,0.5,2,shop\ndb,3,1,shop\n";
/// let workload = parse(csv.as_bytes(), &ReadOptions::default().capacities("cpu=4".parse()?))?;
///
/// // The two copies of `web` are items 0 and 1, and all amounts have been scaled to whole numbers.
/// assert_eq!((workload.item_name(2), workload.instance().item(2)), (Some("db"), &[30][..]));
/// assert_eq!(workload.notes(), ["names from `name`; counts from `replicas`; ignoring `owner`"]);
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Workload {
    pub(super) instance: Instance,
    pub(super) fleet: Option<Fleet>,
    /// Where the rules of the fleet come from.
    pub(crate) rules: RowRules,
    /// This is `None` if the bins are identical and have no cost.
    pub(super) pricing: Option<Pricing>,
    pub(super) name: Option<String>,
    pub(super) resources: Vec<Resource>,
    /// For each row of the file, the position after its last copy.
    pub(super) row_ends: Vec<u32>,
    /// The line of each row, by which a data frame finds its own rows in a placement. Generated items have none.
    #[cfg(feature = "python")]
    pub(super) row_lines: Vec<usize>,
    /// The files that it was read from, if those were several or a folder.
    #[cfg(feature = "cli")]
    pub(crate) files: super::syntax::file_lines::FileLines,
    /// One for each row, or none at all.
    pub(super) row_names: Vec<String>,
    /// For each row of pods, the object that made it, as `namespace/name`. Other rows have none.
    pub(super) row_owners: Vec<String>,
    pub(super) optimum: Option<usize>,
    pub(super) notes: Vec<String>,
    pub(super) unchecked: Vec<String>,
    pub(super) pod_rules: Vec<String>,
}

/// How the whole numbers that are the costs of bin types relate to their table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Pricing {
    /// The table has no costs, so every bin costs 1.
    ByCount,
    WithDecimals(u32),
    /// The bins are identical. The solver counts them, and each costs this much.
    ForEachBin(Quantity),
}

/// A dimension, and how the instance's whole numbers relate to the quantities in the file.
#[derive(Debug, Clone)]
pub(crate) struct Resource {
    pub(crate) name: String,
    pub(super) decimals: u32,
    /// The unit in which amounts are shown, if that is not the one that they count.
    pub(super) unit: Unit,
    pub(super) counted_in: Unit,
    pub(super) word: Option<Word>,
    /// Its column among the items, and then that among the bins. A format without named columns has neither.
    pub(crate) columns: Vec<ColumnUse>,
}

/// A column that was taken for a resource, as an answer shows it.
#[derive(Debug, Clone)]
#[cfg_attr(
    not(feature = "cli"),
    expect(dead_code, reason = "only the command line has a table of resources")
)]
pub(crate) struct ColumnUse {
    pub(crate) heading: String,
    /// That of its bare numbers, or else the commonest of its cells. It is empty for plain numbers.
    pub(crate) unit: String,
    /// Whether it has bare numbers, which were taken to be in that unit.
    pub(crate) is_inferred: bool,
}

/// Copies of one item.
pub(super) struct ItemRow<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) demands: &'a [u64],
    pub(super) copies: u32,
}

impl Workload {
    /// The items in file order, copies expanded. A resource with decimals is scaled to whole numbers.
    ///
    /// The instance has neither bin types nor rules. To keep those, give [`solve`](crate::solve) the workload itself.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The instance alone.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The instance's name, if the file gives one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The name of the item at a position, if the file names its items.
    pub fn item_name(&self, item: usize) -> Option<&str> {
        self.row_names.get(self.row_of(item)).map(String::as_str)
    }

    /// What else a placement may call a pod: by the object that made it, with or without the namespace. That was its name
    /// in the placements of earlier releases.
    pub(super) fn owner_names(&self, item: usize) -> impl Iterator<Item = &str> {
        let owner = self.row_owners.get(self.row_of(item)).map(String::as_str);
        let names = owner.into_iter().chain(owner.and_then(|it| Some(it.split_once('/')?.1)));
        names.filter(move |&name| Some(name) != self.item_name(item))
    }

    /// What lists call an item: its name, or else its position.
    pub(crate) fn name_or_position(&self, item: usize) -> Cow<'_, str> {
        self.item_name(item).map_or_else(|| item.to_string().into(), Cow::from)
    }

    /// Other items, without names, whose amounts are in this workload's resources and units.
    #[cfg(feature = "python")]
    pub(crate) fn with_items(&self, instance: Instance) -> Self {
        Self { resources: self.resources.clone(), ..instance.into() }
    }

    #[cfg(feature = "python")]
    pub(crate) fn line_of(&self, item: usize) -> Option<usize> {
        self.row_lines.get(self.row_of(item)).copied()
    }

    pub(crate) fn row_of(&self, item: usize) -> usize {
        self.row_ends.partition_point(|&end| end as usize <= item)
    }

    /// The name of each dimension: as given, or `d1`, `d2`, ...
    pub fn resource_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.resources.iter().map(|resource| resource.name.as_str())
    }

    /// The rows of its table of bins, with their capacities after the reserve and the overcommit. There are none if the
    /// bins are identical.
    pub fn bin_types(&self) -> &[BinType] {
        self.fleet.as_ref().filter(|_| self.pricing.is_some()).map_or(&[], |fleet| &fleet.bin_types)
    }

    /// A cost of a bin type or of a solution as an exact decimal, in the unit of the table of bins.
    pub fn cost_as_text(&self, cost: u128) -> String {
        let Quantity { digits, decimals } = self.unit_of_cost();
        Quantity::new(cost.saturating_mul(digits), decimals).to_string()
    }

    /// What a cost of 1 in a solution is in the file.
    pub(crate) fn unit_of_cost(&self) -> Quantity {
        match self.pricing {
            Some(Pricing::WithDecimals(decimals)) => Quantity::new(1, decimals),
            Some(Pricing::ForEachBin(cost)) => cost,
            Some(Pricing::ByCount) | None => Quantity::new(1, 0),
        }
    }

    #[cfg(any(feature = "cli", feature = "python"))]
    pub(crate) fn has_costs(&self) -> bool {
        matches!(self.pricing, Some(Pricing::WithDecimals(_) | Pricing::ForEachBin(_)))
    }

    pub(crate) fn fleet(&self) -> Option<&Fleet> {
        self.fleet.as_ref()
    }

    /// Its fleet, unless that has only the rules of pods on identical bins, without which the items still make sense.
    pub(crate) fn required_fleet(&self) -> Option<&Fleet> {
        self.fleet().filter(|fleet| !fleet.is_optional)
    }

    /// What each bin of a packing is called: a host by its name, a bin of a type as `type#1`, and any other by its
    /// position.
    pub(crate) fn bin_names(&self, packing: &Packing) -> Vec<String> {
        let taken: HashSet<&str> = self.bin_types().iter().map(BinType::name).collect();
        let mut used: Vec<usize> = vec![0; self.bin_types().len()];
        let name = |(bin, position): (usize, usize)| match self.bin_types().get(position) {
            None => bin.to_string(),
            Some(host) if host.count == Some(1) => host.name.clone(),
            Some(bin_type) => {
                // A row of the table may itself be called so.
                let mut numbered = std::iter::repeat_with(|| {
                    used[position] += 1;
                    format!("{}#{}", bin_type.name, used[position])
                });
                numbered.find(|name| !taken.contains(name.as_str())).expect("the numbers never end")
            }
        };
        packing.bin_types().into_iter().enumerate().map(name).collect()
    }

    /// The number of bins that the file was built to need, if it says so.
    pub fn planted_optimum(&self) -> Option<usize> {
        self.optimum
    }

    /// What the reader recognised or assumed, to be shown to whoever supplied the file.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Each demand or rule in the file that a packing of this workload does not cover, such as a column of GPUs for which
    /// the bins have no capacity. A packing may be verified and still break these.
    pub fn unchecked(&self) -> &[String] {
        &self.unchecked
    }

    /// The rules of Kubernetes pods that `search` keeps, in the words of [`unchecked`](Self::unchecked). On identical bins,
    /// any other algorithm packs the requests alone, and leaves these unchecked too.
    pub fn pod_rules(&self) -> &[String] {
        &self.pod_rules
    }

    #[cfg(any(feature = "cli", feature = "python"))]
    pub(crate) fn resources(&self) -> &[Resource] {
        &self.resources
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_of_pods(&self) -> bool {
        !self.row_owners.is_empty()
    }

    pub(crate) fn has_item_names(&self) -> bool {
        !self.row_names.is_empty()
    }

    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = ItemRow<'_>> {
        self.row_ends.iter().enumerate().map(|(row, &end)| {
            let start = row.checked_sub(1).map_or(0, |previous| self.row_ends[previous]);
            let name = self.row_names.get(row).map(String::as_str);
            ItemRow { name, demands: self.instance.item(start as usize), copies: end - start }
        })
    }
}

impl<'a> From<&'a Workload> for Problem<'a> {
    fn from(workload: &'a Workload) -> Self {
        Self::with_fleet(&workload.instance, workload.fleet())
    }
}

impl From<Instance> for Workload {
    fn from(instance: Instance) -> Self {
        let resources =
            (0..instance.dimensions()).map(|dimension| Resource::new(None, dimension, 0, Unit::NONE));
        Self {
            fleet: None,
            rules: RowRules::default(),
            pricing: None,
            name: None,
            resources: resources.collect(),
            row_ends: (1..=instance.len() as u32).collect(),
            #[cfg(feature = "python")]
            row_lines: Vec::new(),
            #[cfg(feature = "cli")]
            files: Default::default(),
            row_names: Vec::new(),
            row_owners: Vec::new(),
            optimum: None,
            notes: Vec::new(),
            unchecked: Vec::new(),
            pod_rules: Vec::new(),
            instance,
        }
    }
}

impl Resource {
    pub(super) fn new(name: Option<&str>, dimension: usize, decimals: u32, unit: Unit) -> Self {
        let name = name.map_or_else(|| format!("d{}", dimension + 1), str::to_owned);
        Self { name, decimals, unit, counted_in: Unit::NONE, word: None, columns: Vec::new() }
    }

    /// The name to write above its plain amounts, which must not promise another unit than theirs.
    pub(super) fn heading(&self) -> String {
        match Heading::parse(&self.name) {
            Heading { stem, unit, .. }
                if unit.is_multiple() && self.unit != Unit::NONE && !stem.is_empty() =>
            {
                stem
            }
            _ => self.name.clone(),
        }
    }

    fn in_own_unit(&self, amount: u128) -> String {
        let word = self.word.as_ref().filter(|word| !word.is_count());
        format!("{}{}", self.plain(amount), word.map_or(self.counted_in.symbol, |word| &word.symbol))
    }

    /// An amount of the instance as an exact plain number.
    pub(crate) fn plain(&self, amount: impl Into<u128>) -> Quantity {
        Quantity::new(amount.into(), self.decimals)
    }

    /// An amount, exactly, in the capacity's unit if three decimals are enough for that.
    pub(crate) fn in_unit(&self, amount: impl Into<u128>) -> String {
        let amount: u128 = amount.into();
        match self.thousandths_of_unit(amount) {
            Some((thousandths, 0)) => format!("{}{}", Quantity::new(thousandths, 3), self.unit.symbol),
            _ => self.in_own_unit(amount),
        }
    }

    /// The same for a quantity that has not been scaled.
    pub(super) fn shown(&self, quantity: Quantity) -> String {
        Self { decimals: quantity.decimals, ..self.clone() }.in_unit(quantity.digits)
    }

    /// An amount in the capacity's unit, cut to three decimals.
    #[cfg(feature = "cli")]
    pub(crate) fn roughly(&self, amount: u128) -> String {
        match self.thousandths_of_unit(amount) {
            Some((thousandths @ 1.., _)) => format!("{}{}", Quantity::new(thousandths, 3), self.unit.symbol),
            _ => self.in_own_unit(amount),
        }
    }

    fn thousandths_of_unit(&self, amount: u128) -> Option<(u128, u128)> {
        let unit = self.unit.multiple()?.checked_mul(10_u128.pow(self.decimals))?;
        Some((amount.checked_mul(1000)? / unit, amount * 1000 % unit))
    }
}
